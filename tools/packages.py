"""`make packages`: the files that follow from others: mip's lists, stubs and wirings."""

import ast
import json
import re
from pathlib import Path

from onled_sim import hardware

from . import BOARDS, LIB, ROOT
from .onled_cli import library, wiring

FILES = {"package.json": "onled", "package-sim.json": "onled_sim"}


def is_for_boards(file: Path) -> bool:
    return not file.name.startswith("cpython_")


def text(package: str) -> str:
    """The URLs are relative, so that one file serves from a clone and from a git host.

    The `__init__` has the version. It comes last, so that half an upgrade does not claim that.
    """
    names = sorted(
        file.relative_to(LIB).as_posix()
        for file in (LIB / package).rglob("*.py")
        if is_for_boards(file)
    )
    names += [f"{name}.py" for name in library.SINGLES if package == "onled"]
    names.sort(key=lambda name: name == f"{package}/__init__.py")
    rows = ",\n".join(f"    {json.dumps([name, f'lib/{name}'])}" for name in names)
    return f'{{\n  "version": "{library.version()}",\n  "urls": [\n{rows}\n  ]\n}}\n'


def stub_of(name: str) -> Path:
    return ROOT / "tools" / "stubs" / name / "__init__.pyi"


def stub(name: str) -> str:
    """A single file's public classes and objects, with their public calls and no bodies."""
    tree = ast.parse((LIB / f"{name}.py").read_text())
    types = next(node for node in tree.body if isinstance(node, ast.If))
    types.body = [node for node in types.body if not isinstance(node, ast.FunctionDef)]
    made = [text for text in map(ast.unparse, tree.body) if re.fullmatch(r"[a-z]+ = \w+\(\)", text)]
    kinds = [node for node in tree.body if isinstance(node, ast.ClassDef)]
    kinds = [kind for kind in kinds if kind.name in (name.upper(), "Light", "Animation")]
    for kind in kinds:
        kind.body = [n for n in kind.body if not re.match("_[a-z]", getattr(n, "name", ""))]
        for call in kind.body:
            if isinstance(call, ast.FunctionDef | ast.AsyncFunctionDef):
                call.body = call.body[:1] if ast.get_docstring(call) else ast.parse("...").body
    code = "\n".join([*map(ast.unparse, [*types.body, *kinds]), *made])
    return f"# Generated from lib/{name}.py by `make packages`.\n{code}\n"


def main() -> None:
    for name, package in FILES.items():
        (ROOT / name).write_text(text(package))
        print("wrote", name)
    for name in library.SINGLES:
        stub_of(name).parent.mkdir(parents=True, exist_ok=True)
        stub_of(name).write_text(stub(name))
    for name in hardware.BOARDS:
        (BOARDS / name / "wiring.py").write_bytes(wiring.of_board(name))
