"""Night mode, by a lower current.

An NCP5623 has 31 PWM counts. `brightness(30)` would leave orange one count each of red and green,
which is yellow. A lower current keeps all the counts, and so the hue.
"""

from machine import I2C, Pin

from onled import NCP5623, Light

SDA, SCL = 4, 5  # a Pico's pins

rgb = NCP5623(I2C(0, sda=Pin(SDA), scl=Pin(SCL)))
Light(rgb).set("orange")


def night_mode(on: bool) -> None:
    rgb.current(1 if on else 15)  # mA


night_mode(True)
