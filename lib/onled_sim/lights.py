"""Where the board meets onled's lights, which it finds among the loaded modules."""

from . import firmware

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def animation() -> "Any":
    """onled_light's, which also moves the package's lights, once the program has loaded that."""
    return getattr(firmware.host.module("onled_light"), "animation", None)


def reset() -> None:
    for each in animation(), firmware.host.module("onled.animation"):
        getattr(each, "reset", int)()


def is_moving() -> bool:
    """Whether any light waits for an update."""
    engine = firmware.host.module("onled_light")
    movers = [each for group in getattr(engine, "movers", ()) for each in group]
    return any(each.active and isinstance(each, engine.Track) for each in movers)


def is_idle_frame(callback: object) -> bool:
    """Whether `callback` is that of the lights' timer, while nothing moves."""
    names = getattr(callback, "__globals__", {})
    return names.get("__name__") == "onled_light" and not names["animation"].moving
