"""Runs programs in the MicroPython Unix port."""

import subprocess
from collections.abc import Sequence
from pathlib import Path

from . import LIB, ToolError
from .cli.demo import environment, unix_port


def command() -> list[str]:
    if not (found := unix_port()):
        raise ToolError("no MicroPython Unix port found: install one, or set MICROPYTHON=")
    return [found, "-X", "heapsize=16M"]


def run(*arguments: str | Path, path: Sequence[Path] = (LIB,)) -> subprocess.CompletedProcess[str]:
    """Run to the end. `stdout` holds both streams."""
    return subprocess.run(
        [*command(), *arguments],
        env=environment(path),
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
