"""`onled flash`: the library, a board's wiring.py and main.py, and then start the show."""

import re

from onled_sim import hardware

from . import BOARDS, HERE, ToolError, spell
from .board import Board, connect
from .copying import put
from .install import provide
from .wiring import Choice, digest, is_as_written

# The digest of each main.py that any release has had, and of each wiring.py that had no stamp.
# `make packages` adds to it.
SHIPPED = HERE / "shipped.txt"


BACKLIGHT = (
    "An NCP5008 or NCP5009 has no over-voltage protection: lit with its LED string open, it goes"
    " past its 16 V limit and can be destroyed. The string must also need more voltage than the"
    " chip's supply: nothing limits the current of one LED on a lithium cell. We go up to step 2,"
    " which at 30 kohm and 4.4 V gives three LEDs about 16 mA, and two about 23."
)
_SHOWING = r"showing \d+ of \d+ chips"


def _is_ours(content: bytes) -> bool:
    """Whether we wrote this file, in any release: overwriting it loses nothing."""
    return digest(content) in SHIPPED.read_text().split() or is_as_written(content)


def flash(board: Board, choice: Choice, force: bool = False) -> None:
    files = {"wiring.py": choice.source(board, force), "main.py": (BOARDS / "main.py").read_bytes()}
    if not force:
        for file in files:
            content = board.read(f"/{file}")
            if content is not None and not _is_ours(content):
                raise ToolError(
                    f"the board has your own {file}, so nothing was changed: {spell.flag('force')}"
                    f" overwrites it, and {spell.command('install')} copies the library alone"
                )
    if b"NCP500" in files["wiring.py"]:  # first, so that the install leaves time to act on it
        advice = "If you have one, connect its string, or press Ctrl-C now."
        print(f"warning: the show drives CS and CLOCK. {BACKLIGHT} {advice}\n", flush=True)
    provide(board)
    for file, content in files.items():
        print(file)
        put(board, f"/{file}", content)
    printed = board.start_main(until=_SHOWING.encode())
    print(printed.rstrip(), flush=True)
    if not re.search(_SHOWING, printed):
        raise ToolError(
            f"the files are there, but the show did not start: see {spell.command('doctor')}"
        )


def main(port: str | None, board: str | None, force: bool, **pins: str | None) -> None:
    if not (choice := Choice(board, pins)):
        own = f"{spell.name('sda')} and {spell.name('scl')}"
        raise ToolError(
            f"{spell.name('board')} must be one of {', '.join(hardware.BOARDS)}; or give {own}"
        )
    with connect(port) as connected:
        flash(connected, choice, force)
