"""A motion light. Each trigger starts its ten seconds again."""

from time import sleep_ms

from machine import I2C, Pin

from cat3626 import CAT3626
from onled_light import Light, animation

SDA, SCL, SENSOR = 4, 5, 13  # a Pico's pins

lamp = Light(CAT3626(I2C(0, sda=Pin(SDA), scl=Pin(SCL))), mono=True)
animation.attach()


def on_motion(pin: Pin) -> None:
    lamp.stop()  # or asking again would change nothing. It holds the level, so nothing jumps.
    lamp.play([(255, 300, 10_000), (0, 2000, 0)])


Pin(SENSOR, Pin.IN, Pin.PULL_DOWN).irq(on_motion, Pin.IRQ_RISING)
while True:
    sleep_ms(1000)
