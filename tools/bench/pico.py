"""What is measured on the emulated Pico."""

import contextlib
from collections.abc import Iterator
from contextlib import AbstractContextManager
from pathlib import Path
from typing import NamedTuple

from .. import PROBES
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
from machine import I2C, Pin
data = [I2C(0, sda=Pin(4), scl=Pin(5)), Pin(14), Pin(15), 0, 0, 0]
"""


class Cost(NamedTuple):
    cpu_us: float  # of one call
    wire_us: float  # of all the calls


class Bench:
    def __init__(self, board: Board, wires: Breadboard) -> None:
        self.board = board
        self.wires = wires

    def _restart(self) -> None:
        """A bare soft reset, because any code that we ran would leave its names on the heap."""
        self.board.transport.enter_raw_repl()

    def cost(self, workload: str) -> Cost:
        """`workload` is a call of a function in tools/probes/stopwatch.py."""
        self._restart()
        self.board.run(f"import stopwatch\nrun = stopwatch.{workload}")
        self.wires.bits = 0
        cpu_us = float(self.board.run("print(run())"))
        return Cost(cpu_us, self.wires.bits * BIT_US)

    def footprint(self, program: Program) -> tuple[float, float]:
        """KiB of heap, and ms to start."""
        self._restart()
        printed = self.board.run(
            f"""{_SET_UP}
gc.collect()
data[3] = gc.mem_alloc()
data[4] = compile({program.beginning!r}, "", "exec")
data[5] = time.ticks_us()
exec(data[4])
data[4] = time.ticks_diff(time.ticks_us(), data[5])
exec({program.use!r})
gc.collect()
print(gc.mem_alloc() - data[3], data[4])"""
        )
        heap, us = map(int, printed.split())
        return heap / 1024, us / 1000

    def least_heap(self, program: Program, guess: int) -> int:
        """The whole KiB of free heap, in one piece, in which it starts, and with one less does not.

        A try can take a minute, so we walk there from a `guess`.
        """

        def starts(kib: int) -> bool:
            self._restart()
            return not self.board.run(
                f"""{_SET_UP}
data[4] = compile({program.beginning!r}, "", "exec")
gc.collect()
data[3] = bytearray(gc.mem_free() - {kib * 1024})
try:
    exec(data[4])
except MemoryError:
    data[3] = None
    print(0)"""
            )

        kib = guess
        while not starts(kib):
            kib += 1
        while kib <= guess and kib > 1 and starts(kib - 1):
            kib -= 1
        return kib

    def breath(self, breather: peers.Breather) -> tuple[float, float, float, float]:
        """KiB of heap, ms to start, and an update's us and bytes of garbage."""
        program, update, rest = breather
        kib, ms = self.footprint(program)
        self._restart()
        self.board.run(
            f"{_SET_UP}import stopwatch, {program.imports}\n{program.start}\n"
            f"costs = stopwatch.breathing({update}, {rest})"
        )
        us, garbage = self.board.value("costs")
        return kib, ms, us, garbage

    def garbage(self, expression: str) -> int:
        """Of a function in tools/probes/garbage.py, which may use `drivers`: one of each."""
        self._restart()
        self.board.run("from garbage import *\nimport stopwatch\ndrivers = stopwatch.one_of_each()")
        return int(self.board.value(expression))

    def edges(self) -> list[Edge]:
        """One frame for step 7."""
        self._restart()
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


def single_files(image: Path, compiled: bool = False) -> AbstractContextManager[Bench]:
    """A Pico with the single files and the workloads, and no package."""
    release = library.files("armv6m", compiled).items()
    files = {f"/{name}": content for name, content in release if "/" not in name}
    return _running(image, files, "stopwatch")


def bench(
    image: Path, compiled: bool = True, with_peers: bool = False
) -> AbstractContextManager[Bench]:
    """A Pico with the package and the workloads.

    The peers are left out unless they are wanted, because more files slow every import.
    """
    files = installed(image, compiled) | (peers.files() if with_peers else {})
    return _running(image, files, "plain", "stopwatch", "garbage")
