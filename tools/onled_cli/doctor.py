"""`onled doctor`: what a board has, and why its LEDs may be dark."""

from typing import Any

from onled_sim.hardware import CHIPS, chip_at

from . import HERE, spell
from .board import Board, connect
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
        part = "BC"[CHIPS[name].addresses.index(address)] * (name == "NCP5623")
        advice = f": pass address={address:#x}" * (address != CHIPS[name].addresses[0])
        return f"{name}{part}{advice}. It may also be {others}."
    if dimmers[address] is None:
        return f"{name}, or {others}. With onled's {name} installed, this can tell more."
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


def report(facts: dict[str, Any]) -> str:
    """The facts from onboard/examine.py, in words."""
    facts = dict(facts)
    survey = facts.pop("survey")
    mend = f"run {spell.command('install')}"
    names = sorted(
        facts, key=lambda name: ("Viper" in name, name == "bus", name)
    )  # it keeps no order
    lines = [f"{name}: {facts[name]}".replace("MEND", mend) for name in names if facts[name]]
    if survey["addresses"] is None:
        lines.append(f"No wiring names an `i2c` to scan: {hint(facts['board'])}")
    else:
        lines += findings(survey)
    return "\n".join(lines)


def load(board: Board, source: bytes) -> None:
    """Give the board onboard/examine.py, and in `wiring` the names from the wiring.py `source`."""
    board.run(f"wiring = {{}}\nexec({source.decode('utf-8-sig', 'replace')!r}, wiring)")
    board.run((HERE / "onboard" / "examine.py").read_bytes())
    board.run(f"dimmers.extend({list(CHIPS['N64L1603'].addresses)})")


def main(port: str | None, board: str | None, **pins: str | None) -> None:
    choice = Choice(board, pins)
    with connect(port) as connected:
        load(connected, choice.source(connected))
        print(report(connected.value("examine(wiring)", SCAN_SECONDS)))
