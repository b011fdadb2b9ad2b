"""Where the board meets onled's lights, which it finds among the loaded modules."""

from . import firmware

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def animations() -> "list[Any]":
    """Each `animation` that the program has loaded to its end."""
    single_file = firmware.host.module("onled_light")
    found = firmware.host.module("onled.animation"), getattr(single_file, "animation", None)
    return [each for each in found if hasattr(each, "reset")]


def is_idle_frame(callback: object) -> bool:
    """Whether `callback` is that of the lights' timer, while nothing moves."""
    home = getattr(callback, "__globals__", {}).get("__name__")
    ours = home in ("onled._lights.timer", "onled_light")
    return ours and not any([each.is_moving() for each in animations()])
