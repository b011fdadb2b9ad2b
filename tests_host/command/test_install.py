"""What `onled install` puts on a board, what it takes away, and what it keeps."""

import re
import subprocess
import sys

import pytest

from tests_host.command.disk import ESP32, NO_VIPER, Disk, Unplugged, kept
from tools import PROBES, ROOT, ToolError, unix
from tools.onled_cli import doctor, install, library
from tools.onled_cli.check import provide
from tools.onled_cli.copies import Copies
from tools.onled_cli.install import Installer

WHOLE = {f"/lib/{name}": content for name, content in library.files("armv6m").items()}
EDITED = library.source("ncp5623") + b"# mine\n"
OLD = {
    "/lib/onled/__init__.mpy": b"old",
    "/lib/onled/_lights/gate.mpy": b"old",
    "/lib/onled/_i2c.mpy": b"old",
    "/lib/onled/light.py": b"edited light",
    "/onled/__init__.py": b"edited init",
    "/onled/_lights/cue.py": b"edited cue",
    "/ncp5623.py": EDITED,
    "/cat3626.py": library.source("cat3626").replace(b"\n", b"\r\n"),
    "/onled_light.mpy": b"old compiled",
    "/n64l1603": None,
    "/onled.part": bytes(9000),
}
OLD_KEPT = sorted([b"edited light", b"edited init", b"edited cue", EDITED, b"old compiled"])
MINE = {"/lib/onled/mine.py": b"mine", "/main.py": b"mine", "/lib/other.py": b"mine"}


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "mpy, driver, routine",
    [
        (0x1306, "mpy", "mpy"),
        (0x1F06, "mpy", "mpy"),
        (0x2B06, "mpy", "mpy"),
        (0x32F06, "mpy", "mpy"),  # with extension flags
        (0x0306, "mpy", "py"),
        (0x1206, "py", "py"),
        (0x1007, "py", "py"),
        (0, "py", "py"),
    ],
)
def test_a_board_gets_mpy_files_only_where_they_fit(mpy, driver, routine):
    names = {f"onled/ncp5008.{driver}", f"onled/_pulse_viper.{routine}", f"ncp5008.{routine}"}
    assert names <= set(library.files_for(mpy))


@pytest.mark.parametrize(
    "chip, use",
    [
        ("NCP5623", "d.ramp(3, 100)"),
        ("CAT3626", "d.verify()"),
        ("N64L1603", "d.blink(0, 500); d.pin(1).value(); d.reset()"),
        ("NCP5008", "d.sleep()"),
    ],
)
def test_one_chips_modules_are_enough_for_it_and_its_lights_and_hold_no_other_chip(
    chip, use, tmp_path
):
    modules = library.for_chips([chip.lower()])
    chips = [name for name in modules if re.search(r"\d{4}", name)]
    assert chip.lower() in chips and all(chip[:6].lower() in name for name in chips)
    assert ("onled/_pack_viper" in modules) == (chip == "N64L1603")
    (tmp_path / "onled").mkdir()
    for name in modules:
        (tmp_path / f"{name}.py").write_bytes(library.source(name))
    code = f"import quiet; d = quiet.make({chip!r}); d[:1] = [5]; {use}; "
    code += "from onled import Chain, Light; Light(Chain(d), 0).pulse(); d.fill(256)"
    assert "0..255, not 256" in unix.run("-c", code, path=[tmp_path, PROBES]).stdout


@pytest.mark.parametrize(
    "module",
    ["raise ImportError", "raise SystemExit", "mpy_cross = 'absent'", "mpy_cross = 'false'"],
)
def test_with_no_mpy_cross_that_works_the_command_loads_and_a_board_gets_source(module, tmp_path):
    (tmp_path / "mpy_cross.py").write_text(module)
    code = f"import sys; sys.path.insert(0, {str(tmp_path)!r})\n"
    code += "from tools.onled_cli import library, main\n"
    code += "print({name.split('.')[1] for name in library.files_for(0x1306)})"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "{'py'}\n"


def test_with_no_mpy_cross_compiled_says_how_to_get_one_before_it_opens_a_port(monkeypatch):
    monkeypatch.setattr(library, "COMPILER", None)
    with pytest.raises(ToolError, match=r"nothing was changed.*pip install mpy-cross"):
        install.main("no-such-port", None, "ncp5623", compiled=True)


@pytest.mark.parametrize("name", ["NCP5632", "light", "ncp5009", ""])
def test_an_unknown_chip_is_refused_with_the_known_ones(name):
    with pytest.raises(ToolError, match=rf"ncp5623, cat3626.*; not '{name}'"):
        install.main("no-such-port", name)


def test_an_upgrade_leaves_this_release_alone_and_keeps_all_that_may_have_been_edited(capsys):
    disk = Disk(OLD | MINE)
    Installer(disk, library.MODULES).apply()
    assert (disk.contents(), kept()) == (WHOLE | MINE, OLD_KEPT)
    assert ".onled-kept/1/ncp5623.py" in capsys.readouterr().out
    disk.steps_left = 0
    Installer(disk, library.MODULES).apply()  # so this changes nothing


