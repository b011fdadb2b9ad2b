"""With cat3626.py alone: a traffic light, with one LED on each pair."""

from time import sleep_ms

from machine import I2C, Pin

from cat3626 import CAT3626

SDA, SCL = 4, 5  # a Pico's pins

leds = CAT3626(I2C(0, sda=Pin(SDA), scl=Pin(SCL)), max_ma=10)
leds.outputs(0b010101)  # A1, B1 and C1
while True:
    for red, amber, green, ms in ((255, 0, 0, 3000), (0, 0, 255, 3000), (0, 255, 0, 1000)):
        leds.color(red, amber, green)
        sleep_ms(ms)
