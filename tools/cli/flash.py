"""`onled flash`: the library, a board's wiring.py and main.py, and then start the show."""

import hashlib

from . import BOARDS, HERE, ToolError, spell
from .board import Board, connect, wiring
from .install import install

# The digest of each main.py and wiring.py that any release has had. `make packages` adds to it.
SHIPPED = HERE / "shipped.txt"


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
    install(board)
    for file, content in files.items():
        print(file)
        # Half a file would pass for the user's own the next time, so it gets its name last.
        board.write("/onled.part", content)
        board.run(f"import os\nos.rename('/onled.part', '/{file}')")
    printed = board.start_main(until=b"showing ")
    print(printed.rstrip(), flush=True)
    if "showing " not in printed:
        raise ToolError(
            f"the files are there, but the show did not start: see {spell.command('doctor')}"
        )


def main(port: str | None, board: str | None, force: bool) -> None:
    wiring(board)  # a bad name should not cost the board its running program
    with connect(port) as connected:
        flash(connected, str(board), force)
