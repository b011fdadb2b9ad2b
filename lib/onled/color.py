"""Colours as 0xRRGGBB.

light.set(hsv(200))
light.set(kelvin(2700))
"""

from math import log

from micropython import const

from ._check import check, check_color, must_be

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    Color = int | str | bytes | bytearray | Sequence[int]

_BYTES = (bytes, bytearray, memoryview)
_TRIPLES = (tuple, list) + _BYTES
_NAMES = (
    " black:000000 silver:c0c0c0 gray:808080 white:ffffff maroon:800000 red:ff0000 purple:800080"
    " fuchsia:ff00ff green:008000 lime:00ff00 olive:808000 yellow:ffff00 navy:000080 blue:0000ff"
    " teal:008080 aqua:00ffff orange:ffa500 cyan:00ffff magenta:ff00ff grey:808080 pink:ffc0cb"
    " off:000000"
)


def hsv(hue_degrees: float, saturation: int = 255, value: int = 255) -> int:
    """The colour at an angle on the wheel: 0 is red, 120 green, 240 blue, and 360 red again."""
    if not isinstance(hue_degrees, int):
        check("hue_degrees", hue_degrees, -1e9, 1e9, "degrees")
    chroma = check("saturation", saturation, 0, 255) * check("value", value, 0, 255)
    hue = int(hue_degrees % 360 * 16)  # in 16ths of a degree
    color = 0
    for peak in (0, 120 * 16, 240 * 16):
        # A channel is full to 60 degrees from its own hue, and falls to its least at 120.
        away = abs((hue - peak + 180 * 16) % (360 * 16) - 180 * 16)
        fall = min(max(away - 60 * 16, 0), 60 * 16)
        color = color << 8 | value - (chroma * fall + 255 * 30 * 16) // (255 * 60 * 16)
    return color


def kelvin(k: float) -> int:
    """The white of a glowing body at `k` kelvin: 1900 is a candle, 2700 a bulb, 6500 daylight."""
    check("k", k, 1000, 40_000, "kelvin")
    # The coefficients of Tanner Helland's fit to black-body colours.
    t = k / 100
    if t <= 66:
        red, green = 255.0, 99.4708 * log(t) - 161.1196
        blue = 138.5177 * log(t - 10) - 305.0448 if t > 19 else 0
    else:
        red, green, blue = 329.6987 * (t - 60) ** -0.133205, 288.1222 * (t - 60) ** -0.075515, 255
    color = 0
    for channel in (red, green, blue):
        color = color << 8 | min(max(round(channel), 0), 255)
    return color


def parse(value: "Color", name: str = "value") -> int:
    """Any way of writing a colour, as 0xRRGGBB. An error calls it `name`."""
    if isinstance(value, int) and not value >> 24:
        return int(value)
    triple: Any = value
    if isinstance(value, str):
        triple = _read(value)
    elif isinstance(value, _BYTES):
        triple = _read("".join(map(chr, value))) or value
    if isinstance(triple, _TRIPLES) and len(triple) == 3:
        r, g, b = triple
        check_color(r, g, b)
        return int(r << 16 | g << 8 | b)
    names = ", ".join([entry[:-7] for entry in _NAMES.split()])
    forms = "(r, g, b), 0..0xFFFFFF, '#ff8000', '#F80', 'FF8000', '255,128,0' or a name (%s)"
    raise must_be(name, forms % names, value, isinstance(value, (int, str) + _TRIPLES))


def _read(text: str) -> "list[int] | None":
    """The numbers that `text` spells, if it is one of the forms."""
    text = text.strip().lower()
    at = _NAMES.find(" %s:" % text)
    if at >= 0 and text.isalpha():
        return _read_hex(_NAMES[at + len(text) + 2 :][:6])
    if text[:1] == "#":
        return _read_hex(text[1:] if len(text) != 4 else "".join([digit * 2 for digit in text[1:]]))
    if text[:2] == "0x":
        return _read_hex(text[2:])
    if text[:4] == "rgb(" and text[-1] == ")":
        return _read_decimal(text[4:-1])
    return _read_decimal(text) or _read_hex(text)


def _read_decimal(text: str) -> "list[int] | None":
    parts = [part.strip() for part in text.split("," if "," in text else None)]
    if len(parts) != 3 or not all([part and not part.strip("0123456789") for part in parts]):
        return None
    return [int(part) for part in parts]


def _read_hex(digits: str) -> "list[int] | None":
    if len(digits) != 6 or digits.strip("0123456789abcdef"):
        return None
    return [int(digits[at : at + 2], 16) for at in (0, 2, 4)]
