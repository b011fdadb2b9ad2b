"""The user's files: loading them, and telling of their faults."""

import codecs
import importlib.util
import linecache
import os
import re
import sys
import traceback
from pathlib import Path
from types import ModuleType

from .. import ToolError
from .dialect import ONLY_ON_A_BOARD

_BUILT_IN = ("builtins", "gc", "machine", "micropython", "onled", "onled_sim", "os", "sys", "time")


class Program:
    """The file at `path`, with the modules beside it or in a `lib` folder there."""

    def __init__(self, path: str) -> None:
        try:
            content = Path(path).read_bytes()
        except OSError as error:
            reason = "it is a folder" if Path(path).is_dir() else error.strerror
            raise ToolError(f"cannot read {path}: {reason}") from error
        wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = content.decode("utf-16" if wide else "utf-8-sig", errors="replace")
        if "\0" in text:
            raise ToolError(f"{path} is not Python source")
        self._text = re.sub(r"\r\n?", "\n", text)
        self._path = Path(path).absolute()
        self._folders = [self._path.parent, self._path.parent / "lib"]
        self._wiring = ""

    def owns(self, file: str) -> bool:
        """Whether `file` is the program's, and not from a Python that is kept in its folder."""
        if file in (str(self._path), self._wiring):
            return True
        ours = (sys.prefix, sys.base_prefix, *sys.path[len(self._folders) + 1 :])
        folder = str(self._folders[0])
        inside = [path for path in ours if path.startswith(folder) and path != folder]
        return file.startswith(folder) and not file.startswith(tuple(inside))

    def run(self, wiring: Path) -> None:
        """`wiring` is the board's wiring.py, which one of the program's own hides."""
        self._wiring = str(wiring)
        sys.dont_write_bytecode = True
        sys.path[:0] = map(str, [*self._folders, wiring.parent])
        os.chdir(self._folders[0])
        for name in list(sys.modules):  # such as its own `secrets`, where CPython has one too
            if name not in _BUILT_IN and any((f / f"{name}.py").is_file() for f in self._folders):
                del sys.modules[name]
        importlib.invalidate_caches()
        file = str(self._path)
        linecache.cache[file] = len(self._text), None, self._text.splitlines(True), file
        main = sys.modules["__main__"] = ModuleType("__main__")
        main.__file__ = file
        exec(compile(self._text, file, "exec", dont_inherit=True), vars(main))

    def place(self, frames: traceback.StackSummary) -> str:
        """The program's innermost line among `frames`, to begin a message with."""
        theirs = [frame for frame in frames if self.owns(frame.filename)]
        return f"{Path(theirs[-1].filename).name}, line {theirs[-1].lineno}: " if theirs else ""

    def describe(self, error: BaseException) -> str:
        """One line for what the board lacks, and else a traceback of the program's own lines."""
        report = traceback.TracebackException.from_exception(error)
        if lack := _lack(error):
            return f"onled: {self.place(report.stack)}{lack}"
        link: traceback.TracebackException | None = report
        while link:
            link.stack[:] = [frame for frame in link.stack if self.owns(frame.filename)]
            link = link.__cause__ or link.__context__
        return "".join(report.format()).rstrip()


def _lack(error: BaseException) -> str | None:
    if isinstance(error, ModuleNotFoundError):
        if str(error.name) in ONLY_ON_A_BOARD:
            return f"only a real board has the module {error.name}"
        return f"there is no module {error.name}, on the simulated board or beside the program"
    if isinstance(error, ImportError) and error.name in ("machine", "micropython"):
        return f"the simulated board has no {error.name}.{str(error).split(chr(39))[1]}"
    for module in ("machine", "micropython"):
        if isinstance(error, AttributeError) and error.obj is sys.modules[module]:
            return f"the simulated board has no {module}.{error.name}"
    return None
