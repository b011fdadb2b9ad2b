"""Draws what the simulated chips show: in colour if ONLED_COLUMNS is set, else as plain lines."""

import os

from onled_sim import CAT3626, N64L1603, NCP5008, NCP5623, Timer

_COLUMNS = int(getattr(os, "getenv")("ONLED_COLUMNS") or 0)  # noqa: B009  # no board has getenv
_NAME, _FIGURES = 9, 17  # the columns on each side of the lamps
_CELL = 3 if _COLUMNS > _NAME + 48 + _FIGURES else 2 if _COLUMNS > _NAME + 32 else 1
_ROOM_FOR_FIGURES = not _COLUMNS or _COLUMNS > _NAME + 16 * _CELL + _FIGURES


def _lamp(cells: int, *light: float) -> str:
    """A block of colour, from red, green and blue in linear light, 0 to 1."""
    if not _COLUMNS:
        return ""
    red, green, blue = [24 + round(231 * min(part, 1) ** (1 / 2.2)) for part in light]
    gap = " " * (_CELL > 1)
    block = " " * (cells * _CELL - len(gap))
    return "\x1b[48;2;%d;%d;%dm%s\x1b[0m%s" % (red, green, blue, block, gap)


def _row(name: str, lamps: "list[str]", figures: str) -> str:
    return "%-9s%s%s" % (name, "".join(lamps), figures * _ROOM_FOR_FIGURES)


def _rows(rgb: NCP5623, pairs: CAT3626, dimmer: N64L1603, backlight: NCP5008) -> "list[str]":
    three, six = rgb.milliamps(), pairs.milliamps()
    seen = [  # the eye follows a blink, and averages anything faster
        float(lit) if period and period > 20 else duty
        for duty, period, lit in zip(dimmer.duty(), dimmer.periods_ms(), dimmer.lit())
    ]
    shares = "16 channels" if _COLUMNS else " ".join(["%3d" % (part * 100) for part in seen]) + " %"
    white = backlight.step and (backlight.step + 0.5) / 7.5
    currents = "%4.1f %4.1f %4.1f mA"
    return [
        _row("NCP5623", [_lamp(16, *[ma / 15 for ma in three])], currents % tuple(three)),
        _row(
            "CAT3626",
            [_lamp(8, *[ma / 20 for ma in six[n::2]]) for n in (0, 1)],
            currents % tuple(six[::2]),
        ),
        _row("N64L1603", [_lamp(1, part, part * 0.45, 0) for part in seen], shares),
        _row("NCP5008", [_lamp(16, white, white, white)], "step %d" % backlight.step),
    ]


def start(rgb: NCP5623, pairs: CAT3626, dimmer: N64L1603, backlight: NCP5008) -> None:
    """Draw the chips whenever the program sleeps, which is after it has printed its own lines."""
    chips = (rgb, pairs, dimmer, backlight)
    back_up = ""

    def draw(_: object) -> None:
        nonlocal back_up
        for chip in chips:
            if chip.violations:
                raise RuntimeError("%s: %s" % (type(chip).__name__, chip.violations[0]))
        rows = _rows(*chips)
        if _COLUMNS:  # with wrapping off, in case the terminal is made narrower
            frame = "".join(["\n%s\x1b[K\n" % row for row in rows])
            print("%s\x1b[?7l%s\x1b[?7h" % (back_up, frame), end="")
            back_up = "\x1b[%dA" % (2 * len(rows))
        else:
            print("\n".join(rows))

    Timer(period=40 if _COLUMNS else 700, callback=draw)


def finish() -> None:
    """Leave the terminal as it was, even after half a frame."""
    if _COLUMNS:
        print("\x1b[0m\x1b[?7h")
