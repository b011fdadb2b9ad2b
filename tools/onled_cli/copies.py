"""What a board has of onled, and of whatever could be taken for it."""

from collections.abc import Iterable

from . import library
from .board import Board, digest


def places(module: str) -> list[str]:
    """Where an import of `module` looks, in order. Frozen modules come before /lib."""
    return [f"{folder}/{module}{end}" for folder in ("", "/lib") for end in ("", ".py", ".mpy")]


class Copies:
    """`found` is as Board.survey gives it, and `frozen` has the release of each frozen name."""

    def __init__(self, board: Board) -> None:
        self.board, self.mpy = board, board.mpy()
        self.frozen = board.frozen(library.NAMES)
        self.found = board.survey([path for name in library.NAMES for path in places(name)])

    def of(self, module: str) -> list[str]:
        """Its files, and the folders of its name. An import takes the first."""
        return [path for path in places(module) if path in self.found]

    def inside(self, folder: str) -> list[str]:
        return [path for path in self.found if path.startswith(f"{folder}/")]

    def is_current(self, path: str) -> bool:
        """Whether that is this release's file, unedited, as source or compiled for this board."""
        name = path.removeprefix("/lib").removeprefix("/")
        module, _, suffix = name.rpartition(".")
        if module not in library.MODULES or not self.found[path]:
            return False
        if suffix == "py":
            return self.found[path] in [digest(text) for text in library.spellings(module)]
        return self.found[path] == digest(library.files_for(self.mpy).get(name, b"?"))

    def faults(self, modules: Iterable[str]) -> list[str]:
        """Why imports would not find `modules` as this release has them."""
        faults = []
        for module in modules:
            paths, frozen = self.of(module), self.frozen.get(module.partition("/")[0])
            if frozen and not (paths and not paths[0].startswith("/lib/")):
                faults += [f"{module} is frozen in, of {frozen}"] * (frozen != library.version())
            elif not paths:
                faults.append(f"{module}.py is missing")
            elif not self.is_current(paths[0]):
                faults.append(f"{paths[0]} {'hides ours' if paths[1:] else 'is not this release'}")
        return faults
