"""`onled flash`, watched from the chips' side."""

import re

import pytest

from tests_device.making import make
from tests_host.unix.strangers import DS3231
from tools import firmware
from tools.onled_cli.board import connect

pytestmark = pytest.mark.usefixtures("image")  # only on the emulator


def test_make_flash_runs_the_show_on_all_four_chips(start_pico, image):
    wires = start_pico()
    rgb, pairs, dimmer, backlight = wires.rgb, wires.pairs, wires.dimmers[0], wires.backlight
    colours, currents = [], []
    rgb.watch(lambda: colours.append([round(ma, 1) for ma in rgb.milliamps()]))
    pairs.watch(lambda: currents.append(pairs.milliamps()))

    code, printed = make("flash", wires.pico.port, "BOARD=pico", "CS=14")
    library = "frozen in" if firmware.has_onled(image) else "compiled"
    assert code == 0 and re.search(f"string open.*{library}.*showing 4 of 4", printed, re.S), (
        printed
    )
    wires.pico.until(lambda: all(dimmer.duty()) and backlight.step > 1)
    assert [15.0, 5.8, 0] in colours  # orange: 15 mA, and 12/31 of it
    assert [20, 20, 7.5, 7.5, 0, 0] in currents
    assert (round(dimmer.periods_ms()[0]), dimmer.duty()[0]) == (1000, 0.5)

    with connect(wires.pico.port, restart=False) as board:  # Ctrl-C, which main.py ends dark on
        assert board.value("[d.fast for d in drivers if len(d) == 1]") == [True]
    assert max(backlight.frames) == 2
    assert max(backlight.frame_ns) < 2000  # the Pin fallback would take a hundred times as long
    assert (wires.violations(), sum(rgb.milliamps()), sum(dimmer.duty())) == ([], 0, 0)


def test_make_flash_leaves_a_ds3231_in_the_n64l1603s_place_untouched(wires):
    clock = DS3231()
    wires.bus[2], before = clock, list(clock.registers)
    code, printed = make("flash", wires.pico.port, "BOARD=pico")
    assert code == 0 and "may be a DS3231" in printed and "showing 2 of 3" in printed, printed
    assert not [edge for edge in wires.edges if not edge[2]]  # nobody has named CS or CLOCK
    assert (clock.writes, clock.registers) == (0, before)


@pytest.mark.parametrize("target, spare_blocks", [("install", 0), ("install", 12), ("flash", 12)])
def test_a_full_file_system_is_named_with_what_is_needed(
    start_pico, not_frozen, target, spare_blocks
):
    port = start_pico({"/data": bytes(4096 * (349 - spare_blocks))}).pico.port
    status, printed = make(target, port, "BOARD=pico")
    assert status and re.search(r"is full: about \d+ KiB.* and \d+ free.*CHIPS=", printed), printed
    assert "again" not in printed and "[ 1/" not in printed
