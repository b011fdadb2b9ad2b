"""Which pins to use: a board's, or those that were given, and a wiring.py for them."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

from onled_sim.hardware import BOARDS, CHIPS, rp2_block

from . import ToolError, spell
from .pins import mcu_of, objection

if TYPE_CHECKING:
    from .board import Board

PINS = ("sda", "scl", "cs", "clock")
_SUPPLY = "supply"  # the pin that switches a RAK14001 on
BACKLIGHT = (
    "An NCP5008 or NCP5009 has no over-voltage protection: lit with its LED string open, it goes"
    " past its 16 V limit and can be destroyed. The string must also need more voltage than the"
    " chip's supply: nothing limits the current of one LED on a lithium cell. We go up to step 2,"
    " which at 30 kohm and 4.4 V gives three LEDs about 16 mA, and two about 23."
)


def _pins_of(board: str) -> dict[str, int]:
    if board not in BOARDS:
        raise ToolError(f"{spell.name('board')} must be one of {', '.join(BOARDS)}; not {board!r}")
    return BOARDS[board].pins


def of_board(name: str) -> bytes:
    """The wiring.py of the board `name`."""
    return _write(_pins_of(name), BOARDS[name].mcu, BOARDS[name].title)


def hint(machine: str) -> str:
    """How to name the pins of a board whose firmware calls it `machine`."""
    pins = f"{spell.name('sda')} and {spell.name('scl')}"
    boards = [name for name in BOARDS if BOARDS[name].mcu == mcu_of(machine)]
    return f"try {spell.option('board', boards[0])}, or give {pins}" if boards else f"give {pins}"


class Choice:
    """A command's `--board` and pins. Making one refuses all that can be refused with no board."""

    def __init__(self, board: str | None = None, given: Mapping[str, str | None] = {}) -> None:
        self.board = board
        self._given = {
            name: _number(name, text) for name, text in given.items() if text is not None
        }
        self._pins = (_pins_of(board) if board else {}) | self._given
        for pair in (PINS[:2], PINS[2:]):
            if len(self._pins.keys() & pair) == 1:
                raise ToolError(f"give both {' and '.join(map(spell.name, pair))}, or neither")
        for name, gpio in self._given.items():
            for other in self._pins:
                if other != name and self._pins[other] == gpio:
                    whose = "given for" if other in self._given else f"{board}'s pin for"
                    raise ToolError(
                        f"{spell.option(name, str(gpio))} is also {whose} {other.upper()}"
                    )

    def __bool__(self) -> bool:
        return bool(self._pins)

    def backlight(self) -> dict[str, int]:
        """CS and CLOCK, if it has them."""
        return {name: self._pins[name] for name in PINS[2:] if name in self._pins}

    def names_backlight(self) -> bool:
        return bool(self._given.keys() & self.backlight())

    def drop_backlight(self) -> None:
        del self._pins["cs"], self._pins["clock"]

    def source(self, board: "Board", force: bool = False) -> bytes:
        """The wiring.py for `board`, if its pins suit that. With no choice, the board's own."""
        if not self:
            return board.read("/wiring.py") or b""
        machine = board.machine()
        if self.board and not force and BOARDS[self.board].mcu != mcu_of(machine):
            option = spell.option("board", self.board)
            raise ToolError(f"{option} has the wrong pins for a {machine}: {hint(machine)}")
        for name, gpio in self._given.items():
            option, (refused, reason) = spell.option(name, str(gpio)), objection(board, gpio)
            if refused:
                raise ToolError(f"{option} will not do: {reason}")
            if reason:
                print(f"warning: {option}: {reason}")
        if self._given or not self.board:
            return _write(self._pins, mcu_of(machine), "The pins that were given to onled")
        return _write(self._pins, BOARDS[self.board].mcu, BOARDS[self.board].title)

    def setup(self, machine: str) -> tuple[list[str], list[str]]:
        """The imports and the lines that make the `i2c` of these pins."""
        return _setup(self._pins, mcu_of(machine))


def _number(name: str, text: str) -> int:
    if found := re.fullmatch(r"(?:gpio|gp|io)?([0-9]{1,4})", text.strip(), re.IGNORECASE):
        return int(found[1])
    raise ToolError(f"{spell.name(name)} must be a GPIO's number; not {text!r}")


def _bus(sda: int, scl: int, mcu: str) -> str:
    """An ESP32's I2C takes any pins."""
    if mcu.startswith("ESP32"):
        return "I2C(0, "
    block, line = rp2_block(sda)
    if mcu.startswith("RP") and line == "sda" and rp2_block(scl) == (block, "scl"):
        return f"I2C({block}, "
    return "SoftI2C("


def _setup(pins: Mapping[str, int], mcu: str) -> tuple[list[str], list[str]]:
    imports, names, lines = [], ["Pin"], []
    if _SUPPLY in pins:
        imports = ["from time import sleep_ms", ""]
        lines = [f"Pin({pins[_SUPPLY]}, Pin.OUT, value=1)  # the module's supply", "sleep_ms(10)"]
    if "sda" in pins:
        bus = _bus(pins["sda"], pins["scl"], mcu)
        names.append(bus.partition("(")[0])
        lines.append(f"i2c = {bus}sda=Pin({pins['sda']}), scl=Pin({pins['scl']}), freq=400_000)")
    return [*imports, f"from machine import {', '.join(sorted(names))}"], lines


def _write(pins: Mapping[str, int], mcu: str, title: str) -> bytes:
    chips = {name: '"i2c": i2c' for name in CHIPS if CHIPS[name].addresses and "sda" in pins}
    if _SUPPLY in pins:
        chips = {"NCP5623": '"i2c": i2c, "order": "BGR"'}
    if "cs" in pins:
        chips["NCP5008"] = f'"cs": Pin({pins["cs"]}), "clock": Pin({pins["clock"]})'
    imports, setup = _setup(pins, mcu)
    lines = [f'"""{title}."""', "", *imports, "", *([*setup, ""] if setup else [])]
    lines.append("# Each driver's arguments. The show leaves out a chip that is absent.")
    lines.append('chips: "dict[str, dict[str, object]]" = {')
    lines += [f'    "{name}": {{{arguments}}},' for name, arguments in chips.items()]
    return "\n".join([*lines, "}", ""]).encode()
