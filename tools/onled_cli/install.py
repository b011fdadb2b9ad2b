"""`onled install`, and the plan that puts any part of the library into a board's /lib."""

import re
from collections.abc import Iterable, Mapping

from . import ToolError, library, spell
from .board import Board, connect, digest
from .copies import Copies
from .plan import MARK, Plan

_FOLDER = "/lib/onled"
_OURS = "|".join(module.removeprefix("onled/") for module in library.PACKAGE)
# Older releases have a module `light`, which an upgrade must remove too.
_IN_PACKAGE = re.compile(rf"(/lib)?/onled/(_.*|py\.typed|({_OURS}|light)(\.m?py)?)")
_UNCHANGED = "so nothing was changed"


class Installer:
    """Makes a `plan` for `modules`. `edited` has the user's source for any of the single files."""

    def __init__(
        self,
        board: Board,
        modules: Iterable[str],
        edited: Mapping[str, bytes] = {},
        compiled: bool | None = None,
        force: bool = False,
    ) -> None:
        self._board, self._copies = board, Copies(board)
        self._edited, self._force, self._modules = edited, force, list(modules)
        less = (
            f"install less with {spell.command('install')} and {spell.option('chips', 'ncp5623')}"
        )
        self.plan = Plan(less=less if set(library.SINGLES) <= set(self._modules) else "")
        if "ncp5008" in self._modules and not library.has_viper(self._copies.mpy):
            if "onled/ncp5008" not in self._modules:
                text = "this firmware has no Viper, which ncp5008.py needs"
                raise ToolError(f"{text}, {_UNCHANGED}: use `from onled import NCP5008`")
            self._modules.remove("ncp5008")
        self._names = sorted({module.partition("/")[0] for module in self._modules})
        self._compiled = compiled is not False and library.can_compile(self._copies.mpy)
        if compiled and not self._compiled:
            advice = f"leave out {spell.name('compiled')}"
            raise ToolError(f"this firmware cannot load our .mpy files, {_UNCHANGED}: {advice}")
        self._files = library.files_for(self._copies.mpy if self._compiled else 0)
        for name in self._names:
            self._plan_package() if name == "onled" else self._plan_single(name)

    def hidden(self) -> str:
        """What to say, if another release's frozen module would hide a needed one."""
        for name, release in self._copies.frozen.items():
            if name in self._names and name not in self._edited and release != library.version():
                return f"the firmware has {name} of {release} frozen in, which hides this release's"
        return ""

    def apply(self, despite_frozen: bool = False) -> None:
        """Carry the plan out, and see that each name imports."""
        if self.hidden() and not despite_frozen:
            raise ToolError(f"{self.hidden()}, {_UNCHANGED}: build the firmware again")
        if self._names:
            is_frozen = all(self._copies.frozen.get(n) == library.version() for n in self._names)
            form = "frozen in" if is_frozen else "compiled" if self._compiled else "as source"
            print(f"onled {library.version()}, {form}: {', '.join(self._names)}")
            if form == "as source" and self._board.value("sys.platform") == "esp32":
                print("warning: an ESP32 takes memory from WiFi to compile source. Use mpy-cross.")
        self.plan.apply(self._board)
        if self.hidden():
            print(f"warning: {self.hidden()}")
        for name in () if self.hidden() else self._names:
            self._board.forget()
            names = f"__import__({name!r}).__dict__"  # `dir` would load every class of the package
            if not self._board.value(f"len([n for n in {names} if n[0] != '_'])"):
                raise ToolError(f"a folder {name} on the board hides ours: move it")

    def _plan_single(self, name: str) -> None:
        frozen, wanted = self._copies.frozen.get(name), {}
        if source := self._edited.get(name):
            path = f"/{name}" if frozen else f"/lib/{name}"
            wanted = {f"{path}.py": source}
            if self._compiled and (library.architecture(self._copies.mpy) or name != "ncp5008"):
                wanted = {f"{path}.mpy": library.compile_for(self._copies.mpy, name, source)}
        elif frozen != library.version():
            wanted = self._wanted([name])
        for path in self._copies.of(name):
            if self._copies.inside(path):
                self._refuse(path)
            self._clear(path, wanted)
            content = self.plan.precious.get(path)
            if content and path.endswith(".py") and content != source and not self._force:
                if b"from onled" not in content.lower():
                    advice = f"{spell.flag('force')} keeps a copy of it, and goes ahead"
                    raise ToolError(f"the board's {path} is not from onled, {_UNCHANGED}: {advice}")
        self.plan.writes |= wanted

    def _plan_package(self) -> None:
        """Other chips' modules may stay if they are this release's. The `__init__` comes last."""
        copies, plan = self._copies, self.plan
        for path in [path for path in copies.of("onled") if not path.startswith("/lib/")]:
            for each in copies.inside(path) if copies.found[path] is None else [path]:
                self._clear(each, {}) if _IN_PACKAGE.fullmatch(each) else self._refuse(each)
            plan.marks.append(f"{path}/__init__.py")
            plan.removals += [plan.marks[-1], path]
        if copies.frozen.get("onled") == library.version():
            return
        every = self._wanted(library.PACKAGE)
        for path in filter(_IN_PACKAGE.fullmatch, copies.inside(_FOLDER)):
            self._clear(path, every)
        package = [module for module in self._modules if module in library.PACKAGE]
        new = {path: text for path, text in self._wanted(package).items() if path in every}
        if new or any(path.startswith(_FOLDER) for path in plan.removals):
            init, mark = self._wanted([library.INIT]), f"{_FOLDER}/__init__.py"
            plan.marks.append(mark)
            plan.removals = [path for path in plan.removals if path != mark]
            plan.writes |= {path: text for path, text in new.items() if path not in init} | init

    def _wanted(self, modules: list[str]) -> dict[str, bytes]:
        files = self._files.items()
        return {f"/lib/{name}": text for name, text in files if name.split(".")[0] in modules}

    def _clear(self, path: str, wanted: dict[str, bytes]) -> None:
        """Plan to remove `path`, unless it is as `wanted`, which then loses it."""
        found = self._copies.found[path]
        if path in wanted and found == digest(wanted[path]):
            del wanted[path]
            return
        self.plan.removals.append(path)
        is_made = path.startswith(f"{_FOLDER}/") and path.endswith(".mpy")
        if found not in (None, digest(MARK)) and not (is_made or self._copies.is_current(path)):
            self.plan.precious[path] = self._board.read(path) or b""

    def _refuse(self, path: str) -> None:
        raise ToolError(f"{path} on the board is not ours and would hide the library: move it")


def _chosen(option: str, given: str, known: Iterable[str]) -> list[str]:
    names = given.lower().replace(",", " ").split()
    if not names or not set(names) <= set(known):
        raise ToolError(f"{spell.name(option)} must be among {', '.join(known)}; not {given!r}")
    return names


def main(
    port: str | None,
    chips: str | None = None,
    single: str | None = None,
    compiled: bool | None = None,
    force: bool | None = False,
) -> None:
    # A bad option should not cost the board its running program, so these are checked first.
    modules = list(library.MODULES)
    if single is not None and chips is not None:
        raise ToolError(f"give {spell.name('chips')} or {spell.name('single')}, not both")
    if single is not None:
        modules = _chosen("single", single, library.SINGLES)
    elif chips is not None:
        modules = library.for_chips(_chosen("chips", chips, library.CHIPS))
    if compiled and not library.COMPILER:
        raise ToolError(
            f"{spell.name('compiled')} needs mpy-cross, and this computer has none that works,"
            f" {_UNCHANGED}: run `pip install mpy-cross~=1.29.0` where onled is installed"
        )
    with connect(port) as board:
        Installer(board, modules, {}, compiled, bool(force)).apply(despite_frozen=True)
