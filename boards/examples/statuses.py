"""Statuses by priority, with asyncio. A fault covers "connecting", which covers "ready".

Each part of the program sets and clears its own status, and the light shows the most urgent.
"""

import asyncio

from machine import I2C, Pin

from onled import NCP5623, Light, animation

SDA, SCL = 4, 5  # a Pico's pins

light = Light(NCP5623(I2C(0, sda=Pin(SDA), scl=Pin(SCL))))
LOOKS = (  # the most urgent comes first
    ("fault", lambda: light.blink(100, 100, value="red")),
    ("connecting", lambda: light.pulse(1000, value="blue")),
    ("ready", lambda: light.fade("lime", 200)),
)
statuses: "dict[str, bool]" = {}
shown = ""


def status(name: str, on: bool) -> None:
    global shown
    statuses[name] = on
    for each, show in LOOKS:
        if statuses.get(each):
            if each != shown:
                light.stop()  # or a new blink would take the old one's place, which may be dark
                show()  # type: ignore[no-untyped-call]
                shown = each
            return
    light.off(200)
    shown = ""


async def job(name: str, after_ms: int, for_ms: int) -> None:  # stands for your own code
    await asyncio.sleep_ms(after_ms)
    status(name, True)
    await asyncio.sleep_ms(for_ms)
    status(name, False)


async def main() -> None:
    asyncio.create_task(animation.run())
    status("ready", True)
    await asyncio.gather(job("connecting", 400, 1200), job("fault", 800, 400))
    await light.wait()


asyncio.run(main())
