"""A change to a board's files. Applying it loses nothing, and a second run mends a broken one."""

import contextlib
import errno
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from mpremote.transport import TransportError

from onled_sim.cpython_guard import KEPT, keep_copy

from . import ToolError
from .board import Board

PART = "/onled.part"  # a file that is being written
# A package's __init__.py while its files are changing, so that half of it never passes for all.
MARK = b'raise ImportError("the install of onled was cut off: run it again")\n'


class Full(ToolError):
    pass


@dataclass
class Plan:
    precious: dict[str, bytes] = field(default_factory=dict)  # to copy to this computer first
    marks: list[str] = field(default_factory=list)  # the files that are a MARK meanwhile
    removals: list[str] = field(default_factory=list)  # files, and the folders that they empty
    writes: dict[str, bytes] = field(default_factory=dict)  # in order
    less: str = ""  # a way to need less room

    def apply(self, board: Board) -> None:
        removals = sorted({*self.removals} - {*self.marks}, reverse=True)
        if board.transport.fs_exists(PART):  # from a run that was cut off
            board.transport.fs_rmfile(PART)
        try:
            self._check_room(board, removals)
            self._keep()
            for path in self.marks:
                with contextlib.suppress(Full):  # then the old files must first make room
                    _put(board, path, MARK)
            self._remove(board, removals)
            for path in set(self.marks) - set(self.removals):
                _put(board, path, MARK)
            for count, (path, content) in enumerate(self.writes.items(), 1):
                print(f"[{count:2}/{len(self.writes)}] {path}", flush=True)
                _put(board, path, content)
            for path in set(self.marks) - {*self.removals, *self.writes}:
                board.transport.fs_rmfile(path)
        except Full as full:
            advice = "Delete some files" + (self.less and f", or {self.less}")
            raise ToolError(f"the board's file system is full: {full}. {advice}") from full

    def _check_room(self, board: Board, removals: list[str]) -> None:
        block, _, _, free = board.value("os.statvfs('/')[:4]")
        sizes = map(len, self.writes.values()), board.value(f"[os.stat(p)[6] for p in {removals}]")
        needed, gained = [sum(-(-size // block) for size in each) * block // 1024 for each in sizes]
        room = max(free, 0) * block // 1024 + gained  # a full littlefs can report less than nothing
        if needed > room:
            raise Full(f"about {needed} KiB are needed, and {room} free")

    def _keep(self) -> None:
        for path, content in self.precious.items():
            try:
                print(f"keeping the board's {path} as {keep_copy(Path.cwd(), path[1:], content)}")
            except (OSError, ValueError) as error:
                text = f"cannot copy the board's {path} to {KEPT}, so nothing was changed: {error}"
                raise ToolError(text) from error

    def _remove(self, board: Board, removals: list[str]) -> None:
        """A mark goes in one step with the folders, or what is left would pass for a package."""
        folders = list(filter(board.transport.fs_isdir, removals))
        for path in removals:
            if path not in self.writes:
                print("removing", path)
            if path not in folders:
                board.transport.fs_rmfile(path)
        marks = board.survey([path for path in self.marks if path in self.removals])
        steps = [f"os.remove({p!r})" for p in marks] + [f"os.rmdir({p!r})" for p in folders]
        board.run("\n".join(["import os", *steps]))


def _put(board: Board, path: str, content: bytes) -> None:
    """The file gets its name last, in one step with its folders, so that none is left empty."""
    folders = [str(folder) for folder in reversed(PurePosixPath(path).parents[:-1])]
    making = "".join(f"os.mkdir({f!r})\n" for f in folders if not board.transport.fs_exists(f))
    try:
        board.write(PART, content)
        board.run(f"import os\n{making}os.rename({PART!r}, {path!r})")
    except (OSError, TransportError, ToolError) as error:
        # A board gives this one by its number alone, which mpremote does not always read.
        if getattr(error, "errno", None) != errno.ENOSPC and "OSError: 28" not in str(error):
            raise
        with contextlib.suppress(OSError):
            board.transport.fs_rmfile(PART)
        raise Full(f"{path} did not fit") from error
