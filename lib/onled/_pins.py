"""Pins as users pass them: a machine.Pin, a GPIO number, or any object that acts as a pin."""

import machine
from micropython import const

from ._check import must_be

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, Protocol

    class PinLike(Protocol):
        def value(self, __level: int) -> object: ...


def as_pin(name: str, pin: "PinLike | int") -> "PinLike":
    """Check a pin without touching it."""
    if isinstance(pin, int):
        try:
            return machine.Pin(pin)
        except ValueError:
            pass
    elif hasattr(pin, "value") and not isinstance(pin, type):
        return pin
    raise must_be(name, "a Pin or a GPIO number of this board", pin, isinstance(pin, int))


def drive(pin: "Any", level: int) -> None:
    """Make `pin` an output that never shows the other level, not even for a moment."""
    if hasattr(pin, "init"):
        # Each port numbers the modes in its own way, and the Unix port has no Pin at all.
        modes = pin if hasattr(pin, "OUT") else getattr(machine, "Pin", None)
        pin.init(getattr(modes, "OUT", 1), value=level)
    else:
        pin.value(level)


def release(pin: "Any") -> None:
    """Make `pin` an input again, pulled up if it can be."""
    if hasattr(pin, "IN"):
        try:
            pin.init(pin.IN, pin.PULL_UP)
        except (AttributeError, ValueError):
            pin.init(pin.IN)
