"""Dimming a CAT3626 through its enable register.

A lower current shifts an LED's colour, and stops at 0.5 mA. Switching the outputs on and off does
neither. Each switch is one short write, after which the pump takes 400 us, so stay near 100 Hz.
"""

from time import sleep_ms

from machine import I2C, Pin

from cat3626 import CAT3626

SDA, SCL = 4, 5  # a Pico's pins

leds = CAT3626(I2C(0, sda=Pin(SDA), scl=Pin(SCL)))
leds.color(255, 100, 0)
while True:  # a fifth of the light, at the same currents
    leds.outputs(0b111111)
    sleep_ms(2)
    leds.outputs(0)
    sleep_ms(8)
