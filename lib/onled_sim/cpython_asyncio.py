"""Gives CPython's asyncio what MicroPython's has more, and makes it keep the simulation's time."""

import asyncio
import atexit
import selectors
from collections.abc import Awaitable
from typing import Any

from . import clock, firmware, patches


class ThreadSafeFlag(asyncio.Event):
    """An event that each `wait` clears."""

    async def wait(self) -> Any:
        await super().wait()
        self.clear()


async def sleep_ms(ms: int) -> None:
    await asyncio.sleep(ms / 1000)


async def wait_for_ms(awaitable: Awaitable[Any], timeout: int) -> Any:
    return await asyncio.wait_for(awaitable, timeout / 1000)


class _Selector(selectors.DefaultSelector):
    """Where the loop waits, simulated timers fire, and a frozen clock jumps."""

    def select(self, timeout: float | None = None) -> Any:
        waits = [alarm.due_us - clock.now_us() for alarm in clock.alarms]
        if timeout is not None:
            waits.append(max(round(timeout * 1e6), timeout > 0))
        if not waits:
            return super().select(None)
        us = max(min(waits), 0)
        events = super().select(0 if clock.frozen() else us / 1e6)
        clock.sleep_us(us if clock.frozen() and not events else 0)
        return events


class _Loop(asyncio.SelectorEventLoop):
    def __init__(self) -> None:
        super().__init__(_Selector())

    def time(self) -> float:
        return clock.now_us() / 1e6


# MicroPython has one loop, which takes tasks before it runs.

_loop: _Loop | None = None
_tasks: set[asyncio.Task[Any]] = set()  # CPython would drop one that nothing holds


def _the_loop() -> _Loop:
    global _loop
    if not _loop:
        _loop = _Loop()
        vars(_loop).update(create_task=_create_task)
        atexit.register(_loop.close)
    return _loop


def _create_task(coroutine: Any, **_: object) -> asyncio.Task[Any]:
    try:
        loop = asyncio.get_running_loop()
    except RuntimeError:
        loop = _the_loop()
    _tasks.add(task := asyncio.Task(coroutine, loop=loop))
    task.add_done_callback(lambda _: loop.call_soon(_see_to, task))
    return task


def _see_to(task: asyncio.Task[Any]) -> None:
    """A task has ended, and whatever awaited it has had its turn."""
    _tasks.discard(task)
    unseen = getattr(task, "_log_traceback", False)  # CPython's own mark, for when it is freed
    if unseen and (error := task.exception()):
        firmware.host.failed(error)


def _no_network(*_: object, **__: object) -> None:
    raise ModuleNotFoundError("no module named 'socket'", name="socket")


ONE_LOOP = {
    "create_task": _create_task,
    "run": lambda coroutine: _the_loop().run_until_complete(coroutine),
    "get_event_loop": _the_loop,
    "new_event_loop": _the_loop,
    "open_connection": _no_network,
    "start_server": _no_network,
}


def install() -> None:
    """End the last board's tasks. Each loop that CPython's own calls make from now on is ours."""
    if _loop and not _loop.is_running():
        left = [task for task in _tasks if task.get_loop() is _loop and task.cancel()]
        if left:
            _loop.run_until_complete(asyncio.wait(left, timeout=0))
    more = {"ThreadSafeFlag": ThreadSafeFlag, "sleep_ms": sleep_ms, "wait_for_ms": wait_for_ms}
    patches.replace(vars(asyncio), new_event_loop=_Loop, **more)
    patches.replace(vars(asyncio.events), new_event_loop=_Loop)
