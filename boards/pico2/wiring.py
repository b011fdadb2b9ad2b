"""Raspberry Pi Pico 2 and 2 W."""

from machine import I2C, Pin

i2c = I2C(0, sda=Pin(4), scl=Pin(5), freq=400_000)

# Each driver's arguments. The show leaves out a chip that is absent.
chips: "dict[str, dict[str, object]]" = {
    "NCP5623": {"i2c": i2c},
    "CAT3626": {"i2c": i2c},
    "N64L1603": {"i2c": i2c},
    "NCP5008": {"cs": Pin(14), "clock": Pin(15)},
}
