"""`onled install`: the package into a board's /lib."""

import contextlib
from collections.abc import Sequence

from . import ToolError, copying, library, singles, spell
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


def install(board: Board, chips: Sequence[str] = ()) -> None:
    """Remove our files that differ, and copy what is missing. Run again, it mends a broken run."""
    (kind, release), needed = library.files_for(board.mpy()), library.modules(chips)
    hiding, frozen = _hiding_files(board), board.frozen_version()
    present = list(filter(_is_ours, files_in(board, FOLDER)))
    # Other chips' modules may stay only if they are from this release.
    current = [n for n in present if n in release and board.holds(f"{FOLDER}/{n}", release[n])]
    old = [f"{FOLDER}/{name}" for name in present if name not in current] + hiding
    new = {n: release[n] for n in release if n.split(".")[0] in needed and n not in current}
    if old or new:
        freed = board.value(f"[os.stat(path)[6] for path in {old}]")
        less = f"install less with {spell.command('install')} and"
        with copying.advising(f"{less} {spell.option('chips', 'ncp5623')} for your chips"):
            copying.check_room(board, map(len, new.values()), freed)
            print(f"Installing onled {library.version()} as {kind}")
            _remove(board, old, new)
            init = next(name for name in release if name.startswith("__init__"))
            _add(board, new, init, release[init])
    else:
        _remove_hiding_folder(board)
        print(f"The board has onled {library.version()} already, as {kind}.")
    board.run("import onled")
    if frozen:
        print(f"warning: the firmware has onled {frozen} frozen in, which hides this one")


def _mark(board: Board, folder: str) -> None:
    """From now on, an import that finds `folder` fails, and says why."""
    folders = ["/lib", FOLDER, *[f"{FOLDER}/{n}" for n in _SUBFOLDERS]] if folder == FOLDER else []
    copying.put(board, f"{folder}/__init__.py", _UNFINISHED, folders)


def _remove(board: Board, old: list[str], new: dict[str, bytes]) -> None:
    for folder in filter(board.transport.fs_isdir, (_HIDING_FOLDER, FOLDER)):
        with contextlib.suppress(copying.Full):  # then the old files must make room for the mark
            _mark(board, folder)
    for path in old:
        if path.removeprefix(f"{FOLDER}/") not in new:
            print("removing", path)
        if not path.endswith("/onled/__init__.py"):  # which is the mark
            board.transport.fs_rmfile(path)
    _mark(board, FOLDER)
    _remove_hiding_folder(board)


def _remove_hiding_folder(board: Board) -> None:
    """In one step, because with no mark, what is left of it would pass for an empty package."""
    files = [f"{_HIDING_FOLDER}/__init__.py"]
    folders = [*[f"{_HIDING_FOLDER}/{name}" for name in _SUBFOLDERS], _HIDING_FOLDER]
    steps = [f"os.remove({path!r})" for path in filter(board.transport.fs_exists, files)]
    steps += [f"os.rmdir({path!r})" for path in filter(board.transport.fs_isdir, folders)]
    board.run("\n".join(["import os", *steps]))


def _add(board: Board, new: dict[str, bytes], init: str, text: bytes) -> None:
    """The `__init__`, which holds the version, comes last and takes the place of the mark."""
    files = [(name, content) for name, content in new.items() if name != init] + [(init, text)]
    for count, (name, content) in enumerate(files, 1):
        print(f"[{count:2}/{len(files)}] {name}", flush=True)
        (copying.put if name == init else copying.write)(board, f"{FOLDER}/{name}", content)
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
    present = files_in(board, folder)
    known = library.files(None, False) | library.files_for(board.mpy())[1]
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


def main(
    port: str | None,
    chips: str | None,
    single: str | None = None,
    force: bool = False,
    compiled: bool = False,
) -> None:
    # A bad name should not cost the board its running program, so these are checked first.
    names = (chips or single or "").lower().replace(",", " ").split()
    if single is None:
        library.modules(names)
    elif chips is not None:
        raise ToolError(f"give {spell.name('chips')} or {spell.name('single')}, not both")
    elif not names or not set(names) <= set(library.SINGLES):
        known = ", ".join(library.SINGLES)
        raise ToolError(f"{spell.name('single')} must be among {known}; not {single!r}")
    if compiled and not library.COMPILER:
        raise ToolError(
            f"{spell.name('compiled')} needs mpy-cross, and this computer has none that works, so"
            " nothing was changed: run `pip install mpy-cross~=1.29.0` where onled is installed"
        )
    with connect(port) as board:
        if single is None:
            install(board, names)
        else:
            singles.install(board, names, force, compiled)
