"""The microcontrollers, from their reference manuals, and the compilers."""

import ast
import functools
from pathlib import Path
from typing import NamedTuple

from .. import LIB, PROBES, VENV, unix
from ..onled_cli import library

# A store to an ESP32's GPIO crosses a slower bus through a buffer, so one edge may arrive late and
# the next on time. Stores sent back to back arrive about 50 ns apart; we allow twice that.
_BUFFERED_NS = 100


class Target(NamedTuple):
    name: str  # as in sys.implementation._machine
    arch: str
    top_mhz: int
    registers: tuple[tuple[int, int], ...]  # set and clear, for each bank of 32 pins
    late_ns: int = 0

    def pin(self, number: int) -> str:
        return f"Pin(GPIO{number}, mode=IN)" if self.name[0] == "R" else f"Pin({number})"


def _esp32(base: int) -> tuple[tuple[int, int], ...]:
    return (base + 0x08, base + 0x0C), (base + 0x14, base + 0x18)  # OUT_W1TS and OUT_W1TC; OUT1's


_RP2350 = ((0xD0000018, 0xD0000020), (0xD000001C, 0xD0000024))
TARGETS = (
    Target("RP2040", "armv6m", 300, ((0xD0000014, 0xD0000018),)),
    Target("RP2350", "armv7emsp", 300, _RP2350),
    Target("RP2350-RISCV", "rv32imc", 300, _RP2350),
    Target("ESP32", "xtensawin", 240, _esp32(0x3FF44000), _BUFFERED_NS),
    Target("ESP32-S2", "xtensawin", 240, _esp32(0x3F404000), _BUFFERED_NS),
    Target("ESP32-S3", "xtensawin", 240, _esp32(0x60004000), _BUFFERED_NS),
    Target("ESP32-C3", "rv32imc", 240, _esp32(0x60004000)[:1], _BUFFERED_NS),
    Target("ESP32-C6", "rv32imc", 240, _esp32(0x60091000)[:1], _BUFFERED_NS),
)


def compilers() -> dict[str, Path]:
    """Each mpy-cross by its version, such as "1.25", oldest first. The last is "newest"."""
    assert library.COMPILER, "the proof needs mpy-cross"
    older = sorted((VENV / "compilers").glob("*/mpy_cross/mpy-cross"))
    return {**{file.parts[-3][:4]: file for file in older}, "newest": library.COMPILER}


@functools.cache
def plans(target: Target, cs: int = 14, clock: int = 15) -> dict[int, tuple[int, ...]]:
    """The settings that the driver computes, for each whole MHz up to the target's top clock."""
    arguments = (f"Board with {target.name}", target.pin(cs), target.pin(clock), target.top_mhz)
    printed = unix.output("-c", f"import plans; print(plans.plans{arguments})", path=[LIB, PROBES])
    return {hz // 1_000_000: tuple(plan) for plan, hz in ast.literal_eval(printed)}
