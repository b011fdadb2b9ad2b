"""Moves the lights, in whichever way the program runs.

sleep_ms(animation.update())  # in your own loop
asyncio.create_task(animation.run())  # or with asyncio
animation.attach()  # or from a timer
"""

from micropython import const

from ._check import must_be
from ._lights import effect, gate
from ._lights.effect import now
from ._lights.scene import listeners, scenes
from ._lights.timer import FrameTimer

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import Timer

_FRAME_MS = const(20)
_LONGEST_MS = const(1000)
_STILL = const(1001)  # as a wait: nothing moves
_PATIENCE_MS = const(250)  # how late `run` and the timer still show a step that was due
_STOPPED = const(
    "the lights' timer has stopped: your program may have taken it, or a callback never returns."
    " On an ESP32, leave us Timer(0). Then call animation.attach() again"
)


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
    return RuntimeError(_STOPPED) if _timer.has_stopped() else gate.fault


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
    if timer is not None and (not hasattr(timer, "deinit") or isinstance(timer, type)):
        raise must_be("timer", "a machine.Timer", timer, False)
    gate.run_or_queue(_listen)
    _timer.attach(timer)


def detach() -> None:
    """Stop the attached timer, if there is one."""
    _timer.detach()


# These run inside the gate, which passes two arguments.


def _move(patience: int, value: None = None) -> int:
    ms, soonest, fault = now(), _STILL, None
    for scene in scenes:
        try:
            if scene.gliding:
                soonest = min(soonest, scene.move_glides(ms))
            if scene.active:
                wait = scene.move(ms, patience)
                if wait < soonest:
                    soonest = wait
        except Exception as error:
            fault = fault or error
    if fault:
        raise fault
    return soonest


def _carry_on(target: None = None, value: None = None) -> int:
    try:
        return _move(_PATIENCE_MS)
    except Exception as fault:
        gate.fault = fault
        return _FRAME_MS


def _stop(target: None, value: None) -> None:
    for scene in scenes:
        scene.stop()
    _move(0)


def _listen(target: None, value: None) -> None:
    if _timer.wake not in listeners:
        listeners.append(_timer.wake)


_timer = FrameTimer(_carry_on)


def is_moving() -> bool:
    """For a simulator: whether any light waits for an update."""
    return _timer.moving if _timer.timer else any([scene.active for scene in scenes])


def reset() -> None:
    """For a simulator: forget every effect, timer, task and fault, and write to no chip."""
    global _timer
    detach()
    _timer = FrameTimer(_carry_on)  # the next board may have other firmware
    for scene in scenes:
        scene.end()
    scenes.clear()
    listeners.clear()
    gate.fault = None
    effect.reset()
