"""Gives CPython's asyncio what MicroPython's has more, and makes it keep the simulation's time."""

import asyncio
import selectors
from collections.abc import Awaitable
from typing import Any

from . import clock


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


def install() -> None:
    """Each event loop that `asyncio.run` or `new_event_loop` makes from now on is ours."""
    module: Any = asyncio
    module.ThreadSafeFlag = ThreadSafeFlag
    module.sleep_ms, module.wait_for_ms = sleep_ms, wait_for_ms
    module.new_event_loop = module.events.new_event_loop = _Loop
