"""`onled doctor`: what a board has, and why its LEDs may be dark."""

from collections.abc import Iterator, Sequence
from typing import Any

from onled_sim.hardware import CHIPS, chip_at

from . import HERE, encoding, library, spell
from .board import Board, connect
from .copies import Copies
from .wiring import Choice, hint

_CAUSES = """\
Nothing answers on the bus. The usual causes:
- SDA and SCL are swapped, or not on the pins above.
- The lines have no pull-up resistors: fit 2.2 kohm from each to 3.3 V.
- The chip has no supply, or no ground in common with the board. A RAK14001 needs a battery.
- A CAT3626's EN, or an N64L1603's RESET, is not high.
- The chip's supply is above 4.4 V, where 3.3 V no longer counts as high.
An NCP5008 or NCP5009 is not on the bus, and never answers."""


_STUCK = """\
{} (GPIO {}) is stuck low, so the bus was not scanned. Look for a short to ground, a chip with no
supply, or a chip that holds it: switch everything off and on again."""
SCAN_SECONDS = 180  # where we cannot read the lines, each of 112 probes may take a second


def _guess(address: int, dimmers: dict[int, bool | None]) -> str:
    if not (name := chip_at(address)):
        return "none of our chips."
    others = CHIPS[name].look_alikes
    if address not in dimmers:
        part = {0x38: "B", 0x39: "C"}.get(address, "")
        advice = "" if address == CHIPS[name].addresses[0] else f": pass address={address:#x}"
        return f"{name}{part}{advice}. It may also be {others}."
    if dimmers[address] is None:
        return f"{name}, or {others}. Its driver refuses those that it can tell."
    if dimmers[address]:
        return f"{name}: it reads as one, which is likely but no proof."
    return f"no {name}, by how it reads. It may be {others}, which writes would harm."


def findings(survey: dict[str, Any]) -> list[str]:
    """What `survey` in onboard/examine.py has found on a bus, in words."""
    addresses = survey["addresses"]
    if survey["low"]:
        return [_STUCK.format(*line) for line in survey["low"]]
    if not addresses:
        return [_CAUSES]
    if len(addresses) > 100:
        return ["Every address answers, so SDA is stuck low: look for a short."]
    return [f"{address:#x}: {_guess(address, survey['dimmers'])}" for address in addresses]


def report(facts: dict[str, Any], files: Sequence[str] = (), mix: str | None = None) -> str:
    """The facts from onboard/examine.py in words, with any single files and mix of releases."""
    mend = f"run {spell.command('install')}"
    package = facts["onled"]
    if facts["absent"] and files:
        package = "only single files, which need no package"
    elif facts["absent"]:
        package = f"not installed: {mend}"
    elif facts["broken"]:
        package = f"broken ({facts['broken']}): {mend}"
    elif mix:
        package += f", but {mix}: {mend}"
    lines = [f"board: {facts['board']}", f"firmware: {facts['firmware']}", f"onled: {package}"]
    lines += [f"single file: {file}" for file in files]
    if facts["bus"]:
        lines.append(f"bus: {facts['bus']}")
    for name, state in facts["viper"]:
        state = state or f"off: its .mpy is for another processor or firmware: {mend}"
        lines.append(f"{name} Viper path: {state}")
    if facts["survey"]["addresses"] is None:
        return "\n".join([*lines, f"No wiring names an `i2c` to scan: {hint(facts['board'])}"])
    return "\n".join(lines + findings(facts["survey"]))


def _single_files(copies: Copies) -> Iterator[str]:
    for name in library.SINGLES:
        for n, path in enumerate(paths := copies.of(name)):
            if copies.found[path] is None:
                about = "a folder"
            elif copies.is_current(path):
                about = f"of {library.version()}"
            else:
                release = library.release_of(copies.board.read(path) or b"")
                about = f"of {release}, or edited" if release else "with no version"
            yield f"{path}, {about}" + "".join(f". It hides {p}" for p in paths[n + 1 : n + 2])


def mixture(copies: Copies) -> str | None:
    """What is wrong with the parts of the package that are there, and with what they need."""
    public = [m for m in library.PACKAGE if m[6] != "_" and copies.of(m)]
    if faults := copies.faults(library.needed([library.INIT, *public])):
        return ", and ".join(faults[:2]) + (f", and {len(faults) - 2} more" if faults[2:] else "")
    return None


def load(board: Board, source: bytes) -> None:
    """Give the board onboard/examine.py, and in `wiring` the names from the wiring.py `source`."""
    for name in ("boot.py", "main.py", "wiring.py"):
        if objection := encoding.objection(f"the board's {name}", board.read(f"/{name}") or b""):
            print(f"warning: {objection}")
    board.run(f"wiring = {{}}\nexec({encoding.decode('wiring.py', source)!r}, wiring)")
    board.run((HERE / "onboard" / "examine.py").read_bytes())
    board.run(f"dimmers.extend({list(CHIPS['N64L1603'].addresses)})")


def main(port: str | None, board: str | None, **pins: str | None) -> None:
    choice = Choice(board, pins)
    with connect(port) as connected:
        copies = Copies(connected)
        load(connected, choice.source(connected))
        facts = connected.value("examine(wiring)", SCAN_SECONDS)
        print(report(facts, list(_single_files(copies)), mixture(copies)))
