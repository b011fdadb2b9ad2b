"""The command line."""

import argparse
import importlib
import sys
from collections.abc import Callable, Sequence
from typing import Any

from onled_sim.hardware import BOARDS

from . import ToolError, library
from . import run as run_command
from .wiring import PINS

FLAGS = "force", "compiled"
_ACTIONS: dict[str, Any] = {
    "force": "store_true",
    "compiled": argparse.BooleanOptionalAction,
    "input": "append",
}
_OPTIONS = {
    "port": "the board's serial port, such as COM3, or id:SERIAL; by default, the one on USB",
    "board": f"whose pins to use: {', '.join(BOARDS)}",
    **{pin: f"the GPIO on {pin.upper()}, alone or in place of the board's" for pin in PINS},
    "file": "your program, such as main.py",
    "seconds": "end after this long; by default, when the program and its timers have ended",
    "input": "PIN=VALUE@SECONDS: set a pin to 0 or 1, or an ADC from 0 to 1; as often as needed",
    "chips": f"leave out the other chips: any of {', '.join(library.CHIPS)}, with commas",
    "single": f"copy single files instead of the package: any of {', '.join(library.SINGLES)}",
    "compiled": "insist on .mpy files, or on source; by default, .mpy wherever that can be done",
    "force": "go ahead over another main.py or someone else's driver, and keep a copy of it",
}


def _of_a_board(name: str) -> Callable[..., None]:
    """Loaded when it is used, so that `run` and `demo` work where the serial ports do not."""
    return lambda **options: importlib.import_module(f".{name}", __package__).main(**options)


COMMANDS: dict[str, tuple[Callable[..., None], list[str], str]] = {
    "demo": (run_command.demo, [], "run a light show on simulated chips, in this terminal"),
    "run": (
        run_command.main,
        ["file", "board", "seconds", "input"],
        "run your own program on simulated chips, in this terminal",
    ),
    "check": (
        _of_a_board("check"),
        ["port", "board", *PINS],
        "try your real chips, one output at a time",
    ),
    "install": (
        _of_a_board("install"),
        ["port", "chips", "single", "compiled", "force"],
        "copy the library onto a board",
    ),
    "flash": (
        _of_a_board("flash"),
        ["file", "port", "board", *PINS, "force"],
        "put your program on a board, and start it. With no FILE, a light show",
    ),
    "doctor": (_of_a_board("doctor"), ["port", "board", *PINS], "find out why nothing lights up"),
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
            if option == "file":
                command.add_argument(option, nargs="?", metavar="FILE", help=_OPTIONS[option])
            else:
                action = _ACTIONS.get(option, "store")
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
