"""The real firmware, watched from the chips' side."""

import hashlib
import re
import time
from itertools import pairwise

import pytest

from tests_device.making import make
from tests_host.unix.strangers import DS3231
from tools import ROOT, firmware
from tools.bench import pico
from tools.bench.programs import PROGRAMS
from tools.breadboard import installed
from tools.onled_cli.board import connect


@pytest.fixture(autouse=True)
def only_on_the_emulator(image):
    pass


@pytest.mark.parametrize("compiled", [True, False], ids=["mpy", "py"])
def test_viper_frames_are_legal_and_as_long_from_either_compiler(start_pico, image, compiled):
    wires = start_pico(installed(image, compiled))
    with connect(wires.pico.port) as board:
        board.run("from onled import NCP5008\nd = NCP5008(14, 15)\nfor n in range(8): d.step(n)")
        assert board.value("d.fast")
    assert (wires.backlight.frames, wires.violations()) == ([0, *range(8)], [])
    assert wires.backlight.frame_ns[-1] == 216 * 8  # the cycles that the proof counts


def test_a_clock_changed_after_construction_gets_more_padding(board, wires):
    board.run("import machine\nd = make('NCP5008')\nmachine.freq(250_000_000)\nd.step(7)")
    # The emulator's cycle stays at 8 ns, where the real one would now be 4.
    edges = [ns / 2 for ns, _, _ in wires.edges[-16:]]
    assert edges[2] - edges[0] >= 250
    assert min(later - earlier for earlier, later in pairwise(edges[1:])) >= 100


def test_local_mode_is_steadily_high_at_0_pulses_100_us_at_1_and_ends_high(board, wires):
    # rp2040py holds a new PWM low until its first wrap, so the first period proves nothing.
    board.run("d = onled.NCP5008Local(14)\ntime.sleep_ms(3)")
    assert wires.edges[-1][1:] == ("CS", 1)
    wires.edges.clear()
    board.run("time.sleep_ms(10)")
    assert wires.edges == []
    board.run(
        "d[0] = 1\ntime.sleep_ms(9)\nd[0] = 255\ntime.sleep_ms(3)\nd.deinit()\ntime.sleep_ms(5)"
    )
    lows = [rose[0] - fell[0] for fell, rose in pairwise(wires.edges) if not fell[2]]
    assert len(lows) >= 4 and 100_000 <= min(lows) < 101_000
    assert wires.edges[-1][2] == 1


@pytest.mark.parametrize("name", ["NCP5623", "CAT3626", "N64L1603"])
def test_a_missing_data_ack_is_an_error_and_the_next_call_mends_it(board, wires, name):
    board.run(f"d = make({name!r})")
    wires.nack_data = True
    assert board.run("try:\n d.fill(255)\nexcept OSError as e:\n print(e.errno)") == "5\n"
    wires.nack_data = False
    board.run("d.show()")
    lit = {
        "NCP5623": wires.rgb.pwm,
        "CAT3626": wires.pairs.milliamps(),
        "N64L1603": wires.dimmers[0].duty(),
    }
    assert lit[name] == {"NCP5623": [31] * 3, "CAT3626": [20] * 6, "N64L1603": [1] * 16}[name]


def test_a_machine_timer_moves_a_light_while_the_program_sleeps(board, wires):
    seen = []
    wires.rgb.watch(lambda: seen.append(wires.rgb.pwm[2]))
    board.run(
        """
from machine import Timer
from onled import Light, animation
light = Light(make("NCP5623"))
animation.attach(Timer())
light.fade("blue", 300)
time.sleep_ms(350)
animation.detach()
"""
    )
    assert (seen == sorted(seen), len(set(seen)) > 8, seen[-1]) == (True, True, 31)
    assert board.value("(light.busy(), animation.error())") == (False, None)


