"""A thread moves the lights, and the main program calls them as ever."""

import _thread
from time import sleep_ms

from machine import I2C, Pin

from onled import NCP5623, Light, animation

SDA, SCL = 4, 5  # a Pico's pins

i2c = I2C(0, sda=Pin(SDA), scl=Pin(SCL))
light = Light(NCP5623(i2c))
running = True


def move_lights() -> None:
    while running:
        sleep_ms(min(animation.update(), 20))  # the other thread may start an effect at any time


_thread.start_new_thread(move_lights, ())
try:
    light.pulse(1000, value="blue")
    for _ in range(3):
        sleep_ms(300)
        with animation.hold():  # for anything else that uses the lights' driver or their bus
            print(i2c.scan())
    light.set("lime")
finally:
    running = False
