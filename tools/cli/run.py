"""`onled run`: the user's own program, on the simulated board."""

import math
import sys

from . import BOARDS, LIB, ToolError, spell, wiring


def _seconds(given: str) -> float:
    try:
        if 0 < float(given) < math.inf:
            return float(given)
    except ValueError:
        pass
    raise ToolError(f"{spell.name('seconds')} must be a number above 0; not {given!r}")


def main(file: str | None, board: str | None, seconds: str | None) -> None:
    if not file:
        how = "make run FILE=main.py" if spell.make else "onled run main.py"
        raise ToolError(f"name the program to run, as in `{how}`")
    board = board or "pico"
    wiring.of_board(board)
    limit = None if seconds is None else _seconds(seconds)

    sys.path[:0] = [str(LIB), str(BOARDS / "host")]
    from .simulated.program import Program
    from .simulated.session import Session

    del sys.path[:2]  # the program is not to find the demo's modules
    sys.path.append(str(LIB))
    Session(Program(file), board).run(limit)
