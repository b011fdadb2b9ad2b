"""The status light of a device on a network.

It breathes blue while it connects, is green when online, and flashes white for each message. If
the LED comes loose, the device goes on.
"""

from time import sleep_ms, ticks_diff, ticks_ms

from machine import I2C, Pin, Signal

from ncp5623 import NCP5623
from onled_light import Light, animation

SDA, SCL = 4, 5  # a Pico's pins
GIVE_UP_MS = 20_000

i2c = I2C(0, sda=Pin(SDA), scl=Pin(SCL))
# Two buttons to ground stand for your `wlan.isconnected`, and for your client's check.
online = Signal(Pin(13, Pin.IN, Pin.PULL_UP), invert=True).value
message = Signal(Pin(12, Pin.IN, Pin.PULL_UP), invert=True).value
animation.attach()


def show(light: Light, gave_up: bool) -> None:
    """Asking again for the effect that runs changes nothing."""
    if gave_up:
        light.blink(100, 900, value="red")
    elif not online():
        light.pulse(1500, value="blue")
    elif message():
        light.blink(60, 60, value="white", times=2)
    elif not light.alerting():
        light.fade("green", 200)


light, last_online, gave_up = None, ticks_ms(), False
while True:
    if online():
        last_online, gave_up = ticks_ms(), False
    elif ticks_diff(ticks_ms(), last_online) > GIVE_UP_MS:
        gave_up = True  # and that stays, though the ticks come round after some days
    try:
        light = light or Light(NCP5623(i2c))
        show(light, gave_up)
    except OSError:
        pass  # the LED does not answer, and the next pass tries again
    sleep_ms(50)
