"""Colours as 0xRRGGBB.

light.set(hsv(200))
light.set(kelvin(2700))
"""

from math import log

from ._check import check
from ._lights.colors import parse as parse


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
