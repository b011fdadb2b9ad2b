"""`onled install --single`: single files into a board's root."""

from collections.abc import Sequence

from . import ToolError, copying, library, spell
from .board import Board


def copies(board: Board, names: Sequence[str]) -> dict[str, bytes]:
    """Each file that an import of one of `names` could find, by its path."""
    files = [f"{name}.{suffix}" for name in names for suffix in ("py", "mpy")]
    paths = [f"{folder}/{file}" for folder in ("", "/lib") for file in files]
    return {path: content for path in paths if (content := board.read(path)) is not None}


def is_ours(path: str, content: bytes, mpy: int) -> bool:
    """Whether that copy is this release's file, unedited."""
    name, suffix = path.rpartition("/")[2].split(".")
    if suffix == "mpy":
        return content == library.compiled_single_file(name, mpy)
    return content.splitlines() == library.single_file(name).splitlines()


def _compiled(name: str, mpy: int) -> bytes:
    if content := library.compiled_single_file(name, mpy):
        return content
    raise ToolError(
        f"this firmware cannot load our {name}.mpy, so nothing was changed:"
        f" leave out {spell.name('compiled')}"
    )


def install(board: Board, names: Sequence[str], force: bool, compiled: bool) -> None:
    """Leave one copy of each. People edit them, so one that differs stops us before any change."""
    mpy, found = board.mpy(), copies(board, names)
    if compiled:
        files = {f"/{name}.mpy": _compiled(name, mpy) for name in names}
    else:
        files = {f"/{name}.py": library.single_file(name) for name in names}
    for path, content in found.items():
        if not (force or is_ours(path, content, mpy)):
            raise ToolError(
                f"the board has a different {path[1:]}, so nothing was changed:"
                f" {spell.flag('force')} {'overwrites' if path in files else 'removes'} it"
            )
    new = {path: content for path, content in files.items() if content != found.get(path)}
    with copying.advising("" if compiled else f"add {spell.flag('compiled')} for smaller ones"):
        copying.check_room(board, map(len, new.values()))
        for path, content in new.items():
            copying.put(board, path, content)
    for path in [path for path in found if path not in files]:
        print("removing", path)
        board.transport.fs_rmfile(path)
    for path in files:
        print(f"The board has {path[1:]} of onled {library.version()}.")
