"""Runs a make target as a user would."""

import subprocess

from tools import ROOT

# mpremote itself, with time limits that allow for an emulated board.
MPREMOTE = """
from mpremote import commands, main
from tools.onled_cli.transport import Transport
commands.SerialTransport = Transport
raise SystemExit(main.main())
"""


def make(target, port, *settings):
    """The exit code, and all that was printed."""
    variables = [
        f"PORT={port}",
        "BOARD=",
        "CHIPS=",
        "COMPILED=",
        "FILE=",
        "FORCE=",
        "SINGLE=",
        *settings,
    ]
    command = ["make", "--no-print-directory", target, *variables]
    result = subprocess.run(command, cwd=ROOT, input="", capture_output=True, text=True)
    return result.returncode, result.stdout + result.stderr
