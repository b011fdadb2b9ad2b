"""Models of the NCP5008 and NCP5009."""

from .chip import Chip
from .records import Record

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .pins import Pin


class NCP5008(Chip):
    """On the pins `cs` and `clock`. With no `clock`, LOCAL is tied low.

    `frames` holds the number of pulses in each frame, and `frame_ns` how long CS was low for each.
    """

    def __init__(self, cs: "Pin", clock: "Pin | None" = None, *, rref: float = 30_000) -> None:
        self.frames = Record("i")
        self.frame_ns = Record("d")
        self._cs = cs
        self._local = clock is None
        self._iref_ua = 1.24 / rref * 1e6
        self._clock_ns = -1e9
        super().__init__()
        self.forbid(not 2.5 <= self._iref_ua <= 65, "Iref outside 2.5..65 uA")
        cs.drive(1)  # the chip's own pull-up
        cs.watch(self._on_cs)
        if clock:
            clock.watch(self._on_clock)

    def _reset(self) -> None:
        self.step = 0
        self._pulses = 0
        self._fell_ns: float | None = None  # while CS is low

    @property
    def violations(self) -> "Record | list[str]":
        pwm = self._cs.pwm
        if pwm and self._local and pwm.shortest_low_us < 100:
            return list(self._violations) + ["PWM pulse shorter than the 100 us to settle"]
        return self._violations

    def duty(self) -> float:
        """The share of the time for which the converter runs."""
        if not self._local:
            return float(self.step > 0)
        pwm = self._cs.pwm
        high: float = pwm.high() if pwm and pwm.running else self._cs.value()
        return (1 - high) * self.powered

    def peak_ma(self) -> float:
        """The inductor's peak current while the converter runs, and otherwise 0."""
        ratio = 1 if self._local else self.step + 0.5
        return self._reference_ua() * 746 * ratio / 1000 if self.duty() else 0.0

    def _reference_ua(self) -> float:
        return self._iref_ua

    def _on_cs(self, level: int, time_ns: float) -> None:
        if not self.powered:
            return
        if not level:
            self._fell_ns, self._pulses = time_ns, 0
        elif self._fell_ns is not None:
            self.forbid(time_ns - self._fell_ns < 250, "CS low for under 250 ns")
            if not self._local:
                hurried = self._pulses and time_ns - self._clock_ns < 100
                self.forbid(hurried, "CS rose under 100 ns after CLOCK")
                self.forbid(self._pulses > 7, "more than seven pulses")
                self.step = self._pulses if self._pulses <= 7 else 0
                self.frames.append(self._pulses)
                self.frame_ns.append(time_ns - self._fell_ns)
            self._fell_ns = None
        self._changed()

    def _on_clock(self, level: int, time_ns: float) -> None:
        if self._fell_ns is not None:
            self.forbid(time_ns - self._clock_ns < 100, "CLOCK phase under 100 ns")
            self.forbid(level and time_ns - self._fell_ns < 250, "CLOCK rose under 250 ns after CS")
            self._pulses += level
        self._clock_ns = time_ns


class NCP5009(NCP5008):
    """Set `photo_ua` to what the phototransistor sinks from PHOTO."""

    photo_ua = 0.0

    def _reference_ua(self) -> float:
        return max(self._iref_ua - self.photo_ua, 0)
