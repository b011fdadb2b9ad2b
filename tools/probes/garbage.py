"""Counts the bytes that calls allocate. Runs on a board and in the Unix port."""

import gc

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


def allocated(work: "Callable[[], object]") -> int:
    gc.collect()
    gc.disable()
    before: int = gc.mem_alloc()
    work()
    after: int = gc.mem_alloc()
    gc.enable()
    return after - before


def of_levels(driver: "Any") -> int:
    """Over each call that sets levels."""
    as_list, as_bytes = list(range(40, 40 + len(driver))), bytes([200] * len(driver))

    def work() -> None:
        driver.write(as_list)
        driver.write(as_bytes)
        driver[0] = 1
        driver.fill(99)
        driver.off()
        if hasattr(driver, "color"):
            driver.color(255, 80, 0)
        if hasattr(driver, "step"):
            driver.step(5)

    return allocated(work)


def of_updates(driver: "Any") -> int:
    """Over twenty updates of a pulse, which span its turn and its end."""
    from time import sleep_ms

    from onled import Light, animation

    light, update = Light(driver), animation.update
    light.pulse(300)

    def work() -> None:
        for _ in range(20):
            sleep_ms(20)
            update()

    count = allocated(work)
    light.off()
    return count


def of_a_fade(driver: "Any", again: bool) -> int:
    """Over starting a fade, or asking for the one that runs."""
    from onled import Light

    light = Light(driver)
    light.fade(0xFF0000, 60_000)
    if not again:
        light.off()
    return allocated(lambda: light.fade(0xFF0000, 60_000))
