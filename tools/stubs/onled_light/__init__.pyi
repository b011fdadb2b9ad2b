# Generated from lib/onled_light.py by `make packages`.
from collections.abc import Iterable, Sequence
from typing import Any
from machine import Timer
Value = int | str | Sequence[int]
class Light:
    """One channel of `driver`, or three as red, green and blue. With none, the whole driver.

    Values are what the eye sees: 0..255 for a level; for a colour, (r, g, b), 0xRRGGBB, "#ff8000"
    or a name. `balance` is the levels that make white on this LED. With `mono=True` any number of
    channels show one level, and with False, in threes, one colour. `floor` spreads the levels
    1..255 over those above it.
    """
    _kind: 'Any' = Track

    def __init__(self, driver: 'Any', *channels: int, gamma: bool=True, balance: 'Value'=(255, 255, 255), mono: 'bool | None'=None, floor: int=0) -> None:
        ...

    def set(self, value: 'Value') -> None:
        """End any effect and show `value`."""

    def on(self, ms: float=0) -> None:
        """Show the last lit value, at first full white. With `ms`, fade to it."""

    def off(self, ms: float=0) -> None:
        """Go dark. With `ms`, fade out."""

    def toggle(self, ms: float=0) -> None:
        """`off` if it is lit once fades, scripts and alerts have ended, and else `on`."""

    def value(self, value: 'Value | None'=None) -> 'Any':
        """What it shows now, before brightness, gamma and balance. With an argument, `set`."""

    def brightness(self, level: 'int | None'=None) -> 'Any':
        """Dims the light, 0..255, and leaves its value and effect alone."""

    def fade(self, value: 'Value', ms: float) -> None:
        """Fade from what it shows now to `value`."""

    def blink(self, on_ms: float=500, off_ms: float=500, *, value: 'Value | None'=None, times: 'int | None'=None, alert: bool=False) -> None:
        """Blink `times` times and go back to what was there before, or blink for ever.

        With `alert` and no end it is an alarm, which stays on top until `cancel`.
        """

    def pulse(self, period_ms: float=2000, *, value: 'Value | None'=None, low: 'Value'=0, times: 'int | None'=None, alert: bool=False) -> None:
        """Breathe between `low` and `value`. The rest is as for `blink`."""

    def play(self, steps: 'Iterable[tuple[Value, float, float]]', *, times: 'int | None'=1, alert: bool=False) -> None:
        """Go through steps of (value, fade_ms, hold_ms), and stay at the last.

        With `alert`, go back to what was there before, or with no end, be an alarm.
        """

    def stop(self) -> None:
        """End any effect, and hold where it is."""

    def cancel(self) -> None:
        """End an alert or an alarm, if one runs, and show what was under it."""

    def busy(self) -> bool:
        """Whether an effect runs."""

    def alerting(self) -> bool:
        """Whether an alert or an alarm of this light runs."""
class Animation:
    """Moves the lights: from your own loop, as an asyncio task, or from a timer.

    After a slow frame we skip the timer's firings, to leave the program over half of the time. The
    firmware drops a Ctrl-C that lands in a callback, so we detach, to make way for the next.
    """

    def __init__(self) -> None:
        ...

    def update(self) -> int:
        """Move every light. Returns the ms until this is needed again, 1000 at most.

        If a driver fails, the other lights are served first and then its error is raised.
        """

    async def run(self) -> None:
        """Move the lights for ever, as an asyncio task. Faults go to `error`."""

    def attach(self, timer: 'Timer | None'=None) -> None:
        """Move the lights from `timer`, or one that suits the board. Faults go to `error`."""

    def detach(self) -> None:
        """Stop the attached timer, if there is one."""

    def hold(self) -> 'Any':
        """For `with`: until the block ends, no update runs."""

    def __enter__(self) -> None:
        ...

    def __exit__(self, type: object, value: object, _: object) -> None:
        ...

    def error(self) -> 'Exception | None':
        """The last fault that had no caller to go to, or None. A timer that has stopped is one."""

    def reset(self) -> None:
        """For a simulator: forget every effect, timer, task and fault, and write to no driver."""

    def wake(self) -> None:
        """Something has begun to move, so start the timer and each `run`."""

    def frame(self, _: None) -> None:
        """The timer's update. If it was owed, it runs in a call that its faults do not concern."""
animation = Animation()
