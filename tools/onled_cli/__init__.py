"""The `onled` command. The wheel holds this folder as `onled_cli`, with boards/ inside it."""

import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
if (HERE / "boards").is_dir():
    BOARDS, LIB = HERE / "boards", HERE.parent
else:  # in a clone
    BOARDS, LIB = HERE.parent.parent / "boards", HERE.parent.parent / "lib"
    sys.path.append(str(LIB))  # for onled_sim


class ToolError(Exception):
    """A failure that the user can mend. Commands print it as one line, with no traceback."""


class Spelling:
    """How advice names a command or an option: as the user gave them, to `onled` or to make."""

    make = False

    def command(self, name: str) -> str:
        return f"`{'make' if self.make else 'onled'} {name}`"

    def name(self, option: str) -> str:
        return option.upper() if self.make else f"--{option}"

    def option(self, name: str, value: str = "") -> str:
        return f"{self.name(name)}{'=' if self.make else ' '}{value}".strip()

    def flag(self, name: str) -> str:
        return self.option(name, "1" if self.make else "")


spell = Spelling()
