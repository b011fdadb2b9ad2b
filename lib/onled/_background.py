"""Runs `animation.update` from asyncio or a timer. Users reach these through `animation`."""

from micropython import const

from . import animation
from ._check import must_be

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from machine import Timer

    from .light import Light

_FRAME_MS = const(20)

_timer: "Timer | None" = None
_error: "Exception | None" = None


async def run() -> None:
    """Move the lights for ever, as an asyncio task. Faults go to `error`."""
    import asyncio

    flag = asyncio.ThreadSafeFlag()
    animation._flags.append(flag)
    try:
        while True:
            wait = _carry_on()
            for light in animation._moving:
                if not light._on_chip or light._due[0]:
                    # No longer than a frame, because another task may start an effect.
                    await asyncio.sleep_ms(min(wait, _FRAME_MS))
                    break
            else:
                await flag.wait()
    finally:
        animation._flags.remove(flag)


async def wait(light: "Light") -> None:
    """See Light.wait."""
    import asyncio

    effect = light._running
    while effect and light._running is effect:
        ms = animation.update()
        if light._running is effect:
            await asyncio.sleep_ms(min(ms, _FRAME_MS))


def attach(timer: "Timer") -> None:
    """Move the lights from `timer`, 50 times a second. Faults go to `error`."""
    global _timer
    if not hasattr(timer, "deinit") or isinstance(timer, type):
        raise must_be("timer", "a machine.Timer", timer, False)
    detach()
    timer.init(period=_FRAME_MS, callback=_carry_on)
    _timer = timer


def detach() -> None:
    """Stop the attached timer, if there is one."""
    global _timer
    if _timer is not None:
        _timer.deinit()
    _timer = None


def error() -> "Exception | None":
    """The last fault that `run` or the timer met, or None."""
    return _error


def _carry_on(_: object = None) -> "Any":
    global _error
    try:
        return animation.update()
    except (OSError, ValueError) as fault:
        _error = fault
        return _FRAME_MS
