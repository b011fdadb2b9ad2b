"""A fade through the hues. One fade from red to cyan would pass through grey, so we take six."""

from time import sleep_ms

from machine import I2C, Pin

from onled import NCP5623, Light, animation
from onled.color import hsv

SDA, SCL = 4, 5  # a Pico's pins

light = Light(NCP5623(I2C(0, sda=Pin(SDA), scl=Pin(SCL))))
light.set(hsv(0))
light.play([(hsv(hue), 1000, 0) for hue in (60, 120, 180, 240, 300, 360)], times=None)
while True:
    sleep_ms(animation.update())
