"""Each chip's wiring diagram. circuits.py has the values that are our choice."""

from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import Any

import schemdraw
import schemdraw.elements

from . import circuits
from .circuits import Circuit, kilohms

Point = tuple[float, float]
parts: Any = schemdraw.elements
_WIDTH = 4  # of the chip, whose left edge is at x = 0 and whose bottom is at y = 0


_LOGIC = f"{circuits.LOGIC_V} V"


def _volts(circuit: Circuit) -> str:
    return "{:g}–{:g} V".format(*circuit.supply_v)


class Sheet:
    def __init__(self) -> None:
        self.drawing: Any = schemdraw.Drawing(canvas="svg", show=False)
        self.drawing.config(fontsize=11, lw=1.3, bgcolor="white", inches_per_unit=0.42, margin=1.2)

    def wire(self, *points: Point) -> None:
        for start, end in pairwise(points):
            self.drawing.add(parts.Line().endpoints(start, end))

    def text(self, at: Point, words: str, align: str = "center", size: int = 11) -> None:
        label = parts.Label().right().at(at)
        self.drawing.add(label.label(words, halign=align, valign="center", fontsize=size, ofst=0))

    def part(self, element: Any, start: Point, end: Point, value: str = "", side: int = 1) -> None:
        """`value` goes above a level part, and right or (`side` -1) left of an upright one."""
        self.drawing.add(element.endpoints(start, end))
        x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        if value and start[1] == end[1]:
            self.text((x, y + 0.6), value)
        elif value:
            self.text((x + 0.45 * side, y), value, "left" if side > 0 else "right")

    def dot(self, *points: Point) -> None:
        for point in points:
            self.drawing.add(parts.Dot().at(point))

    def ground(self, at: Point) -> None:
        self.drawing.add(parts.Ground().right().at(at))

    def supply(self, at: Point, name: str) -> None:
        self.drawing.add(parts.Vdd().right().at(at).label(name))

    def to_ground(self, element: Any, at: Point, value: str, side: int = 1) -> None:
        self.part(element, at, (at[0], at[1] - 1.5), value, side)
        self.ground((at[0], at[1] - 1.5))

    def gpio(self, x: float, y: float, name: str, to: float = 0) -> None:
        self.wire((to, y), (x, y))
        self.drawing.add(parts.Dot(open=True).at((x, y)))
        self.text((x - 0.25, y), name, "right")

    def chip(self, name: str, top: float, left: dict[str, float], right: dict[str, float]) -> None:
        """The pins are given with their heights."""
        self.wire((0, 0), (0, top), (_WIDTH, top), (_WIDTH, 0), (0, 0))
        self.text((_WIDTH / 2, top + 0.4), name, size=14)
        for pin, y in left.items():
            self.text((0.15, y), pin, "left")
        for pin, y in right.items():
            self.text((_WIDTH - 0.15, y), pin, "right")
        self.text((_WIDTH / 2, 0.35), "GND")
        self.ground((_WIDTH / 2, 0))

    def pull_up(self, at: Point, ohms: int) -> None:
        self.dot(at)
        self.part(parts.Resistor(), at, (at[0], at[1] + 1.5), kilohms(ohms), -1)
        self.supply((at[0], at[1] + 1.5), _LOGIC)

    def power(self, y: float, circuit: Circuit, capacitor: str) -> None:
        self.wire((0, y), (-1, y))
        self.supply((-1, y), _volts(circuit))
        self.dot((-1, y))
        self.to_ground(parts.Capacitor(), (-1, y), capacitor, -1)

    def i2c(self, y: float, circuit: Circuit) -> None:
        """SDA is at `y`, and SCL one below."""
        self.gpio(-7, y, "SDA")
        self.gpio(-7, y - 1, "SCL")
        self.wire((-4.5, y - 1), (-4.5, y))
        ohms = kilohms(circuit.pull_ups["SDA"])
        self.part(parts.Resistor(), (-5.5, y), (-5.5, y + 2), f"{ohms}\neach", -1)
        self.part(parts.Resistor(), (-4.5, y), (-4.5, y + 2))
        self.wire((-5.5, y + 2), (-4.5, y + 2))
        self.supply((-5, y + 2), _LOGIC)
        self.dot((-5.5, y), (-4.5, y - 1))

    def flying(self, y: float, value: str) -> None:
        """A pump's capacitor, from the pin at `y` to the one below."""
        self.wire((_WIDTH, y), (5, y))
        self.wire((_WIDTH, y - 1), (5, y - 1))
        self.part(parts.Capacitor(), (5, y), (5, y - 1), value)

    def pumped_leds(self, out: float, cathodes: list[float]) -> None:
        self.wire((_WIDTH, out), (9.5, out))
        self.wire((8, out), (8, cathodes[-1]))
        self.to_ground(parts.Capacitor(), (9.5, out), "1 µF")
        self.dot((8, out), *[(8, y) for y in cathodes[:-1]])
        for y in cathodes:
            self.part(parts.LED(), (8, y), (_WIDTH, y))


def ncp5623(s: Sheet) -> None:
    right = {"C1P": 7.5, "C1N": 6.5, "VOUT": 5.2, "LED1": 3.8, "LED2": 2.4, "LED3": 1.0}
    s.chip("NCP5623", 8.2, {"VBAT": 7.5, "SDA": 4, "SCL": 3, "IREF": 1.7}, right)
    circuit = circuits.NCP5623
    s.power(7.5, circuit, "1 µF")
    s.i2c(4, circuit)
    s.wire((0, 1.7), (-1, 1.7))
    s.to_ground(parts.Resistor(), (-1, 1.7), f"rset: {kilohms(circuit.set_ohms)}, 1%", -1)
    s.flying(7.5, "1 µF typ.")
    s.pumped_leds(5.2, [3.8, 2.4, 1])
    for y, color in zip((3.8, 2.4, 1), circuit.colours, strict=True):
        s.text((7.2, y + 0.3), color)


