"""`onled demo`: boards/main.py on the simulated board, in the Unix port or else in CPython."""

import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from . import BOARDS, LIB, ToolError


def unix_port() -> str | None:
    """MICROPYTHON= if it is set, else the one installed beside us, else the one on PATH."""
    given = os.environ.get("MICROPYTHON")
    folders = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    found = shutil.which(given or "micropython", path=folders)
    if given and not found:
        raise ToolError(f"MICROPYTHON must name a program, and there is none at {given}")
    return found


def environment(path: Sequence[Path]) -> dict[str, str]:
    """One in which MicroPython's imports search `path` and the frozen modules, and nothing else."""
    return {**os.environ, "MICROPYPATH": os.pathsep.join([*map(str, path), ".frozen"])}


def start(columns: int, stdout: int | None = None) -> "subprocess.Popen[str]":
    """The show, in colour on a terminal that is `columns` wide, or with 0 as plain lines."""
    path = [BOARDS / "host", BOARDS, LIB]
    names = {**environment(path), "ONLED_COLUMNS": str(columns)}
    micropython = unix_port()
    if not micropython:
        names["PYTHONPATH"] = os.pathsep.join(map(str, path))
    command = [micropython] if micropython else [sys.executable, "-B", "-u"]
    command.append(str(BOARDS / "host" / "show.py"))
    return subprocess.Popen(command, env=names, stdout=stdout, text=True)


def columns() -> int:
    """How wide the terminal is, or 0 if we are to print plain lines."""
    if not sys.stdout.isatty() or os.environ.get("NO_COLOR"):
        return 0
    if os.name == "nt":
        os.system("")  # after any command, a Windows console takes escape codes
    return shutil.get_terminal_size().columns


def main() -> None:
    show = start(columns())
    try:
        sys.exit(show.wait())
    except KeyboardInterrupt:  # the show has had it too, and is tidying up
        show.wait()
        raise
