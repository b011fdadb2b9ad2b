"""A button from an N64L1603's output 15 to ground, with 10 kohm from that output to the supply."""

from time import sleep_ms

from machine import I2C, Pin

from onled import N64L1603, Light

SDA, SCL = 4, 5  # a Pico's pins

leds = N64L1603(I2C(0, sda=Pin(SDA), scl=Pin(SCL)))
lamp, button = Light(leds, 0), leds.pin(15)

was_pressed = False
while True:
    pressed = not button.value()
    if pressed and not was_pressed:
        lamp.toggle()
    was_pressed = pressed
    sleep_ms(20)  # long enough to hide the bounce
