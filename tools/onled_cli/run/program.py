"""The user's files: running them with a board's modules alone, and telling of their faults.

They have their own `import` and `sys.modules`, so that none can stand in for one of Python's.
"""

import builtins
import importlib.util
import linecache
import posixpath
import sys
import traceback
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any

from onled_sim import cpython_modules, firmware
from onled_sim.cpython_files import Files
from onled_sim.errors import BoardError

from .. import ToolError, encoding, library
from . import dialect

# A board finds these before any file of the same name.
_FIRST = "_thread builtins gc machine math micropython os sys time".split()
_AFTER = ["asyncio", "neopixel", *cpython_modules.SHARED, *library.SINGLES]
_LEFT_IN_GLOBALS = {"esp32": ("gc", "vfs", "bdev"), "rp2": ("machine", "rp2")}  # by stock firmware


class Program:
    """The file at `path`. `wiring` is the source of the board's wiring.py, should it have none."""

    def __init__(self, path: str, wiring: str) -> None:
        encoding.decode(path, encoding.read(Path(path)))
        self._path, self._wiring = Path(path).parent.resolve() / Path(path).name, wiring
        self._modules: dict[str, Any] = {}
        self._loaded: dict[str, set[int]] = {}  # each file's lines that are inside a `try`

    def owns(self, file: str) -> bool:
        """Whether `file` is the program's."""
        return file in self._loaded

    def module(self, name: str) -> Any:
        """That of the program's own files, if it has loaded one."""
        return self._modules.get(name)

    def run(
        self,
        input: Callable[[object], str],
        stdin: Callable[[], object],
        say: Callable[[str], None],
    ) -> None:
        """On the board that is installed. `stdin` gives its `sys.stdin`. `say` takes our notes."""
        self._files, self._say = Files(lambda: self._path.parent, say), say
        boards = cpython_modules.modules["sys"]
        self._sys = cpython_modules.module(
            "sys",
            modules=self._modules,
            path=["", ".frozen", "/lib"],
            argv=[],
            __getattr__=lambda name: stdin() if name == "stdin" else getattr(boards, name),
        )
        self._builtins = cpython_modules.module("builtins", **vars(builtins))
        vars(self._builtins).update(__import__=self._import, open=self._files.open, input=input)
        vars(self._builtins).update(__BoardError__=BoardError)
        self._boards = {"sys": self._sys, "builtins": self._builtins, **self._files.modules}
        main = self._modules["__main__"] = ModuleType("__main__")
        for name in _LEFT_IN_GLOBALS[firmware.port]:
            setattr(main, name, self._load(name) if name in _FIRST else dialect.Unsimulated(name))
        boot = self._path.with_name("boot.py")
        if self._path.name == "main.py" and boot.is_file():
            self._execute(main, str(boot), self._read(boot))
        self._execute(main, str(self._path), self._read(self._path))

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

    def _read(self, path: Path) -> str:
        content = path.read_bytes()
        text = encoding.decode(path.name, content)
        if objection := encoding.objection(path.name, content):
            self._say(objection)
        return text

    def _execute(self, module: ModuleType, file: str, text: str) -> None:
        linecache.cache[file] = len(text), None, text.splitlines(True), file
        name = Path(file)
        on_board = name.relative_to(self._path.parent) if name.is_absolute() else name
        vars(module).update(__file__=on_board.as_posix(), __builtins__=vars(self._builtins))
        code, self._loaded[file] = dialect.translate(text, file)
        exec(code, vars(module))

    def _import(
        self, name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
    ) -> Any:
        if level:
            here = globals["__name__"]
            package = here if "__path__" in globals else here.rpartition(".")[0]
            name = importlib.util.resolve_name("." * level + name, package)
        caller = sys._getframe(1)
        # Inside a `try`, what we lack fails at once, so that the program takes its other way.
        may_wait = caller.f_lineno not in self._loaded.get(caller.f_code.co_filename, ())
        try:
            module = self._load(name)
        except ModuleNotFoundError as error:
            root = name.partition(".")[0]
            if may_wait and error.name == root and dialect.only_on_a_board(root):
                return dialect.Unsimulated(root)
            raise
        for part in fromlist or ():
            if may_wait and dialect.only_on_a_board(path := f"{name.removeprefix('u')}.{part}"):
                module = cpython_modules.module(name, module, **{part: dialect.Unsimulated(path)})
            if self._modules.get(name) and "__path__" in vars(module) and part not in vars(module):
                self._load_file(f"{name}.{part}")
        return module if fromlist else self._load(name.partition(".")[0])

    def _load(self, name: str) -> Any:
        parent, root = name.rpartition(".")[0], name.partition(".")[0]
        if root == "onled":  # it builds on the program's own single files, as on a board
            sys.modules.update({n: self._modules[n] for n in library.SINGLES if self._load_file(n)})
        if root in ("onled", "onled_sim"):
            return importlib.import_module(name)
        if parent:
            self._load(parent)
        if name in self._modules or (name not in _FIRST and self._load_file(name)):
            return self._modules[name]
        if name == "wiring":
            return self._add(ModuleType(name), "wiring.py", self._wiring)
        plain = name.removeprefix("u") if f"u{name[1:]}" in sys.modules else name
        if plain not in _FIRST + _AFTER:
            raise ModuleNotFoundError(f"no module named {name!r}", name=name)
        stand_in = self._boards.get(plain) or cpython_modules.modules.get(plain)
        return stand_in or importlib.import_module(plain)

    def _load_file(self, name: str) -> bool:
        """Says whether there is a file or a folder for it."""
        if name in self._modules:
            return True
        parent, _, last = name.rpartition(".")
        folders = (
            [getattr(self._modules.get(parent), "__path__", None)] if parent else self._sys.path
        )
        for folder in [folder for folder in folders if folder is not None]:
            module, place = ModuleType(name), posixpath.join(folder, last)
            path = self._files.locate(f"{place}.py")
            if self._files.locate(place).is_dir():
                vars(module).update(__path__=place)
                path = self._files.locate(f"{place}/__init__.py")
            elif not path.is_file():
                continue
            elif name in library.SINGLES and path.read_bytes() in library.spellings(name):
                return False  # it is ours
            self._add(module, str(path), self._read(path) if path.is_file() else "")
            if parent:
                setattr(self._modules[parent], last, module)
            return True
        return False

    def _add(self, module: ModuleType, file: str, text: str) -> ModuleType:
        self._modules[module.__name__] = module
        try:
            self._execute(module, file, text)
        except BaseException:
            self._modules.pop(module.__name__, None)
            raise
        return module


def _lack(error: BaseException) -> str | None:
    if isinstance(error, ToolError):
        return str(error)
    if isinstance(error, ModuleNotFoundError):
        if dialect.only_on_a_board(str(error.name)):
            what = error.name if "." in str(error.name) else f"the module {error.name}"
            return f"only a real board has {what}"
        return f"there is no module {error.name}, on the board or beside the program"
    if isinstance(error, ImportError) and error.name in ("machine", "micropython"):
        return f"the simulated board has no {error.name}.{str(error).split(chr(39))[1]}"
    for module in ("machine", "micropython"):
        if isinstance(error, AttributeError) and error.obj is sys.modules[module]:
            return f"the simulated board has no {module}.{error.name}"
    return None
