"""The real mpremote puts things on a board with stock firmware."""

import re
import subprocess
import sys

import pytest

from onled_sim import hardware
from tests_device.making import MPREMOTE, make
from tests_host.command.disk import kept
from tools import ROOT, ToolError
from tools.breadboard import installed
from tools.onled_cli import library
from tools.onled_cli.board import Board, connect
from tools.onled_cli.copies import Copies
from tools.onled_cli.flash import show
from tools.onled_cli.install import Installer
from tools.onled_cli.wiring import Choice

OWN = """
import onled
class Own(onled.Driver):
    def _flush(self, levels, everything): print(list(levels))
onled.Light(Own(3)).set("red")
"""


README = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.S)[1]
# It prints what an ESP32 has left for WiFi and TLS, before and after. The program has data too.
WIFI = """
import sys
def spare():
    esp32 = sys.platform == "esp32" and __import__("esp32")
    print("spare", esp32 and sum([heap[1] for heap in esp32.idf_heap_info(esp32.HEAP_DATA)]) or 0)
spare()
data = [bytearray(1000) for _ in range(26)]
"""


@pytest.fixture
def flash(wheel_scripts, spare_port, tmp_path):
    """The wheel's command, in a folder that has only `files`."""

    def run(files, *options):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(text)
        command = [wheel_scripts / "onled", "flash", *options, "--port", spare_port]
        names = {"PATH": str(wheel_scripts)}
        done = subprocess.run(command, env=names, input="", capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr

    return run


def test_the_wheels_command_starts_the_show_and_needs_force_over_another_main_py(
    flash, spare_port, board_name
):
    with connect(spare_port) as board:
        board.write("/main.py", b"mine = 1\n")
    code, printed = flash({}, "--board", board_name)
    assert code and "another main.py" in printed
    code, printed = flash({}, "--board", board_name, "--force")
    assert (code, kept()) == (0, [b"mine = 1\n"]) and "\nshowing " in printed, printed


def test_it_starts_the_readmes_program_over_edited_files_and_spares_wifis_memory(
    flash, spare_port, board_name
):
    edited = {f"/{name}.py": b'"""From onled 0.6.0."""\n' for name in ("ncp5623", "onled_light")}
    with connect(spare_port) as board:
        for path, content in edited.items():
            board.write(path, content)
    pins = "sda=Pin({sda}), scl=Pin({scl})".format(**hardware.BOARDS[board_name].pins)
    program = README.replace("sda=Pin(4), scl=Pin(5)", pins) + "print(light.busy())\nspare()\n"
    code, printed = flash({"lamp.py": program, "boot.py": WIFI}, "lamp.py")
    assert code == 0 and "\nTrue\n" in printed and kept()[:2] == list(edited.values()), printed
    before, after = map(int, re.findall(r"spare (\d+)", printed))
    assert before - after < 1024  # the firmware's bus and timer take a few bytes
    assert "[ 1/" not in flash({}, "lamp.py")[1]


def test_it_starts_a_program_with_modules_on_the_package_and_fails_on_a_traceback(
    flash, spare_port
):
    with connect(spare_port) as board:
        for unneeded in "color", "_gpio":
            board.transport.fs_rmfile(f"/lib/onled/{unneeded}.mpy")
        board.transport.fs_mkdir("/lib/onled/_lights")
        board.write("/lib/onled/_lights/gate.mpy", b"of an older release")
        board.transport.fs_mkdir("/onled_light")
    files = {"main.py": "\ufeffimport helper\n", "helper.py": "import own\n", "lib/own.py": OWN}
    code, printed = flash(files, "main.py")
    assert code == 0 and "[255, 0, 0]" in printed and "removing /onled_light" in printed, printed
    assert "broken" not in make("doctor", spare_port)[1]
    code, printed = flash({"helper.py": "1 / 0\n"}, "main.py")
    assert code and "ZeroDivisionError" in printed
    with connect(spare_port) as board:
        board.run("import os\nos.remove('/helper.py')\nos.remove('/lib/own.py')")


def test_flash_fails_if_the_show_does_not_start(show_port, board_name, monkeypatch, capsys):
    monkeypatch.setattr(Choice, "source", lambda *_: b"raise ValueError('invalid pin')\n")
    with pytest.raises(ToolError, match="show did not start"), connect(show_port) as board:
        show(board, Choice(board_name))
    assert "ValueError: invalid pin" in capsys.readouterr().out


def test_make_install_takes_one_chip_and_removes_what_would_hide_it(start_pico, not_frozen):
    old = ["/lib/onled/_scene.mpy", "/lib/onled/cat3626.mpy", "/onled/_lights/cue.mpy"]
    port = start_pico(dict.fromkeys([*old, "/lib/onled/mine.py"], b"old")).pico.port
    with connect(port) as board:
        Installer(board, library.for_chips(["ncp5623"])).apply()
        found = Copies(board).found
        assert {"/lib/onled/mine.py", "/lib/ncp5623.mpy", "/lib/onled_light.mpy"} <= set(found)
        assert not {*old, "/onled", "/lib/n64l1603.mpy"} & set(found)
        assert board.run(OWN + "onled.NCP5623") == "[255, 0, 0]\n"


@pytest.mark.parametrize("cut", [b"onled.driver", b"Each driver's arguments"])
def test_a_flash_cut_off_halfway_is_mended_by_running_it_again(
    show_port, board_name, monkeypatch, cut
):
    write = Board.write

    def write_half(board, path, content):
        now = cut in content
        write(board, path, content[: len(content) // 2] if now else content)
        if now:
            raise OSError("unplugged")

    with monkeypatch.context() as patch:
        patch.setattr(Board, "write", write_half)
        with pytest.raises(ToolError, match="again"), connect(show_port) as board:
            board.transport.fs_rmfile("/lib/onled/driver.mpy")
            show(board, Choice(board_name))
    if cut == b"onled.driver":  # half a library must not pass for a whole one
        with pytest.raises(ToolError, match="was cut off"), connect(show_port) as board:
            board.run("import onled")
        assert "was cut off" in make("doctor", show_port)[1]
    code, printed = make("flash", show_port, f"BOARD={board_name}")
    assert code == 0 and "\nshowing " in printed, printed


def test_nothing_that_boot_py_imports_changes_what_the_command_finds(
    start_pico, image, not_frozen, capsys
):
    boot = OWN.replace("print(list(levels))", "frames.append(1)").replace('set("red")', "pulse()")
    files = {path: text for path, text in installed(image).items() if "cat3626" not in path}
    files["/boot.py"] = f"frames = []{boot}onled.animation.attach()".encode()
    with connect(start_pico(files).pico.port) as board:
        board.run("import time\nframes.clear()\ntime.sleep_ms(500)")
        assert (board.value("frames"), board.frozen(library.NAMES)) == ([], {})
        Installer(board, library.MODULES).apply()
        assert not Copies(board).faults(library.MODULES)
    assert "frozen" not in capsys.readouterr().out


def test_doctor_notices_what_hides_our_files_and_install_mends_it(spare_port):
    with connect(spare_port) as board:
        board.transport.fs_mkdir("/ncp5623")
        board.write("/main.py", "pass".encode("utf-16"))
    printed = make("doctor", spare_port)[1]
    assert "/ncp5623 hides ours" in printed and "main.py is in UTF-16" in printed, printed
    assert "removing /ncp5623" in make("install", spare_port)[1]
    assert "hides" not in make("doctor", spare_port)[1]
    code, printed = make("install", spare_port)
    assert (code, printed.count("\n")) == (0, 1), printed


def test_an_upgrade_on_a_full_flash_removes_the_old_files_first(start_pico, image, not_frozen):
    old = {path: bytes(8000) for path in installed(image) if "/onled/" in path}
    port = start_pico({**old, "/data": bytes(4096 * (340 - 2 * len(old)))}).pico.port
    code, printed = make("install", port)
    with connect(port) as board:
        assert code == 0 and board.run(OWN) == "[255, 0, 0]\n", printed


def test_install_single_on_a_full_flash_does_not_advise_the_package(start_pico):
    port = start_pico({"/data": bytes(4096 * 349)}).pico.port
    code, printed = make("install", port, "SINGLE=n64l1603")
    assert code and "is full" in printed and "CHIPS" not in printed


def test_mip_installs_the_library_and_the_simulators(spare_port):
    with connect(spare_port) as board:
        for path in [path for path, content in Copies(board).found.items() if content]:
            board.transport.fs_rmfile(path)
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
        for path in [path for path in Copies(board).found if "_viper" in path]:
            board.transport.fs_rmfile(path)
        board.write("/lib/onled/_pulse_viper.mpy", library.files(other)["onled/_pulse_viper.mpy"])
    printed = make("doctor", spare_port)[1]
    boards = hardware.BOARDS
    usual = next(name for name in boards if boards[name].mcu == boards[board_name].mcu)
    for words in ("for another processor", "`make install`", "not installed", f"BOARD={usual},"):
        assert words in printed
