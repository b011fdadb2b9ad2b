"""Light's constructor, which finds the chip and the channels that a light stands for."""

from micropython import const

from ._check import must_be
from .driver import Driver

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from .light import Light


def start(light: "Light", driver: "Any", channels: "Sequence[int]", curve: "Sequence[int]") -> None:
    """Check the arguments, and give `light` its attributes."""
    if not hasattr(driver, "stage") or isinstance(driver, type):
        raise must_be("driver", "an onled driver", driver, False)
    count = len(driver)
    numbers, places = [], []
    for i in reversed(channels or range(count)):
        driver[i]  # raises for a bad channel
        numbers.append(i % count)
        places.append(driver.locate(i) if hasattr(driver, "locate") else (driver, i % count))
    if len(places) not in (1, 3) or len(set(places)) != len(places):
        allowed = "1 or 3 different ones of 0..%d" % (count - 1)
        raise must_be("channels", allowed, channels, True)
    if all(chip is places[0][0] for chip, _ in places):  # on one chip: go straight to it
        driver, numbers = places[0][0], [i for _, i in places]

    light._driver, light._channels, light._places = driver, numbers, set(places)
    if getattr(type(driver), "stage", None) is Driver.stage:
        light._levels = driver._levels  # which is all that Driver.stage would do, but slowly
    else:
        from ._stager import Stager

        light._levels = Stager(driver)
    light._curve = curve
    light._brightness = 255
    light._on = (1 << 8 * len(numbers)) - 1
    light._effect = light._running = None
    light._rest = light._value = light._ticks = 0
    light._on_chip = False
    light._due = [False]
