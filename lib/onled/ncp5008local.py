"""An NCP5008 or NCP5009 with LOCAL tied low: lit while CS is low, so PWM on CS dims it.

backlight = NCP5008Local(cs=Pin(14))  # a Pico's pin
backlight.fill(128)

Its LED string must never be open, and must need more voltage than the chip's supply.
"""

from time import sleep_us

import machine
from micropython import const

from ._check import check
from ._iref import check_rref, peak_ma
from ._pins import as_pin, drive
from ._slice import neighbour
from .driver import Driver

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from ._pins import PinLike

_SETTLE_HZ = const(10_000)  # the output needs 100 us after CS falls, so no pulse is shorter
_HIGH = const(65535)  # the duty that holds CS high


class NCP5008Local(Driver):
    """One channel. Levels 1 to 255 span a 100 us pulse to steady on, at `freq` Hz."""

    def __init__(
        self, cs: "PinLike | int", *, rref: "float | None" = None, freq: int = 500
    ) -> None:
        super().__init__(1)
        self._rref = check_rref(rref)
        check("freq", freq, 10, _SETTLE_HZ - 1)
        self._shortest = (_HIGH * freq + _SETTLE_HZ - 1) // _SETTLE_HZ  # as a duty, rounded up
        self._freq = freq
        self._sent = _HIGH
        self._new_duty = False  # one was sent since we last waited for its period to begin
        pin: Any
        self._cs = self.chip_key = pin = as_pin("cs", cs)
        other = neighbour(pin)
        if other and abs(other[1] - freq) > freq // 100:
            text = "GPIO %d runs at %d Hz, and shares cs's frequency: move one, or pass that freq"
            raise ValueError(text % other)
        pin.value(1)
        # A soft reset stops an ESP32's PWM low, which is fully lit. From 1.26 an inverted PWM stops
        # high. Before that, all we can do is to have no PWM while dark.
        self._flip, self._parks = 0, hasattr(machine.PWM, "duty")  # which an RP2's has not
        self._pwm: Any = None
        if self._parks:
            try:
                make: Any = machine.PWM
                self._pwm = make(pin, freq=freq, duty_u16=0, invert=True)
                self._flip, self._parks = _HIGH, False
            except TypeError:
                pass
        if not self._flip:  # or else the pin may be inverted still, as `_stop` tells
            drive(pin, 1)
            self._pwm = machine.PWM(pin, freq=freq, duty_u16=_HIGH)
        self._running = True
        self.show()

    def peak_ma(self) -> float:
        """The inductor's peak current while CS is low. The LEDs' current is well below it."""
        return peak_ma(self._rref)

    def sleep(self) -> None:
        """As Driver.sleep. Call it before `lightsleep`."""
        # That stops a PWM even with an ESP32's `lightsleep=True`, because MicroPython never
        # sets LEDC_SLEEP_MODE_KEEP_ALIVE.
        self._asleep = True
        if self._sending:  # we are a callback, which may never return
            self._stale = True
            self._pwm.duty_u16(_HIGH ^ self._flip) if self._running else drive(self._cs, 1)
            sleep_us(1_000_000 // self._freq + 1)
        self.show()

    def _where(self) -> str:
        return " on %r" % (self._cs,)

    def _flush(self, levels: bytearray, everything: int) -> None:
        level = levels[0]
        if self.retired or (self._parks and not level):
            if self._running or (everything and not self.retired):
                self._stop()
            return
        duty = (_HIGH - self._shortest) * (255 - level) // 254 if level else _HIGH
        if not self._running:
            self._pwm.init(freq=self._freq, duty_u16=duty ^ self._flip)
            self._running = True
        elif everything or duty != self._sent:
            self._pwm.duty_u16(duty ^ self._flip)
            self._new_duty = True
        self._sent = duty
        if self._asleep and self._new_duty:  # lightsleep may come before the next period
            sleep_us(1_000_000 // self._freq + 1)
            self._new_duty = False

    def _stop(self) -> None:
        # An RP2's stopped PWM holds whatever level it had, so take the pin from it first. An
        # ESP32's may take the pin back as it stops. This also frees a channel that an earlier
        # program left on the pin, which up to 1.25 would not be routed to it again.
        try:
            drive(self._cs, 1)
            if self._flip:
                self._uninvert(self._cs)
            if not neighbour(self._cs):  # which would stop too
                self._pwm.deinit()
        finally:
            self._running = False
            drive(self._cs, 1)

    def _uninvert(self, cs: "Any") -> None:
        """A C2, C6 or H2 goes on inverting the pin, until a PWM that is not inverted takes it."""
        if not cs.value():
            try:
                cs.init(cs.IN, cs.PULL_UP, hold=True)  # so that nothing shows of what follows
                self._pwm.init(invert=False)
                drive(cs, 1)
            finally:
                cs.init(hold=False)
