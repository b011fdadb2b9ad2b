"""Where the board meets onled's lights, which it finds among the loaded modules."""

from . import firmware

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def animations() -> "list[Any]":
    """Each `animation` that the program has loaded to its end."""
    found = [firmware.host.module("onled.animation")]
    return [each for each in found if hasattr(each, "reset")]


def is_idle_frame(callback: object) -> bool:
    """Whether `callback` is that of the lights' timer, while nothing moves."""
    home = getattr(callback, "__globals__", {}).get("__name__")
    return home == "onled._lights.timer" and not any([each.is_moving() for each in animations()])
