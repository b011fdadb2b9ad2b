"""A loop that sets a status on every pass, and still lets an alert show.

`set`, `on` and `off` end an alert, so the loop waits until that is over.
"""

from time import sleep_ms

from machine import I2C, Pin

from ncp5623 import NCP5623
from onled_light import Light, animation

SDA, SCL, DOOR, BELL = 4, 5, 12, 13  # a Pico's pins. Each switch goes to ground.

light = Light(NCP5623(I2C(0, sda=Pin(SDA), scl=Pin(SCL))))
door, bell = Pin(DOOR, Pin.IN, Pin.PULL_UP), Pin(BELL, Pin.IN, Pin.PULL_UP)

while True:
    if not bell.value():
        light.blink(150, 150, value="blue", times=3)
    if not light.alerting():
        light.set("lime" if door.value() else "red")
    sleep_ms(min(animation.update(), 20))
