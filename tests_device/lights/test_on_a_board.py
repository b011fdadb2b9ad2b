"""Lights under the firmware's own timers, Ctrl-C and Viper. Most need no chip."""

import pytest

from tools import PROBES, firmware
from tools.breadboard import installed
from tools.onled_cli.board import connect

# A driver with no LEDs, whose flush may be slow and may fail, as on a stuck bus.
OWN = """
from onled import Driver, Light, animation
class Own(Driver):
    flushes = spent = busy_ms = 0
    def _flush(self, levels, everything):
        self.flushes += 1
        if self.busy_ms:
            start = time.ticks_us()
            while time.ticks_diff(time.ticks_us(), start) < 1000 * self.busy_ms: pass
            self.spent += time.ticks_diff(time.ticks_us(), start)
            raise OSError(110)
own = Own(3)
light = Light(own, gamma=False)
"""


def test_a_timer_moves_a_light_while_the_program_sleeps_and_then_rests(board):
    board.run(
        OWN
        + """
class Counted:
    firings, real = 0, timer(0)
    deinit = real.deinit
    def init(self, period, callback):
        def count(_):
            self.firings += 1
            callback(_)
        self.real.init(period=period, callback=count)
counted = Counted()
animation.attach(counted)
light.fade("blue", 300)
time.sleep_ms(400)
moving, counted.firings = counted.firings, 0
time.sleep_ms(300)
animation.detach()
"""
    )
    assert board.value("(list(own), light.busy(), animation.error())") == ([0, 0, 255], False, None)
    stays_on = board.value(
        "sys.platform == 'esp32' and (1, 26) < sys.implementation.version < (1, 29)"
    )
    assert 10 <= board.value("moving") <= (21 if stays_on else 20)
    assert board.value("counted.firings") in ((14, 15, 16) if stays_on else (0,))


def test_a_loop_of_holds_leaves_the_timer_40_frames_a_second(board):
    board.run(
        OWN
        + """
light.play([("white", 1000, 0)])
animation.attach()
own.flushes, began = 0, time.ticks_ms()
while time.ticks_diff(time.ticks_ms(), began) < 1000:
    with animation.hold(): time.sleep_ms(5)
animation.detach()
"""
    )
    assert board.value("own.flushes") >= 40 and board.value("animation.error()") is None


def test_error_says_when_the_program_has_taken_the_timer(board):
    board.run(OWN + "ours = timer(0)\nanimation.attach(ours)\nlight.pulse()")
    board.run("(ours if sys.platform == 'rp2' else timer(0)).init(period=100, callback=id)")
    board.run("time.sleep_ms(1050)\nsaid = str(animation.error())\nanimation.detach()")
    assert "timer has stopped" in board.value("said")


def test_attach_finds_this_firmwares_timer(board):
    board.run(OWN + "animation.attach()\nlight.fade('blue', 100)\ntime.sleep_ms(200)")
    assert board.value("(list(own), animation.detach(), animation.error())") == (
        [0, 0, 255],
        None,
        None,
    )


def test_a_stuck_bus_leaves_the_program_half_the_time_and_its_own_timers(board):
    board.run(
        OWN
        + """
light.pulse(500)
own.busy_ms, ticks = 50, []
mine = timer(1)
mine.init(period=100, callback=ticks.append)
start = time.ticks_us()
animation.attach(timer(0))
while own.flushes < 5: time.sleep_ms(1)
time.sleep_ms(70)
share = own.spent / time.ticks_diff(time.ticks_us(), start)
animation.detach()
mine.deinit()
"""
    )
    assert 0.3 < board.value("share") <= 0.5 and board.value("len(ticks)") >= 4


