"""The library's modules: which ones a name needs, and their compiled forms.

A module is named by its path in lib/, with no suffix, such as "ncp5623" or "onled/chain".
"""

import ast
import functools
import re
import subprocess
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from onled_sim import hardware

from . import LIB, ToolError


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


MPY_VERSION = (6, 3)  # what COMPILER makes: MicroPython 1.23 and later load it
COMPILER = _find_compiler()
ARCHITECTURES = {4: "armv6m", 7: "armv7emsp", 10: "xtensawin", 11: "rv32imc"}
CHIPS = {name.lower(): kind.classes for name, kind in hardware.CHIPS.items()}
SINGLES = (*CHIPS, "onled_light")
PACKAGE = sorted(f"onled/{file.stem}" for file in (LIB / "onled").glob("*.py"))
MODULES = (*SINGLES, *PACKAGE)
INIT = "onled/__init__"
NAMES = (*SINGLES, "onled")  # that a program imports


def source(module: str) -> bytes:
    return (LIB / f"{module}.py").read_bytes()


def spellings(module: str) -> list[bytes]:
    """Its source, with either kind of line end."""
    return [end.join([*source(module).splitlines(), b""]) for end in (b"\n", b"\r\n")]


def release_of(content: bytes) -> str | None:
    """That of a source file of ours. Up to 0.6.0, a single file gave it in its docstring."""
    found = re.search(rb'(?:__version__ = "|From onled )(\d+(?:\.\d+)+)', content)
    return found[1].decode() if found else None


def version() -> str:
    return str(release_of(source(INIT)))


def imports(node: ast.AST) -> Iterator[ast.Import | ast.ImportFrom]:
    """Each below `node` that a board could run."""
    if isinstance(node, ast.Import | ast.ImportFrom):
        yield node
    is_for_types = isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING")
    for child in getattr(node, "orelse", []) if is_for_types else ast.iter_child_nodes(node):
        yield from imports(child)


def home_of(name: str) -> str:
    """The module that `onled.name` would load."""
    for node in ast.walk(ast.parse(source(INIT))):
        if isinstance(node, ast.ImportFrom) and node.module and node.names[0].name == name:
            return f"onled/{node.module}"
    return f"onled/{name}"


def needed(modules: Iterable[str]) -> list[str]:
    """`modules`, and all of ours that they can load."""
    found = list(modules)
    for module in found:
        for node in imports(ast.parse(source(module))):
            names = [alias.name for alias in node.names]
            if isinstance(node, ast.ImportFrom):
                inside = [f"onled/{name}" for name in ([node.module] if node.module else names)]
                names = [INIT, *inside] if node.level else [str(node.module)]
            found += [name for name in names if name in MODULES and name not in found]
    return [module for module in MODULES if module in found]


def for_chips(chips: Iterable[str]) -> list[str]:
    """All but what only the other chips need."""
    others = [name for chip in CHIPS if chip not in chips for name in CHIPS[chip]]
    ours = [module for module in PACKAGE if module[6] != "_" and module[6:] not in others]
    return needed([*chips, *ours])


def compile_file(source: Path, arch: str | None, compiler: Path | None = None) -> bytes:
    """`source` as .mpy, with no line numbers and its module's name for a file name, to save RAM."""
    if not (compiler := compiler or COMPILER):
        raise ToolError("this needs mpy-cross, which is not installed")
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "module.mpy")
        march = [f"-march={arch}"] if arch else []
        inside = source.relative_to(LIB) if source.is_relative_to(LIB) else Path(source.name)
        name = ".".join(inside.with_suffix("").parts).removesuffix(".__init__")
        command = [str(compiler), "-O3", *march, "-s", name, "-o", str(output), str(source)]
        if fault := subprocess.run(command, capture_output=True, errors="replace").stderr:
            line = "".join(re.findall(r", line \d+", fault)[:1])
            raise ToolError(f"{source.name}{line}: {fault.splitlines()[-1]}. Nothing was changed")
        return output.read_bytes()


def compile_for(mpy: int, name: str, content: bytes) -> bytes:
    """A user's source, for a board whose sys.implementation._mpy is `mpy`."""
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, Path(name).stem + ".py")).write_bytes(content)
        return compile_file(file, architecture(mpy) or ("armv7emdp" if has_viper(mpy) else None))


@functools.cache
def files(arch: str | None, compiled: bool = True) -> dict[str, bytes]:
    """Each module's path in a board's /lib, and its content. With no `arch`, Viper stays source."""
    result = {}
    for module in MODULES:
        has_viper = b"@micropython.viper" in source(module)
        if compiled and (arch or not has_viper):
            result[f"{module}.mpy"] = compile_file(
                LIB / f"{module}.py", arch if has_viper else None
            )
        else:
            result[f"{module}.py"] = source(module)
    return result


def files_for(mpy: int) -> dict[str, bytes]:
    return files(architecture(mpy), can_compile(mpy))


def has_viper(mpy: int) -> bool:
    return not mpy or bool(mpy >> 10 & 15)


def can_compile(mpy: int) -> bool:
    return bool(COMPILER) and (mpy & 0xFF, mpy >> 8 & 3) == MPY_VERSION


def architecture(mpy: int) -> str | None:
    return ARCHITECTURES.get(mpy >> 10 & 15)
