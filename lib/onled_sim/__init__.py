"""Simulated bus, pins and chips, for testing LED programs with no hardware.

    import onled_sim

    chip = onled_sim.NCP5623()
    onled_sim.install(chip)  # `machine` is now simulated, with this chip on its bus
    import main

    assert chip.milliamps()[0] > 0 and not chip.violations

The models follow the datasheets and share nothing with the drivers. All of it runs in MicroPython
and in CPython.
"""

from . import clock
from .adc import ADC
from .bus import I2C
from .cat3626 import CAT3626
from .n64l1603 import N64L1603
from .ncp5008 import NCP5008, NCP5009
from .ncp5623 import NCP5623
from .pins import Pin
from .pwm import PWM
from .standins import install, soft_reset, uninstall
from .timer import Timer

__all__ = [
    "ADC",
    "CAT3626",
    "I2C",
    "N64L1603",
    "NCP5008",
    "NCP5009",
    "NCP5623",
    "PWM",
    "Pin",
    "Timer",
    "clock",
    "install",
    "soft_reset",
    "uninstall",
]
