"""Moves the lights, in whichever way the program runs.

sleep_ms(animation.update())  # in your own loop
asyncio.create_task(animation.run())  # or with asyncio
animation.attach()  # or from a timer
"""

from micropython import const

from ._check import must_be
from ._lights import effect, gate
from ._lights.cue import gliding
from ._lights.effect import now, ticks_ms
from ._lights.scene import listeners, scenes

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from machine import Timer

_FRAME_MS = const(20)
_LONGEST_MS = const(1000)
_STILL = const(1001)  # as a wait: nothing moves
_PATIENCE_MS = const(250)  # how late `run` and the timer still show a step that was due
_SILENT_MS = const(1000)  # after which a running timer counts as stopped
_TICKS = const(0x3FFFFFFF)
_DETACHED = const(
    "onled: Ctrl-C has detached the lights' timer. Press it again to stop the program."
)
_STOPPED = const(
    "the lights' timer has stopped: your program may have taken it, or a callback never returns."
    " On an ESP32, leave us Timer(0). Then call animation.attach() again"
)

_timer: "Timer | None" = None  # that is attached
_running = False  # whether it is
_fired: "Any" = 0  # when it last fired, or was started
_ended = _rest = 0  # when its last update ended, and how long it leaves the program in peace


def update() -> int:
    """Move every light. Returns the ms until this is needed again, 1000 at most.

    If a chip fails, the other lights are served first and then its error is raised.
    """
    wait: int = _FRAME_MS if gate.cannot_wait() else gate.enter(_move, 0)
    return wait if wait < _STILL else _LONGEST_MS


def hold() -> gate.Hold:
    """For `with`: until the block ends, no update runs, and no other thread's call on a light."""
    return gate.Hold()


def stop() -> None:
    """End every effect and glide, each where it is."""
    gate.run_or_queue(_stop)


def error() -> "Exception | None":
    """The last fault that had no caller to go to, or None. A timer that has stopped is one."""
    if _running:
        fired = _fired  # read before the clock, or another core could make it the later one
        if (ticks_ms() - fired) & _TICKS >= _SILENT_MS:
            return RuntimeError(_STOPPED)
    return gate.fault


async def run() -> None:
    """Move the lights for ever, as an asyncio task. Faults go to `error`."""
    import asyncio

    flag = asyncio.ThreadSafeFlag()
    wake = flag.set
    listeners.append(wake)
    try:
        while True:
            wait = _FRAME_MS if gate.cannot_wait() else gate.enter(_carry_on)
            if wait == _STILL:
                await flag.wait()
            else:  # no longer than a frame, because another task may start an effect
                await asyncio.sleep_ms(min(wait, _FRAME_MS))
    finally:
        if wake in listeners:
            listeners.remove(wake)


def attach(timer: "Timer | None" = None) -> None:
    """Move the lights from `timer`, or one that suits the board. Faults go to `error`."""
    if timer is None:
        import machine

        try:
            timer = machine.Timer()  # type: ignore[call-overload]
        except TypeError:  # this firmware has no virtual timers
            timer = machine.Timer(0)
    elif not hasattr(timer, "deinit") or isinstance(timer, type):
        raise must_be("timer", "a machine.Timer", timer, False)
    gate.run_or_queue(_use, timer)


def detach() -> None:
    """Stop the attached timer, if there is one."""
    gate.run_or_queue(_use, None)


def is_moving() -> bool:
    """For a simulator: whether any light waits for an update."""
    for scene in scenes:
        if scene.active:
            return True
    return False


def reset() -> None:
    """For a simulator: forget every effect, timer, task and fault, and write to no chip."""
    detach()
    for scene in scenes:
        scene.end()
    scenes.clear()
    gliding.clear()
    listeners.clear()
    gate.fault = None
    effect.reset()


def _fire(_: object) -> None:
    global _fired
    _fired = ticks_ms()
    try:
        gate.offer_frame(_frame)
    except RuntimeError as fault:  # this thread has too little stack left
        gate.fault = fault
    except KeyboardInterrupt:
        # The firmware drops a Ctrl-C that lands in a callback, so make way for the next.
        gate.offer_frame(_detach_for_ctrl_c)


# The rest runs inside the gate, which passes two arguments.


def _move(patience: int, value: None = None) -> int:
    ms, soonest, fault = now(), _STILL, None
    if gliding:
        soonest = _move_glides(ms)
    for scene in scenes:
        if scene.active:
            try:
                wait = scene.move(ms, patience)
                if wait < soonest:
                    soonest = wait
            except Exception as error:
                fault = fault or error
    if fault:
        raise fault
    return soonest


def _move_glides(ms: int) -> int:
    wait, any_runs = _STILL, False
    for cue in gliding:
        cue.move_glide(ms)
        if cue.glide.runs():
            any_runs = True
            if not cue.glide.paused():
                wait = _FRAME_MS
    if not any_runs:
        gliding.clear()
    return wait


def _carry_on(target: None = None, value: None = None) -> int:
    try:
        return _move(_PATIENCE_MS)
    except Exception as fault:
        gate.fault = fault
        return _FRAME_MS


def _stop(target: None, value: None) -> None:
    for scene in scenes:
        scene.end()
    _move(0)


def _use(timer: "Timer | None", _: None) -> None:
    global _timer, _rest
    if _switch not in listeners:
        listeners.append(_switch)
    _switch(False)
    _timer, _rest = timer, 0
    _switch()


def _detach_for_ctrl_c(target: None, value: None) -> None:
    _use(None, None)
    print(*_DETACHED.split())  # an ESP32 gives up its GIL to print over 20 characters


def _switch(on: bool = True) -> None:
    """Start or stop the timer. A start is slow, and not harmless on an ESP32, so they are few."""
    global _running, _fired
    if _timer and not on:
        _running = False
        _timer.deinit()
    elif _timer and not _running:
        _timer.init(period=_FRAME_MS, callback=_fire)
        _fired, _running = ticks_ms(), True


def _frame(target: None, value: None) -> None:
    """The timer's update. It skips firings, to leave the program over half of the time."""
    global _ended, _rest, _fired
    began = now()
    if not _timer or began - _ended & _TICKS < _rest:
        return
    if _rest > 4 * _FRAME_MS:  # our firings would fill the scheduler's queue
        _switch(False)
    moving = _carry_on() != _STILL
    _ended = _fired = now()
    _rest = (_ended - began & _TICKS) * 5 // 4 + 1
    _switch(moving)
