"""Moves the lights, in whichever way the program runs.

sleep_ms(animation.update())  # in your own loop
asyncio.create_task(animation.run())  # or with asyncio
animation.attach(Timer(-1))  # or from a timer: on an ESP32, Timer(0)
"""

from micropython import const

from ._check import must_be
from ._effect import now
from ._scene import listeners, scenes

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import Timer

_FRAME_MS = const(20)
_LONGEST_MS = const(1000)
_STILL = const(1001)  # as a wait: nothing moves
_TICKS = const(0x3FFFFFFF)

_wait = _STILL  # as the last update found it
_error: "Exception | None" = None
_pacer: "_Pacer | None" = None


def update() -> int:
    """Move every light. Returns the ms until this is needed again, 1000 at most.

    If a chip fails, the other lights are served first and then its error is raised.
    """
    try:
        return _move()
    except Exception:
        _move_the_rest()
        raise


def stop() -> None:
    """End every effect, each where it is."""
    for scene in scenes:
        scene.end()
    update()


def error() -> "Exception | None":
    """The last fault that `run` or the timer met, or None."""
    return _error


async def run() -> None:
    """Move the lights for ever, as an asyncio task. Faults go to `error`."""
    import asyncio

    flag = asyncio.ThreadSafeFlag()
    wake = flag.set
    listeners.append(wake)
    try:
        while True:
            wait = _carry_on()
            if wait == _STILL:
                await flag.wait()
            else:  # no longer than a frame, because another task may start an effect
                await asyncio.sleep_ms(min(wait, _FRAME_MS))
    finally:
        if wake in listeners:
            listeners.remove(wake)


def attach(timer: "Timer") -> None:
    """Move the lights from `timer`, up to 50 times a second. Faults go to `error`."""
    global _pacer
    if not hasattr(timer, "deinit") or isinstance(timer, type):
        raise must_be("timer", "a machine.Timer", timer, False)
    detach()
    _pacer = _Pacer(timer)
    if _wake not in listeners:
        listeners.append(_wake)
    _wake()


def detach() -> None:
    """Stop the attached timer, if there is one."""
    global _pacer
    pacer, _pacer = _pacer, None
    if pacer:
        pacer.switch(False)


def reset() -> None:
    """For a simulator: forget every effect, timer, task and fault, and write to no chip."""
    global _error
    detach()
    for scene in scenes:
        scene.end()
    scenes.clear()
    listeners.clear()
    _error = None


def _move() -> int:
    global _wait
    ms, soonest = now(), _STILL
    for scene in scenes:
        if scene.active:
            wait = scene.move(ms)
            if wait < soonest:
                soonest = wait
    _wait = soonest
    return soonest if soonest < _STILL else _LONGEST_MS


def _move_the_rest() -> None:
    """Those after the scene that has failed."""
    failed = 0
    for scene in scenes:
        if not failed:
            failed = scene.owed
        elif scene.active:
            try:
                scene.move(now())
            except Exception:  # a fault that lasts will have its turn to be raised
                pass


def _carry_on() -> int:
    global _error
    try:
        update()
        return _wait
    except Exception as fault:
        _error = fault
        return _FRAME_MS


def _wake() -> None:
    if _pacer:
        _pacer.wake()


class _Pacer:
    """Runs a timer while anything moves, and skips firings to leave over half of the time.

    It starts the timer as seldom as it can, because that is slow and not harmless on an ESP32.
    """

    def __init__(self, timer: "Timer") -> None:
        self._timer = timer
        self._callback = self._fire  # bound once, because binding allocates
        self._ended = self._rest = 0
        self._running = self._woken = False

    def switch(self, on: bool) -> None:
        """Start or stop the timer."""
        if not on:
            self._running = False
            self._timer.deinit()
        elif not self._running:
            self._timer.init(period=_FRAME_MS, callback=self._callback)
            self._running = True

    def wake(self) -> None:
        """There is something to move."""
        self._woken = True
        self.switch(True)

    def _fire(self, _: object) -> None:
        try:
            began = now()
            if self is not _pacer or began - self._ended & _TICKS < self._rest:
                return  # this firing was queued up, or comes in the program's share of the time
            if self._rest > 4 * _FRAME_MS:  # our firings would fill the scheduler's queue
                self.switch(False)
            self._woken = False
            moving = _carry_on() != _STILL
            self._ended = now()
            self._rest = (self._ended - began & _TICKS) * 5 // 4 + 1
            self.switch(self is _pacer and (moving or self._woken))
        except KeyboardInterrupt:
            # The firmware drops a Ctrl-C that lands in a callback, so make way for the next.
            detach()
            print(
                "onled: Ctrl-C has detached the lights' timer. Press it again to stop the program."
            )
