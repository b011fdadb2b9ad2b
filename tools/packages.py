"""`make packages`: the package files that mip reads, and the digests of what `flash` ships."""

import json
from pathlib import Path

from . import BOARDS, LIB, ROOT
from .cli import flash, library
from .cli.wiring import digest

FILES = {"package.json": "onled", "package-sim.json": "onled_sim"}


def is_for_boards(file: Path) -> bool:
    return not file.name.startswith("cpython_")


def text(package: str) -> str:
    """The URLs are relative, so that one file serves from a clone and from a git host."""
    names = sorted(
        file.relative_to(LIB).as_posix()
        for file in (LIB / package).rglob("*.py")
        if is_for_boards(file)
    )
    rows = ",\n".join(f"    {json.dumps([name, f'lib/{name}'])}" for name in names)
    return f'{{\n  "version": "{library.version()}",\n  "urls": [\n{rows}\n  ]\n}}\n'


def shipped() -> str:
    files = [BOARDS / "main.py", *BOARDS.glob("*/wiring.py")]
    digests = {*flash.SHIPPED.read_text().split(), *[digest(f.read_bytes()) for f in files]}
    return "".join(f"{digest}\n" for digest in sorted(digests))


def main() -> None:
    for name, package in FILES.items():
        (ROOT / name).write_text(text(package))
        print("wrote", name)
    flash.SHIPPED.write_text(shipped())
