"""Going dark before `deepsleep`, at the press of a button.

The callback may land inside an update, where a light's `off()` would only be queued. The driver's
`sleep()` never waits: the chip is dark when it returns.
"""

from time import sleep_ms

import machine
from machine import I2C, Pin

from ncp5623 import NCP5623
from onled_light import Light, animation

SDA, SCL, BUTTON = 4, 5, 13  # a Pico's pins. The button goes to ground.

rgb = NCP5623(I2C(0, sda=Pin(SDA), scl=Pin(SCL)))
Light(rgb).pulse(value="orange", low=0x200800)


def on_press(pin: Pin) -> None:
    rgb.sleep()
    machine.deepsleep(3_600_000)


Pin(BUTTON, Pin.IN, Pin.PULL_UP).irq(on_press, Pin.IRQ_FALLING)
while True:
    sleep_ms(animation.update())
