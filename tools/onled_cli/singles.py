"""`onled install --single`: single files into a board's root."""

from collections.abc import Sequence

from . import LIB, ToolError, copying, library, spell
from .board import Board


def copies(board: Board, names: Sequence[str]) -> dict[str, bytes]:
    """Each file that an import of one of `names` could find, by its path."""
    files = [f"{name}.{suffix}" for name in names for suffix in ("py", "mpy")]
    paths = [f"{folder}/{file}" for folder in ("", "/lib") for file in files]
    return {path: content for path in paths if (content := board.read(path)) is not None}


def is_ours(path: str, content: bytes) -> bool:
    """Whether that copy is this release's file, unedited."""
    name, suffix = path.rpartition("/")[2].split(".")
    return suffix == "py" and content.splitlines() == (LIB / f"{name}.py").read_bytes().splitlines()


def install(board: Board, names: Sequence[str], force: bool) -> None:
    """Leave one copy of each. People edit them, so one that differs stops us before any change."""
    files = {f"/{name}.py": (LIB / f"{name}.py").read_bytes() for name in names}
    found = copies(board, names)
    for path, content in found.items():
        if not (force or is_ours(path, content)):
            raise ToolError(
                f"the board has a different {path[1:]}, so nothing was changed:"
                f" {spell.flag('force')} {'overwrites' if path in files else 'removes'} it"
            )
    new = {path: content for path, content in files.items() if content != found.get(path)}
    copying.check_room(board, map(len, new.values()))
    for path, content in new.items():
        copying.put(board, path, content)
    for path in [path for path in found if path not in files]:
        print("removing", path)
        board.transport.fs_rmfile(path)
    for path in files:
        print(f"The board has {path[1:]} of onled {library.version()}.")
