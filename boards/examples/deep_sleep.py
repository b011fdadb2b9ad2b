"""Going dark before `deepsleep`, at the press of a button.

The callback only raises a flag. It may land inside an update, where `off()` would only be queued,
and a `deepsleep` after that would leave the LED lit all night.
"""

from time import sleep_ms

import machine
from machine import I2C, Pin

from onled import NCP5623, Light, animation

SDA, SCL, BUTTON = 4, 5, 13  # a Pico's pins. The button goes to ground.

rgb = NCP5623(I2C(0, sda=Pin(SDA), scl=Pin(SCL)))
Light(rgb).pulse(value="orange", low=0x200800)
bedtime = False


def on_press(pin: Pin) -> None:
    global bedtime
    bedtime = True


Pin(BUTTON, Pin.IN, Pin.PULL_UP).irq(on_press, Pin.IRQ_FALLING)
while not bedtime:
    sleep_ms(min(animation.update(), 20))
rgb.deinit()  # dark, at the lowest power, and no effect can light it again
machine.deepsleep(3_600_000)
