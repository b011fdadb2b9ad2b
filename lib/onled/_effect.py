"""An effect is numbers: steps to go through, and how far it has come. The kernel moves them on."""

from array import array
from time import ticks_ms

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence

    Step = tuple[int, int, int]  # value, fade_ms, hold_ms

# The words of Effect.numbers. _render_viper.py has the same list.
_LAPS = const(0)  # still to finish, and so 0 once the effect is over
_START = const(1)  # of this lap
_ORIGIN = const(2)  # what the first step fades from, and what is left to show once it is over
_LAST = const(3)  # the last step's value
_LAP_MS = const(4)
_TIMES = const(5)  # as asked for, or 0 for ever
_EASED = const(6)
_PAUSED = const(7)
_PAUSED_AT = const(8)
_STEPS = const(9)  # from here on, the three words of each step

_TICKS = const(0x3FFFFFFF)  # times wrap here, as ticks_ms does on a board
_EARLY = const(_TICKS - 60_000)  # a callback began a lap after we read the clock
_NEAR = const(32)  # values this close may be two readings of one sensor
_UNLIKE = const(256)

_wraps = _latest = 0


def now() -> int:
    """The time in ms, as effects count it. This counts its wraps too, for their phases."""
    global _wraps, _latest
    ms: int = ticks_ms() & _TICKS  # type: ignore[operator]
    _wraps += ms < _latest
    _latest = ms
    return ms


class Effect:
    """Goes from `origin` through `steps`, `times` times or for ever. `kind` is the verb's name.

    With no steps it is over from the start, and so stands for a steady value.
    """

    def __init__(
        self,
        kind: str = "",
        steps: "Sequence[Step]" = (),
        times: "int | None" = 0,
        origin: int = 0,
        phase: "float | None" = None,
    ) -> None:
        self.kind, self.times, self.phase = kind, times, phase
        # Of a blink that never ends and keeps step with none: its lit value, on_ms and off_ms.
        free = kind == "blink" and times is None and phase is None
        self.free_blink = (steps[0][0], steps[0][2], steps[1][2]) if free else None
        ms = now()
        words = [1 if times is None else times, ms, origin, 0, 0, times or 0, kind == "pulse", 0, 0]
        for step in steps:
            words += step
            words[_LAST] = step[0]
            words[_LAP_MS] += step[1] + step[2]
        if phase is not None:
            lap = words[_LAP_MS]
            words[_START] = ms - ((_wraps << 30) + ms - round(phase * lap)) % lap & _TICKS
            words[_ORIGIN] = words[_LAST]
        self.numbers = array("i", words)

    def runs(self) -> bool:
        """Whether the kernel has yet to find it over."""
        return self.numbers[_LAPS] != 0

    def rest(self, value: "int | None" = None) -> int:
        """What it shows once it is over. A `value` replaces that, after it has been read."""
        old = self.numbers[_ORIGIN]
        if value is not None:
            self.numbers[_ORIGIN] = value
        return old

    def pause(self, paused: bool) -> None:
        """Stop its time, or let it go on from there."""
        numbers, ms = self.numbers, now()
        if numbers[_LAPS] and paused != numbers[_PAUSED]:
            numbers[_START] = ms - self.elapsed(ms) & _TICKS
            numbers[_PAUSED], numbers[_PAUSED_AT] = paused, ms

    def paused(self) -> bool:
        """Whether its time is stopped."""
        return self.numbers[_PAUSED] != 0

    def elapsed(self, ms: int) -> int:
        """How long it has run at the time `ms`, since the last lap that the kernel saw begin."""
        numbers = self.numbers
        t = (numbers[_PAUSED_AT] if numbers[_PAUSED] else ms) - numbers[_START] & _TICKS
        return t * (t <= _EARLY)

    def resembles(self, old: "Effect") -> bool:
        """Whether this asks again, give or take noise, for `old`, which runs or has just ended."""
        return self._distance(old) <= _NEAR and (old.runs() or old.elapsed(now()) < 1000)

    def follow(self, old: "Effect", hidden: bool = False) -> "Effect":
        """What is to run in place of `old`: itself, or this, which may take up its place in time.

        So a loop may ask on every pass, with values from a sensor. `hidden` is under an alert.
        """
        new, was = self.numbers, old.numbers
        if hidden:
            new[_ORIGIN] = was[_LAST]
        if self.kind != old.kind or self.times != old.times or not was[_LAPS]:
            return self
        lap, ms = was[_LAP_MS], now()
        laps, t = divmod(old.elapsed(ms), lap)
        left = was[_LAPS] - laps * bool(self.times)  # with no branch, so no update comes between
        if left <= 0:
            return self
        if new[_STEPS:] == was[_STEPS:] and self.phase == old.phase:
            return old
        distance = self._distance(old)
        if self.kind == "fade":  # a new end moves the line: unseen, or else start again from here
            keeps_place = distance < _UNLIKE and distance * t <= 2 * lap
        else:
            keeps_place = distance <= _NEAR or not (self.times or self.kind == "play")
        if keeps_place and self.phase is None:
            t = min((t * new[_LAP_MS] + lap // 2) // lap, new[_LAP_MS] - 1)
            new[_START], new[_LAPS] = ms - t & _TICKS, left
            if self.kind != "pulse":
                new[_ORIGIN] = was[_LAST if laps else _ORIGIN]
        self.pause(old.paused() and distance <= _NEAR)
        return self

    def _distance(self, other: "Effect") -> int:
        """The most by which two levels differ, or _UNLIKE unless all times are within a quarter."""
        ours, theirs, most = self.numbers, other.numbers, 0
        if self.kind != other.kind or self.times != other.times or len(ours) != len(theirs):
            return _UNLIKE
        for at in range(_STEPS, len(ours)):
            a, b = ours[at], theirs[at]
            if (at - _STEPS) % 3 == 0:
                for shift in (0, 8, 16):
                    most = max(most, abs((a >> shift & 255) - (b >> shift & 255)))
            elif abs(a - b) > max(a, b) // 4:
                return _UNLIKE
        return most
