"""The board's file system, whose root is the program's folder."""

import os
import posixpath
import stat
from collections.abc import Iterator
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from onled_sim import firmware
from onled_sim.cpython_modules import module, modules

_BLOCK, _BLOCKS = 4096, 352  # a Pico's


class Files:
    def __init__(self, root: Path) -> None:
        self._root, self._folder = root, "/"

    def locate(self, path: str) -> Path:
        """Where the board's `path` is on this computer."""
        return self._root.joinpath(*self._absolute(path).split("/"))

    def open(self, path: str, mode: str = "r", *_: object, **__: object) -> Any:
        """A board's text files are UTF-8, with their line ends left alone."""
        text: dict[str, Any] = {} if "b" in mode else {"encoding": "utf-8", "newline": ""}
        return open(self.locate(path), mode, **text)

    def os(self) -> Any:
        """A board's `os`."""
        at, about = self.locate, modules["sys"].implementation
        version = "{}.{}.{}".format(*about.version)
        name = SimpleNamespace(sysname=firmware.port, nodename=firmware.port, release=version)
        name.version, name.machine = f"v{version}", about._machine
        return module(
            "os",
            chdir=self._chdir,
            getcwd=lambda: self._folder,
            ilistdir=self._ilistdir,
            listdir=lambda path="": sorted(os.listdir(at(path))),
            mkdir=lambda path: os.mkdir(at(path)),
            remove=lambda path: os.remove(at(path)),
            unlink=lambda path: os.remove(at(path)),
            rename=lambda old, new: os.replace(at(old), at(new)),
            rmdir=lambda path: os.rmdir(at(path)),
            stat=self._stat,
            statvfs=lambda path: (_BLOCK, _BLOCK, _BLOCKS, _BLOCKS, _BLOCKS, 0, 0, 0, 0, 255),
            sync=lambda: None,
            sep="/",
            uname=lambda: name,
            urandom=os.urandom,
        )

    def _absolute(self, path: str) -> str:
        return posixpath.normpath(posixpath.join(self._folder, path))

    def _chdir(self, path: str) -> None:
        os.listdir(self.locate(path))  # raises unless it is a folder
        self._folder = self._absolute(path)

    def _stat(self, path: str) -> tuple[int, ...]:
        found = os.stat(self.locate(path))
        return (stat.S_IFMT(found.st_mode), 0, 0, 0, 0, 0, *map(int, tuple(found)[6:]))

    def _ilistdir(self, path: str = "") -> Iterator[tuple[str, int, int, int]]:
        for name in sorted(os.listdir(self.locate(path))):
            found = self._stat(posixpath.join(path, name))
            yield name, found[0], 0, found[6]
