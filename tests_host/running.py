"""Starts `onled run` as a user would."""

import os
import re
import subprocess
import sys

from tools import ROOT

COMMAND = [sys.executable, "-m", "tools.onled_cli", "run"]
NAMES = {name: os.environ[name] for name in os.environ if name not in ("NO_COLOR", "COLUMNS")}
NAMES["PYTHONPATH"] = str(ROOT)
_ROW = r"(?:NCP\d+|CAT3626|N64L1603|(?:PWM|GPIO|Strip|Light) \d+) .*\n"


def run(folder, program, *options, name="main.py", typed="", pictures=False):
    """The exit status, the lines that it prints, and its error stream.

    How many pictures come before the last depends on the computer's speed, so those are left out.
    """
    if program is not None:
        (folder / name).write_bytes(program.encode() if isinstance(program, str) else program)
    command = [*COMMAND, folder / name, *options]
    done = subprocess.run(
        command, env=NAMES, input=typed, capture_output=True, text=True, timeout=120, check=False
    )
    printed = done.stdout if pictures else _with_the_last_picture_alone(done.stdout)
    return done.returncode, printed.splitlines(), done.stderr


def _with_the_last_picture_alone(printed):
    printed = re.sub(rf"(?m)^at [\d.]+ s\n(?:{_ROW})+(?=(?!{_ROW}).)", "", printed)
    text, timed, rows = printed.partition("\nat ") if printed[:3] != "at " else ("", "at ", printed)
    if not timed:
        return printed
    # The last picture has no time. It begins with the same row as the one before it.
    rows = rows.splitlines(True)[1:]
    last = max(n for n, row in enumerate(rows) if row[:7] == rows[0][:7])
    return (text and text + "\n") + "".join(rows[last:])
