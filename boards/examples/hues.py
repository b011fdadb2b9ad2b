"""A fade through the hues. One fade from red to cyan would pass through grey, so we take six."""

from time import sleep_ms

from machine import I2C, Pin

from ncp5623 import NCP5623
from onled_light import Light, animation

SDA, SCL = 4, 5  # a Pico's pins

hues = "yellow", "lime", "aqua", "blue", "fuchsia", "red"
light = Light(NCP5623(I2C(0, sda=Pin(SDA), scl=Pin(SCL))))
light.set("red")
light.play([(hue, 1000, 0) for hue in hues], times=None)
while True:
    sleep_ms(animation.update())
