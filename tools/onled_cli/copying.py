"""Puts files on a board whose flash may be full."""

import contextlib
import errno
from collections.abc import Iterable, Iterator

from mpremote.transport import TransportError

from . import ToolError
from .board import Board


class Full(ToolError):
    """`advice` is a way to need less, if there is one."""

    def __init__(self, detail: str, advice: str = "") -> None:
        super().__init__(f"the board's file system is full: {detail}. Delete some files{advice}")
        self.detail = detail


def check_room(board: Board, sizes: Iterable[int], freed: Iterable[int] = ()) -> None:
    """Raise unless files of `sizes` fit, once files of the sizes `freed` are gone."""
    block, _, _, free = board.value("os.statvfs('/')[:4]")
    needed, gained = [sum(-(-size // block) for size in each) for each in (sizes, freed)]
    room = max(free, 0) + gained  # a full littlefs can report less than nothing
    if needed > room:
        raise Full(
            f"about {needed * block // 1024} KiB are needed, and {room * block // 1024} free"
        )


@contextlib.contextmanager
def advising(advice: str) -> Iterator[None]:
    """If the board is full, say that `advice` would need less."""
    try:
        yield
    except Full as full:
        raise Full(full.detail, advice and f", or {advice}") from full


@contextlib.contextmanager
def _making(board: Board, path: str, name: str) -> Iterator[None]:
    """If making `path` fills the board, remove that, and say that `name` did not fit."""
    try:
        yield
    except (OSError, TransportError, ToolError) as error:
        # A board gives this one by its number alone, which mpremote does not always read.
        if getattr(error, "errno", None) != errno.ENOSPC and "OSError: 28" not in str(error):
            raise
        with contextlib.suppress(OSError):
            board.transport.fs_rmfile(path)
        raise Full(f"{name} did not fit") from error


def write(board: Board, path: str, content: bytes) -> None:
    with _making(board, path, path):
        board.write(path, content)


def put(board: Board, path: str, content: bytes, folders: Iterable[str] = ()) -> None:
    """A file of which half would do harm, so it gets its name last.

    The `folders` that it needs are made in that same step, so that none is left empty.
    """
    making = "".join(f"os.mkdir({f!r})\n" for f in folders if not board.transport.fs_exists(f))
    with _making(board, "/onled.part", path):
        board.write("/onled.part", content)
        board.run(f"import os\n{making}os.rename('/onled.part', {path!r})")
