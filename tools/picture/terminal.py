"""One frame of a real run of the demo."""

import contextlib
import io
import os
import pty
import re
import subprocess
import sys
from pathlib import Path

from rich.console import Console
from rich.text import Text

from .. import ROOT

_FRAME = 34  # about a second and a half in, where orange turns to green


def _frames() -> list[str]:
    ours, theirs = pty.openpty()
    names = {"PATH": os.environ["PATH"], "COLUMNS": "80", "LINES": "24", "COLORTERM": "truecolor"}
    command = [sys.executable, "-m", "tools", "demo"]
    subprocess.Popen(command, cwd=ROOT, env=names, stdin=subprocess.DEVNULL, stdout=theirs)
    os.close(theirs)
    printed = b""
    with contextlib.suppress(OSError):  # which is how a terminal ends
        while more := os.read(ours, 4096):
            printed += more
    return re.findall(r"\x1b\[\?7l(.*?)\x1b\[J", re.sub(r"\r|\x1b\[K", "", printed.decode()), re.S)


def draw(path: Path) -> None:
    frames = _frames()
    console = Console(record=True, width=76, file=io.StringIO(), color_system="truecolor")
    console.print(Text.from_ansi(frames[_FRAME].strip("\n")))
    svg = console.export_svg(title="onled demo", unique_id="demo")
    # The picture must not fetch fonts. Any monospace font will do.
    path.write_text(re.sub(r"@font-face \{.*?\}", "", svg, flags=re.DOTALL))
