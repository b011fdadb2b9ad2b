"""Which files `onled install` takes, and which `onled flash` knows for its own."""

import re
import shutil
import subprocess
import sys

import pytest

from tools import PROBES, ROOT, ToolError, packages, unix
from tools.onled_cli import flash, install, library, wiring


@pytest.mark.parametrize(
    "mpy, kind, driver, routine",
    [
        (0x1306, ".mpy for armv6m", "ncp5008.mpy", "_pulse_viper.mpy"),
        (0x1F06, ".mpy for armv7emsp", "ncp5008.mpy", "_pulse_viper.mpy"),
        (0x2B06, ".mpy for xtensawin", "ncp5008.mpy", "_pulse_viper.mpy"),
        (0x32F06, ".mpy for rv32imc", "ncp5008.mpy", "_pulse_viper.mpy"),  # with extension flags
        (0x0306, ".mpy for any processor", "ncp5008.mpy", "_pulse_viper.py"),
        (0x1206, "source", "ncp5008.py", "_pulse_viper.py"),
        (0x1007, "source", "ncp5008.py", "_pulse_viper.py"),
        (0, "source", "ncp5008.py", "_pulse_viper.py"),
    ],
)
def test_a_board_gets_mpy_files_only_where_they_fit(mpy, kind, driver, routine):
    name, files = library.files_for(mpy)
    assert name == kind and {driver, routine} <= set(files)


@pytest.mark.parametrize(
    "chip, use",
    [
        ("NCP5623", "d.ramp(3, 100)"),
        ("CAT3626", "d.verify()"),
        ("N64L1603", "d.blink(0, 500); d.pin(1).value(); d.reset()"),
        ("NCP5008", "d.deinit()"),
    ],
)
def test_one_chips_modules_are_enough_for_it_and_its_lights_and_hold_no_other_chip(
    chip, use, tmp_path
):
    modules = library.modules([chip])
    chips = [name for name in modules if re.search(r"\d{4}", name)]
    assert chip.lower() in chips and all(chip[:6].lower() in name for name in chips)
    assert ("_pack" in modules, "_gpio" in modules) == (chip == "N64L1603", chip == "NCP5008")
    (tmp_path / "onled" / "_lights").mkdir(parents=True)
    for name in modules:
        shutil.copy(library.SOURCE / f"{name}.py", tmp_path / "onled" / f"{name}.py")
    code = f"import quiet; d = quiet.make({chip!r}); d[:1] = [5]; {use}; "
    code += "from onled import Chain, Light; Light(Chain(d), 0).pulse(); d.fill(256)"
    assert "level must be 0..255" in unix.run("-c", code, path=[tmp_path, PROBES]).stdout


@pytest.mark.parametrize(
    "module",
    ["raise ImportError", "raise SystemExit", "mpy_cross = 'absent'", "mpy_cross = 'false'"],
)
def test_with_no_mpy_cross_that_works_the_command_loads_and_a_board_gets_source(module, tmp_path):
    (tmp_path / "mpy_cross.py").write_text(module)
    code = f"import sys; sys.path.insert(0, {str(tmp_path)!r})\n"
    code += "from tools.onled_cli import library, main\n"
    code += "print({name.split('.')[1] for name in library.files_for(0x1306)[1]})"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "{'py'}\n"


def test_with_no_mpy_cross_compiled_says_how_to_get_one_before_it_opens_a_port(monkeypatch):
    monkeypatch.setattr(library, "COMPILER", None)
    with pytest.raises(ToolError, match=r"nothing was changed.*pip install mpy-cross"):
        install.main("no-such-port", None, "ncp5623", compiled=True)


def test_a_single_file_is_compiled_once_for_all_boards_unless_it_has_viper():
    pico, esp32, no_emitter, newer = 0x1306, 0x2B06, 0x0306, 0x1007
    for name in library.SINGLES:
        forms = [library.compiled_single_file(name, mpy) for mpy in (pico, esp32, no_emitter)]
        assert (len(set(forms)), forms[2] is None) == (
            (3, True) if name == "ncp5008" else (1, False)
        )
        assert library.compiled_single_file(name, newer) is None


def test_an_unknown_chip_is_refused_with_the_known_ones():
    with pytest.raises(ToolError, match=r"ncp5623, cat3626.*; not 'ncp5632'"):
        library.modules(["NCP5632"])


def test_flash_will_know_todays_files_and_those_of_0_1_for_its_own():
    assert packages.shipped() == flash.SHIPPED.read_text(), "run `make packages`"
    assert "450b830e80ad8cd9" in flash.SHIPPED.read_text()  # its main.py
    assert wiring.digest(b"a\r\n") == wiring.digest(b"a\n") != wiring.digest(b"b\n")
