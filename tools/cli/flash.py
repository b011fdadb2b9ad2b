"""`onled flash`: the library, a board's wiring.py and main.py, and then start the show."""

import hashlib
import re

from . import BOARDS, HERE, ToolError, spell
from .board import Board, connect, wiring
from .install import provide

# The digest of each main.py and wiring.py that any release has had. `make packages` adds to it.
SHIPPED = HERE / "shipped.txt"


OPEN_STRING = (
    "An NCP5008 or NCP5009 has no over-voltage protection: lit with its LED string open, it goes"
    " past its 16 V limit and can be destroyed."
)
_SHOWING = r"showing \d+ of \d+ chips"


def digest(content: bytes) -> str:
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]


def _is_ours(content: bytes) -> bool:
    """Whether boards/ holds this file, or once did: overwriting it loses nothing."""
    present = [digest(file.read_bytes()) for file in BOARDS.rglob("*.py")]
    return digest(content) in present + SHIPPED.read_text().split()


def flash(board: Board, name: str, force: bool = False) -> None:
    files = {"wiring.py": wiring(name), "main.py": (BOARDS / "main.py").read_bytes()}
    if not force:
        board.check_wiring(name, f"; {spell.flag('force')} goes ahead")
        for file in files:
            content = board.read(f"/{file}")
            if content is not None and not _is_ours(content):
                raise ToolError(
                    f"the board has your own {file}, so nothing was changed: {spell.flag('force')}"
                    f" overwrites it, and {spell.command('install')} copies the library alone"
                )
    if b"NCP500" in files["wiring.py"]:  # first, so that the install leaves time to act on it
        advice = "If you have one, connect its string, or press Ctrl-C now."
        print(f"warning: the show drives CS and CLOCK. {OPEN_STRING} {advice}\n", flush=True)
    provide(board)
    for file, content in files.items():
        print(file)
        # Half a file would pass for the user's own the next time, so it gets its name last.
        board.write("/onled.part", content)
        board.run(f"import os\nos.rename('/onled.part', '/{file}')")
    printed = board.start_main(until=_SHOWING.encode())
    print(printed.rstrip(), flush=True)
    if not re.search(_SHOWING, printed):
        raise ToolError(
            f"the files are there, but the show did not start: see {spell.command('doctor')}"
        )


def main(port: str | None, board: str | None, force: bool) -> None:
    wiring(board)  # a bad name should not cost the board its running program
    with connect(port) as connected:
        flash(connected, str(board), force)
