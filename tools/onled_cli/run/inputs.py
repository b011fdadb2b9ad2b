"""Buttons and knobs: `--input`, and a key for each input that the program has made."""

import contextlib
import math
import re
import string
from collections.abc import Sequence
from typing import NamedTuple, Self

from onled_sim import Pin, clock, hardware, pins

from .. import ToolError, spell
from .parts import Parts
from .rows import Row

Wire = int | tuple[int, int]  # a GPIO, or an N64L1603's address and output

_PRESS_SECONDS = 0.2  # a terminal does not tell when a key is let go
_YEAR = 365 * 86_400  # in seconds: the latest that an input may come
_TURN = 0.125  # of a knob, for each press
_FORM = re.compile(r"(?:(?:gpio|gp|io)?(\d{1,4})|(0x[0-9a-f]{2}):(\d\d?))=([^@]+)(?:@(.+))?")


class Input(NamedTuple):
    wire: Wire
    value: float
    seconds: float  # since the start

    @classmethod
    def read(cls, text: str) -> Self:
        if found := _FORM.fullmatch(text.lower().replace(" ", "")):
            gpio, address, output, value, seconds = found.groups()
            wire = int(gpio) if gpio else (int(address, 16), int(output))
            known = gpio or (hardware.chip_at(int(address, 16)) == "N64L1603" and int(output) < 16)
            with contextlib.suppress(ValueError):
                if known and 0 <= float(value) <= 1 and 0 <= float(seconds or 0) <= _YEAR:
                    return cls(wire, float(value), float(seconds or 0))
        raise ToolError(
            f"{spell.name('input')} must be PIN=VALUE@SECONDS, with a VALUE from 0 to 1, within a"
            f" year, such as 13=0@1.5, 26=0.25 or 0x68:15=0; not {text!r}"
        )


def _name(wire: Wire) -> str:
    return f"GPIO {wire}" if isinstance(wire, int) else "{:#x}:{}".format(*wire)


class Inputs:
    """An alarm of the board's clock, which makes each of the `given` changes in its time."""

    def __init__(self, parts: Parts, given: Sequence[Input]) -> None:
        for change in given:
            try:
                if isinstance(change.wire, int):
                    Pin(change.wire)
            except ValueError as error:
                option = spell.option("input", str(change.wire))
                raise ToolError(f"{option} will not do for this board: {error}") from None
        self._parts, self._given = parts, given
        self._began_us = self.due_us = clock.now_us()
        self._to_come = sorted(given, key=lambda change: change.seconds)
        self._outputs: dict[tuple[int, int], float] = {}  # of chips, which may not be there yet
        self._keys: dict[str, Wire] = {}
        clock.alarms.append(self)
        self.fire()

    def fire(self) -> None:
        while self._to_come and self._to_come[0].seconds <= self._now():
            self._set(*self._to_come.pop(0)[:2])
        seconds = self._to_come[0].seconds if self._to_come else self._now() + 86_400
        self.due_us = self._began_us + math.ceil(seconds * 1e6) + 1

    def may_change(self) -> bool:
        """Whether a change is still to come, from `--input` or from a key."""
        return bool(self._to_come or self._keys)

    def hold_outputs(self) -> None:
        """Pull the N64L1603s' outputs as they were last set, also of a chip that is new."""
        for (address, output), value in list(self._outputs.items()):
            if chip := self._parts.dimmer(address):
                chip.inputs = chip.inputs & ~(1 << output) | (value >= 0.5) << output

    def made(self) -> list[Wire]:
        """The inputs that the program has."""
        ours = [pin for pin in list(pins.numbered.values()) if pin not in self._parts.wires]
        gpios: list[Wire] = [pin.id for pin in ours if pin.read_as and isinstance(pin.id, int)]
        return gpios + [(chip.address, output) for chip, output in self._parts.buttons]

    def give_keys(self, available: bool) -> None:
        """To any new inputs, or take them all back."""
        wires = list(dict.fromkeys([*self._keys.values(), *self.made()])) if available else []
        self._keys = dict(zip(string.ascii_lowercase, wires, strict=False))

    def press(self, key: str) -> None:
        """A button is pressed, or with Shift left the other way. A knob goes up, or down."""
        if (wire := self._keys.get(key.lower())) is None:
            return
        now, value = self._now(), self._get(wire)
        if self._is_knob(wire):
            self._set(wire, min(max(value + (_TURN if key.islower() else -_TURN), 0), 1))
            return
        held = [
            change for change in self._to_come if change.wire == wire and change not in self._given
        ]
        if held:  # a key that is kept down repeats
            self._to_come.remove(held[0])
            value = held[0].value
        self._set(wire, 1 - value)
        if key.islower():
            self._to_come.append(Input(wire, value, now + _PRESS_SECONDS))
            self._to_come.sort(key=lambda change: change.seconds)
            self.fire()

    def rows(self) -> list[Row]:
        shown = []
        for key, wire in self._keys.items():
            if self._is_knob(wire):
                text = f"{self._get(wire):4.0%}  key {key} up, {key.upper()} down"
            else:
                text = f"{self._get(wire):4.0f}  key {key} presses, {key.upper()} holds"
            shown.append(Row(_name(wire), [], text))
        return shown

    def unused(self) -> list[str]:
        """A line for each `--input` that can have done nothing, or not what was meant."""
        lines: dict[Wire, str] = {}
        for wire, value, _ in self._given:
            if isinstance(wire, int) and wire not in self.made() and Pin(wire).mode != Pin.IN:
                lines[wire] = f"the program has not made {_name(wire)} an input"
            elif 0 < value < 1 and not self._is_knob(wire):
                lines[wire] = f"{_name(wire)} is no ADC, so it took {value:g} for {value >= 0.5:d}"
        return list(lines.values())

    def _now(self) -> float:
        return (clock.now_us() - self._began_us) / 1e6

    def _is_knob(self, wire: Wire) -> bool:
        return isinstance(wire, int) and Pin(wire).read_as == "analog"

    def _get(self, wire: Wire) -> float:
        if not isinstance(wire, int):
            return self._outputs.get(wire, 1)
        return Pin(wire).analog if self._is_knob(wire) else Pin(wire).value()

    def _set(self, wire: Wire, value: float) -> None:
        if isinstance(wire, int):
            Pin(wire).analog = value
            Pin(wire).drive(int(value >= 0.5))
        else:
            self._outputs[wire] = value
            self.hold_outputs()
