"""An NCP5008 or NCP5009 with LOCAL tied low: lit while CS is low, so PWM on CS dims it.

backlight = NCP5008Local(cs=Pin(14))
backlight.fill(128)
"""

import machine
from micropython import const

from ._check import check
from ._pins import as_pin, drive
from .driver import Driver

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from ._pins import PinLike

_SETTLE_US = const(100)  # the output needs this long after CS falls, so no pulse is shorter
_HIGH = const(65535)  # the duty that holds CS high
_MA_OHMS = const(925_040)  # 1.24 V x 746


class NCP5008Local(Driver):
    """One channel. Levels 1 to 255 span a 100 us pulse to steady on, at `freq` Hz."""

    def __init__(self, cs: "PinLike | int", *, rref: float = 30_000, freq: int = 500) -> None:
        super().__init__(1)
        check("rref", rref, 19_077, 496_000, "ohms")  # Iref from 65 down to 2.5 uA
        check("freq", freq, 10, 1_000_000 // _SETTLE_US - 1)
        self._rref = rref
        self._shortest = -(-_HIGH * freq // (1_000_000 // _SETTLE_US))  # as a duty, rounded up
        self._sent = _HIGH
        pin: Any
        self._cs = self.chip_key = pin = as_pin("cs", cs)
        drive(pin, 1)
        self._pwm: machine.PWM | None = machine.PWM(pin, freq=freq, duty_u16=_HIGH)
        self.show()

    def peak_ma(self) -> float:
        """The inductor's peak current while CS is low. The LEDs' current is well below it."""
        return _MA_OHMS / self._rref

    def _where(self) -> str:
        return " on %r" % (self._cs,)

    def _flush(self, levels: bytearray, everything: int) -> None:
        pwm = self._pwm
        if pwm is None:
            return
        if self.retired:
            # An RP2's stopped PWM holds whatever level it had, so take the pin from it first.
            # An ESP32's may take the pin back as it stops.
            drive(self._cs, 1)
            pwm.deinit()
            drive(self._cs, 1)
            self._pwm = None
            return
        level, duty = levels[0], _HIGH
        if level:
            duty = (_HIGH - self._shortest) * (255 - level) // 254
        if everything or duty != self._sent:
            pwm.duty_u16(duty)
            self._sent = duty
