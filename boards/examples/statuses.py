"""Statuses with asyncio. A fault is an alarm, so it stays on top until it is cleared.

The rest of the program goes on asking for its own statuses, and knows nothing of the fault.
"""

import asyncio

from machine import I2C, Pin

from ncp5623 import NCP5623
from onled_light import Light, animation

SDA, SCL = 4, 5  # a Pico's pins

light = Light(NCP5623(I2C(0, sda=Pin(SDA), scl=Pin(SCL))))


async def network() -> None:  # each sleep stands for your own code
    light.pulse(600, value="blue")  # connecting
    await asyncio.sleep_ms(900)
    light.fade("lime", 200)  # ready, which shows only once the fault is over


async def motor() -> None:
    await asyncio.sleep_ms(600)
    light.blink(100, 100, value="red", alert=True)
    await asyncio.sleep_ms(800)
    light.cancel()


async def main() -> None:
    asyncio.create_task(animation.run())
    await asyncio.gather(network(), motor())


asyncio.run(main())