def cat3626(s: Sheet) -> None:
    leds = {f"LED{'ABC'[n // 2]}{n % 2 + 1}": 7 - 1.2 * n for n in range(6)}
    right = {"C1+": 12.2, "C1−": 11.2, "C2+": 10.2, "C2−": 9.2, "VOUT": 8.2, **leds}
    s.chip("CAT3626", 12.9, {"VIN": 12.2, "SDA": 7, "SCL": 6, "EN": 2.5}, right)
    circuit = circuits.CAT3626
    s.power(12.2, circuit, "1 µF")
    s.i2c(7, circuit)
    s.gpio(-7, 2.5, "enable\n(optional)")
    s.pull_up((-1, 2.5), circuit.pull_ups["EN"])
    s.flying(12.2, "1 µF")
    s.flying(10.2, "1 µF")
    s.pumped_leds(8.2, list(leds.values()))


def n64l1603(s: Sheet) -> None:
    left = {"VCC": 10.3, "SDA": 7, "SCL": 6, "RESET": 3, "A0": 2.1, "A1": 1.5, "A2": 0.9}
    s.chip("N64L1603", 11, left, {"LED0": 8.5, "LED1": 7, "LED15": 3})
    circuit = circuits.N64L1603
    s.power(10.3, circuit, "100 nF typ.")
    s.i2c(7, circuit)
    s.gpio(-7, 3, "reset\n(optional)")
    s.pull_up((-1, 3), circuit.pull_ups["RESET"])
    for y in (2.1, 1.5, 0.9):
        s.wire((0, y), (-1, y))
    s.wire((-1, 2.1), (-1, 0.9))
    s.ground((-1, 0.9))
    s.text((-1.4, 1.5), "all low: 0x68", "right")
    s.dot((-1, 1.5), (-1, 0.9), (10, 8.5), (10, 7))
    s.wire((10, 3), (10, 9.5))
    s.supply((10, 9.5), "VCC")
    for y in (8.5, 7, 3):
        s.part(parts.Resistor(), (10, y), (7.5, y), "R")
        s.part(parts.LED(), (7.5, y), (_WIDTH, y))
    s.text((7, 5.2), "and so on: 16 in all")
    s.text((7.6, 1), "R = (VCC − Vf − 0.7 V) / current,\nand at least (VCC − Vf) / 25 mA")


def ncp5008(s: Sheet) -> None:
    left = {"Vbat": 8.3, "VBIAS": 7.5, "CS": 5, "CLOCK": 4, "LOCAL": 3, "Iref": 1.7}
    s.chip("NCP5008 / NCP5009", 9, left, {"L1": 8.3, "L2": 6.3, "PHOTO": 2.5})
    s.wire((0, 8.3), (-2, 8.3), (-2, 7.5), (0, 7.5))
    circuit = circuits.NCP5008
    s.supply((-2, 8.3), _volts(circuit))
    s.to_ground(parts.Capacitor(), (-2, 7.5), "10 µF, 6.3 V", -1)
    s.gpio(-8, 5, "cs")
    s.pull_up((-6, 5), circuit.pull_ups["CS"])
    s.gpio(-8, 4, "clock", -7.5)
    s.part(parts.Resistor(), (-7.5, 4), (-5, 4))
    s.text((-6.25, 3.4), f"{circuit.clock_ohms} Ω")
    s.wire((-5, 4), (0, 4))
    s.wire((0, 3), (-0.6, 3))
    s.text((-0.8, 3), "open, or to ground\nfor LOCAL mode", "right")
    s.wire((0, 1.7), (-1, 1.7))
    s.to_ground(parts.Resistor(), (-1, 1.7), f"rref: {kilohms(circuit.set_ohms)}", -1)
    s.wire((_WIDTH, 8.3), (5, 8.3))
    s.part(parts.Inductor(), (5, 8.3), (5, 6.3), "22 µH")
    s.wire((_WIDTH, 6.3), (6.5, 6.3))
    s.part(parts.Schottky(), (6.5, 6.3), (9, 6.3), "MBR0520")
    s.wire((9, 6.3), (14.5, 6.3))
    s.to_ground(parts.Capacitor(), (9, 6.3), "2.2 µF, 16 V", -1)
    s.part(parts.Zener(), (11, 4.8), (11, 6.3), f"clamp:\n{circuit.clamp_v:g} V, 1 W")
    s.ground((11, 4.8))
    for y in (6.3, 4.5, 2.7):
        s.part(parts.LED(), (14.5, y), (14.5, y - 1.8))
    s.ground((14.5, 0.9))
    s.text((15.7, 3.6), "three 20 mA\nLEDs: 12 V\nat most", "left")
    s.wire((_WIDTH, 2.5), (4.6, 2.5))
    s.text((4.8, 2.5), "NCP5009: open, or a\nphototransistor to ground.\nNever ground it.", "left")
    s.dot((-2, 8.3), (-2, 7.5), (5, 6.3), (9, 6.3), (11, 6.3))


CHIPS = ncp5623, cat3626, n64l1603, ncp5008


def draw(chip: Callable[[Sheet], None], path: Path) -> None:
    chip(sheet := Sheet())
    sheet.drawing.save(str(path), transparent=False)
