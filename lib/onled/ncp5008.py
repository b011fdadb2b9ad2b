"""NCP5008: a backlight boost driver that counts pulses on CLOCK while CS is low.

backlight = NCP5008(cs=Pin(14), clock=Pin(15))  # a Pico's pins
backlight.step(5)

Its LED string must never be open, and must need more voltage than the chip's supply.

This is no subclass of ncp5008.py's: that calls two pins from Viper, and this writes registers.
"""

from micropython import const

from ._check import check, check_flag, must_be
from ._gpio import make_plan
from ._iref import check_rref, peak_ma
from ._pins import as_pin, drive, release
from .driver import Driver

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, overload

    from ._pins import PinLike

try:
    from machine import freq

    from ._pulse_viper import send, tune
except Exception:  # no Viper here, a .mpy for another processor, or no microcontroller
    send = None  # type: ignore[assignment]

_LEVELS = b"\x00\x33\x55\x77\x99\xbb\xdd\xff"  # Table 1: step n is (n + 0.5) / 7.5 of the most
_LEVELS_A_STEP = const(34)  # 255 / 7.5
_SENT = const(0)  # the word of a plan that holds the last step sent
_UNKNOWN = const(8)


class NCP5008(Driver):
    """One channel, in seven steps. `rref` is the resistor on Iref in ohms, for `peak_ma`.

    `keep=True` sends nothing, so the chip stays as it is until the first call that sends.
    `fast` is True when frames go out through the Viper routine, and False on the Pin fallback.
    """

    def __init__(
        self,
        cs: "PinLike | int",
        clock: "PinLike | int",
        *,
        rref: "float | None" = None,
        keep: bool = False,
    ) -> None:
        super().__init__(1)
        check_flag("keep", keep)
        self._rref = check_rref(rref)
        self._cs = self.chip_key = as_pin("cs", cs)
        self._clock = as_pin("clock", clock)
        if self._cs == self._clock:
            raise must_be("cs and clock", "different pins", (cs, clock), True)
        plan = None if send is None else make_plan(self._cs, self._clock)
        self.fast = plan is not None
        self._plan: Any = plan or [_UNKNOWN]
        self.step = self.step  # type: ignore[method-assign]  # quicker to find, as with _flush
        drive(self._cs, 1)
        drive(self._clock, 1)  # standby current is specified with CLOCK high
        if not keep:
            self.show()

    if TYPE_CHECKING:

        @overload
        def step(self, n: None = None) -> int: ...
        @overload
        def step(self, n: int) -> None: ...

    def step(self, n: "int | None" = None) -> "int | None":
        """The chip's own step, 0..7. Setting it sends a frame even if nothing changed."""
        if n is None:
            return _nearest_step(self._levels[0])
        try:
            if self.fast and not (self._asleep or n >> 3):
                # No branch comes between level and frame, so no callback can. One that has just
                # put us to sleep is served below.
                self._levels[0] = _LEVELS[n]
                if send(n, freq(), self._plan) and not self._asleep:
                    return None
        except TypeError:
            pass
        self._levels[0] = _LEVELS[check("step", n, 0, 7)]
        if not self._asleep:
            self._plan[_SENT] = _UNKNOWN
        self.show()
        return None

    def peak_ma(self) -> float:
        """The inductor's peak current at this step. The LEDs' current is well below it."""
        return self._peak_ma(0)

    def sleep(self) -> None:
        """As Driver.sleep."""
        self._asleep = True
        if self._sending:  # we are a callback, which may go to deepsleep and never return
            self._stale = self._again = True
            self._flush(self._dark, True)
        self.show()

    def _peak_ma(self, photo_ua: float) -> float:
        step = _nearest_step(self._levels[0])
        return peak_ma(self._rref, photo_ua) * (step + 0.5 if step else 0)

    def _where(self) -> str:
        return " on %r" % (self._cs,)

    def _flush(self, levels: bytearray, everything: int) -> None:
        plan, cs, clock = self._plan, self._cs, self._clock
        if everything:
            plan[_SENT] = _UNKNOWN
            cs.value(1)  # Ctrl-C may have cut a fallback frame short
        # A callback's step() may send a frame of its own, so look again after each of ours.
        while (step := 0 if self._asleep else _nearest_step(levels[0])) != plan[_SENT]:
            if not self.fast:
                cs.value(0)  # a call takes longer than any time that the chip asks for
                for _ in range(step):
                    clock.value(0)
                    clock.value(1)
                cs.value(1)
                plan[_SENT] = step
            elif not send(step, freq(), plan):
                tune(plan, freq())

    def _darken(self, everything: int) -> None:
        retired = self.retired  # read first: the pins must not go before the frame that darkens
        self._flush(self._dark, everything)
        if retired:
            release(self._cs)
            release(self._clock)


def _nearest_step(level: int) -> int:
    step = level // _LEVELS_A_STEP
    return 1 if level and not step else step  # only 0 is dark
