"""The diagrams' values, against the datasheets and both families of microcontroller."""

import ast
import math
import re

import pytest

from tools import ROOT, unix
from tools.picture import circuits, wiring

DOCS = ROOT / "docs"
CHIPS = ["NCP5623", "CAT3626", "N64L1603", "NCP5008"]
# What a GPIO has to ground until a program sets it up. An RP2350's is specified down to 36 kohm.
PULL_DOWNS = {"RP2": 36e3, "weak RP2": 113e3, "ESP32": 1e12}


def least_high(chip, line, supply):
    return 1.3 if line == "EN" else 1.6 if chip == "NCP5623" else 0.7 * supply


def resting_volts(circuit, line, supply, pull_down, own_pull_up=1e12):
    """On a line that nothing drives. An NCP5008's CS has a pull-up of its own, to its supply."""
    sources = (circuits.LOGIC_V, circuit.pull_ups[line]), (0, pull_down), (supply, own_pull_up)
    return sum(volts / ohms for volts, ohms in sources) / sum(1 / ohms for _, ohms in sources)


def rests_high(chip, line, pull_down):
    circuit = getattr(circuits, chip)
    return all(
        resting_volts(circuit, line, supply, pull_down) >= least_high(chip, line, supply)
        for supply in circuit.supply_v
    )


@pytest.mark.parametrize("pull_down", PULL_DOWNS.values(), ids=PULL_DOWNS)
@pytest.mark.parametrize("chip", CHIPS)
def test_each_line_rests_high_on_both_families_at_any_drawn_supply(chip, pull_down):
    for line, ohms in getattr(circuits, chip).pull_ups.items():
        assert rests_high(chip, line, pull_down), line
        assert circuits.LOGIC_V / ohms <= 3e-3  # what a chip's SDA can sink


def test_no_line_is_above_what_the_gpio_or_the_chip_can_take():
    assert resting_volts(circuits.NCP5008, "CS", circuits.NCP5008.supply_v[1], 1e12, 20e3) < 3.45
    for chip, above_supply in (("NCP5623", 0), ("NCP5008", 0), ("CAT3626", 0.7)):
        assert getattr(circuits, chip).supply_v[0] + above_supply >= circuits.LOGIC_V
    assert circuits.N64L1603.pull_ups["RESET"] <= 25e3


def test_the_backlights_clock_edges_take_10_ns_and_still_fit_in_a_phase():
    circuit = circuits.NCP5008
    assert math.log(9) * circuit.clock_ohms * 10e-12 >= 10e-9  # 10 to 90%, into the pin's own 10 pF
    short = 1 - least_high("NCP5008", "CLOCK", circuit.supply_v[1]) / circuits.LOGIC_V
    assert -math.log(short) * circuit.clock_ohms * 25e-12 <= 50e-9  # with 15 pF of wire


def led_ma(ohms, supply, efficiency=0.8, string=10.5):
    """At step 7, where the inductor's current runs between 0.5 and 7.5 times 746 Iref."""
    return (0.5 + 7.5) / 2 * 746 * 1240 / ohms * efficiency * supply / string


def test_the_backlight_is_safe_for_20_ma_leds_and_with_its_string_open():
    circuit = circuits.NCP5008
    assert led_ma(circuit.set_ohms, 4.7, efficiency=1, string=9) <= 20
    assert 12 < circuit.clamp_v * 0.95 and circuit.clamp_v * 1.05 + 0.5 <= 15  # and the Schottky
    assert led_ma(19_100, circuit.supply_v[1], efficiency=1) * 10.5 < 1000  # mW, at the least rref


def test_the_table_of_currents_follows_from_the_datasheet():
    pattern = r"^\| (\d+) kΩ \| (\d+) mA \| (\d+) mA \|$"
    rows = re.findall(pattern, (DOCS / "ncp5008.md").read_text("utf-8"), re.MULTILINE)
    assert len(rows) == 4
    for kilohms, *stated in (map(int, row) for row in rows):
        assert stated == [
            round(led_ma(kilohms * 1000, supply)) for supply in circuits.NCP5008.supply_v
        ]


@pytest.mark.parametrize("chip", wiring.CHIPS, ids=lambda chip: chip.__name__)
def test_a_diagram_is_not_stale(chip, tmp_path):
    wiring.draw(chip, tmp_path / "new.svg")
    new, old = [
        re.findall(r">([^<>]+)</tspan>", path.read_text("utf-8"))
        for path in (tmp_path / "new.svg", DOCS / f"{chip.__name__}-wiring.svg")
    ]
    assert new == old != [], "run `make picture`"


# The model as its diagram has it, with what the example must then show.
AS_DRAWN = {
    "NCP5623": (
        "sim.NCP5623(rset=OHMS)",
        "dict(zip(COLOURS, [round(ma) for ma in chip.milliamps()]))",
        {"red": 15, "green": 5, "blue": 0},
    ),
    "CAT3626": (
        "sim.CAT3626(enable=lines['EN'])",
        "chip.milliamps()",
        [15, 15, 4.5, 4.5, 7.5, 7.5],
    ),
    "N64L1603": (
        "sim.N64L1603(reset=lines['RESET'])",
        "[round(duty * 16) for duty in chip.duty()]",
        [2, *range(1, 16)],
    ),
    "NCP5008": (
        "sim.NCP5008(lines['CS'], sim.Pin(15), rref=OHMS)",
        "chip.step, round(chip.peak_ma())",
        (5, 51),  # 1.24 V / 100 kohm * 5.5 * 746
    ),
}


@pytest.mark.parametrize("port, pull_down", [("rp2", 50e3), ("esp32", 1e12)])
@pytest.mark.parametrize("chip", CHIPS)
def test_a_pages_first_example_works_with_its_diagram(chip, port, pull_down):
    circuit, (model, look, expected) = getattr(circuits, chip), AS_DRAWN[chip]
    page = (DOCS / f"{chip.lower()}.md").read_text("utf-8")
    levels = {line: int(rests_high(chip, line, pull_down)) for line in circuit.pull_ups}
    program = f"""
import onled_sim as sim
OHMS, COLOURS = {circuit.set_ohms}, {circuit.colours}
lines = {{line: sim.Pin(14 if line == "CS" else None) for line in {levels}}}
chip = {model}
for line, level in {levels}.items():
    lines[line].drive(level)
sim.install(*[chip] * ("SDA" in lines), port={port!r})
sim.clock.freeze()
{re.search(r"```python(.*?)```", page, re.DOTALL)[1]}
sim.clock.sleep_ms(2000)
print((({look}), list(chip.violations)))
"""
    assert ast.literal_eval(unix.output("-c", program).splitlines()[-1]) == (expected, [])
