"""What must hold wherever the Viper modules cannot load."""

import sys

import rigs
from expect import equal


def everything_works():
    for kind in rigs.EVERY:
        rig = kind()
        levels = rigs.pattern(len(rig.driver))
        rig.driver.write(levels)
        rig.check(levels)
        rigs.onled.Light(rig.driver, 0).set(255)
        rig.check([255] + levels[1:])
    equal([name for name in sys.modules if "viper" in name[5:] and name != __name__], [])


def a_pico_gets_the_pin_fallback():
    class Pico:
        _machine = "Raspberry Pi Pico with RP2040"
        version = (1, 25, 0)

    class Sys:
        implementation = Pico
        modules = sys.modules

    sys.modules["sys"] = Sys
    sys.modules["machine"].freq = lambda: 125_000_000
    rigs.Pin.__repr__ = lambda pin: "Pin(GPIO%d, mode=OUT)" % pin.id
    chip = rigs.onled_sim.NCP5008(rigs.Pin(1), rigs.Pin(2))
    backlight = rigs.onled.NCP5008(1, 2)
    backlight.step(5)
    equal((backlight.fast, chip.step), (False, 5))
