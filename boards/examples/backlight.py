"""A backlight that dims when idle. `floor` spreads its values over all of an NCP5008's steps.

Never light that chip with its LED string open, or with one that needs less than its supply, such as
a single LED: nothing then limits the current. At 30 kohm, 255 is too much for most LEDs.
"""

from time import sleep_ms, ticks_diff, ticks_ms

from machine import Pin

from ncp5008 import NCP5008
from onled_light import Light, animation

CS, CLOCK, KEY = 14, 15, 13  # a Pico's pins. The key goes to ground.

backlight = Light(NCP5008(Pin(CS), Pin(CLOCK)), floor=123)
key = Pin(KEY, Pin.IN, Pin.PULL_UP)

last_used, idle = ticks_ms(), True
while True:
    if not key.value():
        last_used, idle = ticks_ms(), False
    elif ticks_diff(ticks_ms(), last_used) > 10_000:
        idle = True
    backlight.fade(20 if idle else 255, 1000 if idle else 100)  # asking again changes nothing
    sleep_ms(min(animation.update(), 20))
