"""Moves the lights, in whichever way the program runs.

sleep_ms(animation.update())  # in your own loop
asyncio.create_task(animation.run())  # or with asyncio
animation.attach(Timer())  # or from a timer
"""

from time import ticks_add, ticks_diff, ticks_ms

from micropython import const

from ._check import check

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from ._background import attach as attach
    from ._background import detach as detach
    from ._background import error as error
    from ._background import run as run
    from .light import Light

    _Step = tuple[int, int, int]  # value, fade_ms, hold_ms
else:

    def __getattr__(name: str) -> object:
        if " %s " % name not in " run attach detach error ":
            raise AttributeError(name)
        import onled._background

        return getattr(onled._background, name)


_FRAME_MS = const(20)
_IDLE_MS = const(1000)
_LONGEST = const(0x1FFFFFFF)  # half the range of ticks_ms: six days

# The lights that have an effect, or that their chip has yet to show. A set, because a callback may
# change it during a loop over it, and removing from it allocates nothing.
_moving: "set[Light]" = set()
_flags: "list[Any]" = []  # one for each task in `run`, to end its sleep


def update() -> int:
    """Move every light. Returns the ms until this is needed again, 1000 at most.

    If a chip fails, the other lights are served first and then its error is raised.
    """
    now = ticks_ms()
    soonest = _IDLE_MS
    fault: Exception | None = None
    resting = False
    for light in _moving:
        try:
            wait = light._tick(now, False)
            if wait < soonest:
                soonest = wait
        except ValueError as refusal:  # the channel has become a pin, or has no rate to dim with
            fault = fault or refusal
        resting |= light._running is None
    for light in _moving:
        due = light._due  # shared by the lights of one driver
        if due[0] and due[0] is not fault:
            try:
                light._driver.show()
                due[0] = False
            except OSError as bus_fault:
                due[0] = fault = fault or bus_fault  # still due, but not again in this update
    if resting:
        _drop_resting()
    if fault:
        raise fault
    return soonest


def _drop_resting() -> None:
    while True:
        for light in _moving:
            if not (light._running or light._due[0]):
                break
        else:
            return
        _moving.discard(light)
        if light._running:  # a callback has just given it an effect
            _moving.add(light)


class _Effect:
    """Goes from `origin` through `steps`, `times` times or for ever. `eased` rounds the fades."""

    covers: bool  # only a counted blink or pulse has this

    def __init__(self, steps: "list[_Step]", times: "int | None", origin: int, eased: bool) -> None:
        if times is not None:
            check("times", times, 1, _LONGEST)
        self.key = steps, times, eased  # equal keys are the same effect
        self.after: _Effect | None = None  # what goes on once this one is over
        self.wait = 0  # set by `at`: the ms until the value changes again
        lap_ms = 0
        for _, fade, hold in steps:
            lap_ms += fade + hold
        self.lap_ms = check("period_ms", lap_ms, 1, _LONGEST)
        self.steps = steps
        self.times = times
        self.origin = origin
        self.eased = eased
        self.start = ticks_ms()

    def at(self, now: "Any") -> int:
        """The value at the time `now`, or -1 if the effect is over."""
        t = ticks_diff(now, self.start)
        if not 0 <= t < self.lap_ms:
            t = self._next_lap(now)
        if self.times == 0:
            return -1
        a = self.origin
        for b, fade, hold in self.steps:
            if t < fade:
                # How far, in 1024ths. `unit` keeps an hour-long fade within a small int.
                unit = (fade >> 19) + 1
                f = (t // unit << 10) // (fade // unit)
                if self.eased:
                    f = f * f * (1536 - f) >> 19  # 3x^2 - 2x^3
                g = 1024 - f
                self.wait = _FRAME_MS
                return (
                    ((a >> 16) * g + (b >> 16) * f + 0x200) >> 10 << 16
                    | ((a & 0xFF00) * g + (b & 0xFF00) * f + 0x20000) >> 10 & 0xFF00
                    | ((a & 0xFF) * g + (b & 0xFF) * f + 0x200) >> 10
                )
            t -= fade + hold
            a = b
            if t < 0:
                break
        self.wait = -t
        return a

    def _next_lap(self, now: "Any") -> int:
        """Move the start up by whole laps, so that elapsed time stays small. Returns that time."""
        t, times = ticks_diff(now, self.start), self.times
        if t < 0:
            if t > -60_000:  # a callback started or moved us after our caller read the clock
                return 0
            t &= 2 * _LONGEST + 1  # no update for over six days, so ticks_diff has wrapped
        times = times and max(times - t // self.lap_ms, 0)
        t %= self.lap_ms
        self.times = times
        self.start = ticks_add(now, -t)
        self.origin = self.steps[-1][0]
        return t
