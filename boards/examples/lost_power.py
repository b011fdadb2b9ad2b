"""A lamp that notices that its chip lost power, and lights it again.

A CAT3626 and an N64L1603 can be read back. An NCP5623 cannot: call its `wake` now and then.
"""

from time import sleep_ms

from machine import I2C, Pin

from onled import CAT3626, Light, animation

SDA, SCL = 4, 5  # a Pico's pins

leds = CAT3626(I2C(0, sda=Pin(SDA), scl=Pin(SCL)))
Light(leds, mono=True).on(500)
animation.attach()

while True:
    sleep_ms(1000)
    try:
        with animation.hold():  # the timer uses this driver too
            if not leds.verify():
                print("the chip has lost its settings")
                leds.wake()
    except OSError:
        print("the chip does not answer")
