"""The command line."""

import argparse
import sys
from collections.abc import Callable, Sequence

from . import ToolError, demo, doctor, flash, install, library
from .board import MCUS

_OPTIONS = {
    "port": "the board's serial port, such as COM3 or /dev/ttyACM0; by default, the one on USB",
    "board": f"whose pins to use: {', '.join(MCUS)}",
    "chips": f"leave out the other chips: any of {', '.join(library.CHIPS)}, with commas",
    "force": "go ahead over your own main.py and wiring.py, or on another microcontroller",
}
COMMANDS = {
    "demo": (demo.main, [], "run a light show on simulated chips, in this terminal"),
    "install": (install.main, ["port", "chips"], "copy the library onto a board"),
    "flash": (
        flash.main,
        ["port", "board", "force"],
        "copy the library and the light show onto a board, and start it",
    ),
    "doctor": (doctor.main, ["port", "board"], "find out why nothing lights up"),
}


def _parser() -> argparse.ArgumentParser:
    about = "Tries out onled's MicroPython LED drivers, and puts them on a board."
    parser = argparse.ArgumentParser(prog="onled", description=about)
    parser.add_argument("--version", action="version", version=f"onled {library.version()}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, (function, options, does) in COMMANDS.items():
        command = commands.add_parser(name, help=does, description=does)
        command.set_defaults(run=function)
        for option in options:
            action = "store_true" if option == "force" else "store"
            command.add_argument(f"--{option}", action=action, help=_OPTIONS[option])
    return parser


def run(command: Callable[..., None], **options: object) -> None:
    """Run `command`, so that neither a ToolError nor Ctrl-C shows a traceback."""
    try:
        command(**options)
    except ToolError as error:
        sys.exit(f"onled: {error}")
    except KeyboardInterrupt:
        sys.exit(130)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = _parser()
    options = vars(parser.parse_args(arguments))
    run(options.pop("run", parser.print_help), **options)
