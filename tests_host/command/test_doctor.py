"""`onled doctor`."""

import ast
import re

import pytest

from tools import BOARDS, LIB, ROOT, unix
from tools.onled_cli import doctor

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


@pytest.mark.parametrize("gpio, words", [(4, "SDA (GPIO 4)"), (5, "SCL (GPIO 5)")])
def test_doctor_names_a_line_that_is_low_and_does_not_scan(gpio, words):
    report = doctors_report(5, f"sim.Pin({gpio}).drive(0); wiring.i2c.scan = None")
    assert report.count("is stuck low") == 1 and words in report
