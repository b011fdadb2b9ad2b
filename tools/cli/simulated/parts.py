"""The chips, which are wired as the program's drivers say, and each appear once it uses them."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, NamedTuple

import onled_sim
from onled_sim import Pin, pwm
from onled_sim.chip import Chip, I2CChip
from rows import Rows

_MODELS: dict[int, Any] = {
    0x38: onled_sim.NCP5623,
    0x39: onled_sim.NCP5623,
    0x66: lambda address, **wiring: onled_sim.CAT3626(**wiring),
} | dict.fromkeys(range(0x68, 0x70), onled_sim.N64L1603)
_USUAL = (0x38, 0x66, 0x68)  # what a scan finds, with any other address that is in use


class _Part(NamedTuple):
    model: Chip
    where: str
    row: Callable[[], str]


class Parts:
    """`changed` is called whenever a chip has taken something."""

    def __init__(self, rows: Rows, changed: Callable[[], None]) -> None:
        self._rows, self._changed = rows, changed
        self._parts: dict[object, _Part] = {}
        self._buses: dict[str, list[I2CChip]] = {}
        self._wirings: dict[int, dict[str, Any]] = {}  # what the last driver of an address was told
        self._pwms: dict[Pin, None] = {}

    def rows(self) -> list[str]:
        parts = list(self._parts.values())
        kinds = [type(part.model) for part in parts]
        rows = [p.row() + f"  {p.where}" * (kinds.count(type(p.model)) > 1) for p in parts]
        self._pwms |= dict.fromkeys(list(pwm.channels))
        for pin in list(self._pwms):
            if pin not in self._parts:
                high = pin.pwm.high() if pin.pwm and pin.pwm.running else pin.value()
                rows.append(self._rows.share(f"PWM {pin.id}", high))
        return rows

    def broken_rules(self) -> list[str]:
        """Those since the last call."""
        rules = []
        for model, where, _ in list(self._parts.values()):
            if seen := list(model.violations):
                model.violations.clear()
                name = f"the {type(model).__name__} {where}"
                rules += [f"a datasheet rule of {name} is broken: {rule}" for rule in seen]
        return rules

    def bus_class(self, base: Any, soft: bool) -> type:
        """A stand-in for `base`. Two of them with one id, or with one SDA, are one bus."""
        parts = self

        class Bus(base):  # type: ignore[misc]
            def __init__(self, *given: Any, **settings: Any) -> None:
                if soft:
                    settings |= dict(zip(("scl", "sda"), given, strict=False), port="soft")
                super().__init__(*given * (not soft), **settings)
                number = given[0] if given else settings.get("id", 0)
                self.name = f"SDA {Pin(settings.get('sda')).id}" if soft else f"I2C {number}"
                self.chips = parts._buses.setdefault(self.name, [])

            def scan(self) -> list[int]:
                return sorted({*_USUAL, *[chip.address for chip in self.chips]})

            def _connect(self, address: int, reading: bool) -> Any:
                if address in _MODELS and (self.name, address) not in parts._parts:
                    self.chips.append(parts._plug_in(self.name, address))
                return super()._connect(address, reading)

        return Bus

    def follow_drivers(self) -> None:
        """Learn each chip's pins and resistor from its driver's arguments."""
        import onled

        for driver in (onled.NCP5623, onled.CAT3626, onled.N64L1603):
            _observe(driver, self._note_wiring, first=True)
        for backlight in (onled.NCP5008, onled.NCP5008Local):
            _observe(backlight, self._add_backlight, first=False)

    def _note_wiring(self, given: dict[str, Any]) -> None:
        wiring = {name: value for name, value in given.items() if name in ("order", "rset")}
        for name in ("enable", "reset"):
            if isinstance(given.get(name), int | Pin):
                wiring[name] = given[name]
        if isinstance(address := given.get("address", 0x66), int):
            self._wirings[address] = wiring

    def _plug_in(self, bus: str, address: int) -> I2CChip:
        wiring = self._wirings.pop(address, {})
        order = str(wiring.pop("order", "RGB")).upper()
        wiring |= {name: Pin(wiring[name]) for name in ("enable", "reset") if name in wiring}
        model: I2CChip = _MODELS[address](address, **wiring)
        row = functools.partial(getattr(self._rows, type(model).__name__.lower()), model)
        if isinstance(model, onled_sim.NCP5623):
            row = functools.partial(row, order)
        self._add((bus, address), _Part(model, f"at {address:#x} on {bus}", row))
        return model

    def _add_backlight(self, given: dict[str, Any]) -> None:
        wires = [given[name] for name in ("cs", "clock") if name in given]
        if not all(isinstance(wire, int | Pin) for wire in wires) or Pin(wires[0]) in self._parts:
            return
        cs, clock = Pin(wires[0]), Pin(wires[1]) if wires[1:] else None
        name = "NCP5009" if type(given["self"]).__name__ == "NCP5009" else "NCP5008"
        model = getattr(onled_sim, name)(cs, clock, rref=given["rref"])

        def row() -> str:
            rows = self._rows
            return rows.ncp5008(model, name) if clock else rows.share(name, model.duty())

        self._add(cs, _Part(model, f"on GPIO {cs.id}", row))

    def _add(self, key: object, part: _Part) -> None:
        self._parts[key] = part
        part.model.watch(self._changed)


def _observe(driver: Any, observer: Callable[[dict[str, Any]], None], first: bool) -> None:
    """Give `observer` the arguments of each new `driver`, before its constructor runs or after."""
    original = driver.__init__

    def __init__(*given: Any, **named: Any) -> None:
        try:
            call = inspect.signature(original).bind(*given, **named)
        except TypeError as error:
            raise TypeError(f"{driver.__name__}: {error}") from None
        call.apply_defaults()
        if first:
            observer(call.arguments)
        original(*given, **named)
        if not first:
            observer(call.arguments)

    driver.__init__ = __init__
