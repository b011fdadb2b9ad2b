"""Another device's two-part transfer, which the lights' timer must not come between.

On an ESP32, use `readfrom_mem`: it is one transfer, and so needs no hold.
"""

from time import sleep_ms

from machine import I2C, Pin

from ncp5623 import NCP5623
from onled_light import Light, animation

SDA, SCL = 4, 5  # a Pico's pins
SENSOR, REGISTER = 0x48, 0  # a TMP102's temperature

i2c = I2C(0, sda=Pin(SDA), scl=Pin(SCL))
Light(NCP5623(i2c)).pulse(value="teal")
animation.attach()

while True:
    try:
        with animation.hold():
            i2c.writeto(SENSOR, bytes([REGISTER]), False)  # with no STOP
            print(i2c.readfrom(SENSOR, 2)[0], "C")
    except OSError:
        print("no sensor")
    sleep_ms(1000)
