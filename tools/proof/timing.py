"""Turns executed instructions into edges, as early as they could come, and checks them."""

import functools
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from .. import LIB
from ..onled_cli import library
from . import arm_riscv, mpy, xtensa
from .memory import Call, Executed
from .targets import Target, plans

ROUTINE = LIB / "onled" / "_pulse_viper.py"
PHASE_NS = 100
LEAD_NS = 250  # also the least time for which CS is low
SHORTEST_FRAME_NS = LEAD_NS + 13 * PHASE_NS  # of step 7


class Store(NamedTuple):
    ns: float
    address: int
    value: int


def _fewest_cycles(arch: str, instruction: Executed, following: Executed) -> float:
    if arch == "armv6m":
        # Cortex-M0+: two for a taken branch or a memory access, but one for the GPIO port.
        jumped = following.pc != instruction.pc + instruction.size
        return 2 if jumped or (instruction.memory and not instruction.store) else 1
    # A Cortex-M33 can issue some pairs together: assume that it always does. The others never do.
    return 0.5 if arch == "armv7emsp" else 1


@functools.cache
def _code(source: Path, arch: str, compiler: Path) -> bytes:
    return mpy.viper_functions(library.compile_file(source, arch, compiler))[0]


def run(
    target: Target, calls: Sequence[Call], compiler: Path | None = None, source: Path = ROUTINE
) -> list[list[Store]]:
    """Each call's stores to GPIO registers."""
    code = _code(source, target.arch, compiler)
    is_xtensa = target.arch == "xtensawin"
    traces = xtensa.run(code, calls) if is_xtensa else arm_riscv.run(target.arch, code, calls)
    frames: list[list[Store]] = []
    for call, trace in zip(calls, traces, strict=True):
        cycles = 0.0
        frames.append([])
        for instruction, following in pairwise(trace):
            cycles += _fewest_cycles(target.arch, instruction, following)
            if instruction.store:
                frames[-1].append(Store(cycles * 1e9 / call.hz, *instruction.store))
    return frames


def expected(target: Target, cs: int, clock: int, pulses: int) -> list[tuple[int, int]]:
    """A frame's addresses and masks. CLOCK idles high."""

    def edge(pin: int, level: int) -> tuple[int, int]:
        return target.registers[pin // 32][1 - level], 1 << pin % 32

    return [edge(cs, 0), *[edge(clock, 0), edge(clock, 1)] * pulses, edge(cs, 1)]


def broken_rules(frame: Sequence[Store], late_ns: float) -> Iterator[str]:
    """`frame` is in the expected order. Any of its edges may come `late_ns` late."""
    times = [store.ns for store in frame]
    # The third store is the first rising edge, or CS rising is the second.
    if (lead := round(times[:3][-1] - times[0] - late_ns, 6)) < LEAD_NS:
        yield f"{lead:.0f} ns after CS falls"
    for earlier, later in pairwise(times[1:]):
        if (phase := round(later - earlier - late_ns, 6)) < PHASE_NS:
            yield f"a phase of {phase:.0f} ns"


def check(target: Target, compiler: Path | None = None, source: Path = ROUTINE) -> list[str]:
    """What is wrong with any step at any clock. Each padding runs at the top clock that uses it."""
    fastest = {plan[2:]: (plan, mhz) for mhz, plan in sorted(plans(target).items())}
    calls = [Call(plan, step, mhz * 10**6) for plan, mhz in fastest.values() for step in range(8)]
    faults = []
    for call, frame in zip(calls, run(target, calls, compiler, source), strict=True):
        where = f"step {call.pulses} at {call.hz // 10**6} MHz"
        if [store[1:] for store in frame] != expected(target, 14, 15, call.pulses):
            faults.append(f"{where}: wrong stores")
        else:
            faults += [f"{where}: {rule}" for rule in broken_rules(frame, target.late_ns)]
    return faults
