"""A user's program: which of the files around it it imports, and which parts of onled."""

import ast
from pathlib import Path

from . import ToolError, encoding, library

_DYNAMIC = "__import__", "exec", "eval"


class Project:
    """The program `file`. Making one reads all that it needs, and refuses a syntax error."""

    def __init__(self, file: str) -> None:
        self._main, self._folder = Path(file), Path(file).parent
        self.files: dict[str, bytes] = {}  # by their paths on a board
        self.edited: dict[str, bytes] = {}  # the user's own of the single files, by name
        self.missing: set[str] = set()  # the modules that are not the user's
        self._ours: set[str] = set()
        self._aliases = {"onled"}
        self._nodes: list[ast.AST] = []
        self._add("/main.py", self._main)
        if (boot := self._folder / "boot.py").is_file() and not boot.samefile(file):
            self._add("/boot.py", boot)
        self._follow_attributes()
        self.files["/main.py"] = self.files.pop("/main.py")  # it goes last
        self.modules = library.needed(self._ours)
        for name in set(self.modules) & set(library.SINGLES):
            self._take_single(name)

    def _add(self, path: str, file: Path) -> None:
        if path == "/main.py" and self.files and not file.samefile(self._main):
            raise ToolError(
                f"{file} is imported, but the program itself becomes main.py: rename it"
            )
        if path in self.files:
            return
        if file.suffix == ".mpy" and path != "/main.py":  # we cannot see what it imports
            self.files[path] = content = encoding.read(file)
            if any(name.encode() in content for name in library.NAMES):
                self._ours.update(library.MODULES)
            return
        self.files[path], tree = _parse(file)
        self._nodes += ast.walk(tree)
        package = path.removeprefix("/lib/").strip("/").split("/")
        for node in library.imports(tree):
            for alias in node.names:
                if isinstance(node, ast.Import):
                    self._import(alias.name.split("."))
                    if alias.name == "onled" and alias.asname:
                        self._aliases.add(alias.asname)
                else:
                    above = package[: -node.level] if node.level else []
                    self._import([*above, *(node.module or "").split("."), alias.name])
        for call in ast.walk(tree):
            match call:
                case ast.Call(ast.Name("__import__"), [ast.Constant(str(name)), *_]):
                    self._import([*name.split("."), "*"])
                case ast.Call(ast.Name(name)) if name in _DYNAMIC:
                    self._ours.update(library.MODULES)

    def _import(self, names: list[str]) -> None:
        """Take each module on the way to `names`, which may end in something inside one."""
        first, *rest = [name for name in names if name] or [""]
        if first == "onled":
            self._take_from_package(rest[0] if rest else "")
        elif first in library.SINGLES:
            self._ours.add(first)
        found = None if first in library.NAMES else self._find(first, ".", "lib")
        if not found:
            self.missing.add(first)
        while found:
            file = self._find("__init__", found) if found.is_dir() else found
            if file:
                self._add(f"/{file.relative_to(self._folder).as_posix()}", file)
            found = self._find(rest.pop(0), found) if rest and found.is_dir() else None

    def _find(self, name: str, *folders: str | Path) -> Path | None:
        """As a board would: a folder first, then source, then a .mpy."""
        for folder in folders if name.isidentifier() else ():
            place = folder if isinstance(folder, Path) else self._folder / folder
            for path in place / name, place / f"{name}.py", place / f"{name}.mpy":
                if path.is_file() if path.suffix else any(path.rglob("*.*py")):
                    return path
        return None

    def _take_from_package(self, name: str) -> None:
        self._ours.update(library.MODULES if name == "*" else [library.INIT])
        self._ours.update({library.home_of(name)} & set(library.PACKAGE))

    def _follow_attributes(self) -> None:
        """`onled.Light` names a part. Any other use of `onled`, as in `getattr`, may need all."""
        of = {id(n.value): n.attr for n in self._nodes if isinstance(n, ast.Attribute)}
        for node in self._nodes if library.INIT in self._ours else ():
            if getattr(node, "id", None) in self._aliases or getattr(node, "attr", "") == "onled":
                self._take_from_package(of.get(id(node), "*"))

    def _take_single(self, name: str) -> None:
        file = self._find(name, ".", "lib")
        if not (file and file.suffix == ".py"):
            return
        source = _parse(file)[0]
        if source not in library.spellings(name):
            if f"onled/{name.removeprefix('onled_')}" in self.modules:
                if library.release_of(source) != library.version():
                    text = f"is not of onled {library.version()}, so the package cannot build on it"
                    raise ToolError(f"{file} {text}: delete it, or make your changes in a new one")
            print(f"{file} differs from ours, and goes in its place")
            self.edited[name] = source


def _parse(file: Path) -> tuple[bytes, ast.AST]:
    """Its source, with no byte-order mark, and its tree."""
    text = encoding.decode(str(file), content := encoding.read(file))
    if text.count("\ufffd") > content.count("\ufffd".encode()):
        print(f"warning: {file} is not in UTF-8, so some of its characters go as \\ufffd")
    try:
        return text.encode(), ast.parse(text, file)
    except (SyntaxError, RecursionError, MemoryError) as error:
        line, reason = getattr(error, "lineno", 1), getattr(error, "msg", "it is nested too deeply")
        raise ToolError(f"{file}, line {line}: {reason}. Nothing was changed") from error
