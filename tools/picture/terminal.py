"""One frame of the demo, as `onled demo` draws it. A frozen clock makes it always the same."""

import io
import re
import runpy
import subprocess
import sys
from pathlib import Path

from rich.console import Console
from rich.text import Text

import onled_sim

from .. import BOARDS, ROOT
from ..onled_cli.run import rows

_AT_MS = 1400  # where orange turns to green


def print_a_frame() -> None:
    """This takes its process over, as a board's program does."""
    rgb, pairs, leds = onled_sim.NCP5623(), onled_sim.CAT3626(), onled_sim.N64L1603()
    backlight = onled_sim.NCP5008(onled_sim.Pin(14), onled_sim.Pin(15))
    onled_sim.install(rgb, pairs, leds)
    onled_sim.clock.freeze()
    sys.path.insert(0, str(BOARDS / "pico"))
    vars(__import__("wiring")).update(backlight_level=255)

    def show(_: object) -> None:
        shown = [rows.ncp5623(rgb, "RGB"), rows.cat3626(pairs), rows.n64l1603(leds)]
        shown.append(rows.ncp5008(backlight, "NCP5008"))
        print("\n\n".join(rows.coloured(shown, 80, true_colour=True)))

    onled_sim.Timer(mode=onled_sim.Timer.ONE_SHOT, period=_AT_MS, callback=show)
    runpy.run_path(str(BOARDS / "main.py"))


def draw(path: Path) -> None:
    command = [sys.executable, "-c", f"import {__name__} as it; it.print_a_frame()"]
    printed = subprocess.check_output(command, cwd=ROOT, text=True)
    console = Console(record=True, width=76, file=io.StringIO(), color_system="truecolor")
    console.print(Text.from_ansi(printed.partition("\n")[2].strip("\n")))
    svg = console.export_svg(title="onled demo", unique_id="demo")
    # The picture must not fetch fonts. Any monospace font will do.
    path.write_text(re.sub(r"@font-face \{.*?\}", "", svg, flags=re.DOTALL))
