"""With n64l1603.py alone: a dot that runs along fifteen LEDs, beside one that the chip blinks."""

from time import sleep_ms

from machine import I2C, Pin

from n64l1603 import N64L1603

SDA, SCL = 4, 5  # a Pico's pins

leds = N64L1603(I2C(0, sda=Pin(SDA), scl=Pin(SCL)))
leds.blink(15, 1000)
while True:
    for i in range(15):
        leds[i] = 255
        sleep_ms(100)
        leds[i] = 8
