"""What is measured on the emulated Pico."""

import contextlib
from collections.abc import Iterator
from contextlib import AbstractContextManager
from pathlib import Path
from typing import NamedTuple

from .. import LIB, PROBES
from ..breadboard import Breadboard, Edge, installed
from ..emulator import Pico
from ..onled_cli import library
from ..onled_cli.board import Board, connect
from . import peers
from .programs import Program

BIT_US = 2.5  # at 400 kHz

# The firmware knows every name here already, so the measurement adds none to the heap.
_SET_UP = """
import gc, time
from machine import I2C, Pin, Timer
data = [I2C(0, sda=Pin(4), scl=Pin(5)), Pin(14), Pin(15), Timer(-1), 0, 0, 0]
"""


class Cost(NamedTuple):
    cpu_us: float  # of one call
    wire_us: float  # of all the calls


class Bench:
    def __init__(self, board: Board, wires: Breadboard) -> None:
        self.board = board
        self.wires = wires

    def cost(self, workload: str) -> Cost:
        """`workload` is a call of a function in tools/probes/stopwatch.py."""
        self.board.restart()
        self.board.run(f"import stopwatch\nrun = stopwatch.{workload}")
        self.wires.bits = 0
        cpu_us = float(self.board.run("print(run())"))
        return Cost(cpu_us, self.wires.bits * BIT_US)

    def footprint(self, program: Program) -> tuple[float, float]:
        """KiB of heap, and ms to start."""
        self.board.restart()
        start = f"import {program.imports}\n{program.start}"
        printed = self.board.run(
            f"""{_SET_UP}
gc.collect()
data[4] = gc.mem_alloc()
data[5] = compile({start!r}, "", "exec")
data[6] = time.ticks_us()
exec(data[5])
data[5] = time.ticks_diff(time.ticks_us(), data[6])
exec({program.use!r})
data[3].deinit()
gc.collect()
print(gc.mem_alloc() - data[4], data[5])"""
        )
        heap, us = map(int, printed.split())
        return heap / 1024, us / 1000

    def breath(self, breather: peers.Breather) -> tuple[float, float, float, float]:
        """KiB of heap, ms to start, and an update's us and bytes of garbage."""
        program, update, rest = breather
        kib, ms = self.footprint(program)
        self.board.restart()
        self.board.run(
            f"{_SET_UP}import stopwatch, {program.imports}\n{program.start}\n"
            f"costs = stopwatch.breathing({update}, {rest})"
        )
        us, garbage = self.board.value("costs")
        return kib, ms, us, garbage

    def garbage(self, expression: str) -> int:
        """Of a function in tools/probes/garbage.py, which may use `drivers`: one of each."""
        self.board.restart()
        self.board.run("from garbage import *\nimport stopwatch\ndrivers = stopwatch.one_of_each()")
        return int(self.board.value(expression))

    def edges(self) -> list[Edge]:
        """One frame for step 7."""
        self.board.restart()
        self.board.run(f"{_SET_UP}import onled\nbacklight = onled.NCP5008(data[1], data[2])")
        self.wires.edges.clear()
        self.board.run("backlight.step(7)")
        return list(self.wires.edges)


@contextlib.contextmanager
def _running(image: Path, files: dict[str, bytes], *tools: str) -> Iterator[Bench]:
    """A Pico with a model of each chip, of which eight are dimmers."""
    for name in tools:
        files[f"/{name}.mpy"] = library.compile_file(PROBES / f"{name}.py", None)
    pico = Pico(image, files)
    wires = Breadboard(pico, dimmers=8)
    with pico, connect(pico.port) as board:
        yield Bench(board, wires)


def single_files(image: Path) -> AbstractContextManager[Bench]:
    """A Pico with the four single files as source and the workloads, and no package."""
    files = {f"/{name}.py": (LIB / f"{name}.py").read_bytes() for name in library.CHIPS}
    return _running(image, files, "stopwatch")


def bench(
    image: Path, compiled: bool = True, with_peers: bool = False
) -> AbstractContextManager[Bench]:
    """A Pico with the package and the workloads.

    The peers are left out unless they are wanted, because more files slow every import.
    """
    files = installed(image, compiled) | (peers.files() if with_peers else {})
    return _running(image, files, "plain", "stopwatch", "garbage")
