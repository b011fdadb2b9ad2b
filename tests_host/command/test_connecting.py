"""Finding a board, and waiting for it."""

import re
import time
from types import SimpleNamespace

import pytest
from serial.tools.list_ports_common import ListPortInfo

from tools import ToolError
from tools.onled_cli import board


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


@pytest.mark.parametrize("given", ["\\\\.\\COM10", "//./com10", "\\.\\COM10", "COM10"])
def test_a_windows_device_path_is_taken_as_its_port(given, monkeypatch):
    monkeypatch.setattr(board, "Transport", lambda port: re.compile(port).pattern)  # as mpremote
    assert board._open(given).upper() == "COM10"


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


def test_a_port_that_the_user_may_not_open_gets_its_group_named(tmp_path, monkeypatch):
    (port := tmp_path / "ttyACM0").touch()
    monkeypatch.setattr(board.os, "access", lambda *_: False)  # root may open anything
    monkeypatch.setattr(board.Path, "group", lambda _: "dialout")
    with pytest.raises(ToolError, match=r"permission.*usermod -aG dialout") as caught:
        board._open(str(port))
    assert "Thonny" not in str(caught.value)


def test_a_port_may_be_named_by_its_serial_number(monkeypatch):
    ports = [ListPortInfo(f"usb{n}") for n in (0, 1)]
    for n, port in enumerate(ports):
        port.vid, port.serial_number = 1, f"e66{n}"
    monkeypatch.setattr(board.list_ports, "comports", lambda: ports)
    monkeypatch.setattr(board, "Transport", str)
    assert board._open("id:e661") == "usb1"
    with pytest.raises(ToolError, match="no board has the serial number 'e662'"):
        board._open("id:e662")
