"""The library's files: which a chip needs, and their compiled forms."""

import functools
import re
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path

from onled_sim import hardware

from . import LIB, ToolError, spell


def _find_compiler() -> Path | None:
    """mpy-cross, if it is installed, runs on this computer, and makes our MPY_VERSION."""
    try:
        import mpy_cross  # it raises SystemExit if it cannot find its program

        about = subprocess.check_output(
            [mpy_cross.mpy_cross, "--version"], stderr=subprocess.STDOUT
        )
    except (ImportError, SystemExit, OSError, subprocess.CalledProcessError):
        return None
    return Path(mpy_cross.mpy_cross) if b"mpy v%d.%d" % MPY_VERSION in about else None


SOURCE = LIB / "onled"
MPY_VERSION = (6, 3)  # what COMPILER makes: MicroPython 1.23 and later load it
COMPILER = _find_compiler()
ARCHITECTURES = {4: "armv6m", 7: "armv7emsp", 10: "xtensawin", 11: "rv32imc"}
CHIPS = {name.lower(): kind.modules for name, kind in hardware.CHIPS.items()}
SINGLES = (*CHIPS, "onled_light")


def version() -> str:
    match = re.search(
        r'^__version__ = "(.+)"', (SOURCE / "__init__.py").read_text("utf-8"), re.MULTILINE
    )
    assert match
    return match[1]


def modules(chips: Iterable[str] = ()) -> list[str]:
    """Every module, as in "_lights/gate", but for those that only chips not in `chips` need."""
    every = sorted(file.relative_to(SOURCE).as_posix()[:-3] for file in SOURCE.rglob("*.py"))
    named = [chip.lower() for chip in chips]
    for name in named:
        if name not in every or name.startswith("_"):
            option = spell.name("chips")
            raise ToolError(f"{option} must be among {', '.join(CHIPS)}; not {name!r}")
    others = [family for family in CHIPS.values() if named and set(family).isdisjoint(named)]
    return [name for name in every if not any(name in family for family in others)]


def compile_file(source: Path, arch: str | None, compiler: Path | None = None) -> bytes:
    """`source` as .mpy, with no line numbers and its module's name for a file name, to save RAM."""
    if not (compiler := compiler or COMPILER):
        raise ToolError("this needs mpy-cross, which is not installed")
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "module.mpy")
        march = [f"-march={arch}"] if arch else []
        inside = source.relative_to(LIB) if source.is_relative_to(LIB) else Path(source.name)
        name = ".".join(inside.with_suffix("").parts).removesuffix(".__init__")
        subprocess.run([compiler, "-O3", *march, "-s", name, "-o", output, source], check=True)
        return output.read_bytes()


@functools.cache
def files(arch: str | None, compiled: bool = True) -> dict[str, bytes]:
    """Each module's file name and content. With no `arch`, the Viper modules stay source."""
    result = {}
    for name in modules():
        source = SOURCE / f"{name}.py"
        if compiled and (arch or not name.endswith("_viper")):
            result[f"{name}.mpy"] = compile_file(source, arch)
        else:
            result[f"{name}.py"] = source.read_bytes()
    return result


def _loads_ours(mpy: int) -> bool:
    return (mpy & 0xFF, mpy >> 8 & 3) == MPY_VERSION


def _architecture(mpy: int) -> str | None:
    return ARCHITECTURES.get(mpy >> 10 & 15)


def files_for(mpy: int) -> tuple[str, dict[str, bytes]]:
    """The files for a board whose sys.implementation._mpy is `mpy`, and what to call them."""
    if not COMPILER:
        kind = "source, because this computer has no mpy-cross that works"
        return kind, files(None, compiled=False)
    if not _loads_ours(mpy):
        return "source", files(None, compiled=False)
    arch = _architecture(mpy)
    return f".mpy for {arch or 'any processor'}", files(arch)


def single_file(name: str) -> bytes:
    return (LIB / f"{name}.py").read_bytes()


@functools.cache
def compiled_single_file(name: str, mpy: int) -> bytes | None:
    """For a board whose sys.implementation._mpy is `mpy`. None if we can make none for it."""
    has_viper = b"@micropython.viper" in single_file(name)
    arch = _architecture(mpy) if has_viper else None
    if not COMPILER or not _loads_ours(mpy) or (has_viper and not arch):
        return None
    return compile_file(LIB / f"{name}.py", arch)
