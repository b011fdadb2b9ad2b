"""Runs Xtensa code in qemu-user, from a tiny ELF file, and reads its log."""

import re
import shutil
import struct
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from . import memory
from .memory import Call, Executed

QEMU = shutil.which("qemu-xtensa")
MISSING = "qemu-xtensa is not on PATH (Debian's qemu-user has it)"

_STUB = bytes.fromhex("364100 1df0")  # entry a1, 32; retw.n
_EXIT = bytes.fromhex("22a076 62a000 005000")  # movi a2, 118; movi a6, 0; syscall
_CALLX8_A8 = bytes.fromhex("e00800")
_LITERALS = 5  # for each call: the routine's address, then its four C arguments
# qemu gives an Xtensa program too few addresses to hold the GPIO pages where they belong. Each has
# a stand-in for the run, and the trace names the real one again.
_STAND_IN = {page: 0x20000000 + 2 * n * memory.PAGE for n, page in enumerate(memory.GPIO_PAGES)}
_REAL = {stand_in: page for page, stand_in in _STAND_IN.items()}
_STORE = re.compile(r"^0x(\w+):\s+s32i(?:\.n)?\s+a(\d+), a(\d+), (\w+)", re.MULTILINE)


def _moved(word: int, pages: dict[int, int]) -> int:
    page = word & -memory.PAGE
    return word - page + pages.get(page, page)


def _caller(count: int) -> tuple[bytes, int]:
    """Code for memory.CALLER that makes `count` calls and exits, and its entry point."""
    code = bytearray()
    for index in range(count):
        values = (memory.CODE, memory.FUNCTION, memory.ARGUMENTS, 0, memory.arguments(index))
        code += struct.pack("<5I", *values)
    entry = memory.CALLER + len(code)
    for index in range(count):
        for n, register in enumerate((8, 10, 11, 12, 13)):
            words_back = index * _LITERALS + n - (len(code) + 3) // 4
            code += struct.pack("<Bh", register << 4 | 1, words_back)  # l32r
        code += _CALLX8_A8
    return bytes(code + _EXIT), entry


def _elf(code: bytes, calls: Sequence[Call]) -> bytes:
    image = memory.image(code, _STUB, False, calls)
    caller, entry = _caller(len(calls))
    at = memory.CALLER - memory.BASE
    image[at : at + len(caller)] = caller
    segments = [(memory.BASE, len(image), len(image))]
    segments += [(page, 0, memory.PAGE) for page in _REAL]
    executable, xtensa, loadable, rwx = 2, 94, 1, 7
    header = b"\x7fELF\x01\x01\x01".ljust(16, b"\0")
    header += struct.pack(
        "<2H5I6H", executable, xtensa, 1, entry, 52, 0, 0, 52, 32, len(segments), 0, 0, 0
    )
    for address, stored, size in segments:
        header += struct.pack(
            "<8I", loadable, memory.PAGE, address, address, stored, size, rwx, memory.PAGE
        )
    return header.ljust(memory.PAGE, b"\0") + image


def _log(program: Path, items: str, ranges: str) -> str:
    assert QEMU is not None
    usage = subprocess.run([QEMU, "-h"], capture_output=True, text=True, check=False).stdout
    stepping = "-one-insn-per-tb" if "-one-insn" in usage else "-singlestep"  # renamed in 8.1
    log = program.with_suffix(".log")
    options = ["-cpu", "dc233c", stepping, "-d", f"{items},nochain", "-dfilter", ranges, "-D", log]
    subprocess.run([QEMU, *map(str, options), program], check=True, timeout=120)
    return log.read_text()


def run(code: bytes, calls: Sequence[Call]) -> list[list[Executed]]:
    """The instructions that each call executes. Their sizes are not recorded."""
    calls = [
        call._replace(plan=tuple(_moved(word, _STAND_IN) for word in call.plan)) for call in calls
    ]
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "routine")
        program.write_bytes(_elf(code, calls))
        program.chmod(0o755)
        log = _log(program, "in_asm,exec", f"{memory.CODE:#x}+{len(code):#x}")
        stores = {
            int(pc, 16): (int(source), int(base), int(offset, 0))
            for pc, source, base, offset in _STORE.findall(log)
            if base != "1"  # a1 is the stack pointer
        }
        # Register dumps are large, so a second run takes them at the stores alone.
        dumps = _log(program, "cpu", ",".join(f"{pc:#x}+1" for pc in stores)).split("PC=")[1:]
    banks = filter(None, [re.findall(r"\bA\d\d=(\w+)", dump) for dump in dumps])  # a0 to a15

    traces: list[list[Executed]] = []
    for text in re.findall(r"^Trace .*\[\w+/(\w+)/", log, re.MULTILINE):
        pc, store = int(text, 16), None
        if pc == memory.CODE:
            traces.append([])
        if pc in stores:
            registers = [int(value, 16) for value in next(banks)]
            source, base, offset = stores[pc]
            address = registers[base] + offset
            if address & -memory.PAGE in _REAL:
                store = (_moved(address, _REAL), registers[source])
        traces[-1].append(Executed(pc, 0, store is not None, store))
    return traces
