"""What the make targets say and do with no board."""

import ast
import hashlib
import re
import subprocess
import time
from types import SimpleNamespace

import pytest

from tools import BOARDS, LIB, ROOT, ToolError, firmware, unix
from tools.bench import host, waveform
from tools.onled_cli import board, doctor

EXAMINE = """
import onled_sim as sim, strangers
chips = [sim.NCP5623(0x39), sim.CAT3626(), sim.N64L1603(0x69), sim.N64L1603(0x50)]
chips = (chips + [strangers.DS3231()])[:COUNT]
sim.install(*chips)
import wiring, examine
examine.dimmers.extend(range(0x68, 0x70))
FAULT
print(examine.examine(wiring.__dict__))
assert not wiring.chips["NCP5008"]["cs"].edges
assert all([len(transfer) == 1 for chip in chips for transfer in chip.traffic])  # a read's register
"""


def make(*arguments):
    command = ["make", "--no-print-directory", "PORT=", "BOARD=", "CHIPS=", *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)


def test_help_lists_every_target():
    targets = re.search(r"\.PHONY: (.*)", (ROOT / "Makefile").read_text())[1].split()
    assert sorted(line.split()[1] for line in make("help").stdout.splitlines()) == sorted(targets)


@pytest.mark.parametrize(
    "arguments, words",
    [
        (["flash"], "BOARD must be one of pico,"),
        (["flash", "BOARD=uno"], "not 'uno'"),
        (["check", "SDA=4"], "give both SDA and SCL"),
        (["doctor", "BOARD=pico", "CS=5"], "CS=5 is also pico's pin for SCL"),
        (["run"], "make run FILE=main.py"),
        (["run", "FILE=README.md", "SECONDS=soon"], "SECONDS must be a number"),
        (["install", "CHIPS=ws2812"], "not 'ws2812'"),
        (["flash", "BOARD=pico", "PORT=no-such-port"], "cannot open no-such-port"),
    ],
)
def test_a_mistake_is_one_line(arguments, words):
    result = make(*arguments)
    ours = [line for line in result.stderr.splitlines() if not line.startswith("make")]
    assert result.returncode and len(ours) == 1 and words in ours[0]


@pytest.mark.parametrize(
    "count, words",
    [(0, "no board is attached.*seen: built-in"), (2, "choose with --port .usb0, usb1")],
)
def test_no_board_or_several_is_one_line(count, words, monkeypatch):
    class Port(SimpleNamespace):
        def __lt__(self, other):
            return self.device < other.device

    ports = [Port(device="built-in", vid=None)] + [
        Port(device=f"usb{n}", vid=1) for n in range(count)
    ]
    monkeypatch.setattr(board.list_ports, "comports", lambda: ports)
    with pytest.raises(ToolError, match=words), board.connect(None):
        pass


def doctors_report(count, fault=""):
    printed = unix.output(
        "-c",
        f"COUNT = {count}{EXAMINE}".replace("FAULT", fault),
        path=[LIB, BOARDS / "pico", ROOT / "tests_host/unix", ROOT / "tools/onled_cli/onboard"],
    )
    return doctor.report(ast.literal_eval(printed))


def test_doctor_names_each_address_with_its_look_alikes_and_writes_nothing():
    report = doctors_report(5)
    for line in (
        "0x39: NCP5623C",
        "0x50: none",
        "0x66: CAT3626",
        "0x68: no N64L1603.*DS3231.*harm",
        "0x69: N64L1603: it reads",
    ):
        assert re.search(f"^{line}", report, re.MULTILINE)
    assert re.search("NCP5008 Viper path: off: (onled does not know|this firmware has no)", report)


def test_doctor_names_the_usual_causes_when_nothing_answers():
    assert "pull-up" in doctors_report(0)


@pytest.mark.parametrize("gpio, words", [(4, "SDA (GPIO 4)"), (5, "SCL (GPIO 5)")])
def test_doctor_names_a_line_that_is_low_and_does_not_scan(gpio, words):
    report = doctors_report(5, f"sim.Pin({gpio}).drive(0); wiring.i2c.scan = None")
    assert report.count("is stuck low") == 1 and words in report


@pytest.mark.parametrize("given", ["\\\\.\\COM10", "//./com10", "\\.\\COM10", "COM10"])
def test_a_windows_device_path_is_taken_as_its_port(given, monkeypatch):
    monkeypatch.setattr(board, "Transport", lambda port: re.compile(port).pattern)  # as mpremote
    assert board._open(given).upper() == "COM10"


def test_an_image_is_known_to_have_onled_even_where_the_name_spans_two_blocks(tmp_path):
    for name, frozen in ((b"onled/__init__.py\0", True), (b"other/__init__.py\0", False)):
        flash = (bytes(250) + name).ljust(512)
        blocks = [(bytes(32) + flash[at : at + 256]).ljust(512) for at in (0, 256)]
        (tmp_path / "image.uf2").write_bytes(b"".join(blocks))
        assert firmware.has_onled(tmp_path / "image.uf2") is frozen


def test_a_firmware_image_is_kept_only_if_it_is_the_right_one(tmp_path):
    served, kept = tmp_path / "served", tmp_path / "build" / "kept.uf2"
    with pytest.raises(ToolError, match="cannot download"):
        firmware.download(served.as_uri(), "", kept)
    served.write_bytes(b"image")
    with pytest.raises(ToolError, match="not the image"):
        firmware.download(served.as_uri(), firmware.IMAGES["1.25"][1], kept)
    assert not kept.exists()
    firmware.download(served.as_uri(), hashlib.sha256(b"image").hexdigest(), kept)
    assert kept.read_bytes() == b"image"


def test_the_benchmarks_vcd_file_holds_the_frames_edges(tmp_path):
    waveform.save_vcd(host.edges(), tmp_path / "frame.vcd")
    changes = re.findall(r"^#\d+\n([01].)$", (tmp_path / "frame.vcd").read_text(), re.MULTILINE)
    assert changes == ["0!", *['0"', '1"'] * 7, "1!"]


def stand_in(*lines):
    """A Board whose main.py prints `lines` after 0.05 s, and then nothing."""
    waiting, began = [line.encode() for line in lines], time.monotonic()

    class Serial:
        write = len
        in_waiting = property(lambda _: waiting and time.monotonic() > began + 0.05)

        def read(self, _):
            return waiting.pop(0)

    nothing = lambda *_: b""  # noqa: E731
    return SimpleNamespace(serial=Serial(), exit_raw_repl=nothing, read_until=nothing, slowness=1)


def test_the_wait_for_the_show_is_in_the_boards_own_time():
    slow = stand_in("showing 4\r\n")
    slow.slowness = 1e6
    assert board.Board(slow).start_main(b"showing", seconds=0.001) == "showing 4\n"
    assert board.Board(stand_in()).start_main(b"showing", seconds=0.001) == ""
