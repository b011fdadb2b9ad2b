"""One button for a lamp. A click switches it. Holding it dims, up and down in turn."""

from time import sleep_ms, ticks_diff, ticks_ms

from machine import I2C, Pin

from onled import CAT3626, Light, animation

SDA, SCL, BUTTON = 4, 5, 13  # a Pico's pins. The button goes to ground.

lamp = Light(CAT3626(I2C(0, sda=Pin(SDA), scl=Pin(SCL))), mono=True)
button = Pin(BUTTON, Pin.IN, Pin.PULL_UP)
animation.attach()


def is_let_go_within(ms: int) -> bool:
    began = ticks_ms()
    while ticks_diff(ticks_ms(), began) < ms:
        sleep_ms(20)  # long enough to hide the bounce
        if button.value():
            return True
    return False


target = 1  # and not 0, at which `on` would show nothing
while True:
    sleep_ms(20)
    if button.value():
        continue
    if is_let_go_within(400):
        lamp.toggle(200)
        continue
    lamp.on()
    lamp.brightness(target, 3000)
    while not button.value():
        sleep_ms(20)
    lamp.brightness(lamp.brightness())  # holds the glide where it is
    target = 255 if target == 1 else 1
