"""`onled install`: the library alone, into a board's /lib."""

import contextlib
import errno
from collections.abc import Iterator, Sequence

from mpremote.transport import TransportError

from . import ToolError, library, spell
from .board import Board, connect

FOLDER = "/lib/onled"
_HIDING_FOLDER = "/onled"  # the root comes before /lib on a board's import path
_CODE = (".py", ".mpy")
_SUBFOLDERS = ("_lights",)
_OLDER_MODULES = (
    "_background _chip_blink _chip_scene _driver _effect _errors _light_start _n64_roles _n64_start"
    " _once _ramp _registers _render _render_viper _scene _script _sharing _slices _stager _track"
)


@contextlib.contextmanager
def room_for(board: Board, path: str, what: str, contents: Sequence[bytes]) -> Iterator[None]:
    """If making `path` fills the board, remove that, and say how much `what` needs."""
    try:
        yield
    except (OSError, TransportError) as error:
        # A board gives this one by its number alone, which mpremote does not always read.
        if getattr(error, "errno", None) != errno.ENOSPC and "OSError: 28" not in str(error):
            raise
        with contextlib.suppress(OSError):
            board.transport.fs_rmfile(path)
        block, _, _, free = board.value("os.statvfs('/')[:4]")
        needed = sum(-(-len(content) // block) for content in contents)
        raise ToolError(
            f"the board's file system is full: {what} needs about {needed * block // 1024} KiB, and"
            f" {free * block // 1024} are free. Delete some files, or install less with"
            f" {spell.command('install')} and {spell.option('chips', 'ncp5623')} for your chips"
        ) from error


def install(board: Board, chips: Sequence[str] = ()) -> None:
    """Copy what differs, then remove what would hide it. Running it again mends a broken run."""
    kind, release = library.files_for(board.value("getattr(sys.implementation, '_mpy', 0)"))
    needed = library.modules(chips)
    wanted = [name for name in release if name.split(".")[0] in needed]
    hiding = _hiding_files(board)
    frozen = board.frozen_version()

    print(f"Installing onled {library.version()} as {kind}")
    for folder in ("/lib", FOLDER, *[f"{FOLDER}/{name}" for name in _SUBFOLDERS]):
        if not board.transport.fs_exists(folder):
            with room_for(board, folder, "onled", [release[name] for name in wanted]):
                board.transport.fs_mkdir(folder)
    present = files_in(board, FOLDER)
    current = [
        name
        for name in present
        if name in release and board.holds(f"{FOLDER}/{name}", release[name])
    ]
    for count, name in enumerate(wanted, 1):
        print(f"[{count:2}/{len(wanted)}] {name}{', unchanged' * (name in current)}", flush=True)
        if name not in current:
            rest = [release[name] for name in wanted[count - 1 :] if name not in current]
            with room_for(board, f"{FOLDER}/{name}", "the rest of onled", rest):
                board.write(f"{FOLDER}/{name}", release[name])

    # Other chips' modules may stay only if they are from this release.
    old = [
        f"{FOLDER}/{name}"
        for name in present
        if name.endswith(_CODE) and name not in wanted + current
    ]
    for path in old + hiding:
        print("removing", path)
        board.transport.fs_rmfile(path)
    for folder in (*[f"{_HIDING_FOLDER}/{name}" for name in _SUBFOLDERS], _HIDING_FOLDER):
        if board.transport.fs_isdir(folder):
            board.transport.fs_rmdir(folder)
    board.run("import onled")
    if frozen:
        print(f"warning: the firmware has onled {frozen} frozen in, which hides this one")


def provide(board: Board) -> None:
    """Install the library, unless the firmware has this very release frozen in."""
    if board.frozen_version() == library.version() and not _hiding_files(board):
        print(f"The firmware has onled {library.version()} frozen in.")
    else:
        install(board)


def is_complete(board: Board) -> bool:
    """Whether the board has this release, with every chip. This loads them all."""
    try:
        board.run("import onled\nfor name in onled.__all__: getattr(onled, name)")
    except ToolError:
        return False
    return bool(board.value("onled.__version__") == library.version())


def files_in(board: Board, folder: str) -> list[str]:
    """What a copy of the library holds, by its path from `folder`."""
    names = [name for name in board.listdir(folder) if name not in _SUBFOLDERS]
    return names + [
        f"{sub}/{name}" for sub in _SUBFOLDERS for name in board.listdir(f"{folder}/{sub}")
    ]


def _hiding_files(board: Board) -> list[str]:
    """An older onled in the root. Anything else there of that name is the user's, and stops us."""
    names = files_in(board, _HIDING_FOLDER)
    foreign = [f"/{name}" for name in board.listdir("/") if name in ("onled.py", "onled.mpy")]
    ours = library.modules() + _OLDER_MODULES.split()
    for name in names:
        if not (name.endswith(_CODE) and name.split(".")[0] in ours):
            foreign.append(f"{_HIDING_FOLDER}/{name}")
    if foreign:
        raise ToolError(
            f"{foreign[0]} on the board is not ours and would hide the library: move it"
        )
    return [f"{_HIDING_FOLDER}/{name}" for name in names]


def main(port: str | None, chips: str | None) -> None:
    names = (chips or "").replace(",", " ").split()
    library.modules(names)  # a bad name should not cost the board its running program
    with connect(port) as board:
        install(board, names)
