"""What a simulated part shows, as a row of lamps and figures."""

from collections.abc import Sequence
from typing import NamedTuple

import onled_sim

Glow = Sequence[float]  # red, green and blue in linear light, 0 to 1

_CELLS = 16  # that a row's lamps share
_CURRENTS = "{:4.1f} {:4.1f} {:4.1f} mA"
_CUBE = (0, 95, 135, 175, 215, 255)  # the levels of xterm's 216 colours


class Row(NamedTuple):
    name: str
    lamps: Sequence[Glow]
    figures: str
    caption: str = ""  # in place of long figures, where there are lamps to see
    label: str = ""  # tells it from another of its kind


def ncp5623(chip: onled_sim.NCP5623, order: str) -> Row:
    """`order` names the colours on outputs 1, 2 and 3."""
    three = [chip.milliamps()[order.index(colour)] for colour in "RGB"]
    return Row("NCP5623", [[ma / max(15, *three) for ma in three]], _CURRENTS.format(*three))


def cat3626(chip: onled_sim.CAT3626) -> Row:
    six = chip.milliamps()
    pairs = [max(six[n : n + 2]) for n in (0, 2, 4)]
    return Row("CAT3626", [[ma / 20 for ma in six[n::2]] for n in (0, 1)], _CURRENTS.format(*pairs))


def seen(chip: onled_sim.N64L1603) -> list[float]:
    """The eye follows a blink, and averages anything faster."""
    outputs = zip(chip.duty(), chip.periods_ms(), chip.lit(), strict=True)
    return [float(lit) if period and period > 20 else duty for duty, period, lit in outputs]


def n64l1603(chip: onled_sim.N64L1603) -> Row:
    parts = seen(chip)
    return Row("N64L1603", [(p, p * 0.45, 0) for p in parts], _percent(parts), "16 channels")


def ncp5008(chip: onled_sim.NCP5008, name: str) -> Row:
    return Row(name, [[chip.step and (chip.step + 0.5) / 7.5] * 3], f"step {chip.step}")


def share(name: str, part: float) -> Row:
    """Anything that is on for `part` of the time."""
    return Row(name, [[part] * 3], f"{round(part * 100):3} %")


def mixed(name: str, glow: Glow) -> Row:
    return Row(name, [glow], _percent(glow))


def strip(name: str, pixels: Sequence[Sequence[int]]) -> Row:
    lamps = [[(part + sum(pixel[3:])) / 255 for part in pixel[:3]] for pixel in pixels]
    figures = " ".join(bytes(pixel).hex() for pixel in pixels)
    return Row(name, lamps, figures, f"{len(pixels)} pixels")


def _percent(parts: Sequence[float]) -> str:
    return " ".join(f"{int(part * 100):3}" for part in parts) + " %"


def plain(rows: Sequence[Row]) -> list[str]:
    return [f"{row.name:8} {row.figures}  {row.label}".rstrip() for row in rows]


def coloured(rows: Sequence[Row], columns: int, true_colour: bool) -> list[str]:
    """The lamps shrink to leave room for the words, unless even the smallest leave none."""
    words = [f"{row.caption or row.figures}  {row.label}".rstrip() for row in rows]
    names = max([8, *[len(row.name) for row in rows]]) + 1
    room = columns - 1 - names
    cell = min((room - max([17, *map(len, words)])) // _CELLS, 3)
    if cell < 1:
        cell, words = max(min(room // _CELLS, 3), 1), [""] * len(rows)
    return [
        f"{row.name:{names}}{_lamps(row.lamps, cell, true_colour)}{text}"
        for row, text in zip(rows, words, strict=True)
    ]


def _lamps(lamps: Sequence[Glow], cell: int, true_colour: bool) -> str:
    width = _CELLS * cell
    if not lamps:
        return ""
    count = min(len(lamps), width - 1)  # a long strip shows a sample of its pixels
    each = width // count
    gap = int(each > 1 and cell > 1)
    blocks = [_block(lamps[n * len(lamps) // count], each - gap, true_colour) for n in range(count)]
    return "".join(block + " " * gap for block in blocks) + " " * (width - each * count)


def _block(glow: Glow, width: int, true_colour: bool) -> str:
    parts = [24 + round(231 * min(part, 1) ** (1 / 2.2)) for part in glow]
    if true_colour:
        colour = "2;{};{};{}".format(*parts)
    elif max(parts) - min(parts) < 12 or max(parts) < 48:  # one of the 24 greys
        colour = f"5;{232 + min((max(parts) - 3) // 10, 23)}"
    else:
        red, green, blue = [min(range(6), key=lambda n: abs(_CUBE[n] - part)) for part in parts]
        colour = f"5;{16 + 36 * red + 6 * green + blue}"
    return f"\x1b[48;{colour}m{' ' * width}\x1b[0m"
