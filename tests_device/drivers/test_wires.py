"""The real firmware, watched from the chips' side."""

import time
from itertools import pairwise

import pytest

from tools import ToolError
from tools.breadboard import installed
from tools.onled_cli.board import connect

pytestmark = pytest.mark.usefixtures("image")  # only on the emulator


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
    wires.nacks_to_come = 10**9
    assert board.run("try:\n d.fill(255)\nexcept OSError as e:\n print(e.errno)") == "5\n"
    wires.nacks_to_come = 0
    board.run("d.show()")
    lit = {
        "NCP5623": wires.rgb.pwm,
        "CAT3626": wires.pairs.milliamps(),
        "N64L1603": wires.dimmers[0].duty(),
    }
    assert lit[name] == {"NCP5623": [31] * 3, "CAT3626": [20] * 6, "N64L1603": [1] * 16}[name]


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
    wires.nacks_to_come = 10**9
    assert board.run("try:\n d.read()\nexcept OSError as e:\n print(e.errno)") == "5\n"


def test_a_soft_reset_leaves_a_dark_local_backlight_dark(board, wires):
    board.run("d = onled.NCP5008Local(2)\nd.fill(200)\ntime.sleep_ms(5)\nd.off()\ntime.sleep_ms(5)")
    board.restart()
    assert wires.pico.mcu.gpio[2].value.name == "HIGH"


def test_a_local_backlight_spares_the_other_pin_of_its_pwm_slice(wires):
    with connect(wires.pico.port) as board:
        board.run("import machine, onled, time\nservo = machine.PWM(15, freq=50, duty_u16=5000)")
        with pytest.raises(ToolError, match="GPIO 15 runs at 50 Hz"):
            board.run("onled.NCP5008Local(14)")
        assert board.value("servo.freq()") == 50
        board.run("servo.freq(500)\nonled.NCP5008Local(14).deinit()")
        wires.edges.clear()
        board.run("time.sleep_ms(10)")
        assert {wire for _, wire, _ in wires.edges} == {"CLOCK"}  # which is GPIO 15
