"""A light show on whichever chips answer. wiring.py says where they are."""

from time import sleep_ms, ticks_diff, ticks_ms

import wiring

import onled
from onled import Light, animation

drivers = []
for name, arguments in wiring.chips.items():
    try:
        drivers.append(getattr(onled, name)(**arguments))
    except OSError as fault:
        print(name, "does not answer:", fault)

for driver in drivers:
    if len(driver) == 3:  # red, green, blue. A step is (colour, fade_ms, hold_ms).
        steps = [("orange", 0, 1000), ("lime", 1000, 0), ("blue", 1000, 0), ("fuchsia", 1000, 0)]
        Light(driver).play(steps, times=None)
    elif len(driver) == 1:
        # Level 85 is step 2 of 7, which at 30 kohm gives three LEDs 16 mA at most, and two 23.
        top = getattr(wiring, "backlight_level", 85)
        Light(driver, gamma=False).pulse(3000, value=top, low=30)
    else:
        Light(driver, 0).blink(500, 500)  # the N64L1603 does this one by itself
        for i in range(1, len(driver)):  # a wave
            Light(driver, i).pulse(1600, low=40, phase=i / len(driver))
print("showing", len(drivers), "of", len(wiring.chips), "chips")

started = ticks_ms()
try:
    while ticks_diff(ticks_ms(), started) < 12_000:
        sleep_ms(animation.update())  # or do your own work between updates
finally:
    for driver in drivers:
        driver.deinit()
