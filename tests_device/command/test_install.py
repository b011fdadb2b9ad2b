"""The real mpremote puts things on a board with stock firmware."""

import subprocess
import sys

import pytest

from onled_sim import hardware
from tests_device.making import MPREMOTE, make
from tools import BOARDS, ROOT, ToolError
from tools.breadboard import installed
from tools.onled_cli import library, singles
from tools.onled_cli.board import Board, connect
from tools.onled_cli.flash import flash
from tools.onled_cli.install import files_in, install, is_complete, provide
from tools.onled_cli.wiring import Choice

OWN = """
import onled
class Own(onled.Driver):
    def _flush(self, levels, everything): print(list(levels))
onled.Light(Own(3)).set("red")
"""


def test_the_wheels_command_flashes_from_any_folder(show_port, board_name, wheel_scripts, tmp_path):
    command = [wheel_scripts / "onled", "flash", "--board", board_name, "--port", show_port]
    names = {"PATH": str(wheel_scripts)}
    printed = subprocess.check_output(command, cwd=tmp_path, env=names, text=True)
    assert "\nshowing " in printed


def test_make_flash_spares_a_users_own_files_unless_forced(show_port, board_name):
    edited = (BOARDS / board_name / "wiring.py").read_bytes() + b"# mine\n"
    with connect(show_port) as board:
        board.write("/main.py", b"mine = 1\n")
        board.write("/wiring.py", edited)
    code, printed = make("flash", show_port, f"BOARD={board_name}")
    assert code and "your own wiring.py" in printed and "FORCE=1" in printed
    with connect(show_port) as board:
        assert board.read("/wiring.py") == edited
        board.write("/wiring.py", (BOARDS / "esp32" / "wiring.py").read_bytes())
        with pytest.raises(ToolError, match=r"your own main\.py"):
            flash(board, Choice(board_name))
        with pytest.raises(ToolError, match="wrong pins"):
            flash(board, Choice("pico2" if board_name != "pico2" else "pico"))
        assert board.read("/main.py") == b"mine = 1\n"
    code, printed = make("flash", show_port, f"BOARD={board_name}", "FORCE=1")
    assert code == 0 and "\nshowing " in printed, printed


def test_flash_fails_if_the_show_does_not_start(show_port, board_name, monkeypatch, capsys):
    monkeypatch.setattr(Choice, "source", lambda *_: b"raise ValueError('invalid pin')\n")
    with pytest.raises(ToolError, match="show did not start"), connect(show_port) as board:
        flash(board, Choice(board_name))
    assert "ValueError: invalid pin" in capsys.readouterr().out


def test_make_install_takes_one_chip_and_removes_what_would_hide_it(spare_port):
    old = b"raise RuntimeError('an older onled')\n"
    with connect(spare_port) as board:
        board.transport.fs_mkdir("/onled")
        for path in ("/lib/onled/ncp5623.py", "/lib/onled/cat3626.mpy", "/onled/_driver.py"):
            board.write(path, old)
        for name in ("_scene.mpy", "_track.py", "_render_viper.mpy", "mine.py", "_lights/own.mpy"):
            board.write(f"/lib/onled/{name}", old)
        board.write("/onled/py.typed", b"")
    code, printed = make("install", spare_port, "CHIPS=ncp5623")
    assert code == 0 and "removing" in printed and "n64l1603" not in printed, printed
    with connect(spare_port) as board:
        present = set(files_in(board, "/lib/onled"))
        for name in ("mine.py", "_lights/own.mpy"):  # the user's, so they must be there still
            board.transport.fs_rmfile(f"/lib/onled/{name}")
        assert {"light.mpy", "n64l1603.mpy", "_lights/gate.mpy"} <= present
        assert not {"_scene.mpy", "_track.py", "_render_viper.mpy"} & present
        assert not {"ncp5623.py", "cat3626.mpy"} & present and "onled" not in board.listdir("/")
        assert board.run(OWN + "onled.NCP5623") == "[255, 0, 0]\n"
        board.write("/onled.py", b"mine = 1\n")
        with pytest.raises(ToolError, match=r"/onled\.py"):
            install(board)


