"""`onled check`: a guided first run on real chips, which ends with lines to paste and a report."""

import re
import signal
from collections.abc import Iterator
from typing import Any

from onled_sim.hardware import CHIPS, chip_at

from .. import HERE, ToolError, asking, doctor, library
from ..board import Board, connect
from ..copies import Copies
from ..install import Installer
from ..wiring import BACKLIGHT, Choice, hint
from .cat3626 import CAT3626
from .n64l1603 import N64L1603
from .ncp5008 import NCP5008
from .ncp5623 import NCP5623
from .part import Part

_VARIABLES = {NCP5623: "rgb", CAT3626: "pairs", N64L1603: "leds", NCP5008: "backlight"}
_STRANGERS = "Writing to another kind of chip may change its settings, or switch its outputs."


def _wanted(survey: dict[str, Any], wired: dict[str, Any]) -> Iterator[tuple[type[Part], Any]]:
    """Each chip that we may write to, with its driver's arguments."""
    if survey["addresses"] is not None:
        print("\n".join(doctor.findings(survey)))
    addresses = survey["addresses"] or []
    for address in addresses if len(addresses) <= 100 else []:
        kind = next((kind for kind in _VARIABLES if kind.__name__ == chip_at(address)), None)
        if not kind:
            continue
        settings = {"address": address} if len(CHIPS[kind.__name__].addresses) > 1 else {}
        settings |= wired.get(kind.__name__, {})
        if survey["dimmers"].get(address):
            yield kind, settings
        else:
            print(f"\nWe cannot be sure what answers at {address:#x}. {_STRANGERS}")
            if asking.agrees(f"Is the chip at {address:#x} your {kind.__name__}?"):
                yield kind, settings | ({"identify": False} if kind is N64L1603 else {})
    backlight = wired.get("NCP5008") or wired.get("NCP5009") or {}
    if {"cs", "clock"} <= backlight.keys():
        print(f"\n{BACKLIGHT}")
        if asking.agrees(asking.BACKLIGHT.format(**backlight)):
            yield NCP5008, {"cs": backlight["cs"]} | backlight


def _no_pins(board: Board) -> ToolError:
    return ToolError(f"the board has no wiring.py that names its pins: {hint(board.machine())}")


def _find_parts(board: Board) -> list[Part]:
    wired = board.value("settings(wiring)")
    survey = board.value("survey(i2c)", doctor.SCAN_SECONDS)
    if survey["addresses"] is None and not wired:
        raise _no_pins(board)
    taken = [int(gpio) for gpio in re.findall(r"s(?:da|cl)=(\d+)", board.value("repr(i2c)"))]
    for settings in wired.values():
        taken += [settings[name] for name in ("cs", "clock", "reset") if name in settings]
    parts: list[Part] = []
    for kind, settings in _wanted(survey, wired):
        count = sum(type(part) is kind for part in parts)
        parts.append(kind(board, f"{_VARIABLES[kind]}{count + 1 if count else ''}", settings))
        if isinstance(parts[-1], CAT3626):
            parts[-1].taken = tuple(taken)
    return parts


def _darken(board: Board) -> None:
    """Even in the middle of a trial, and deaf to another Ctrl-C meanwhile."""
    before = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        board.interrupt()
        if not board.value("darken()"):
            print("warning: a chip no longer answers. If its LEDs are lit, switch its supply off.")
    finally:
        signal.signal(signal.SIGINT, before)


def _examine(board: Board, parts: list[Part]) -> list[Part]:
    """Those whose check ran to its end. A fault in one does not stop the others."""
    done = list(parts)
    try:
        for step in ("open", "examine"):  # all go dark before any is lit
            for part in list(done):
                try:
                    if step == "examine":
                        print(f"\n--- {part.title()}")
                    getattr(part, step)()
                except ToolError as fault:
                    part.notes.append(f"stopped by a fault: {str(fault).strip().splitlines()[-1]}")
                    print(part.title(), part.notes[-1])
                    done.remove(part)
                if step == "examine":
                    board.run(f"darken({part.variable!r})")
    finally:
        _darken(board)
    return done


def _lines_to_paste(parts: list[Part], choice: Choice, machine: str) -> list[str]:
    names = f"from onled import {', '.join(sorted({part.name for part in parts}))}"
    imports, setup = choice.setup(machine) if choice else (["from wiring import i2c"], [])
    if all(isinstance(part, NCP5008) for part in parts):
        imports = setup = []
    return [*imports, names, "", *setup, *[line for part in parts for line in part.lines()]]


def provide(board: Board) -> None:
    """Install the package, unless the board has all of this release's, in any form."""
    modules = library.needed(library.PACKAGE)
    if not Copies(board).faults(modules):
        return
    installer = Installer(board, modules)
    if edited := ", ".join(installer.plan.precious):
        print(f"The check needs onled {library.version()}. You may have edited {edited}.")
        if not asking.agrees("Keep a copy on this computer, and replace it on the board?"):
            raise ToolError("nothing was changed, and nothing was lit")
    installer.apply()


def check(board: Board, choice: Choice) -> None:
    source = choice.source(board)
    if not source:
        raise _no_pins(board)
    provide(board)
    board.restart()
    doctor.load(board, source)
    board.run((HERE / "onboard" / "trials.py").read_bytes())
    board.run(f"from onled import {', '.join(kind.__name__ for kind in _VARIABLES)}")
    board.run("i2c = wiring.get('i2c')")
    if not (parts := _find_parts(board)):
        raise ToolError("there is no chip to check, so nothing was lit")
    done = _examine(board, parts)

    if lit := [part for part in done if part.lit]:
        print("\n--- For your main.py\n")
        print("\n".join(_lines_to_paste(lit, choice, board.machine())))
    print("\n--- A report. Please send it to us, as an issue in onled's repository.\n")
    print(f"onled {library.version()}\nboard: {board.machine()}")
    print(f"firmware: {board.value('sys.version').split('; ')[-1]}")
    print("\n".join(line for part in parts for line in part.report()), flush=True)
    if done != parts:
        raise ToolError("a fault stopped the check of a chip: see above")
    if failures := [f"{part.title()}: {part.failure()}" for part in parts if part.failure()]:
        raise ToolError("; ".join(failures))


def main(port: str | None, board: str | None, **pins: str | None) -> None:
    choice = Choice(board, pins)
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that this darkens them too
    with connect(port) as connected:
        try:
            check(connected, choice)
        except EOFError:
            print()
            raise ToolError("the input ended before the last answer") from None
