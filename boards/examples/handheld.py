"""A handheld on a battery. Its backlight follows a light sensor, and its chips sleep when idle.

Never light an NCP5008 with its LED string open, or with one that needs less than its supply, such
as a single LED: nothing then limits the current. At 30 kohm, the high steps overdrive most LEDs.
"""

from time import sleep_ms, ticks_diff, ticks_ms

import machine
from machine import ADC, I2C, Pin

from ncp5008 import NCP5008
from ncp5623 import NCP5623

SDA, SCL, CS, CLOCK, KEY, SENSOR = 4, 5, 14, 15, 13, 26  # a Pico's pins. The key goes to ground.
DEAD_BAND = 0.4  # in steps: more than the sensor's noise, and less than 0.5

status = NCP5623(I2C(0, sda=Pin(SDA), scl=Pin(SCL)))
backlight = NCP5008(Pin(CS), Pin(CLOCK))
key, sensor = Pin(KEY, Pin.IN, Pin.PULL_UP), ADC(Pin(SENSOR))


def follow_the_sensor() -> None:
    wanted = 0.5 + 7 * sensor.read_u16() / 65536  # rounds to the steps 1 to 7
    # With no dead band, a reading on the edge between two steps would flicker between them.
    if not backlight.step() or abs(wanted - backlight.step()) > 0.5 + DEAD_BAND:
        backlight.step(max(round(wanted), 1))


def sleep_until_a_key() -> None:
    status.sleep()  # dark is not off: awake, this chip takes 350 uA with no LED lit
    backlight.sleep()
    while key.value():
        machine.lightsleep(100)
    status.wake()  # each shows what it showed before
    backlight.wake()


status.color(0, 40, 0)
last_used = ticks_ms()
while True:
    if ticks_diff(ticks_ms(), last_used) > 10_000:
        sleep_until_a_key()
        last_used = ticks_ms()
    if not key.value():
        last_used = ticks_ms()
    follow_the_sensor()
    sleep_ms(50)
