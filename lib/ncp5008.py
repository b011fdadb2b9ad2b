"""NCP5008 or NCP5009: a backlight driver. This one file is all it needs. From onled, MIT licence.

    from machine import Pin
    from ncp5008 import NCP5008

    backlight = NCP5008(cs=Pin(14), clock=Pin(15))  # a Pico's pins
    backlight.step(2)

NEVER LIGHT IT WITH ITS LED STRING OPEN: it has no over-voltage protection, and can destroy itself.
THE STRING MUST NEED MORE VOLTAGE THAN THE SUPPLY: nothing limits one LED on a lithium cell.
The resistor on Iref then sets the current: 100 kohm suits 20 mA LEDs, and 30 kohm overdrives them.
CS needs 2.2 kohm to 3.3 V, and with 3.3 V logic the supply may be 4.4 V at most.
This file needs a native emitter; the onled package does not.
"""

import micropython
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from machine import Pin


@micropython.viper
def _frame(cs, clock, pulses: int):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
    # A call of a Pin outlasts the 100 ns that a phase needs, and two the 250 ns that CS does.
    cs(0)
    clock(1)
    while pulses:
        clock(0)
        clock(1)
        pulses -= 1
    cs(1)


def _check(name: str, value: int, high: int) -> None:
    if not (isinstance(value, int) and 0 <= value <= high):
        error = ValueError if isinstance(value, int) else TypeError
        raise error("%s must be 0..%d, not %r" % (name, high, value))


class NCP5008:
    """It counts pulses on CLOCK while CS is low. LOCAL must be high or open."""

    def __init__(self, cs: "Pin", clock: "Pin") -> None:
        if not (hasattr(cs, "init") and hasattr(clock, "init")) or cs == clock:
            error = ValueError if hasattr(cs, "init") and cs == clock else TypeError
            raise error("cs and clock must be two Pins, not %r and %r" % (cs, clock))
        cs.init(cs.OUT, value=1)
        clock.init(clock.OUT, value=1)
        self._cs, self._clock = cs, clock
        self.step(0)

    def step(self, n: "int | None" = None) -> "Any":
        """The chip's own step, 0..7. An eighth pulse is never sent."""
        if n is None:
            return self._step
        try:
            wrong = n >> 3
        except:  # noqa: E722  # it is no int. isinstance, or naming TypeError, is slow.
            wrong = True
        if wrong:
            _check("step", n, 7)
        self._step: int = n
        return _frame(self._cs, self._clock, n)

    def fill(self, level: int) -> None:
        """The step nearest to `level`, 0..255. Step n is (n + 0.5) / 7.5 of the most."""
        _check("level", level, 255)
        self.step(level and (level // 34 or 1))

    def off(self) -> None:
        """Go dark."""
        self.step(0)
