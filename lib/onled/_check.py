"""Checks on arguments. Each error says what was wrong, and what would be right."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, TypeVar

    Number = TypeVar("Number", int, float)

_LONGEST = const(60)  # characters of a value in an error


def brief(text: str) -> str:
    """As much of `text` as suits an error."""
    line = text[:_LONGEST].split("\n")[0]
    return text if line == text else line + "..."


def must_be(name: str, allowed: str, given: object, right_type: bool) -> Exception:
    """The error for a bad argument, for the caller to raise."""
    error = ValueError if right_type else TypeError
    return error("%s must be %s, not %s" % (name, allowed, brief(repr(given))))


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
    if value not in (True, False):
        raise must_be(name, "True or False", value, isinstance(value, int))
    return bool(value)


def check_driver(name: str, driver: object, otherwise: str = "") -> None:
    """Raise unless `driver` is the package's, or acts as one.

    A single file's has no `stage`. `otherwise` is a second way out for that.
    """
    if not hasattr(driver, "stage") or isinstance(driver, type):
        allowed = "an onled driver"
        for kind in (type(driver),) + type(driver).__bases__:
            if kind.__name__.lower() == getattr(kind, "__module__", ""):
                allowed += ", so use `from onled import %s` for it" % kind.__name__
                allowed += otherwise
        raise must_be(name, allowed, driver, False)


def are_levels(r: int, g: int, b: int) -> bool:
    """A quick form of `check_color`, which raises nothing."""
    try:
        return not (r | g | b) >> 8
    except:  # noqa: E722  # with no branch, no Ctrl-C lands here; naming TypeError costs 27 us
        return False


def check_color(r: int, g: int, b: int) -> None:
    """Raise unless all three are levels."""
    check("r", r, 0, 255)
    check("g", g, 0, 255)
    check("b", b, 0, 255)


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
