"""With ncp5008.py alone: a button that goes through a backlight's steps.

Never light that chip with its LED string open, or with one that needs less than its supply, such as
a single LED: nothing then limits the current. At 30 kohm, the high steps overdrive most LEDs.
"""

from time import sleep_ms

from machine import Pin

from ncp5008 import NCP5008

CS, CLOCK, BUTTON = 14, 15, 13  # a Pico's pins. The button goes to ground.

backlight = NCP5008(Pin(CS), Pin(CLOCK))
button = Pin(BUTTON, Pin.IN, Pin.PULL_UP)
backlight.step(1)
while True:
    if not button.value():
        backlight.step((backlight.step() + 1) % 8)
        while not button.value():
            sleep_ms(20)
    sleep_ms(20)
