"""Colours as 0xRRGGBB.

light.set(hsv(200))
light.set(kelvin(2700))
"""

from ._check import check, must_be

_TRIPLES = (tuple, list, bytes, bytearray)
_NAMES = (
    " black:000000 silver:c0c0c0 gray:808080 white:ffffff maroon:800000 red:ff0000 purple:800080"
    " fuchsia:ff00ff green:008000 lime:00ff00 olive:808000 yellow:ffff00 navy:000080 blue:0000ff"
    " teal:008080 aqua:00ffff orange:ffa500"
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
    from math import log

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


def _parse(name: str, value: object) -> int:
    """Any way of writing a colour, other than an int, as an int."""
    if isinstance(value, str):
        digits = text = value.lower()
        at = _NAMES.find(" %s:" % text)
        if at >= 0 and text.isalpha():
            digits = "#" + _NAMES[at + len(text) + 2 :][:6]
        if len(digits) == 4:
            digits = digits[0] + "".join([digit * 2 for digit in digits[1:]])
        if len(digits) == 7 and digits[0] == "#" and not digits[1:].strip("0123456789abcdef"):
            return int(digits[1:], 16)
    elif isinstance(value, _TRIPLES) and len(value) == 3:
        r, g, b = value
        return check("r", r, 0, 255) << 16 | check("g", g, 0, 255) << 8 | check("b", b, 0, 255)
    names = ", ".join([entry[:-7] for entry in _NAMES.split()])
    allowed = "(r, g, b), 0..0xFFFFFF, '#rrggbb', '#rgb' or a name (%s)" % names
    raise must_be(name, allowed, value, isinstance(value, (int, str) + _TRIPLES))
