"""Reads each way of writing a colour."""

from micropython import const

from .._check import are_levels, check_color, must_be

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    Color = int | str | bytes | bytearray | Sequence[int]

_BYTES = (bytes, bytearray, memoryview)
_NAMES = const(
    " black:000000 silver:c0c0c0 gray:808080 white:ffffff maroon:800000 red:ff0000 purple:800080"
    " fuchsia:ff00ff green:008000 lime:00ff00 olive:808000 yellow:ffff00 navy:000080 blue:0000ff"
    " teal:008080 aqua:00ffff orange:ffa500 cyan:00ffff magenta:ff00ff grey:808080 pink:ffc0cb"
    " off:000000"
)

_latest: "tuple[object, int]" = ("off", 0)  # text and colour, because a loop gives the same again


def parse(value: "Color", name: str = "value") -> int:
    """Any way of writing a colour, as 0xRRGGBB. An error calls it `name`."""
    global _latest
    text, color = _latest
    if value is text:
        return color
    if isinstance(value, int) and not value >> 24:
        return int(value)  # True becomes 1
    color = _convert(value, name)
    if isinstance(value, str):
        _latest = value, color
    return color


def _convert(value: "Any", name: str) -> int:
    color = value
    if isinstance(value, str):
        color = _read(value)
    elif isinstance(value, _BYTES):
        color = _read("".join(map(chr, value)))
        color = list(value) if color is None else color
    if color is not value and isinstance(color, int):
        return color
    if isinstance(color, (tuple, list)) and len(color) == 3:
        r, g, b = color
        if not are_levels(r, g, b):
            check_color(r, g, b)
        return int(r << 16 | g << 8 | b)
    names = ", ".join([entry[:-7] for entry in _NAMES.split()])
    forms = "(r, g, b), 0..0xFFFFFF, '#ff8000', '#F80', 'FF8000', '255,128,0' or a name (%s)"
    raise must_be(name, forms % names, value, isinstance(value, (int, str, tuple, list) + _BYTES))


def _read(text: str) -> "int | list[int] | None":
    """What `text` spells, if it is one of the forms."""
    text = text.strip().lower()
    at = _NAMES.find(" %s:" % text)
    if at >= 0 and text.isalpha():
        at += len(text) + 2
        return int(_NAMES[at : at + 6], 16)
    if text.startswith("#"):
        text = text[1:] if len(text) != 4 else text[1] * 2 + text[2] * 2 + text[3] * 2
    elif text.startswith("0x"):
        text = text[2:]
    elif text.startswith("rgb(") and text.endswith(")"):
        return _read_decimal(text[4:-1])
    elif numbers := _read_decimal(text):
        return numbers
    return int(text, 16) if len(text) == 6 and not text.strip("0123456789abcdef") else None


def _read_decimal(text: str) -> "list[int] | None":
    parts = list(map(str.strip, text.split("," if "," in text else None)))
    if len(parts) != 3 or not all(parts) or "".join(parts).strip("0123456789"):
        return None
    return list(map(int, parts))
