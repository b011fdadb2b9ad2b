"""A blink that goes on while the board sleeps."""

import machine
from machine import I2C, Pin

from n64l1603 import N64L1603

SDA, SCL = 4, 5  # a Pico's pins

leds = N64L1603(I2C(0, sda=Pin(SDA), scl=Pin(SCL)))
leds.blink(0, 1500, duty=16)
machine.lightsleep(10_000)
