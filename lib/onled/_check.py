"""Checks on arguments. Each error says what was wrong, and what would be right."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, TypeVar

    Number = TypeVar("Number", int, float)


def must_be(name: str, allowed: str, given: object, right_type: bool) -> Exception:
    """The error for a bad argument, for the caller to raise."""
    error = ValueError if right_type else TypeError
    return error(("%s must be %s, not %.60r" % (name, allowed, given)).split("\n")[0])


def check(name: str, value: "Number", low: float, high: float, unit: str = "") -> "Number":
    """Return `value` if it is from `low` to `high`. It must be an int, unless it has a `unit`."""
    kind = type(value)
    right_type = kind is int or kind is bool or (kind is float and unit != "")
    if right_type and low <= value <= high:
        return value
    allowed = ("%g..%g %s" % (low, high, unit)) if unit else "%d..%d" % (low, high)
    article = "" if right_type else "a number " if unit else "an int "
    raise must_be(name, article + allowed, value, right_type)


def check_flag(name: str, value: object) -> bool:
    """Return `value` if it is True or False."""
    if isinstance(value, float) or value not in (True, False):
        raise must_be(name, "True or False", value, isinstance(value, int))
    return bool(value)


def check_levels(levels: "Any", count: int) -> None:
    """Raise unless `levels` is a sequence of `count` levels."""
    try:
        bits = 0
        for i in range(count):
            bits |= levels[i]
        if len(levels) == count and not bits >> 8:
            return
    except Exception:
        pass
    sequence = isinstance(levels, (list, tuple, range, bytes, bytearray, memoryview))
    if sequence and len(levels) == count:
        for i in range(count):
            check("levels[%d]" % i, levels[i], 0, 255)
    raise must_be("levels", "a sequence of %d ints 0..255" % count, levels, sequence)
