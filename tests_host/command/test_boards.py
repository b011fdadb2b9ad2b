import ast
import re

import pytest

from onled_sim import hardware
from tools import BOARDS, LIB, unix
from tools.onled_cli import wiring

# From each chip's GPIO summary in the ESP-IDF guide, and the Pico's datasheet: strapping, flash,
# PSRAM, USB, console and input-only pins, and those that the board keeps for itself.
RESERVED = {
    "RP2040": {23, 24, 25, 29},
    "RP2350": {23, 24, 25, 29},
    "ESP32": {0, 2, 5, 12, 15, 1, 3, *range(6, 12), 16, 17, *range(34, 40)},
    "ESP32S3": {0, 3, 45, 46, *range(26, 38), 19, 20, 43, 44},
    "ESP32C3": {2, 8, 9, *range(11, 18), 18, 19, 20, 21},
}

MCUS = {name: board.mcu for name, board in hardware.BOARDS.items()}
RUN_MAIN = """
import onled_sim as sim
sim.clock.freeze()
on_bus = {"NCP5623": sim.NCP5623(), "CAT3626": sim.CAT3626(), "N64L1603": sim.N64L1603()}
sim.install(*[chip for name, chip in on_bus.items() if name in PRESENT], board=BOARD)
import wiring
chips = dict(on_bus)
if "NCP5008" in wiring.chips:
    chips["NCP5008"] = sim.NCP5008(*[wiring.chips["NCP5008"][pin] for pin in ("cs", "clock")])

def look(_=None):
    print([chips["NCP5623"].pwm, chips["CAT3626"].milliamps(), sum(chips["N64L1603"].duty()) > 0,
           "NCP5008" in chips and chips["NCP5008"].step])

sim.Timer(period=500, mode=sim.Timer.ONE_SHOT, callback=look)
import main
look()
print([rule for chip in chips.values() for rule in chip.violations])
"""


def run_main(name, present):
    code = f"PRESENT, BOARD = {present}, {name!r}{RUN_MAIN}"
    *printed, lit, dark, rules = unix.output(
        "-c", code, path=[LIB, BOARDS / name, BOARDS]
    ).splitlines()
    assert ast.literal_eval(rules) == []
    assert ast.literal_eval(dark) == [[0] * 3, [0] * 6, False, 0]
    return printed, ast.literal_eval(lit)


def test_each_folder_of_boards_has_the_wiring_of_a_board_in_the_table():
    found = {file.parent.name: file.read_bytes() for file in BOARDS.glob("*/wiring.py")}
    assert found == {name: wiring.of_board(name) for name in MCUS}, "run `make packages`"


@pytest.mark.parametrize("name", MCUS)
def test_main_lights_the_chips_with_each_wiring_and_ends_dark(name):
    printed, lit = run_main(name, ["NCP5623", "CAT3626", "N64L1603"])
    # Orange is (255, 165, 0), and 165 is 38% after gamma.
    if name.startswith("rak"):
        assert (printed, lit) == (["showing 1 of 1 chips"], [[0, 12, 31], [0] * 6, False, False])
    else:
        assert (printed, lit) == (
            ["showing 4 of 4 chips"],
            [[31, 12, 0], [20, 20, 7.5, 7.5, 0, 0], True, 1],
        )


@pytest.mark.parametrize("name", [name for name in MCUS if not name.startswith("rak")])
def test_the_show_keeps_a_backlights_three_leds_within_20_ma_even_at_30_kohm(name):
    code = f"PRESENT, BOARD = [], {name!r}{RUN_MAIN}print(max(chips['NCP5008'].frames))"
    step = int(unix.output("-c", code, path=[LIB, BOARDS / name, BOARDS]).splitlines()[-1])
    # The inductor's mean current, through 80% efficiency from 4.7 V to a 10.5 V string.
    assert 11.1 < (step + 1) / 2 * 1.24 / 30 * 746 * 0.8 * 4.7 / 10.5 <= 20


def test_main_names_each_chip_that_does_not_answer_and_goes_on():
    printed, lit = run_main("pico", ["CAT3626"])
    assert sorted(line.split()[0] for line in printed) == ["N64L1603", "NCP5623", "showing"]
    assert "0x38" in str(printed) and lit[1][0] == 20


@pytest.mark.parametrize("name", MCUS)
def test_no_wiring_uses_a_reserved_pin(name):
    text = wiring.of_board(name).decode()
    pins = [int(pin) for pin in re.findall(r"Pin\((\d+)", text)]
    fixed_by_the_base_board = {5} if name == "rak11200" else set()
    assert len(set(pins)) == len(pins) >= 3
    assert set(pins) & RESERVED[MCUS[name]] == fixed_by_the_base_board
    if MCUS[name].startswith("RP"):  # an RP2's I2C blocks take turns, two pins each
        bus, sda, scl = map(
            int, re.search(r"I2C\((\d), sda=Pin\((\d+)\), scl=Pin\((\d+)", text).groups()
        )
        assert (sda % 4, scl % 4) == (2 * bus, 2 * bus + 1)
