"""One frame of a real run of the demo."""

import io
import re
import subprocess
from pathlib import Path

from rich.console import Console
from rich.text import Text

from ..cli import demo

_FRAME = 34  # about a second and a half in, where orange turns to green


def draw(path: Path) -> None:
    printed, _ = demo.start(80, stdout=subprocess.PIPE).communicate()
    frames = re.split(r"\x1b\[\d+A", re.sub(r"\x1b\[(K|\?7[lh])", "", printed))
    console = Console(record=True, width=76, file=io.StringIO(), color_system="truecolor")
    console.print(Text.from_ansi(frames[_FRAME].strip("\n")))
    svg = console.export_svg(title="onled demo", unique_id="demo")
    # The picture must not fetch fonts. Any monospace font will do.
    path.write_text(re.sub(r"@font-face \{.*?\}", "", svg, flags=re.DOTALL))
