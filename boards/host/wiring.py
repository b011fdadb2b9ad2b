"""A simulated board with all four chips. show.py draws it."""

import onled_sim
from onled_sim import I2C, Pin

rgb, pairs, dimmer = onled_sim.NCP5623(), onled_sim.CAT3626(), onled_sim.N64L1603()
onled_sim.install(rgb, pairs, dimmer)
backlight = onled_sim.NCP5008(Pin(14), Pin(15))

backlight_level = 255  # no real LED is at risk here
i2c = I2C()
chips: "dict[str, dict[str, object]]" = {
    "NCP5623": {"i2c": i2c},
    "CAT3626": {"i2c": i2c},
    "N64L1603": {"i2c": i2c},
    "NCP5008": {"cs": Pin(14), "clock": Pin(15)},
}