def test_cut_off_at_any_step_it_loses_nothing_and_a_second_run_mends_it(tmp_path, monkeypatch):
    modules, done = library.needed(["onled/ncp5623"]), False
    old = {path: text for path, text in OLD.items() if "cat" not in path and "n64" not in path}
    del old["/onled_light.mpy"]
    expected = {path: text for path, text in WHOLE.items() if path[5:].split(".")[0] in modules}
    for steps in range(999):
        (tmp_path / str(steps)).mkdir()
        monkeypatch.chdir(tmp_path / str(steps))
        disk = Disk(old)
        disk.steps_left = steps
        try:
            Installer(disk, modules).apply()
            done = True
        except Unplugged:
            now = disk.contents()
            init = now.get("/onled/__init__.py") or now.get("/lib/onled/__init__.py")
            is_old = all(now.get(path) == old[path] for path in old if "/onled/" in path)
            assert is_old or b"cut off" in (init or b"") or init == b"edited init", steps
        disk.steps_left = None
        Installer(disk, modules).apply()
        assert disk.contents() == expected, steps
        assert kept() == [text for text in OLD_KEPT if text != b"old compiled"], steps
        if done:
            break
    assert steps > 20


def test_if_the_copy_fails_nothing_changes(tmp_path):
    (tmp_path / ".onled-kept").write_text("in the way")
    disk = Disk(OLD)
    with pytest.raises(ToolError, match=r"cannot copy.*nothing was changed"):
        Installer(disk, library.MODULES).apply()
    assert disk.contents() | {"/onled.part": OLD["/onled.part"]} == OLD


@pytest.mark.parametrize("path", ["/ncp5623.py", "/lib/ncp5623.py"])
def test_someone_elses_driver_needs_force_and_is_kept(path):
    disk = Disk({path: b"class NCP5623: pass\n"})
    with pytest.raises(ToolError, match=r"not from onled.*--force"):
        Installer(disk, ["ncp5623"])
    Installer(disk, ["ncp5623"], force=True).apply()
    assert (list(disk.contents()), kept()) == (["/lib/ncp5623.mpy"], [b"class NCP5623: pass\n"])


@pytest.mark.parametrize("path", ["/onled.py", "/onled/mine.py", "/ncp5623/__init__.py"])
def test_what_is_not_ours_and_would_hide_us_stops_it(path):
    with pytest.raises(ToolError, match="not ours and would hide"):
        Installer(Disk({path: b"mine"}), library.MODULES, force=True)


def test_either_form_replaces_the_other_and_source_gets_a_warning_on_an_esp32(capsys):
    disk = Disk(mpy=ESP32)
    for compiled, path in (None, "/lib/ncp5008.mpy"), (False, "/lib/ncp5008.py"):
        Installer(disk, ["ncp5008"], compiled=compiled).apply()
        assert (list(disk.contents()), kept()) == ([path], [])
        assert ("WiFi" in capsys.readouterr().out) == (compiled is False)
    with pytest.raises(ToolError, match=r"cannot load our \.mpy"):
        Installer(Disk(mpy=0x1007), ["ncp5008"], compiled=True)


def test_firmware_with_no_viper_gets_no_file_that_needs_it():
    Installer(disk := Disk(mpy=NO_VIPER), library.MODULES).apply()
    assert not Copies(disk).of("ncp5008") and Copies(disk).of("onled/ncp5008")
    with pytest.raises(ToolError, match="no Viper"):
        Installer(disk, ["ncp5008"])


def test_what_is_frozen_in_is_not_installed_and_another_releases_stops_all_but_install(capsys):
    disk = Disk({"/ncp5623.py": EDITED}, frozen=dict.fromkeys(library.NAMES, library.version()))
    Installer(disk, library.MODULES).apply()
    assert (disk.contents(), kept()) == ({}, [EDITED])
    disk = Disk(frozen={"onled": "0.6.0"})
    with pytest.raises(ToolError, match=r"onled of 0\.6\.0 frozen in.*nothing was changed"):
        Installer(disk, library.MODULES).apply()
    Installer(disk, ["ncp5623"]).apply()
    Installer(disk, library.MODULES).apply(despite_frozen=True)
    assert capsys.readouterr().out.count("warning: the firmware has onled of 0.6.0") == 1


def test_a_left_over_part_counts_as_room_and_too_little_room_changes_nothing():
    disk = Disk({"/onled.part": bytes(3 * 4096)}, blocks=3)
    with pytest.raises(ToolError, match=r"is full: about \d+ KiB.* 12 free.*--chips"):
        Installer(disk, library.MODULES).apply()
    Installer(disk, ["ncp5623"]).apply()
    assert list(disk.contents()) == ["/lib/ncp5623.mpy"]


@pytest.mark.parametrize(
    "change, words",
    [
        ({"/ncp5623": None}, "/ncp5623 hides ours"),
        ({"/ncp5623.py": EDITED}, "/ncp5623.py hides ours"),
        ({"/lib/onled/_track.mpy": b"old"}, "/lib/onled/_track.mpy is not this release"),
        ({"/lib/onled_light.mpy": ...}, "onled_light.py is missing"),
    ],
)
def test_the_doctor_names_a_file_that_is_missing_or_hides_ours(change, words):
    assert doctor.mixture(Copies(Disk(WHOLE))) is None
    disk = Disk({path: text for path, text in (WHOLE | change).items() if text is not ...})
    assert doctor.mixture(Copies(disk)) == words


@pytest.mark.parametrize("answer", ["yes", "no"])
def test_check_asks_before_it_replaces_an_edited_file(answer, monkeypatch):
    monkeypatch.setattr("builtins.input", lambda _: answer)
    disk = Disk(before := WHOLE | {"/ncp5623.py": EDITED})
    if answer == "no":
        with pytest.raises(ToolError, match="nothing was changed"):
            provide(disk)
        assert disk.contents() == before
    else:
        provide(disk)
        assert (disk.contents(), kept()) == (WHOLE, [EDITED])
