"""What is wired to the board. Each chip appears once the program uses it, as its driver says.

We learn of drivers and lights by watching the program call them, and change neither.
"""

import contextlib
import functools
from collections.abc import Callable, Sequence
from types import FrameType
from typing import Any, NamedTuple

import onled_sim
from onled_sim import Pin, hardware, pins, pwm
from onled_sim.chip import Chip

from . import rows
from .rows import Row

Place = tuple[str, int]  # a bus and an address


class _Part(NamedTuple):
    model: Chip
    where: str
    row: Callable[[], Row]


class Parts:
    """`changed` is called whenever a chip has taken something."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self._changed = changed
        self._parts: dict[object, _Part] = {}
        self._told: dict[int, tuple[object, dict[str, Any]]] = {}  # an address's latest driver
        self._models: dict[int, tuple[object, Any]] = {}  # each driver and its chip, by its id
        self._flushed: dict[int, bytes] = {}  # what a driver of the program's own last showed
        self._colours: dict[tuple[tuple[int, int], ...], list[object]] = {}  # with their drivers
        self._pwms: dict[Pin, None] = {}
        self.wires: set[Pin] = set()  # the pins that go to a chip
        self.buttons: list[tuple[onled_sim.N64L1603, int]] = []  # the outputs that are now GPIOs
        self._watched = {
            "NCP5623.__init__": self._note_driver,
            "CAT3626.__init__": self._note_driver,
            "N64L1603.__init__": self._note_driver,
            "NCP5008.__init__": self._add_backlight,
            "NCP5008Local.__init__": self._add_backlight,
            "N64L1603.pin": self._add_button,
            "Light.__init__": self._add_colour,
        }

    def observe(self, frame: FrameType) -> None:
        """A function is being called. If its arguments are bad, it will say so itself."""
        if watcher := self._watched.get(frame.f_code.co_qualname):
            with contextlib.suppress(
                ArithmeticError, AttributeError, LookupError, TypeError, ValueError
            ):
                watcher(dict(frame.f_locals))
        elif frame.f_code.co_name == "_flush" and frame.f_code.co_argcount == 3:
            driver, levels = [frame.f_locals[name] for name in frame.f_code.co_varnames[:2]]
            if isinstance(levels, bytearray):
                self._flushed[id(driver)] = bytes(levels)

    def chips(self, bus: str, address: int | None) -> list[Any]:
        """As Host.chips. A scan finds one of each chip, and any other that is in use."""
        if address is not None and hardware.chip_at(address):
            driver, wiring = self._told.pop(address, (None, {}))
            if (bus, address) not in self._parts:
                self._plug_in((bus, address), wiring)
            if driver is not None:
                self._models[id(driver)] = driver, self._parts[bus, address].model
        found = {
            key[1]: part.model
            for key, part in list(self._parts.items())
            if isinstance(key, tuple) and key[0] == bus
        }
        if address is None:
            usual = [
                getattr(onled_sim, n)() for n, kind in hardware.CHIPS.items() if kind.addresses
            ]
            found = {chip.address: chip for chip in usual} | found
        return list(found.values())

    def dimmer(self, address: int) -> onled_sim.N64L1603 | None:
        """The N64L1603 at `address`, if the program has used one."""
        models = [part.model for part in list(self._parts.values())]
        found = [m for m in models if isinstance(m, onled_sim.N64L1603) and m.address == address]
        return found[0] if found else None

    def rows(self) -> list[Row]:
        parts = list(self._parts.values())
        kinds = [type(part.model) for part in parts]
        labels = [part.where if kinds.count(type(part.model)) > 1 else "" for part in parts]
        shown = [part.row()._replace(label=text) for part, text in zip(parts, labels, strict=True)]
        self._pwms |= dict.fromkeys(list(pwm.channels))
        for pin in [pin for pin in list(pins.numbered.values()) if pin not in self.wires]:
            if pin.pixels is not None:
                shown.append(rows.strip(f"Strip {pin.id}", pin.pixels))
            elif pin in self._pwms:
                channel = pin.pwm  # read once, as the program may be ending it
                high = channel.high() if channel and channel.running else pin.value()
                shown.append(rows.share(f"PWM {pin.id}", high))
            elif pin.mode == Pin.OUT:
                shown.append(rows.share(f"GPIO {pin.id}", pin.value()))
        for n, channels in enumerate(list(self._colours), 1):
            shown.append(rows.mixed(f"Light {n}", [self._glow(*channel) for channel in channels]))
        return shown

    def broken_rules(self) -> list[str]:
        """Those since the last call."""
        rules = []
        for model, where, _ in list(self._parts.values()):
            if seen := list(model.violations):
                model.violations.clear()
                name = f"the {type(model).__name__} {where}"
                rules += [f"a datasheet rule of {name} is broken: {rule}" for rule in seen]
        return rules

    def _note_driver(self, given: dict[str, Any]) -> None:
        if any(driver is given["self"] for driver, _ in self._told.values()):
            return  # the package's class has come to the file's
        wiring: dict[str, Any] = {name: given[name] for name in ("order", "rset") if name in given}
        wiring |= {
            name: Pin(given[name]) for name in ("enable", "reset") if _is_pin(given.get(name))
        }
        self.wires |= {wire for wire in wiring.values() if isinstance(wire, Pin)}
        address = given.get("address", hardware.CHIPS["CAT3626"].addresses[0])
        self._told[address] = given["self"], wiring

    def _plug_in(self, place: Place, wiring: dict[str, Any]) -> None:
        bus, address = place
        name, order = str(hardware.chip_at(address)), str(wiring.pop("order", "RGB")).upper()
        if len(hardware.CHIPS[name].addresses) > 1:
            wiring["address"] = address
        model = getattr(onled_sim, name)(**wiring)
        shown = (model, order) if name == "NCP5623" else (model,)
        row = functools.partial(getattr(rows, name.lower()), *shown)
        self._add(place, _Part(model, f"at {address:#x} on {bus}", row))

    def _add_backlight(self, given: dict[str, Any]) -> None:
        wires = [given[name] for name in ("cs", "clock") if name in given]
        if not all(map(_is_pin, wires)) or Pin(wires[0]) in self._parts:
            return
        cs, *clock = map(Pin, wires)
        name = "NCP5009" if type(given["self"]).__name__ == "NCP5009" else "NCP5008"
        model = getattr(onled_sim, name)(cs, *clock, rref=given.get("rref") or 30_000)
        self.wires |= {cs, *clock}

        def row() -> Row:
            return rows.ncp5008(model, name) if clock else rows.share(name, model.duty())

        self._add(cs, _Part(model, f"on GPIO {cs.id}", row))

    def _add(self, key: object, part: _Part) -> None:
        self._parts[key] = part
        part.model.watch(self._changed)

    def _add_button(self, given: dict[str, Any]) -> None:
        button = self._models[id(given["self"])][1], range(16)[given["i"]]
        if given["value"] != 0 and button not in self.buttons:
            self.buttons.append(button)

    def _add_colour(self, given: dict[str, Any]) -> None:
        """An NCP5623's or a CAT3626's row mixes its colours already."""
        driver = given["driver"]
        channels: Sequence[int] = given["channels"] or range(len(driver))
        if given["mono"] is False or (given["mono"] is None and len(channels) == 3):
            locate = getattr(driver, "locate", lambda i: (driver, range(len(driver))[i]))
            wires = [locate(i) for i in channels[:3]]
            seen = all(id(m) in self._models or hasattr(m, "_flush") for m, _ in wires)
            if seen and len(wires) == 3 and not any(hasattr(m, "color") for m, _ in wires):
                self._colours[tuple((id(m), i) for m, i in wires)] = [m for m, _ in wires]

    def _glow(self, driver: int, channel: int) -> float:
        if driver in self._models and hasattr(model := self._models[driver][1], "periods_ms"):
            return rows.seen(model)[channel]
        levels = self._flushed.get(driver, b"")
        return levels[channel] / 255 if channel < len(levels) else 0


def _is_pin(wire: object) -> bool:
    return isinstance(wire, int | Pin)
