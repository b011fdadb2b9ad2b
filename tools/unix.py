"""Runs programs in the MicroPython Unix port."""

import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from . import LIB, ToolError


def command() -> list[str]:
    """MICROPYTHON= if it is set, else the one installed beside us, else the one on PATH."""
    folders = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    if not (found := shutil.which(os.environ.get("MICROPYTHON") or "micropython", path=folders)):
        raise ToolError("no MicroPython Unix port found: install one, or set MICROPYTHON=")
    return [found, "-X", "heapsize=16M"]


def run(*arguments: str | Path, path: Sequence[Path] = (LIB,)) -> subprocess.CompletedProcess[str]:
    """Run to the end. `stdout` holds both streams."""
    return subprocess.run(
        [*command(), *arguments],
        env={**os.environ, "MICROPYPATH": os.pathsep.join([*map(str, path), ".frozen"])},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=300,
        check=False,
    )


def output(*arguments: str | Path, path: Sequence[Path] = (LIB,)) -> str:
    """What a program that must succeed prints."""
    result = run(*arguments, path=path)
    if result.returncode:
        raise RuntimeError(f"MicroPython failed:\n{result.stdout}")
    return result.stdout
