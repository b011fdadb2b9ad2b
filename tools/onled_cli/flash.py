"""`onled flash`: a program, or else the light show, with what it needs of onled. It then starts."""

import contextlib
import re
import sys

from onled_sim import hardware

from . import BOARDS, ToolError, asking, library, spell
from .board import Board, connect, digest
from .copies import places
from .install import Installer
from .project import Project
from .wiring import BACKLIGHT, Choice

WATCH_SECONDS = 3
_SHOW = BOARDS / "main.py"
_SHOWING = r"showing \d+ of \d+ chips"
_CRASH = "Guru Meditation"  # after which an ESP32 starts again, and may never give a prompt
_FAULT = rf"Traceback \(most recent call last\)|{_CRASH}"


def _wiring(board: Board, choice: Choice, force: bool) -> bytes:
    """It has a backlight only if the user has named one of its pins, or says yes."""
    if pins := choice.backlight():
        print(f"warning: {BACKLIGHT}\n", flush=True)
        wanted = choice.names_backlight()
        if not wanted and sys.stdin and sys.stdin.isatty():
            with contextlib.suppress(EOFError):
                wanted = asking.agrees(asking.BACKLIGHT.format(**pins))
        if not wanted:
            choice.drop_backlight()
            print(f"The backlight is left out. To have it, give {spell.name('cs')}.")
    return choice.source(board, force)


def _copy(board: Board, project: Project, choice: Choice, force: bool) -> None:
    files = project.files
    if choice and "wiring" in project.missing:
        files = {"/wiring.py": _wiring(board, choice, force)} | files
    if library.can_compile(mpy := board.mpy()):  # MicroPython refuses more than CPython does
        for path in [path for path in files if path.endswith(".py")]:
            library.compile_for(mpy, path[1:], files[path])
    installer = Installer(board, project.modules, project.edited, force=force)
    plan = installer.plan
    for path, content in files.items():
        rivals = places(path.removeprefix("/lib/").strip("/").rpartition(".")[0])
        rivals = [each for each in rivals[: rivals.index(path) + 1] if each.endswith("py")]
        found = board.survey(rivals)
        if found.get(path) != digest(content):
            plan.writes[path] = content
        for old in [
            old for old in rivals if old in found and (old in plan.writes or old not in files)
        ]:
            plan.precious[old] = board.read(old) or b""
            plan.removals += [old] * (old != path)  # it would hide the new one
    installer.apply()


def program(board: Board, project: Project, choice: Choice, force: bool = False) -> None:
    _copy(board, project, choice, force)
    print("Data files stay behind: copy any with `mpremote cp`. Starting main.py.", flush=True)
    printed = board.start_main(_CRASH.encode(), WATCH_SECONDS)
    print(printed.removesuffix(">>> ").rstrip(), flush=True)
    if re.search(_FAULT, printed):
        raise ToolError("the files are there, but the program failed: see above")


def show(board: Board, choice: Choice, force: bool = False) -> None:
    project = Project(str(_SHOW))
    found = board.survey(["/main.py"]).get("/main.py")
    if found not in (None, digest(project.files["/main.py"])) and not force:
        raise ToolError(
            f"the board has another main.py, so nothing was changed: {spell.flag('force')} keeps a"
            f" copy and replaces it, and {spell.command('install')} copies the library alone"
        )
    _copy(board, project, choice, force)
    printed = board.start_main(_SHOWING.encode())
    print(printed.rstrip(), flush=True)
    if not re.search(_SHOWING, printed):
        advice = f"see {spell.command('doctor')}"
        raise ToolError(f"the files are there, but the show did not start: {advice}")


def main(
    file: str | None, port: str | None, board: str | None, force: bool | None, **pins: str | None
) -> None:
    choice, project = Choice(board, pins), None if file is None else Project(file)
    if not (choice or project):
        raise ToolError(
            f"name your program. Or for the show, {spell.name('board')} must be one of"
            f" {', '.join(hardware.BOARDS)}; or give {spell.name('sda')} and {spell.name('scl')}"
        )
    with connect(port) as connected:
        if project:
            program(connected, project, choice, bool(force))
        else:
            show(connected, choice, bool(force))