@pytest.mark.parametrize("cut", ["/lib/onled/driver.mpy", "/onled.part"])
def test_a_flash_cut_off_halfway_is_mended_by_running_it_again(
    show_port, board_name, monkeypatch, cut
):
    write = Board.write

    def write_half(board, path, content):
        now = path == cut and (cut != "/onled.part" or b"chips" in content)  # wiring.py
        write(board, path, content[: len(content) // 2] if now else content)
        if now:
            raise OSError("unplugged")

    with monkeypatch.context() as patch:
        patch.setattr(Board, "write", write_half)
        with pytest.raises(ToolError, match="again"), connect(show_port) as board:
            board.transport.fs_rmfile("/lib/onled/driver.mpy")
            flash(board, Choice(board_name))
    if "driver" in cut:  # half a library must not pass for a whole one
        with pytest.raises(ToolError, match="was cut off"), connect(show_port) as board:
            board.run("import onled")
        assert "was cut off" in make("doctor", show_port)[1]
    code, printed = make("flash", show_port, f"BOARD={board_name}")
    assert code == 0 and "\nshowing " in printed, printed


@pytest.mark.parametrize("folder", ["/lib/onled", "/onled"])
@pytest.mark.parametrize("removed", [0, 1, 3])
def test_an_install_cut_off_while_it_removes_old_files_says_so(
    start_pico, not_frozen, monkeypatch, folder, removed
):
    names = "__init__.py", "__init__.mpy", "_scene.py", "driver.py", "_lights/gate.py"
    port = start_pico({f"{folder}/{name}": b"__version__ = '0.1'\n" for name in names}).pico.port
    with pytest.raises(ToolError, match="again"), connect(port) as board:
        remove, left = board.transport.fs_rmfile, iter(range(removed))

        def until_unplugged(path):
            if next(left, None) is None:
                raise OSError("unplugged")
            remove(path)

        monkeypatch.setattr(board.transport, "fs_rmfile", until_unplugged)
        install(board, ["ncp5623"])
    with pytest.raises(ToolError, match="was cut off"), connect(port) as board:
        board.run("import onled")


def test_nothing_that_boot_py_imports_changes_what_the_command_finds(
    start_pico, image, not_frozen, capsys
):
    boot = OWN.replace("print(list(levels))", "frames.append(1)").replace('set("red")', "pulse()")
    files = {path: text for path, text in installed(image).items() if "cat3626" not in path}
    files["/boot.py"] = f"frames = []{boot}onled.animation.attach()".encode()
    with connect(start_pico(files).pico.port) as board:
        board.run("import time\nframes.clear()\ntime.sleep_ms(500)")
        assert (board.value("frames"), board.frozen_version()) == ([], None)
        provide(board)
        assert is_complete(board)
    assert "frozen" not in capsys.readouterr().out


def test_doctor_and_check_notice_a_mix_of_releases_and_install_mends_it(spare_port):
    with connect(spare_port) as board:
        board.write("/lib/onled/_lights/track.py", b"Request = Track = None\n")
        assert not is_complete(board)
    assert "mix of releases: 1 files, such as _lights/track" in make("doctor", spare_port)[1]
    assert "removing /lib/onled/_lights/track.py" in make("install", spare_port)[1]
    assert "mix" not in make("doctor", spare_port)[1]
    code, printed = make("install", spare_port)
    assert (code, printed.count("\n")) == (0, 1), printed


def test_an_upgrade_on_a_full_flash_removes_the_old_files_first(start_pico, image, not_frozen):
    old = {path.replace(".mpy", ".py"): bytes(8000) for path in installed(image)}
    port = start_pico({**old, "/data": bytes(4096 * (340 - 2 * len(old)))}).pico.port
    code, printed = make("install", port)
    with connect(port) as board:
        assert code == 0 and board.run(OWN) == "[255, 0, 0]\n", printed


def test_install_single_spares_an_edited_file_and_the_doctor_sees_it(start_pico, not_frozen):
    mine = {"/cat3626.py": b"mine = 1\n", "/main.py": "pass".encode("utf-16")}
    port = start_pico(mine).pico.port
    code, printed = make("install", port, "SINGLE=ncp5623,cat3626")
    assert code and "different cat3626.py" in printed and "FORCE=1" in printed
    with connect(port) as board:
        assert {f"/{name}": board.read(f"/{name}") for name in board.listdir("/")} == mine
    for settings in (["SINGLE=ncp5623"], ["SINGLE=NCP5623"], ["SINGLE=cat3626", "FORCE=1"]):
        assert make("install", port, *settings)[0] == 0
    with connect(port) as board:
        assert board.listdir("/") == ["cat3626.py", "main.py", "ncp5623.py"]
        assert board.read("/cat3626.py") == (ROOT / "lib/cat3626.py").read_bytes()
    printed = make("doctor", port, "BOARD=pico")[1]
    assert f"/ncp5623.py, of {library.version()}" in printed and "install" not in printed
    assert "main.py is in UTF-16" in printed


@pytest.mark.parametrize("other", ["/lib/ncp5623.py", "/lib/ncp5623.mpy", "/ncp5623.mpy"])
def test_install_single_hides_no_other_file_of_that_name(start_pico, other):
    port = start_pico({other: b"mine = 1\n"}).pico.port
    code, printed = make("install", port, "SINGLE=ncp5623")
    assert code and f"different {other[1:]}" in printed and "FORCE=1 removes" in printed
    with connect(port) as board:
        assert singles.copies(board, ["ncp5623"]) == {other: b"mine = 1\n"}
    assert make("install", port, "SINGLE=ncp5623", "FORCE=1")[0] == 0
    with connect(port) as board:
        assert list(singles.copies(board, ["ncp5623"])) == ["/ncp5623.py"]


def test_either_form_of_a_single_file_replaces_the_other_but_not_an_edited_one(start_pico):
    port = start_pico({"/lib/ncp5008.py": library.single_file("ncp5008")}).pico.port
    for settings, path in (("COMPILED=1", "/ncp5008.mpy"), ("COMPILED=", "/ncp5008.py")):
        assert make("install", port, "SINGLE=ncp5008", settings)[0] == 0
        assert f"{path}, of {library.version()}" in make("doctor", port, "BOARD=pico")[1]
        with connect(port) as board:
            assert list(singles.copies(board, ["ncp5008"])) == [path]
            board.run("import ncp5008")
    with connect(port) as board:
        board.write("/ncp5008.py", b"mine = 1\n")
    code, printed = make("install", port, "SINGLE=ncp5008", "COMPILED=1")
    assert code and "different ncp5008.py" in printed
    with connect(port) as board:
        assert singles.copies(board, ["ncp5008"]) == {"/ncp5008.py": b"mine = 1\n"}


def test_install_single_on_a_full_flash_does_not_advise_the_package(start_pico):
    port = start_pico({"/data": bytes(4096 * 348)}).pico.port
    code, printed = make("install", port, "SINGLE=n64l1603")
    assert code and "is full" in printed and "CHIPS" not in printed


def test_mip_installs_the_library_and_the_simulators(spare_port):
    with connect(spare_port) as board:
        for name in files_in(board, "/lib/onled"):
            if name.endswith((".py", ".mpy")):
                board.transport.fs_rmfile(f"/lib/onled/{name}")
    mip = [sys.executable, "-c", MPREMOTE, "connect", spare_port, "mip", "install"]
    subprocess.run([*mip, "./package.json", "./package-sim.json"], cwd=ROOT, check=True)
    with connect(spare_port) as board:
        assert board.run(OWN) == "[255, 0, 0]\n"
        board.run("import onled_sim\nchip = onled_sim.CAT3626()")
        board.run("onled.CAT3626(onled_sim.I2C(chips=[chip])).fill(255)")
        assert board.value("chip.milliamps()") == [20] * 6


def test_make_doctor_reports_the_board_and_the_library(port, board_name):
    code, printed = make("doctor", port, f"BOARD={board_name}")
    assert code == 0, printed
    for words in (" with ", "MicroPython v1.", f"onled: {library.version()}", "\nbus: "):
        assert words in printed
    assert printed.count("Viper path: on") == 3 or printed.count("no native emitter") == 3


def test_make_doctor_says_why_a_viper_path_is_off(spare_port, board_name):
    with connect(spare_port) as board:
        other = "armv6m" if board.value("sys.platform") == "esp32" else "xtensawin"
        for name in files_in(board, "/lib/onled"):
            if "_viper" in name:
                board.transport.fs_rmfile(f"/lib/onled/{name}")
        board.write("/lib/onled/_pulse_viper.mpy", library.files(other)["_pulse_viper.mpy"])
    printed = make("doctor", spare_port)[1]
    boards = hardware.BOARDS
    usual = next(name for name in boards if boards[name].mcu == boards[board_name].mcu)
    for words in ("for another processor", "`make install`", "not installed", f"BOARD={usual},"):
        assert words in printed
