"""An effect is numbers: steps to go through, and how far it has come. The kernel moves them on."""

from array import array
from time import ticks_ms as ticks_ms

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .render import CURVE as CURVE
    from .render import advance
    from .render import render as render
else:
    try:
        from .render_viper import CURVE, advance, render
    except Exception:  # no Viper here, or a .mpy for another processor
        from .render import CURVE, advance, render  # noqa: F401

# The words of Effect.numbers.
_LAPS = const(0)  # still to finish, and so 0 once the effect is over
_COUNTED = const(1)  # whether a lap counts, which an endless effect's does not
_EASED = const(2)  # whether its fades begin and end gently
_PAUSED = const(3)
_START = const(4)  # of this lap, or once it is over, its end
_LAP_MS = const(5)
_ORIGIN = const(6)  # what the first step fades from
_LAST = const(7)  # the last step's value
_SEEN = const(8)  # the time that the kernel last brought it to. Then:
_VALUE = const(9)  # this was what it showed,
_WAIT = const(10)  # this the ms until that changes,
_STEP_END = const(11)  # and this the ms into the lap at which that step ends
_ORIGIN_LEFT = const(12)  # the 1024ths of its very first fade that were still to come
_STEPS = const(13)  # from here on: each step's value, fade_ms and hold_ms

_STEP = const(3)  # the numbers in a step
_TICKS = const(0x3FFFFFFF)  # times wrap here, as ticks_ms does on a board
_NEAR = const(32)  # an eighth of the range: levels this close may be two readings of one sensor
_UNLIKE = const(256)  # further than any two levels are apart
_UNSEEN = const(2)  # a jump of this many levels is under 1%, which no eye notices in a fade
_RECENT_MS = const(1000)  # the longest that a loop which sleeps for `update()` takes for a pass

_wraps = _latest = 0


def now() -> int:
    """The time in ms, as effects count it. This counts its wraps too, for their phases."""
    global _wraps, _latest
    ms: int = ticks_ms() & _TICKS  # type: ignore[operator]
    if ms < _latest:
        _wraps += 1
    _latest = ms
    return ms


def reset() -> None:
    """Forget the wraps, for a simulator whose clock may be set back."""
    global _wraps, _latest
    _wraps = _latest = 0


