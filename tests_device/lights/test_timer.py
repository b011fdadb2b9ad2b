"""The lights' timer beside a program that runs for long. These need no chip."""

import pytest

from tools import setting

START = """
from {} import Light, animation
class Own(onled.Driver):
    flushes = 0
    def _flush(self, levels, everything):
        self.flushes += 1
own = Own(1)
light = Light(own, gamma=False)
def stay_in_c(ms):
    # Returns a call that takes at least that long, and lets no callback run.
    bits = 128
    while True:
        call = lambda n=(1 << bits) - 3: pow(n - 7, n, n + 2)
        began = time.ticks_ms()
        call()
        if time.ticks_diff(time.ticks_ms(), began) >= ms:
            return call
        bits += bits // 4
"""


@pytest.fixture(params=["onled", "onled_light"])
def lit(board, request):
    board.run(START.format(request.param))
    yield board
    board.run("animation.detach()")


@pytest.fixture
def chained(lit):
    if lit.run("try:\n machine.Timer()\nexcept TypeError:\n print('none')"):
        pytest.skip("this firmware has no virtual timers")
    return lit


def test_the_clock_and_the_lights_go_on_through_600_fades_and_alerts(lit):
    count = 600 if setting("PORT") else 30  # the project's own emulator is slow
    program = f"""
if 0x38 in wiring["i2c"].scan():  # then we begin as the README's program does
    own = make("NCP5623")
    light = Light(own, gamma=False)
    light.pulse(value="orange")
animation.attach()
time.sleep_ms(100)
wrong, began = 0, time.ticks_ms()
for n in range({count}):
    light.fade(n % 200 + 1, 5)
    time.sleep_ms(45)
    light.blink(3, 3, value=255, times=1)
    time.sleep_ms(65)
    wrong += own[-1] != n % 200 + 1 or light.busy()
    if n % 2:
        animation.attach()
took = time.ticks_diff(time.ticks_ms(), began)
"""
    lit.run(program, count)
    assert lit.value("(wrong, animation.error())") == (0, None)
    assert lit.value("took") >= 105 * count


@pytest.fixture
def on_hardware_timers(lit):
    if not lit.value("sys.platform == 'esp32' and sys.implementation.version < (1, 29)"):
        pytest.skip("only an ESP32 up to 1.28 has no virtual timers")
    return lit


def test_a_busy_thread_that_touches_no_light_goes_on_beside_a_pulse(on_hardware_timers):
    if on_hardware_timers.value("hasattr(light, 'state') and sys.implementation.version < (1, 24)"):
        pytest.skip("with threads, the package needs 1.24 on an ESP32")
    on_hardware_timers.run("""
import _thread
passes, going = [0], [True]
def deep(calls):
    return deep(calls - 1) if calls else sum([n for n in range(20)])
def busy(began):  # it ends by itself, because on 1.23 it may keep the main thread waiting
    while time.ticks_diff(time.ticks_ms(), began) < 1000:
        deep(3)
        passes[0] += 1
    going.clear()
light.play([(255, 1000, 0), (0, 1000, 0)], times=None)
animation.attach()
_thread.start_new_thread(busy, (time.ticks_ms(),))
while going:
    time.sleep_ms(50)
""")
    assert on_hardware_timers.value("passes[0] > 50, own.flushes > 35, animation.error()") == (
        True,
        True,
        None,
    )


def test_the_programs_own_timer_runs_on_and_loses_no_callback_in_a_long_call(on_hardware_timers):
    on_hardware_timers.run("""
call, ran = stay_in_c(600), []
mine = machine.Timer(0)
mine.init(period=200, callback=ran.append)
light.play([(255, 1000, 0), (0, 1000, 0)], times=None)
animation.attach()
ran.clear()
began = time.ticks_ms()
call()
time.sleep_ms(50)
own.flushes = 0
time.sleep_ms(600)
lost = time.ticks_diff(time.ticks_ms(), began) // 200 - len(ran)
mine.deinit()
""")
    assert on_hardware_timers.value("lost <= 0, own.flushes > 20") == (True, True)


def test_a_slow_callbacks_attach_does_not_start_a_live_timer_again(on_hardware_timers):
    lit = on_hardware_timers
    lit.run("""
import micropython
class Counted:
    starts, real = 0, timer(0)
    deinit = real.deinit
    def init(self, **settings):
        self.starts += 1
        self.real.init(**settings)
def slow(_):
    time.sleep_us(70_000)
    animation.attach(counted)
counted = Counted()
animation.attach(counted)
counted.starts = 1
for _ in range(5):
    micropython.schedule(slow, None)
    time.sleep_ms(200)
alive = counted.starts
counted.real.deinit()
time.sleep_ms(1000)
micropython.schedule(slow, None)
time.sleep_ms(200)
""")
    assert lit.value("(alive, counted.starts > 1)") == (1, True)


def test_a_long_call_loses_none_of_the_programs_callbacks(chained):
    chained.run("""
call, ran = stay_in_c(500), []
light.pulse()
animation.attach()
mine = machine.Timer(mode=machine.Timer.ONE_SHOT, period=350, callback=ran.append)
call()
time.sleep_ms(100)
""")
    assert chained.value("(len(ran), animation.error())") == (1, None)


def test_the_lights_come_back_after_a_full_queue(chained):
    chained.run("""
call, errors = stay_in_c(300), []
light.play([(255, 1000, 0), (0, 1000, 0)], times=None)
mine = machine.Timer(period=1, callback=id)
animation.attach()
call()
mine.deinit()
own.flushes = 0
time.sleep_ms(100)
in_the_gap = own.flushes
for _ in range(12):
    errors.append(animation.error())
    time.sleep_ms(100)
own.flushes = 0
time.sleep_ms(400)
""")
    assert chained.value("(in_the_gap, set(errors) == {None})") == (0, True)
    assert chained.value("own.flushes") >= 18


def test_a_firing_allocates_nothing(lit):
    lit.run("""
import gc
def garbage():
    gc.collect()
    before = gc.mem_alloc()
    time.sleep_ms(1300)
    return gc.mem_alloc() - before
light.pulse(500)
animation.attach()
time.sleep_ms(50)
""")
    assert lit.value("garbage()") == 0 and lit.value("own.flushes") > 40


def test_a_picos_lightsleep_lasts_while_nothing_moves(lit):
    if setting("PORT"):
        pytest.skip("a lightsleep may drop the board's USB")
    lit.run("""
animation.attach()
light.fade(9, 30)
time.sleep_ms(100)
began = time.ticks_ms()
machine.lightsleep(1500)
slept = time.ticks_diff(time.ticks_ms(), began)
""")
    assert lit.value("slept") >= 1490
