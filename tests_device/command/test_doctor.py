"""`onled doctor`."""

import re

import pytest

from tests_device.making import make

pytestmark = pytest.mark.usefixtures("image")  # only on the emulator


def test_make_doctor_names_each_chip_and_changes_none(wires):
    printed = make("doctor", wires.pico.port, "BOARD=pico")[1]
    assert re.search("0x38: NCP5623B.*0x66: CAT3626.*0x68: N64L1603: it reads", printed, re.S)
    assert all(len(transfer) == 1 for transfer in wires.dimmers[0].traffic)  # a read's register
    assert not (wires.rgb.traffic or wires.pairs.traffic or [e for e in wires.edges if not e[2]])


@pytest.mark.parametrize("line, gpio, other", [("SDA", 4, "SCL"), ("SCL", 5, "SDA")])
def test_make_doctor_names_the_line_that_is_low_and_does_not_scan(wires, line, gpio, other):
    wires.lines.short(line)
    printed = make("doctor", wires.pico.port, "BOARD=pico")[1]
    assert f"{line} (GPIO {gpio}) is stuck low" in printed and f"{other} (" not in printed
    assert wires.lines.starts == 0


def test_make_doctor_says_when_the_library_is_not_installed(start_pico, not_frozen):
    printed = make("doctor", start_pico().pico.port)[1]
    assert "onled: not installed" in printed and "Viper" not in printed