class Effect:
    """From the time `ms`, goes from `origin` through `steps`, `times` times or for ever.

    `kind` is the verb's name. With no steps it is over from the start, and is a steady value.
    """

    def __init__(
        self,
        kind: str = "",
        times: "int | None" = 0,
        phase: "float | None" = None,
        steps: "tuple[int, ...]" = (0, 0, 0),
        origin: int = 0,
        ms: int = 0,
    ) -> None:
        self.kind, self.steps = kind, steps
        self.times, self.phase = times, phase
        self._paused_at = lap = 0
        for at in range(1, len(steps), _STEP):
            lap += steps[at] + steps[at + 1]
        last = self.last_value()
        if kind == "pulse" or phase is not None:
            origin = last
        if phase is not None:
            ms -= ((_wraps << 30) + ms - round(phase * lap)) % lap
        laps, eased = 1 if times is None else times, kind == "pulse"
        counted, ms = times is not None, ms & _TICKS
        # The words from _LAPS to _ORIGIN_LEFT. The kernel has yet to fill in those from _SEEN on.
        head = laps, counted, eased, 0, ms, lap, origin, last, 0, 0, 0, 0, 1024
        self.numbers = array("i", head + steps)

    def advance(self, ms: int) -> None:
        """Bring it to the time `ms`."""
        advance(self.numbers, ms, 0)

    def runs(self) -> bool:
        """Whether it had yet to end when it was last advanced."""
        return self.numbers[_LAPS] != 0

    def lasts(self, ms: int) -> bool:
        """Whether it has yet to end at the time `ms`."""
        laps = self.numbers[_LAPS]
        return laps != 0 and not (self.times and self.elapsed(ms) // self.numbers[_LAP_MS] >= laps)

    def elapsed(self, ms: int) -> int:
        """How long it has run at the time `ms`, since the last lap that the kernel saw begin."""
        return (self._paused_at if self.numbers[_PAUSED] else ms) - self.numbers[_START] & _TICKS

    def value(self) -> int:
        """What it showed when it was last advanced."""
        return self.numbers[_VALUE]

    def last_value(self) -> int:
        """That of its last step, at which each lap ends."""
        return self.steps[len(self.steps) - _STEP]

    def last_lit_value(self) -> int:
        """That of its last step that is lit, or 0. A pulse's `low` does not count."""
        if self.kind == "pulse":
            return self.steps[0]
        lit = 0
        for at in range(0, len(self.steps), _STEP):
            lit = self.steps[at] or lit
        return lit

    def origin_left(self) -> int:
        """How much of its origin was still in that, in 1024ths."""
        return self.numbers[_ORIGIN_LEFT]

    def stand_for(self, value: int) -> None:
        """Stand for `value`, until it is advanced."""
        self.numbers[_VALUE], self.numbers[_SEEN] = value, -1

    def end(self, value: int) -> None:
        """Be over, and stand for `value`."""
        self.numbers[_LAPS], self.numbers[_VALUE] = 0, value

    def paused(self) -> bool:
        """Whether its time is stopped."""
        return self.numbers[_PAUSED] != 0

    def pause(self, paused: bool, ms: int) -> None:
        """Stop its time at `ms`, or let it go on from there."""
        self.advance(ms)
        if self.runs():
            self.numbers[_START] = ms - self.elapsed(ms) & _TICKS
            self.numbers[_PAUSED], self._paused_at = paused, ms

    # Asking again: the rows of the manual's table. `old` has been advanced to `ms`.

    def follow(self, old: "Effect", ms: int) -> "Effect":
        """What is to run in place of `old`: itself, or this, which may take its place in time."""
        if self.kind != old.kind or self.times != old.times or not old.runs():
            return self
        if self.steps == old.steps and self.phase == old.phase:
            return old  # the effect that runs: nothing changes
        stays_paused = old.paused() and self._distance(old) <= _NEAR
        # A phase gives it a place of its own, but only while its time runs.
        if (self.phase is None or stays_paused) and self._keeps_place(old, ms):
            self._take_place(old, ms)
        if stays_paused:
            self.pause(True, ms)
        return self

    def resembles(self, old: "Effect", ms: int) -> bool:
        """Whether this asks again for `old`, which runs or has just ended. If so, alerts go on."""
        return self._distance(old) <= _NEAR and (old.runs() or old.elapsed(ms) < _RECENT_MS)

    def _keeps_place(self, old: "Effect", ms: int) -> bool:
        if self.kind == "fade":  # to a new value: if that shows no jump
            distance = self._distance(old)
            jump = distance * old.elapsed(ms) // old.steps[1]  # off the old line, in levels
            return distance < _UNLIKE and jump <= _UNSEEN
        if self.kind == "play" or self.times:  # a script or an alert: if it is nearly the same
            return self._distance(old) <= _NEAR
        return True  # an endless blink or pulse, with any new times or colour

    def _take_place(self, old: "Effect", ms: int) -> None:
        """Be as far through our lap as `old` is through its own, with as many laps to go."""
        new, was = self.numbers, old.numbers
        t = (old.elapsed(ms) * new[_LAP_MS] + was[_LAP_MS] // 2) // was[_LAP_MS]
        new[_START], new[_LAPS] = ms - min(t, new[_LAP_MS] - 1) & _TICKS, was[_LAPS]
        if self.kind != "pulse":
            new[_ORIGIN], new[_ORIGIN_LEFT] = was[_ORIGIN], was[_ORIGIN_LEFT]

    def _distance(self, old: "Effect") -> int:
        """The most by which two levels differ, or _UNLIKE unless all times are within a quarter."""
        ours, theirs, most = self.steps, old.steps, 0
        if self.kind != old.kind or self.times != old.times or len(ours) != len(theirs):
            return _UNLIKE
        for at in range(len(ours)):
            a, b = ours[at], theirs[at]
            if a == b:
                continue
            if at % _STEP == 0:
                for shift in (0, 8, 16):
                    most = max(most, abs((a >> shift & 255) - (b >> shift & 255)))
            elif abs(a - b) > max(a, b) // 4:  # more than a knob or a measured time wobbles by
                return _UNLIKE
        return most
