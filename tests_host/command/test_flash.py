"""What `onled flash` finds around a program, and what it then puts on a board."""

import io
import sys
from pathlib import Path

import pytest

from tests_host.command.disk import Disk, kept
from tools import BOARDS, ToolError
from tools.onled_cli import flash, library
from tools.onled_cli.project import Project
from tools.onled_cli.wiring import Choice

FILES = "from ncp5623 import NCP5623\nfrom onled_light import Light\n"
EDITED = library.source("ncp5623") + b"MINE = 1\n"


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def project(program, others=()):
    for name, text in {"lamp.py": program, **dict(others)}.items():
        Path("work", name).parent.mkdir(parents=True, exist_ok=True)
        Path("work", name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return Project("work/lamp.py")


def flashed(project, disk=None, choice=None):
    flash.program(disk := disk or Disk(), project, choice or Choice())
    return disk.contents()


def test_it_copies_the_program_and_only_the_files_that_it_imports():
    files = flashed(project(FILES, {"notes.txt": "", "other.py": "", "lib/unused.py": ""}))
    assert sorted(files) == ["/lib/ncp5623.mpy", "/lib/onled_light.mpy", "/main.py"]
    assert files["/main.py"] == FILES.encode()


def test_it_follows_imports_through_modules_packages_lib_and_boot_py():
    others = {
        "boot.py": "import cat3626",
        "helper.py": "def f():\n from parts.deep import leaf",
        "parts/__init__.py": "from . import first",
        "parts/first.py": "import helper",
        "parts/deep/leaf.py": "from ..second import x",
        "parts/second.py": "import far",
        "lib/far.py": "import onled as o\no.N64L1603",
        "lib/binary.mpy": b"M\x06",
    }
    found = project("import helper, binary, machine", {**others, "parts/unused.py": ""})
    assert set(found.files) == {f"/{name}" for name in [*others, "main.py"]}
    assert list(found.files)[-1] == "/main.py"
    assert found.modules == library.needed(["cat3626", "onled/n64l1603"])
    assert "onled_light" not in found.modules


@pytest.mark.parametrize(
    "program",
    [
        "from onled import *",
        "import onled\ngetattr(onled, name)",
        "import onled as leds\nuse(leds)",
        "__import__('onled')",
        "__import__(name)",
        "exec(text)",
    ],
)
def test_where_the_parts_cannot_be_told_it_takes_all(program):
    assert project(program).modules == list(library.MODULES)


@pytest.mark.parametrize(
    "program", ["from onled import Light", "import onled.lights", "from onled.lights import Light"]
)
def test_the_package_brings_the_file_that_it_builds_on(program):
    modules = project(program).modules
    assert {"onled_light", "onled/_track", "onled/animation", library.INIT} <= set(modules)
    assert "ncp5623" not in modules


def test_a_second_run_copies_only_what_changed_and_keeps_what_it_replaces(capsys):
    disk = Disk({"/main.py": b"old", "/far.py": b"hides", "/data": b"stays"})
    flashed(project(FILES + "import far", {"lib/far.py": "x = 1"}), disk)
    assert kept() == [b"hides", b"old"] and "Data files stay behind" in capsys.readouterr().out
    files = flashed(project(FILES + "import far", {"lib/far.py": "x = 2"}), disk)
    assert "[ 1/1] /lib/far.py" in capsys.readouterr().out
    assert (files["/data"], "/far.py" in files, len(kept())) == (b"stays", False, 3)


@pytest.mark.parametrize("name", ["ncp5623.py", "lib/ncp5623.py"])
@pytest.mark.parametrize("text", library.spellings("ncp5623"), ids=["lf", "crlf"])
def test_a_module_that_equals_ours_is_ours_wherever_it_lies(name, text):
    files = flashed(project("import ncp5623", {name: text}))
    assert files["/lib/ncp5623.mpy"] == library.files("armv6m")["ncp5623.mpy"] and len(files) == 2


def test_an_edited_file_goes_in_place_of_ours_even_of_a_frozen_one():
    mine = project("from onled import NCP5623", {"ncp5623.py": EDITED})
    assert b"MINE" in flashed(mine)["/lib/ncp5623.mpy"]
    frozen = Disk(frozen=dict.fromkeys(library.NAMES, library.version()))
    assert sorted(flashed(mine, frozen)) == ["/main.py", "/ncp5623.mpy"]
    with pytest.raises(ToolError, match="the package cannot build on it"):
        project("from onled import NCP5623", {"ncp5623.py": '"""From onled 0.6.0."""'})


@pytest.mark.parametrize(
    "text, words",
    [
        ("\nif x\n", r"helper\.py, line 2"),
        ("\n\nmatch x:\n case 1: pass\n", r"helper\.py, line 3"),  # which only CPython has
        ("x = 1".encode("utf-16"), "helper.py is in UTF-16"),
        ("x = 1".encode("utf-16-be"), "helper.py is in UTF-16"),
        ("import main", "becomes main.py"),
    ],
)
def test_a_fault_in_any_file_stops_it_before_any_change(text, words):
    disk = Disk()
    with pytest.raises(ToolError, match=words):
        flashed(project(FILES + "import helper", {"helper.py": text, "main.py": ""}), disk)
    assert disk.contents() == {}


def test_a_byte_order_mark_is_dropped_and_another_encoding_is_named(capsys):
    assert flashed(project("\ufeffx = 'é'\r\n"))["/main.py"] == "x = 'é'\r\n".encode()
    assert "UTF-8" not in capsys.readouterr().out
    project("x = 'é'".encode("cp1252"))
    assert "lamp.py is not in UTF-8" in capsys.readouterr().out


def test_a_traceback_fails_the_command(capsys):
    disk = Disk()
    disk.prints = "hello\nTraceback (most recent call last):\nValueError\n>>> "
    with pytest.raises(ToolError, match="the program failed"):
        flashed(project("pass"), disk)
    assert disk.prints.removesuffix(">>> ") in capsys.readouterr().out


def show(disk, choice, force=False):
    disk.prints = "showing 3 of 3 chips\n"
    flash.show(disk, choice, force)
    return disk.contents()


@pytest.mark.parametrize(
    "terminal, typed, drives",
    [(False, "yes\n", False), (True, "no\n", False), (True, "", False), (True, "yes\n", True)],
)
def test_the_show_drives_cs_and_clock_only_after_a_yes(terminal, typed, drives, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO(typed))
    sys.stdin.isatty = lambda: terminal
    wiring = show(Disk(), Choice("pico"))["/wiring.py"]
    assert [word in wiring for word in (b"NCP500", b"14", b"15")] == [drives] * 3


def test_or_if_one_of_them_was_named(monkeypatch):
    monkeypatch.setattr("tools.onled_cli.wiring.objection", lambda *_: (False, ""))
    assert b"NCP5008" in show(Disk(), Choice("pico", {"cs": "14"}))["/wiring.py"]
    assert b"NCP5008" not in show(Disk(), Choice("pico", {"sda": "8"}))["/wiring.py"]


def test_the_show_needs_force_over_another_main_py_which_no_other_error_advises():
    disk = Disk({"/main.py": b"mine", "/wiring.py": b"my pins"})
    with pytest.raises(ToolError, match=r"another main\.py.*--force"):
        show(disk, Choice("pico"))
    with pytest.raises(ToolError, match="wrong pins") as caught:
        show(Disk(), Choice("esp32"))
    assert "force" not in str(caught.value) and not kept()
    assert show(disk, Choice("pico"), True)["/main.py"] == (BOARDS / "main.py").read_bytes()
    assert kept() == [b"mine", b"my pins"]
    show(disk, Choice("pico"))
