"""For tests in real time, which wait for what they expect."""

import asyncio


async def until(condition):
    for _ in range(2000):
        if condition():
            return
        await asyncio.sleep_ms(5)
    raise AssertionError("it never happened")
