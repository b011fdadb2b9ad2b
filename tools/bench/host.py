"""What can be measured with no firmware: the Unix port's heap, and the instruction emulators."""

import platform
import tempfile
from pathlib import Path

from .. import PROBES, unix
from ..breadboard import Edge
from ..onled_cli import library
from ..proof import targets, timing, xtensa
from ..proof.memory import Call


def _run(code: str) -> int:
    """The number that `code` prints, with the library as .mpy."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "onled").mkdir()
        for name, content in library.files(
            "x64" if platform.machine() == "x86_64" else None
        ).items():
            Path(folder, name).write_bytes(content)
        # A module's path is on the heap too, so import by one that is the same on every host.
        start = f"import gc, os, sys, quiet\nos.chdir({folder!r})\nsys.path.insert(0, '')\n"
        return int(unix.output("-c", start + code, path=[PROBES]))


def heap_kept(*names: str, pulse: bool = False) -> int:
    """In the Unix port, whose 64-bit objects are about twice the size of a board's."""
    work = f"kept = [quiet.make(name) for name in {names}]"
    if pulse:
        work += "; import onled; light = onled.Light(kept[0]); light.pulse()"
    start = "gc.collect(); before = gc.mem_alloc()"
    return _run(f"{start}; exec({work!r}); gc.collect(); print(gc.mem_alloc() - before)")


def frame(target: targets.Target, mhz: int) -> list[timing.Store]:
    """Step 7, at the fewest cycles that the processor could need."""
    return timing.run(target, [Call(targets.plans(target)[mhz], 7, mhz * 10**6)])[0]


def frame_ratio(target: targets.Target, mhz: int) -> float | None:
    """CS low over the shortest legal frame, or None if we cannot run this processor's code."""
    if target.arch == "xtensawin" and not xtensa.QEMU:
        return None
    stores = frame(target, mhz)
    return (stores[-1].ns - stores[0].ns) / timing.SHORTEST_FRAME_NS


def edges() -> list[Edge]:
    """Step 7 on an RP2040 at 125 MHz."""
    rp2040 = targets.TARGETS[0]
    return [
        (ns, "CS" if mask == 1 << 14 else "CLOCK", int(address == rp2040.registers[0][0]))
        for ns, address, mask in frame(rp2040, 125)
    ]