def test_real_timer_callbacks_and_ctrl_c_inside_a_driver_leave_the_chip_right(board, wires):
    board.run(
        """
from machine import Timer
d = make("NCP5623")
inside = [0]
def callback(_):
    inside[0] += d._sending
    d[2] = 255 - d[2]
def spin(count):
    for n in range(count):
        d[0] = 255 * (n & 1)
for freq in (900, 1000, 1100):  # one rate alone may fall into step with the loop
    timer = Timer(freq=freq, callback=callback)
    spin(100)
    timer.deinit()
"""
    )
    levels, inside = board.value("(list(d), inside[0])")
    assert inside > 5 and wires.rgb.pwm == [level // 8 for level in levels]
    for pause in (0.11, 0.17, 0.23):
        board.transport.exec_raw_no_follow("print('spinning')\nspin(10**8)")
        board.transport.read_until(1, b"spinning\r\n")  # however slow the host is
        time.sleep(pause)
        board.transport.serial.write(b"\x03")
        assert b"KeyboardInterrupt" in board.transport.follow(60)[1]
        board.run("d.show()")
        assert wires.rgb.pwm == [level // 8 for level in board.value("list(d)")]


def test_an_absent_chip_is_enodev_on_the_real_firmware(board, wires):
    wires.bus.remove(wires.pairs)
    printed = board.run("try:\n make('CAT3626')\nexcept OSError as e:\n print(e)")
    assert printed == "[Errno 19] ENODEV: no CAT3626 answers at 0x66\n"


def test_a_missing_ack_for_a_reads_register_is_an_error(board, wires):
    board.run("d = make('N64L1603')")
    wires.nack_data = True
    assert board.run("try:\n d.read()\nexcept OSError as e:\n print(e.errno)") == "5\n"


def test_a_soft_reset_leaves_a_dark_local_backlight_dark(board, wires):
    board.run("d = onled.NCP5008Local(2)\nd.fill(200)\ntime.sleep_ms(5)\nd.off()\ntime.sleep_ms(5)")
    board.restart()
    assert wires.pico.mcu.gpio[2].value.name == "HIGH"


def test_make_flash_runs_the_show_on_all_four_chips(start_pico, image):
    wires = start_pico()
    rgb, pairs, dimmer, backlight = wires.rgb, wires.pairs, wires.dimmers[0], wires.backlight
    colours, currents = [], []
    rgb.watch(lambda: colours.append([round(ma, 1) for ma in rgb.milliamps()]))
    pairs.watch(lambda: currents.append(pairs.milliamps()))

    code, printed = make("flash", wires.pico.port, "BOARD=pico")
    library = "frozen in" if firmware.has_onled(image) else "as .mpy for armv6m"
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
    assert code == 0 and "may be a DS3231" in printed and "showing 3 of 4" in printed, printed
    assert (clock.writes, clock.registers) == (0, before)


def test_make_doctor_names_each_chip_and_changes_none(wires):
    printed = make("doctor", wires.pico.port, "BOARD=pico")[1]
    assert re.search("0x38: NCP5623B.*0x66: CAT3626.*0x68: N64L1603: it reads", printed, re.S)
    assert all(len(transfer) == 1 for transfer in wires.dimmers[0].traffic)  # a read's register
    assert wires.rgb.traffic + wires.pairs.traffic + [e for e in wires.edges if not e[2]] == []


@pytest.mark.parametrize("line, gpio, other", [("SDA", 4, "SCL"), ("SCL", 5, "SDA")])
def test_make_doctor_names_the_line_that_is_low_and_does_not_scan(wires, line, gpio, other):
    wires.lines.short(line)
    printed = make("doctor", wires.pico.port, "BOARD=pico")[1]
    assert f"{line} (GPIO {gpio}) is stuck low" in printed and f"{other} (" not in printed
    assert wires.lines.starts == 0


def test_make_doctor_says_when_the_library_is_not_installed(start_pico, not_frozen):
    printed = make("doctor", start_pico().pico.port)[1]
    assert "onled: not installed" in printed and "Viper" not in printed


@pytest.mark.parametrize("name", ["NCP5623, with a ramp", "the README's program"])
def test_a_program_keeps_the_heap_that_the_manual_says(image, name):
    if hashlib.sha256(image.read_bytes()).hexdigest() != firmware.IMAGES[firmware.USUAL][1]:
        pytest.skip(f"the manual's figures are for firmware {firmware.USUAL}")
    stated = re.search(rf"\| {name} \| (\S+)", (ROOT / "docs/performance.md").read_text("utf-8"))[1]
    with pico.bench(image) as bench:
        assert bench.footprint(PROGRAMS[name]).heap / 1024 == pytest.approx(float(stated), abs=0.2)
    assert "README" not in name or f"keeps {stated} KiB" in (ROOT / "README.md").read_text("utf-8")


@pytest.mark.parametrize("target, spare_blocks", [("install", 0), ("install", 12), ("flash", 12)])
def test_a_full_file_system_is_named_with_what_is_needed(
    start_pico, not_frozen, target, spare_blocks
):
    port = start_pico({"/data": bytes(4096 * (349 - spare_blocks))}).pico.port
    status, printed = make(target, port, "BOARD=pico")
    assert status and re.search(r"is full: .* needs about \d+ KiB.*CHIPS=", printed), printed
    assert "again" not in printed
