"""The simulation's time. It follows real time until `freeze`, and then only sleeps move it."""

import time

from . import firmware

try:
    from _thread import get_ident
except ImportError:
    get_ident = int

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, Protocol

    class Alarm(Protocol):
        due_us: int

        def fire(self) -> None: ...


_TICKS = 1 << 30  # the period of ticks_ms and ticks_us on a board
_real: "Any" = time
_origin_ns: int = _real.time_ns()
_skipped_us = 0
_frozen = False
alarms: "list[Alarm]" = []  # the timers that run

_QUEUE_SLOTS = 8
_scheduled: "list[tuple[Callable[[Any], object], object]]" = []
_depth = 0  # of callbacks
_masked = False
_main = get_ident()
interrupts = 0  # so far


def now_us() -> int:
    """Microseconds since the simulation began."""
    return _skipped_us + (0 if _frozen else int(_real.time_ns() - _origin_ns) // 1000)


def freeze(at_ms: int = 0) -> None:
    """Stop following real time, and set the clock."""
    global _frozen, _skipped_us
    _frozen, _skipped_us = True, at_ms * 1000


def frozen() -> bool:
    """Whether only sleeps move the time."""
    return _frozen


def new_board() -> None:
    """Nothing waits to be called back, and the calling thread is the main one."""
    global _main, _masked
    _main, _masked = get_ident(), False
    _scheduled.clear()


def is_held_up() -> bool:
    """Whether callbacks must wait. A named board runs one at a time, on its main thread."""
    return _masked or bool(firmware.mcu and (_depth or get_ident() != _main))


def call_back(function: "Callable[[Any], object]", argument: object) -> None:
    """Run an interrupt's handler, and then whatever it has scheduled."""
    global _depth, interrupts
    interrupts += 1
    if is_held_up():
        if len(_scheduled) < _QUEUE_SLOTS:
            _scheduled.append((function, argument))
        return
    _depth += 1
    try:
        while True:
            try:
                function(argument)
            except Exception as error:
                firmware.host.failed(error)
            if _depth > 1 or not _scheduled:
                break
            function, argument = _scheduled.pop(0)
    except BaseException:
        _scheduled.clear()
        raise
    finally:
        _depth -= 1


def schedule(function: "Callable[[Any], object]", argument: object) -> None:
    """As micropython.schedule: run `function` at once, or after the callback that is running."""
    if not (_depth or is_held_up()):
        call_back(function, argument)
    elif len(_scheduled) < _QUEUE_SLOTS:
        _scheduled.append((function, argument))
    else:
        raise RuntimeError("schedule queue full")


def disable_irq() -> bool:
    global _masked
    was, _masked = _masked, True
    return was


def enable_irq(state: bool) -> None:
    global _masked
    _masked = state
    sleep_us(0)


def sleep_us(us: int) -> None:
    """Let time pass, at once if frozen. Simulated timers fire here, and only here."""
    firmware.integers(us)
    end = now_us() + us
    while not is_held_up():
        if _scheduled and not _depth:
            call_back(*_scheduled.pop(0))
        due = None
        for alarm in alarms:
            if alarm.due_us <= end and (due is None or alarm.due_us < due.due_us):
                due = alarm
        if due is None:
            break
        _pass_until(due.due_us)
        due.fire()
    _pass_until(end)


def sleep_ms(ms: int) -> None:
    firmware.integers(ms)
    sleep_us(ms * 1000)


def sleep(seconds: float) -> None:
    sleep_us(round(seconds * 1_000_000))


def ticks_us() -> int:
    return now_us() % _TICKS


ticks_cpu = ticks_us


def ticks_ms() -> int:
    return now_us() // 1000 % _TICKS


def ticks_add(ticks: int, delta: int) -> int:
    firmware.integers(delta)
    if not -_TICKS // 2 < delta < _TICKS // 2:
        raise OverflowError("ticks interval overflow")
    return (ticks + delta) % _TICKS


def ticks_diff(later: int, earlier: int) -> int:
    return (later - earlier + _TICKS // 2) % _TICKS - _TICKS // 2


def _pass_until(us: int) -> None:
    global _skipped_us
    left = max(us - now_us(), 0)
    if _frozen:
        _skipped_us += left
    else:
        _real_sleep(left / 1_000_000)


_real_sleep = time.sleep
