"""Starts `onled run` as a user would."""

import os
import subprocess
import sys

from tools import ROOT

COMMAND = [sys.executable, "-m", "tools.onled_cli", "run"]
NAMES = {name: os.environ[name] for name in os.environ if name not in ("NO_COLOR", "COLUMNS")}
NAMES["PYTHONPATH"] = str(ROOT)


def run(folder, program, *options, name="main.py", typed=""):
    """The exit status, the lines that it prints, and its error stream."""
    if program is not None:
        (folder / name).write_bytes(program.encode() if isinstance(program, str) else program)
    command = [*COMMAND, folder / name, *options]
    done = subprocess.run(
        command, env=NAMES, input=typed, capture_output=True, text=True, timeout=120, check=False
    )
    return done.returncode, done.stdout.splitlines(), done.stderr
