"""Strict mypy: host code against CPython, and board code against each port's stubs."""

import os
import subprocess
import sys
from pathlib import Path

from . import BOARDS, BUILD, LIB, PROBES, ROOT, VENV


def _mypy(name: str, path: list[Path], *arguments: str | Path) -> bool:
    print(f"mypy, {name}: ", end="", flush=True)
    cache = BUILD / "mypy" / name.replace(" ", "-")
    command = [sys.executable, "-m", "mypy", "--cache-dir", cache, *arguments]
    environment = {**os.environ, "MYPYPATH": os.pathsep.join(map(str, path))}
    environment.pop("PYTHONPATH", None)  # mypy hides the errors of what it imports from there
    return subprocess.call(list(map(str, command)), cwd=ROOT, env=environment) == 0


def main() -> None:
    passed = _mypy("tools", [LIB], "tools", "--exclude", "onboard/|probes/|stubs/")
    for port in ("rp2", "esp32"):
        stubs = VENV / "stubs" / port
        options = [
            "--custom-typeshed-dir",
            str(stubs),
            "--no-site-packages",
            "--follow-imports=silent",
            "--explicit-package-bases",
        ]
        code = [LIB, BOARDS / "main.py", *PROBES.glob("*.py"), *ROOT.glob("tools/*/onboard/*.py")]
        code += BOARDS.glob("examples/[!t]*.py")
        path = [stubs, LIB, BOARDS / "pico", BOARDS, PROBES]
        passed &= _mypy(port, path, *options, "--exclude", "cpython_", *code)
    sys.exit(not passed)
