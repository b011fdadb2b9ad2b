"""NCP5008 or NCP5009: a backlight driver. This one file is all it needs.

    from machine import Pin
    from ncp5008 import NCP5008

    backlight = NCP5008(cs=Pin(14), clock=Pin(15))  # a Pico's pins
    backlight.step(2)

NEVER LIGHT IT WITH ITS LED STRING OPEN: it has no over-voltage protection, and can destroy itself.
THE STRING MUST NEED MORE VOLTAGE THAN THE SUPPLY: nothing limits one LED on a lithium cell.
The resistor on Iref then sets the current: 100 kohm suits 20 mA LEDs, and 30 kohm overdrives them.
CS needs 2.2 kohm to 3.3 V, and with 3.3 V logic the supply must be 3.0 to 4.4 V.
This file needs a native emitter; the onled package does not.

From onled. Copyright (c) 2026 The onled authors. MIT licence.
"""

import micropython
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from machine import Pin

__version__ = "0.7.0"

_LEVELS_A_STEP = const(34)  # Table 1: step n is (n + 0.5) / 7.5 of the most, which is 255
_UNKNOWN = const(8)  # as the step that the chip has


@micropython.viper
def _frame(cs, clock, step: int, sent: int) -> int:  # type: ignore[no-untyped-def]  # noqa: ANN001
    """Send `step`, unless that was `sent` last. Returns it."""
    if step != sent:
        # A call of a Pin outlasts the 100 ns that a phase needs, and two the 250 ns that CS does.
        cs(1)  # a fault may have cut the last frame short
        cs(0)
        clock(1)
        pulses = step
        while pulses:
            clock(0)
            clock(1)
            pulses -= 1
        cs(1)
    return step


def _check(name: str, value: "Any", low: int, high: int) -> None:
    if type(value) is not int and type(value) is not bool:
        raise TypeError("%s must be an int, not %.40r" % (name, value))
    if not low <= value <= high:
        raise ValueError("%s must be %d..%d, not %.40r" % (name, low, high, value))


class NCP5008:
    """It counts pulses on CLOCK while CS is low. LOCAL must be high or open."""

    def __init__(self, cs: "Pin", clock: "Pin") -> None:
        if not (hasattr(cs, "init") and hasattr(clock, "init")):
            raise TypeError("cs and clock must be Pins, not %.40r and %.40r" % (cs, clock))
        if cs == clock:
            raise ValueError("cs and clock must be different pins, not both %.40r" % (cs,))
        cs.init(cs.OUT, value=1)
        clock.init(clock.OUT, value=1)
        self._cs = self.chip_key = cs
        self._clock, self._step = clock, 0
        self.wake()

    def step(self, n: "int | None" = None) -> "Any":
        """The chip's own step, 0..7. Setting it sends a frame even if nothing changed."""
        if n is None:
            return self._step
        if type(n) is not int or not 0 <= n <= 7:  # a call of `_check` takes as long as a frame
            _check("step", n, 0, 7)  # so an eighth pulse is never sent
        self._step = n
        if self._awake:
            self._sent = _UNKNOWN
        return self.show()

    def fill(self, level: int) -> None:
        """The step nearest to `level`, 0..255."""
        _check("level", level, 0, 255)
        step = level // _LEVELS_A_STEP
        self._step = 1 if level and not step else step  # only 0 is dark
        self.show()

    def off(self) -> None:
        """Go dark."""
        self.fill(0)

    def sleep(self) -> None:
        """Go dark, which is the lowest power. Later settings wait for `wake`."""
        self._awake = False
        self.show()

    def wake(self) -> None:
        """Send the step again, asleep or not. This also cures a chip that lost power."""
        self._awake, self._sent = True, _UNKNOWN
        self.show()

    def show(self) -> None:
        """Send what is pending."""
        # Callbacks and Ctrl-C land only where the bytecode branches: so not here, nor in Viper.
        sent, self._sent = self._sent, _UNKNOWN
        self._sent = _frame(self._cs, self._clock, self._step * self._awake, sent)

    def invalidate(self) -> None:
        """Something else may have written to the chip, so the next `show` sends a frame."""
        self._sent = _UNKNOWN
