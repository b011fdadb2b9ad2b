"""These need no view of the wires, so they also run on a real board."""

import pytest


@pytest.mark.parametrize("name", ["NCP5623", "CAT3626", "N64L1603", "NCP5008"])
def test_a_chip_takes_levels_with_the_heap_locked(board, driver, name):
    driver(name)
    board.run(
        """
import micropython
def use(d, frames):
    micropython.heap_lock()
    try:
        for frame in frames:
            d.write(frame)
        d.fill(40)
        d[0] = 255
    finally:
        micropython.heap_unlock()
use(d, [bytes([9] * len(d)), [200] * len(d)])
"""
    )
    assert board.value("d[0]") == 255


@pytest.mark.parametrize("name", ["CAT3626", "N64L1603"])
def test_a_chip_that_can_be_read_holds_what_was_sent(board, driver, name):
    driver(name)
    board.run("d.write(bytes(range(10, 10 + 15 * len(d), 15)))")
    assert board.value("d.verify()") is True


def test_many_frames_take_at_least_their_legal_minimum(board, driver):
    """The calls' own time is the same for any step, so the difference is that of the pulses."""
    driver("NCP5008")
    if not board.value("d.fast"):
        pytest.skip("this board uses the Pin fallback")
    board.run(
        """
def frames(step, n):
    start = time.ticks_us()
    for _ in range(300):
        step(n)
    return time.ticks_diff(time.ticks_us(), start)
least = [min([frames(d.step, n) for _ in range(2)]) for n in (1, 7)]
"""
    )
    one, seven = board.value("least")
    assert seven >= 300 * 1.55
    # Six more periods of 0.2 us each. Interrupts add a little to either time, so allow 5%.
    assert seven - one >= 300 * 6 * 0.2 * 0.95


@pytest.mark.parametrize("name", ["CAT3626", "N64L1603"])
def test_real_timer_callbacks_and_ctrl_c_inside_a_driver_leave_the_chip_right(board, driver, name):
    driver(name)
    board.run(
        """
inside = [0]
def callback(_):
    inside[0] += d._sending
    d[2] = 255 - d[2]
def spin(count, say=None):
    for n in range(count):
        d[0] = 255 * (n & 1)
        if n == say:
            print("spinning")
mine = timer(0)
mine.init(period=3, callback=callback)
for _ in range(100):
    if inside[0] < 5:
        spin(20)
mine.deinit()
"""
    )
    assert board.value("(inside[0] >= 5, d.verify())") == (True, True)
    for passes in (3, 4, 7):
        board.transport.exec_raw_no_follow(f"spin(10**8, {passes})")
        board.transport.read_until(1, b"spinning\r\n")
        board.transport.serial.write(b"\x03")
        assert b"KeyboardInterrupt" in board.transport.follow(10)[1]
        assert board.value("(d.show(), d.verify())") == (None, True)


def test_an_absent_chip_is_enodev(board):
    if 0x6D in board.value("wiring['i2c'].scan()"):
        pytest.skip("something answers at 0x6d")
    printed = board.run(
        "try:\n onled.N64L1603(wiring['i2c'], 0x6d)\nexcept OSError as e:\n print(e)"
    )
    assert printed == "[Errno 19] ENODEV: no N64L1603 answers at 0x6d\n"


def test_a_lights_blink_goes_to_the_chip_and_a_new_driver_adopts_it(board, driver):
    driver("N64L1603")
    board.run(
        "onled.Light(d, 0).blink(250, 750)\nd[1] = 99\nsettings = wiring['chips']['N64L1603']"
    )
    board.run("d = onled.N64L1603(keep=True, **settings)")
    assert board.value("(d._roles.period_ms(0), d[0], d[1], d.verify())") == (1000, 64, 99, True)


def test_importing_loads_nothing_and_a_chdir_breaks_nothing(board, driver):
    assert board.value("[name for name in sys.modules if name.startswith('onled.')]") == []
    board.run(
        """
import os
if not onled.__path__.startswith(".frozen"):  # find it by a relative path, as a frozen one is
    os.chdir("/lib")
    sys.path[:] = [""]
del sys.modules["onled"]
import onled
os.mkdir("/tests-elsewhere")
os.chdir("/tests-elsewhere")
"""
    )
    try:
        driver("NCP5008")
        assert "0..7" in board.run("try:\n d.step(8)\nexcept ValueError as e:\n print(e)")
    finally:
        board.run("os.chdir('/')\nos.rmdir('/tests-elsewhere')")
