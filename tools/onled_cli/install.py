"""`onled install`: the package into a board's /lib, or single files into its root."""

import contextlib
import errno
from collections.abc import Iterable, Iterator, Sequence

from mpremote.transport import TransportError

from . import LIB, ToolError, library, spell
from .board import Board, connect

FOLDER = "/lib/onled"
_HIDING_FOLDER = "/onled"  # the root comes before /lib on a board's import path
_SUBFOLDERS = ("_lights",)
_OLDER_MODULES = (
    "_background _chip_blink _chip_scene _driver _effect _errors _light_start _n64_rates _n64_start"
    " _once _ramp _registers _render _render_viper _scene _script _sharing _slices _stager _track"
)
# The package's __init__.py while its files are changing, so that half of it never passes for all.
_UNFINISHED = b'raise ImportError("the install of onled was cut off: run it again")\n'


def _is_ours(name: str) -> bool:
    """Whether one of our releases had a file of that name in its package."""
    module, _, suffix = name.rpartition(".")
    return suffix in ("py", "mpy") and module in library.modules() + _OLDER_MODULES.split()


def _check_room(board: Board, sizes: Iterable[int], freed: Iterable[int] = ()) -> None:
    """Raise unless files of `sizes` fit, once files of the sizes `freed` are gone."""
    block, _, _, free = board.value("os.statvfs('/')[:4]")
    needed, gained = [sum(-(-size // block) for size in each) for each in (sizes, freed)]
    room = max(free, 0) + gained  # a full littlefs can report less than nothing
    if needed > room:
        raise _full(
            f"about {needed * block // 1024} KiB are needed, and {room * block // 1024} free"
        )


def _full(detail: str) -> ToolError:
    return ToolError(
        f"the board's file system is full: {detail}. Delete some files, or install less with"
        f" {spell.command('install')} and {spell.option('chips', 'ncp5623')} for your chips"
    )


@contextlib.contextmanager
def _making(board: Board, path: str) -> Iterator[None]:
    """If making `path` fills the board, remove that, and say so."""
    try:
        yield
    except (OSError, TransportError) as error:
        # A board gives this one by its number alone, which mpremote does not always read.
        if getattr(error, "errno", None) != errno.ENOSPC and "OSError: 28" not in str(error):
            raise
        with contextlib.suppress(OSError):
            board.transport.fs_rmfile(path)
        raise _full(f"{path} did not fit") from error


def _write(board: Board, path: str, content: bytes) -> None:
    with _making(board, path):
        board.write(path, content)


def put(board: Board, name: str, content: bytes) -> None:
    """A file into the root. Half of one would pass for the user's own, so it gets its name last."""
    _write(board, "/onled.part", content)
    board.run(f"import os\nos.rename('/onled.part', '/{name}')")


def _release_for(board: Board) -> tuple[str, dict[str, bytes]]:
    return library.files_for(board.value("getattr(sys.implementation, '_mpy', 0)"))


def install(board: Board, chips: Sequence[str] = ()) -> None:
    """Remove our files that differ, and copy what is missing. Run again, it mends a broken run."""
    (kind, release), needed = _release_for(board), library.modules(chips)
    hiding, frozen = _hiding_files(board), board.frozen_version()
    present = list(filter(_is_ours, files_in(board, FOLDER)))
    # Other chips' modules may stay only if they are from this release.
    current = [n for n in present if n in release and board.holds(f"{FOLDER}/{n}", release[n])]
    old = [f"{FOLDER}/{name}" for name in present if name not in current] + hiding
    new = {n: release[n] for n in release if n.split(".")[0] in needed and n not in current}
    if old or new:
        freed = board.value(f"[os.stat(path)[6] for path in {old}]")
        _check_room(board, map(len, new.values()), freed)
        print(f"Installing onled {library.version()} as {kind}")
        init = next(name for name in release if name.startswith("__init__"))
        _replace(board, old, new, init, release[init])
    else:
        print(f"The board has onled {library.version()} already, as {kind}.")
    for folder in (*[f"{_HIDING_FOLDER}/{name}" for name in _SUBFOLDERS], _HIDING_FOLDER):
        if board.transport.fs_isdir(folder):
            board.transport.fs_rmdir(folder)
    board.run("import onled")
    if frozen:
        print(f"warning: the firmware has onled {frozen} frozen in, which hides this one")


def _replace(board: Board, old: list[str], new: dict[str, bytes], init: str, text: bytes) -> None:
    """The `__init__`, which holds the version, goes first and comes back last."""
    for path in sorted(old, key=lambda path: "/onled/__init__." not in path):
        if path.removeprefix(f"{FOLDER}/") not in new:
            print("removing", path)
        board.transport.fs_rmfile(path)
    for folder in ("/lib", FOLDER, *[f"{FOLDER}/{name}" for name in _SUBFOLDERS]):
        if not board.transport.fs_exists(folder):
            with _making(board, folder):
                board.transport.fs_mkdir(folder)
    files = [(name, content) for name, content in new.items() if name != init] + [(init, text)]
    _write(board, f"{FOLDER}/__init__.py", _UNFINISHED)
    for count, (name, content) in enumerate(files, 1):
        print(f"[{count:2}/{len(files)}] {name}", flush=True)
        _write(board, f"{FOLDER}/{name}", content)
    if init != "__init__.py":
        board.transport.fs_rmfile(f"{FOLDER}/__init__.py")


def provide(board: Board) -> None:
    """Install the library, unless the firmware has this very release frozen in."""
    if board.frozen_version() == library.version() and not _hiding_files(board):
        print(f"The firmware has onled {library.version()} frozen in.")
    else:
        install(board)


def mixture(board: Board) -> str | None:
    """What is wrong, if the board's onled may not be all of one release. Import it first."""
    version, folder = board.value("(onled.__version__, onled.__path__)")
    if version != library.version():
        return f"it is not {library.version()}, and if an upgrade was cut off, it is a mix of both"
    if not folder.startswith("/"):  # it is frozen
        return None
    present, known = files_in(board, folder), library.files(None, False) | _release_for(board)[1]
    chips = [chip for chip in library.CHIPS if {f"{chip}.py", f"{chip}.mpy"} & set(present)]
    strays = []
    for module in library.modules(chips):
        name = f"{module}.py" if f"{module}.py" in present else f"{module}.mpy"  # as imports go
        if name not in present or (
            name in known and not board.holds(f"{folder}/{name}", known[name])
        ):
            strays.append(module)
    if not strays:
        return None
    return (
        f"it is a mix of releases: {len(strays)} files, such as {strays[0]}, differ or are missing"
    )


def is_complete(board: Board) -> bool:
    """Whether the board has this release, with every chip. This loads them all."""
    try:
        board.run("import onled")
        if fault := mixture(board):
            print(f"The board has onled, but {fault}.")
            return False
        board.run("for name in onled.__all__: getattr(onled, name)")
    except ToolError:
        return False
    return True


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
    foreign += [f"{_HIDING_FOLDER}/{n}" for n in names if not (_is_ours(n) or n == "py.typed")]
    if foreign:
        raise ToolError(
            f"{foreign[0]} on the board is not ours and would hide the library: move it"
        )
    return [f"{_HIDING_FOLDER}/{name}" for name in names]


def install_singles(board: Board, chips: Sequence[str], force: bool) -> None:
    """People edit these files, so one that differs stops us before anything is changed."""
    files = {f"{chip}.py": (LIB / f"{chip}.py").read_bytes() for chip in chips}
    found = {name: board.read(f"/{name}") for name in files}
    for name, content in found.items():
        if content is not None and content.splitlines() != files[name].splitlines() and not force:
            raise ToolError(
                f"the board has a different {name}, so nothing was changed:"
                f" {spell.flag('force')} overwrites it"
            )
    new = {name: content for name, content in files.items() if content != found[name]}
    _check_room(board, map(len, new.values()))
    for name in files:
        if name in new:
            put(board, name, new[name])
        print(f"The board has {name} of onled {library.version()}.")


def main(
    port: str | None, chips: str | None, single: str | None = None, force: bool = False
) -> None:
    # A bad name should not cost the board its running program, so these are checked first.
    names = (chips or single or "").lower().replace(",", " ").split()
    if single is None:
        library.modules(names)
    elif chips is not None:
        raise ToolError(f"give {spell.name('chips')} or {spell.name('single')}, not both")
    elif not names or not set(names) <= set(library.CHIPS):
        known = ", ".join(library.CHIPS)
        raise ToolError(f"{spell.name('single')} must be among {known}; not {single!r}")
    with connect(port) as board:
        if single is None:
            install(board, names)
        else:
            install_singles(board, names, force)
