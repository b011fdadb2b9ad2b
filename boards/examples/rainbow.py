"""A rainbow that moves along five RGB LEDs, on an N64L1603's first fifteen outputs."""

from time import sleep_ms

from machine import I2C, Pin

from onled import N64L1603, Light, animation
from onled.color import hsv

SDA, SCL = 4, 5  # a Pico's pins

leds = N64L1603(I2C(0, sda=Pin(SDA), scl=Pin(SCL)))
wheel = [(hsv(hue), 500, 0) for hue in range(60, 420, 60)]
for n in range(5):
    Light(leds, 3 * n, 3 * n + 1, 3 * n + 2).play(wheel, times=None, phase=n / 5)
while True:
    sleep_ms(animation.update())
