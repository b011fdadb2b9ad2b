"""Strict mypy: host code against CPython, and board code against each port's stubs."""

import os
import subprocess
import sys
from pathlib import Path

from . import BOARDS, BUILD, LIB, ONBOARD, ROOT, VENV


def _mypy(name: str, path: list[Path], *arguments: str | Path) -> bool:
    print(f"mypy, {name}: ", end="", flush=True)
    cache = BUILD / "mypy" / name.replace(" ", "-")
    command = [sys.executable, "-m", "mypy", "--cache-dir", cache, *arguments]
    environment = {**os.environ, "MYPYPATH": os.pathsep.join(map(str, path))}
    environment.pop("PYTHONPATH", None)  # mypy hides the errors of what it imports from there
    return subprocess.call(list(map(str, command)), cwd=ROOT, env=environment) == 0


def main() -> None:
    host = BOARDS / "host"
    passed = _mypy("tools", [LIB, host], "tools", "--exclude", "onboard/|stubs/")
    wirings = [file for file in BOARDS.glob("*/wiring.py") if file.parent != host]
    for port in ("rp2", "esp32"):
        stubs = VENV / "stubs" / port
        options = [
            "--custom-typeshed-dir",
            str(stubs),
            "--no-site-packages",
            "--follow-imports=silent",
            "--explicit-package-bases",
        ]
        code: list[str | Path] = [
            "--exclude",
            "cpython_",
            LIB,
            BOARDS / "main.py",
            *host.glob("*.py"),
            *ONBOARD.glob("*.py"),
        ]
        code += ROOT.glob("tools/cli/onboard/*.py")
        passed &= _mypy(port, [stubs, LIB, host, BOARDS, ONBOARD], *options, *code)
        # Apart, because `import wiring` can mean only one of them.
        passed &= _mypy(f"{port} wiring", [stubs], *options, *wirings)
    sys.exit(not passed)
