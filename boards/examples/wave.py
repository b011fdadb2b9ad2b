"""A wave along sixteen LEDs. `phase` keeps them in step."""

from time import sleep_ms

from machine import I2C, Pin

from onled import N64L1603, Light, animation

SDA, SCL = 4, 5  # a Pico's pins

leds = N64L1603(I2C(0, sda=Pin(SDA), scl=Pin(SCL)))
for i in range(16):
    Light(leds, i).pulse(1600, phase=i / 16)
while True:
    sleep_ms(animation.update())
