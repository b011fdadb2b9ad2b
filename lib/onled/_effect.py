"""An effect that may be paused or have a phase, and that knows one that is nearly the same."""

from micropython import const

import onled_light
from onled_light import STILL, TICKS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_NEAR = const(32)  # levels this close may be two readings of one sensor

_wraps = _latest = 0  # how often the ticks have wrapped, and when we last looked


def _count_wraps(ms: int) -> int:
    """Each effect with a phase looks at every step, so that no wrap goes unseen while one runs."""
    global _wraps, _latest
    _wraps, _latest = _wraps + (ms & TICKS < _latest), ms & TICKS
    return _wraps


def restart_clock() -> None:
    """For a simulator, whose clock may go back."""
    global _wraps, _latest
    _wraps = _latest = 0


class Effect(onled_light.Effect):
    """As onled_light's."""

    def __init__(self, name: str, times: "int | None", steps: "Any", alert: int = False) -> None:
        onled_light.Effect.__init__(self, name, times, steps, alert)
        self.phase: float | None = None  # the part of a lap by which it is behind the shared clock
        self.paused = -1  # or else how far into the lap it stands still
        self.at = -1  # the time that it was last advanced to,
        self.wait = STILL  # and the wait from there

    def advance(self, ms: int, patience: int) -> int:
        """As onled_light's, unless it is paused. In one update, it goes only one step late."""
        if self.paused >= 0 and self.laps:
            self.start = ms - self.paused & TICKS
            return STILL
        if self.phase is not None:
            _count_wraps(ms)
        if not (patience and self.at == ms & TICKS):
            self.wait = onled_light.Effect.advance(self, ms, patience)
            self.at = ms & TICKS
        return self.wait

    def pause(self, paused: object, ms: int) -> None:
        """Stop its time at `ms`, to which it has been advanced, or let that go on."""
        self.paused = ms - self.start & TICKS if paused else -1

    def moves(self) -> "Any":
        """Whether it runs, and is not paused."""
        return self.laps and self.paused < 0

    def left(self) -> int:
        """The 1024ths of its very first fade that are still to come. An endless one has none."""
        return 1024 - self.far if self.laps == self.times and self.next == 3 else 0

    def equals(self, old: "Any") -> bool:
        """As onled_light's, with the phase."""
        return self.phase == old.phase and onled_light.Effect.equals(self, old)

    def resembles(self, old: "Any") -> bool:
        """Also if it is nearly `old`: each time is within a quarter, and each level within 32."""
        if self.name != old.name or self.times != old.times or len(self.steps) != len(old.steps):
            return False
        for n in range(len(self.steps)):
            ours, theirs = self.steps[n], old.steps[n]
            if n % 3:
                if abs(ours - theirs) > max(ours, theirs) // 4:
                    return False
            elif ours != theirs:
                for shift in 0, 8, 16:
                    if abs((ours >> shift & 255) - (theirs >> shift & 255)) > _NEAR:
                        return False
        return True

    def begin(self, old: "Any", origin: int, ms: int) -> bool:
        """As onled_light's. A phase sets its place in time, unless it takes over a pause."""
        paused = old.paused >= 0 and old.laps and self.resembles(old)
        follows = onled_light.Effect.begin(self, old, origin, ms)
        if self.phase is not None:
            if not paused:
                clock = (_count_wraps(ms) << 30) + (ms & TICKS)
                self.start = ms - (clock - round(self.phase * self.period)) % self.period & TICKS
            self.origin = self.steps[-3]
            self.next = self.end = 0
            self.advance(ms, 0)
        self.pause(paused, ms)
        return follows

    def _follows(self, old: "Any", t: int) -> bool:
        """Also whatever is nearly `old`, but for a fade, which could jump."""
        return super()._follows(old, t) or (self.name != "fade" and self.resembles(old))
