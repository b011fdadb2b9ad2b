"""Keeps a program from destroying the computer's files by accident. It is no sandbox."""

import errno
import io
import itertools
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from .errors import BoardError

KEPT = ".onled-kept"
BLOCK = 4096  # the least that a file or a folder counts for
_UNTOUCHABLE = {".git", ".hg", ".svn", ".venv", KEPT}
_ROOM = 16 * 2**20


def keep_copy(root: Path, name: str | Path, content: bytes) -> Path:
    """Save `content` under `root`, as `name` in the first numbered folder of KEPT that fits."""
    if Path(name).anchor or ".." in Path(name).parts:
        raise ValueError("its name would lead out of that folder")
    (root / KEPT).mkdir(exist_ok=True)
    for number in itertools.count(1):
        copy = root / KEPT / str(number) / name
        if not any(map(os.path.isfile, copy.parents)) and not os.path.lexists(copy):
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)
            break
        if copy.is_file() and copy.read_bytes() == content:
            break
    return copy


class Guard:
    """Over the folder `root`, whose path has no link in it. `say` is given a line for the user."""

    def __init__(self, root: Path, say: Callable[[str], None]) -> None:
        self._root, self._say = root, say
        self._safe: set[int] = set()  # the files that are this run's or have a copy, by inode
        self._added: dict[int, int] = {}  # the bytes that this run has added to each

    def allow(self, path: Path) -> Path:
        """Raise unless the program may change `path`."""
        inside = path != self._root and path.is_relative_to(self._root)
        names = {name.lower() for name in path.parts[len(self._root.parts) :]}
        if not inside or names & _UNTOUCHABLE or Path(os.path.realpath(path)) != path:
            raise BoardError(errno.EACCES)
        return path

    def create(self, path: Path, make: Callable[[Path], object]) -> None:
        """Have `make` make the new file or folder `path`."""
        self._need(BLOCK)
        make(self.allow(path))
        self._safe.add(inode := path.stat().st_ino)
        self._added[inode] = 0

    def destroy(self, path: Path, action: Callable[[Path], object]) -> None:
        """Have `action` remove, replace or empty whatever is at `path`."""
        self.keep(path)
        inode = path.stat().st_ino if path.exists() else 0
        action(path)
        self._added.pop(inode, None)

    def keep(self, path: Path) -> None:
        """Copy a file that was there at the start."""
        if not self.allow(path).is_file() or path.stat().st_ino in self._safe:
            return
        keep_copy(self._root, path.relative_to(self._root), path.read_bytes())
        self._safe.add(path.stat().st_ino)
        self._say(f"the program has changed or removed files of yours: {KEPT} has the old ones")

    def grow(self, inode: int, count: int) -> None:
        """Raise unless there is room for `count` more bytes in that file."""
        before = self._added.get(inode, 0)
        self._need(max(before + count, BLOCK) - (max(before, BLOCK) if inode in self._added else 0))
        self._added[inode] = before + count

    def _need(self, count: int) -> None:
        if sum(max(size, BLOCK) for size in list(self._added.values())) + count > _ROOM:
            raise BoardError(errno.ENOSPC)


class GuardedFile(io.FileIO):
    """A file that is open for writing. `grow` is asked for the room that each write takes."""

    def __init__(self, path: Path, mode: str, grow: Callable[[int, int], None]) -> None:
        super().__init__(path, mode)
        self._grow = grow

    def write(self, data: Any) -> int:
        data = data.encode() if isinstance(data, str) else bytes(memoryview(data))
        found = os.fstat(self.fileno())
        start = found.st_size if "a" in self.mode else self.tell()
        self._grow(found.st_ino, max(start + len(data) - found.st_size, 0))
        return super().write(data)

    def truncate(self, size: int | None = None) -> int:
        raise AttributeError("a board's files have no truncate")
