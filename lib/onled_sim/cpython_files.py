"""A board's file system in CPython, whose root is a folder of this computer."""

import builtins
import errno
import functools
import io
import os
import posixpath
import stat
import sys
from collections import namedtuple
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from . import firmware, patches
from .cpython_guard import BLOCK, KEPT, Guard, GuardedFile
from .cpython_modules import is_a_program, module, modules
from .errors import BoardError

_BLOCKS = 352  # a Pico's
_Uname = namedtuple("_Uname", "sysname nodename release version machine")


def _as_a_board(call: Callable[..., Any]) -> Callable[..., Any]:
    """`call`, whose OSError has a board's form, and names no path of this computer."""

    def wrapped(*given: Any, **named: Any) -> Any:
        try:
            return call(*given, **named)
        except OSError as error:
            raise BoardError(error.errno) from None

    return wrapped


class Files:
    """`root` gives the folder that is `/`. `say` is given any line for the user."""

    def __init__(self, root: Callable[[], Path], say: Callable[[str], None]) -> None:
        self._root: Callable[[], Path] = lambda: root().resolve()
        self._folder = "/"
        self._guards = functools.cache(lambda root: Guard(root, say))
        self.open = _as_a_board(self._open)
        self.modules = {"os": self._os(), "io": module("io", io, open=self.open, FileIO=self.open)}

    @property
    def _guard(self) -> Guard:
        return self._guards(self._root())

    def locate(self, path: str) -> Path:
        """Where the board's `path` is on this computer."""
        names = self._absolute(path).split("/")
        if KEPT in map(str.lower, names):
            raise BoardError(errno.ENOENT)
        return self._root().joinpath(*names)

    def _os(self) -> Any:
        at, about = self.locate, modules["sys"].implementation
        version = "{}.{}.{}".format(*about.version)
        name = _Uname(firmware.port, firmware.port, version, f"v{version}", about._machine)  # noqa: SLF001
        calls: dict[str, Callable[..., Any]] = {
            "chdir": self._chdir,
            "getcwd": lambda: self._folder,
            "ilistdir": self._ilistdir,
            "listdir": self._listdir,
            "mkdir": lambda path: self._guard.create(at(path), os.mkdir),
            "remove": lambda path: self._guard.destroy(at(path), os.remove),
            "rename": self._rename,
            "rmdir": lambda path: self._guard.destroy(at(path), os.rmdir),
            "stat": self._stat,
            "statvfs": lambda path: (BLOCK, BLOCK, _BLOCKS, _BLOCKS, _BLOCKS, 0, 0, 0, 0, 255),
            "sync": lambda: None,
            "uname": lambda: name,
            "urandom": os.urandom,
        }
        calls["unlink"] = calls["remove"]
        return module("os", sep="/", **{key: _as_a_board(call) for key, call in calls.items()})

    def _open(self, path: str, mode: str = "r", *_: object, **__: object) -> Any:
        """A board's text files are UTF-8, with their line ends left alone."""
        place, plain = self.locate(path), mode.replace("t", "").replace("b", "")
        file: Any
        if plain == "r":
            file = place.open("rb")
        else:
            self._guard.allow(place)
            if "x" in mode or not ("r" in mode or place.exists()):
                self._guard.create(place, lambda new: new.touch(exist_ok=False))
            elif "w" in mode:
                self._guard.destroy(place, lambda old: old.write_bytes(b""))
            else:
                self._guard.keep(place)
            file = GuardedFile(place, plain.replace("x", "w"), self._guard.grow)
        if "b" in mode:
            return file
        return io.TextIOWrapper(file, "utf-8", newline="", write_through=True)

    def _absolute(self, path: str) -> str:
        return posixpath.normpath(posixpath.join(self._folder, path))

    def _chdir(self, path: str) -> None:
        self._listdir(path)  # raises unless it is a folder
        self._folder = self._absolute(path)

    def _rename(self, old: str, new: str) -> None:
        source = self._guard.allow(self.locate(old))
        source.stat()  # raises if there is nothing to rename
        if source != self.locate(new):
            self._guard.destroy(self.locate(new), source.replace)

    def _stat(self, path: str) -> tuple[int, ...]:
        found = os.stat(self.locate(path))
        return (stat.S_IFMT(found.st_mode), 0, 0, 0, 0, 0, *map(int, tuple(found)[6:]))

    def _listdir(self, path: str = "") -> list[str]:
        return sorted(name for name in os.listdir(self.locate(path)) if name.lower() != KEPT)

    def _ilistdir(self, path: str = "") -> Iterator[tuple[str, int, int, int]]:
        found = {name: self._stat(posixpath.join(path, name)) for name in self._listdir(path)}
        return ((name, facts[0], 0, facts[6]) for name, facts in found.items())


def install() -> None:
    """For a new board. If it is named, the `/` of a program's files is the working folder."""
    files = Files(Path.cwd, lambda note: print(f"onled: {note}", file=sys.stderr))
    modules.update(files.modules, uos=files.modules["os"], uio=files.modules["io"])

    def guarded(*given: Any, **named: Any) -> Any:
        is_theirs = firmware.mcu and is_a_program(sys._getframe(1).f_globals)  # noqa: SLF001
        return (files.open if is_theirs else io.open)(*given, **named)

    patches.replace(vars(builtins), open=guarded)
