"""`python -m tests_host.command.simulated_check MODEL`: `onled check` of one model."""

import builtins
import sys
from types import SimpleNamespace

import onled_sim
from onled_sim import Pin
from tests_host.command import contrary
from tests_host.command.witness import PROMPT, Witness
from tools.onled_cli import check, main
from tools.onled_cli.wiring import Choice

check.provide = lambda board: None  # there are no files on this board to compare


class Board:
    """As much of a Pico at its REPL as the check uses."""

    def __init__(self):
        self.names = {"sys": sys}
        self.restart = self.interrupt = int
        self.read = lambda path: None
        self.machine = lambda: "Simulated Pico with RP2040"

    def run(self, code, seconds=0):
        exec(code, self.names)

    def value(self, expression, seconds=0):
        # The simulator has no Viper, and its Pin fallback stands for the quick frames.
        return expression.endswith(".fast") or eval(expression, self.names)


def ask(prompt):
    answer = witness.answer(*PROMPT.search(prompt).groups())
    print(prompt + answer)
    return answer


onled_sim.clock.freeze()
kind = getattr(contrary, sys.argv[1], None) or getattr(onled_sim, sys.argv[1])
cs, clock, enable = Pin(14), Pin(15), Pin(7)
enable.drive(1)
wires = SimpleNamespace(rgb=onled_sim.NCP5623(), pairs=onled_sim.CAT3626())
wires.dimmers, wires.backlight = [onled_sim.N64L1603()], onled_sim.NCP5008(Pin(), Pin())
if issubclass(kind, onled_sim.NCP5008):
    wires.backlight, wires.bus = kind(cs, clock), []
elif issubclass(kind, onled_sim.CAT3626):
    wires.bus = [kind(enable=enable)]
    wires.pairs = wires.bus[0]
elif issubclass(kind, onled_sim.N64L1603):
    wires.dimmers = wires.bus = [kind()]
else:
    wires.bus = [kind()]
    wires.rgb = wires.bus[0]
onled_sim.install(*wires.bus, board="pico")
sys.implementation._machine = "no microcontroller"

witness = Witness(wires, {"wired to EN": "7"}, pairs="white " * 6)
most = [0, 0, 0]


def look(*_):
    """After each byte, and between them, because a ramp moves by itself."""
    now = wires.rgb.milliamps() + wires.pairs.milliamps(), wires.dimmers[0].duty()
    most[:] = map(max, most, [*map(max, now), wires.backlight.step])


onled_sim.Timer(period=50, callback=look)
for chip in (*wires.bus, wires.backlight):
    chip.watch(look)
builtins.input = ask
pins = {"sda": "4", "scl": "5"} if wires.bus else {"cs": "14", "clock": "15"}
try:
    main.run(lambda: check.check(Board(), Choice(None, pins)))
finally:
    print("most:", *most, "left lit:", witness.lit())
