"""`onled run` and `onled demo`: a program on onled_sim's board, in this CPython process."""

import math
from collections.abc import Sequence

from .. import BOARDS, ToolError, spell, wiring
from .inputs import Input
from .program import Program
from .session import Session

USUAL_BOARD = "pico"


def _seconds(given: str) -> float:
    try:
        if 0 < float(given) < math.inf:
            return float(given)
    except ValueError:
        pass
    raise ToolError(f"{spell.name('seconds')} must be a number above 0; not {given!r}")


def main(
    file: str | None, board: str | None, seconds: str | None, input: Sequence[str] | None
) -> None:
    if not file:
        how = "make run FILE=main.py" if spell.make else "onled run main.py"
        raise ToolError(f"name the program to run, as in `{how}`")
    pins = wiring.of_board(board or USUAL_BOARD).decode()
    limit = None if seconds is None else _seconds(seconds)
    inputs = [Input.read(text) for text in input or ()]
    Session(Program(file, pins), board or USUAL_BOARD, assumed=not board).run(limit, inputs)


def demo() -> None:
    pins = wiring.of_board(USUAL_BOARD).decode() + "backlight_level = 255  # no LED is at risk\n"
    Session(Program(str(BOARDS / "main.py"), pins), USUAL_BOARD).run()
