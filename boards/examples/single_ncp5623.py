"""With ncp5623.py alone: a breath that the chip does by itself."""

from machine import I2C, Pin

from ncp5623 import NCP5623

SDA, SCL = 4, 5  # a Pico's pins

rgb = NCP5623(I2C(0, sda=Pin(SDA), scl=Pin(SCL)), step=1)
rgb.color(0, 128, 255)
while True:
    rgb.ramp(28, 900)  # each waits for the one before
    rgb.ramp(1, 900)