def test_a_second_ctrl_c_stops_the_program_when_the_first_lands_in_the_callback(board):
    board.run(
        OWN
        + """
import select
def wait_for_ctrl_c(*_):
    print("waiting")
    usb = select.poll()
    usb.register(sys.stdin, select.POLLIN)
    while True: usb.poll(0)  # in a callback, an RP2 sees to its USB only when asked
light.pulse(500)
own._flush = wait_for_ctrl_c
"""
    )
    board.transport.exec_raw_no_follow("animation.attach(timer(0))\nwhile True: time.sleep_ms(1)")
    for words in (b"waiting", b"Press it again"):
        assert board.transport.read_until(1, words).endswith(words)
        board.transport.serial.write(b"\x03")
    assert b"KeyboardInterrupt" in board.transport.follow(10)[1]


def test_a_light_outlives_a_call_with_the_heap_locked(board):
    board.run(
        OWN
        + """
import micropython
def locked(call):
    micropython.heap_lock()
    try:
        call()
    except MemoryError:
        pass
    micropython.heap_unlock()
for call in (light.on, light.pulse, light.blink):
    locked(call)
    light.on()
"""
    )
    assert board.value("list(own)") == [255] * 3


def test_an_update_allocates_nothing_with_a_boards_31_bit_ints(board):
    board.run(OWN)
    board.run((PROBES / "garbage.py").read_bytes())
    assert board.value("of_updates(own)") == 0
    board.run(
        """
now = [0x3FFFFF00]
sys.modules["onled_light"].ticks_ms = sys.modules["onled._track"].ticks_ms = lambda: now[0]
def days():
    for _ in range(120):
        now[0] = time.ticks_add(now[0], 21_600_000)
        animation.update()
light.pulse(86_400_000)
"""
    )
    assert board.value("(allocated(days), light.value(), light.busy())") == (0, 0, True)


def lanes_agree(board):
    board.run((PROBES / "lanes.py").read_bytes())
    return board.value("compare(40)", 300) > 10


def test_the_viper_short_cut_agrees_with_the_plain_code(board):
    if board.run("try:\n import onled._lanes_viper\nexcept SyntaxError:\n print('none')"):
        pytest.skip("this firmware has no native emitter")
    assert lanes_agree(board)


@pytest.mark.parametrize("version", ["1.23", "1.27", "1.28"])
def test_so_it_does_from_each_firmwares_own_compiler(start_pico, version):
    image = firmware.find(version) or pytest.skip(f"no image of {version}: run `make firmware`")
    with connect(start_pico(installed(image, compiled=False), image).pico.port) as board:
        assert lanes_agree(board)


PANEL = """
from onled import Light, animation
def row(before, alerting, after=int):
    d.off()
    a, b, panel = Light(d, 0), Light(d, 1), Light(d, mono=True)
    before(a, b, panel)
    time.sleep_ms(200)
    (a, b, panel)[alerting].blink(50, 50, times=1)
    time.sleep_ms(900)
    after(panel)
    seen = d[:3], a.busy()
    animation.stop()
    return seen
animation.attach()
"""


@pytest.mark.parametrize(
    "before, alerting, after, levels",
    [
        ("a.on(), a.off(1000)", 2, "0", [0, 0, 0]),
        ("a.pulse()", 2, "0", None),
        ("a.on(), a.brightness(20, 1000)", 2, "0", [1, 0, 0]),
        ("panel.on(), panel.off(1000)", 0, "0", [0, 0, 0]),
        ("a.on(), b.set(100), panel.brightness(20)", 1, "panel.brightness(255)", [255, 33, 0]),
    ],
)
def test_an_alert_takes_nothing_from_other_lights(board, driver, before, alerting, after, levels):
    driver("N64L1603")
    board.run(PANEL)
    shown, busy = board.value(
        f"row(lambda a, b, panel: ({before}), {alerting}, lambda panel: {after})"
    )
    assert (shown == levels and not busy) if levels else (shown[0] > 128 and busy)


def test_a_dimmer_follows_the_lights_curve_with_a_boards_floats(board):
    board.run(OWN + "from onled_light import CURVE\nnight = onled.Dimmer(own)\nnight.fill(255)")
    assert board.value("[n for n in range(256) if night.brightness(n) or own[0] != CURVE[n]]") == []
