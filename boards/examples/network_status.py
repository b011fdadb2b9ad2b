"""With ncp5623.py and onled_light.py: the status light of a device on a network.

It breathes blue while it connects, is green when online, and flashes white for each message.
"""

from time import sleep_ms, ticks_diff, ticks_ms

from machine import I2C, Pin, Signal

from ncp5623 import NCP5623
from onled_light import Light, animation

SDA, SCL = 4, 5  # a Pico's pins
GIVE_UP_MS = 20_000

light = Light(NCP5623(I2C(0, sda=Pin(SDA), scl=Pin(SCL))))
# Two buttons to ground stand for your `wlan.isconnected`, and for your client's check.
online = Signal(Pin(13, Pin.IN, Pin.PULL_UP), invert=True).value
message = Signal(Pin(12, Pin.IN, Pin.PULL_UP), invert=True).value
animation.attach()

last_online = ticks_ms()
gave_up = False
while True:  # asking again for the effect that runs changes nothing
    if online():
        last_online, gave_up = ticks_ms(), False
        if message():
            light.blink(60, 60, value="white", times=2)
        elif not light.alerting():
            light.fade("green", 200)
    elif gave_up or ticks_diff(ticks_ms(), last_online) > GIVE_UP_MS:
        gave_up = True  # as the ticks come round after some days
        light.blink(100, 900, value="red")
    else:
        light.pulse(1500, value="blue")
    sleep_ms(50)
