"""Which pins to use: a board's wiring.py, or one that is written for the pins that were given."""

import hashlib
import re
from collections.abc import Mapping

from . import BOARDS, ToolError, spell
from .board import Board
from .pins import mcu_of, refusal

# The microcontroller of each wiring, as `mcu_of` names it. The first of each kind is the usual one.
MCUS = {
    "pico": "RP2040",
    "pico2": "RP2350",
    "esp32": "ESP32",
    "esp32s3": "ESP32S3",
    "esp32c3": "ESP32C3",
    "rak11310": "RP2040",
    "rak11200": "ESP32",
}
PINS = ("sda", "scl", "cs", "clock")
_SUPPLY = "supply"  # the pin that switches a RAK14001 on
_STAMP = b"# onled wrote this file, and replaces it unless it has been edited: "


def of_board(name: str | None) -> bytes:
    """The wiring.py of the board `name`."""
    if name not in MCUS:
        option = spell.name("board")
        raise ToolError(
            f"{option} must be one of {', '.join(MCUS)}" + f"; not {name!r}" * bool(name)
        )
    return (BOARDS / str(name) / "wiring.py").read_bytes()


def hint(machine: str) -> str:
    """How to name the pins of a board whose firmware calls it `machine`."""
    pins = f"{spell.name('sda')} and {spell.name('scl')}"
    boards = [name for name in MCUS if MCUS[name] == mcu_of(machine)]
    return f"try {spell.option('board', boards[0])}, or give {pins}" if boards else f"give {pins}"


def digest(content: bytes) -> str:
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]


def is_as_written(content: bytes) -> bool:
    """Whether a Choice wrote this wiring.py, and nobody has changed it."""
    body, _, stamp = content.rpartition(_STAMP)
    return stamp.strip() == digest(body).encode()


class Choice:
    """A command's `--board` and pins. Making one refuses all that can be refused with no board."""

    def __init__(self, board: str | None = None, given: Mapping[str, str | None] = {}) -> None:
        self.board = board
        self._given = {
            name: _number(name, text) for name, text in given.items() if text is not None
        }
        self._pins = (_pins_in(of_board(board).decode()) if board else {}) | self._given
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

    def source(self, board: Board, force: bool | None = None) -> bytes:
        """The wiring.py for `board`, if its pins suit that. With no choice made, the board's own.

        `force` is None for a command that has no such option.
        """
        if not self:
            return board.read("/wiring.py") or b""
        machine = board.machine()
        if self.board and not force and MCUS[self.board] != mcu_of(machine):
            advice = hint(machine) + f"; {spell.flag('force')} goes ahead" * (force is not None)
            option = spell.option("board", self.board)
            raise ToolError(f"{option} has the wrong pins for a {machine}: {advice}")
        for name, gpio in self._given.items():
            if reason := refusal(board, gpio):
                raise ToolError(f"{spell.option(name, str(gpio))} will not do: {reason}")
        return _write(self._pins, mcu_of(machine)) if self._given else of_board(self.board)


def _number(name: str, text: str) -> int:
    if found := re.fullmatch(r"(?:gpio|gp|io)?([0-9]{1,4})", text.strip(), re.IGNORECASE):
        return int(found[1])
    raise ToolError(f"{spell.name(name)} must be a GPIO's number; not {text!r}")


def _pins_in(source: str) -> dict[str, int]:
    named = re.findall(r'(\w+)(?:=|": )Pin\((\d+)\)', source)
    named += [(_SUPPLY, gpio) for gpio in re.findall(r"^Pin\((\d+)", source, re.MULTILINE)]
    return {name: int(gpio) for name, gpio in named}


def _bus(sda: int, scl: int, mcu: str) -> str:
    """An ESP32's I2C takes any pins. An RP2's two blocks take turns, with two pins each."""
    if mcu.startswith("ESP32"):
        return "I2C(0, "
    if mcu.startswith("RP") and (sda % 4, scl % 4) in ((0, 1), (2, 3)):
        return f"I2C({sda % 4 // 2}, "
    return "SoftI2C("


def _write(pins: dict[str, int], mcu: str) -> bytes:
    names, setup, chips = ["Pin"], [], {}
    if _SUPPLY in pins:
        setup = [f"Pin({pins[_SUPPLY]}, Pin.OUT, value=1)", "sleep_ms(10)"]
    if "sda" in pins:
        bus = _bus(pins["sda"], pins["scl"], mcu)
        names.append(bus.partition("(")[0])
        setup.append(f"i2c = {bus}sda=Pin({pins['sda']}), scl=Pin({pins['scl']}), freq=400_000)")
        chips = dict.fromkeys(("NCP5623", "CAT3626", "N64L1603"), '"i2c": i2c')
        if _SUPPLY in pins:
            chips = {"NCP5623": '"i2c": i2c, "order": "BGR"'}
    if "cs" in pins:
        chips["NCP5008"] = f'"cs": Pin({pins["cs"]}), "clock": Pin({pins["clock"]})'
    lines = ["from time import sleep_ms"] * (_SUPPLY in pins)
    lines += [f"from machine import {', '.join(sorted(names))}", "", *setup, "chips = {"]
    lines += [f'    "{name}": {{{arguments}}},' for name, arguments in chips.items()]
    body = "\n".join([*lines, "}", ""]).encode()
    return body + _STAMP + f"{digest(body)}\n".encode()
