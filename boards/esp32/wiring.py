"""ESP32 DevKitC and the like.

Avoid 0, 2, 5, 12 and 15 (strapping), 6 to 11, 16 and 17 (flash, PSRAM) and 34 to 39 (input only).
"""

from machine import I2C, Pin

i2c = I2C(0, sda=Pin(21), scl=Pin(22), freq=400_000)

# Each driver's arguments. The show leaves out a chip that is absent, or is some other chip.
chips: "dict[str, dict[str, object]]" = {
    "NCP5623": {"i2c": i2c},
    "CAT3626": {"i2c": i2c},
    "N64L1603": {"i2c": i2c},
    "NCP5008": {"cs": Pin(25), "clock": Pin(26)},
}
