"""Draws what the simulated chips show: in colour if ONLED_COLUMNS is set, else as plain lines."""

import os

from onled_sim import CAT3626, N64L1603, NCP5008, NCP5623, Timer
from rows import Rows

_COLUMNS = int(getattr(os, "getenv")("ONLED_COLUMNS") or 0)  # noqa: B009  # no board has getenv


def start(rgb: NCP5623, pairs: CAT3626, dimmer: N64L1603, backlight: NCP5008) -> None:
    """Draw the chips whenever the program sleeps, which is after it has printed its own lines."""
    chips = (rgb, pairs, dimmer, backlight)
    of, back_up = Rows(_COLUMNS), ""

    def draw(_: object) -> None:
        nonlocal back_up
        for chip in chips:
            if chip.violations:
                raise RuntimeError("%s: %s" % (type(chip).__name__, chip.violations[0]))
        rows = [of.ncp5623(rgb), of.cat3626(pairs), of.n64l1603(dimmer), of.ncp5008(backlight)]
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
