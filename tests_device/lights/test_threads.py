"""Programs with threads, callbacks and lights, none of which may hang or crash the board."""

import pytest

from tools import PROBES, setting
from tools.onled_cli import library

START = """
import _thread, micropython
from onled import Driver, Light, animation
class Own(Driver):
    flushes = 0
    def _flush(self, levels, everything):
        self.flushes += 1
own = Own(3)
light = Light(own, gamma=False)
running, ended, faults = True, [], []
def thread(action):
    # Runs `action` again and again, until `finish`.
    def run():
        try:
            action()
            while running: action()
        except Exception as error:
            faults.append(repr(error))
        ended.append(1)
    _thread.start_new_thread(run, ())
def finish():
    global running
    running = False
    while not ended: time.sleep_ms(1)
    animation.detach()
def spin():
    while running: pass
def doze():
    time.sleep_ms(5)
def poll(ms):
    began = time.ticks_ms()
    while time.ticks_diff(time.ticks_ms(), began) < ms: pass
# While one core makes the globals grow, the other finds none of them. So make room now.
for n in range(50): globals()["spare%d" % n] = None
for n in range(50): del globals()["spare%d" % n]
"""
HANG_SECONDS = 20


@pytest.fixture
def run(board):
    """Runs a program that has started one thread, and then ends that."""
    if not setting("PORT"):
        pytest.skip("the project's emulated Pico has no second core: name a board with PORT=")
    if board.value("sys.platform == 'esp32' and sys.implementation.version < (1, 24)"):
        pytest.skip("before 1.24, an ESP32's busy thread starves the others, also with no onled")

    def run(program, before=""):
        board.run(before + START + program + "\nfinish()", HANG_SECONDS)
        assert board.value("(faults, repr(animation.error()))") == ([], "None")

    return run


@pytest.fixture
def esp32(board):
    if board.value("sys.platform") != "esp32":
        pytest.skip("only an ESP32 has a GIL, and runs callbacks on any thread")


BESIDE = pytest.mark.parametrize(
    "other, wait", [("spin", "time.sleep_ms"), ("doze", "poll"), ("doze", "time.sleep_ms")]
)


@BESIDE
def test_the_timer_moves_a_light_beside_another_thread(board, run, other, wait):
    run(f"light.pulse(900)\nanimation.attach()\nthread({other})\nfor _ in range(10): {wait}(40)")
    assert board.value("own.flushes") >= 15


@BESIDE
def test_the_programs_own_callback_calls_a_light_beside_another_thread(board, run, other, wait):
    run(f"""
mine = timer(1)
mine.init(period=20, callback=lambda _: light.toggle())
thread({other})
for _ in range(10): {wait}(40)
mine.deinit()
""")
    assert board.value("own.flushes") >= 15


def test_a_callback_waits_for_a_ramp_beside_a_thread_that_never_sleeps(board, driver, run):
    driver("NCP5623")
    run("""
thread(spin)
d.ramp(25, 40)
micropython.schedule(d.step, 3)
time.sleep_ms(100)
""")
    assert board.value("d.step()") == 3


def test_the_timer_does_not_wait_for_a_hold_that_waits_for_the_programs_lock(board, run):
    run("""
lock = _thread.allocate_lock()
def held():
    with animation.hold(), lock: pass
light.pulse(900)
animation.attach()
with lock:
    thread(held)
    poll(200)
    flushes = own.flushes
    poll(100)
    flushes -= own.flushes
""")
    assert board.value("flushes") == 0


def test_a_callbacks_change_in_another_threads_hold_is_made_as_that_ends(board, esp32, run):
    run("""
seen = []
def callback(_):
    with animation.hold():
        light.set("blue")
    seen.append((light.value(), animation.update()))
def held():
    with animation.hold():
        seen.append("held")
        while len(seen) < 2: time.sleep_ms(30)
        seen.append(list(own))
    seen.append(list(own))
    spin()
thread(held)
while not seen: pass
micropython.schedule(callback, None)
while len(seen) < 4: pass
""")
    assert board.value("seen") == ["held", (0, 20), [0, 0, 0], [0, 0, 255]]


def test_each_call_takes_effect_while_a_second_thread_and_a_timer_update(board, run):
    program = """
passes = wrong = 0
def move():
    global passes
    animation.update()
    passes += 1
    time.sleep_ms(passes % 8 == 0)
def slowly(levels, everything):
    own.flushes += 1
    for _ in range(40): pass  # an ESP32 may switch threads at every 32nd branch
own._flush = slowly
thread(move)
animation.attach()
for n in range(1, 300):
    light.blink(1, 1, value="lime")
    time.sleep_ms(n % 3)
    light.set(n)
    wrong += list(own) != [0, n >> 8, n & 255]
light.pulse(50)
with animation.hold():
    flushes = own.flushes
    time.sleep_ms(60)
    wrong += own.flushes != flushes
animation.detach()
light.fade("red", 50)
time.sleep_ms(200)
"""
    run(program)
    assert board.value("(wrong, list(own), passes > 50)") == (0, [255, 0, 0], True)


def test_no_toggle_is_lost_between_two_threads_and_a_callback(board, run):
    program = """
toggles = [0, 0, 0]  # a count for each caller, because two cores would corrupt a list that grows
def toggle(who):
    light.toggle()
    toggles[who] += 1
def slowly(levels, everything):
    own.flushes += levels[0] != own.last
    own.last = levels[0]
    for _ in range(40): pass
own._flush, own.last, mine = slowly, 0, timer(1)
mine.init(period=7, callback=lambda _: toggle(0))
thread(lambda: toggle(1))
for _ in range(200): toggle(2)
mine.deinit()
"""
    run(program)
    assert board.value("own.flushes") == board.value("sum(toggles)") > 300


@pytest.mark.parametrize("branches", range(4))
def test_a_thread_that_is_always_in_a_hold_lets_another_have_its_turn(board, run, branches):
    run(f"""
def hog():
    while running:
        with animation.hold():
            for _ in range({branches}): pass
thread(hog)
for n in range(20):
    light.set(n)
    time.sleep_ms(1)
""")
    assert board.value("list(own)") == [0, 0, 19]


def test_a_flush_may_call_a_light(board, run):
    program = """
other = Light(Own(1))
own._flush = lambda levels, everything: other.set(levels[0])
thread(doze)
for n in range(50): light.set((n, 0, 0))
"""
    run(program)
    assert board.value("other.value()") == 49


def test_the_timers_updates_allocate_nothing(board):
    board.run(START)
    board.run((PROBES / "garbage.py").read_bytes())
    board.run("light.pulse(300)\nanimation.attach()\nwait = lambda: time.sleep_ms(200)")
    assert board.value("(allocated(wait), own.flushes > 5, animation.detach())") == (0, True, None)


DEEPEST = {
    "NCP5623": "d = onled.FineNCP5623(total_ma=9, **wiring['chips']['NCP5623'])\nlamp = Light(d)\n",
    "N64L1603": "lamp = Light(d, 0, 1, mono=True)\n",
}
EVERY_CALL = """
chain = onled.Chain(d)
def calls():
    chain.fill(9); chain.write(bytes(len(d))); chain[:1] = [70]; chain.sleep(); chain.wake()
    Light(chain, 0); repr(chain); repr(lamp); lamp.blink(9, 9, times=1); lamp.off(50); lamp.toggle()
    lamp.set(255); lamp.blink(); lamp.blink(9, 9, times=1); time.sleep_ms(20); lamp.toggle(50)
    lamp.blink(); lamp.pause(); lamp.resume(); lamp.blink(times=1); lamp.cancel(); lamp.pulse(300)
    lamp.play([(5, 9, 9)]); lamp.brightness(9, 30); lamp.stop(); lamp.state((1, 255, 255))
    lamp.blink(); lamp.pulse(9, times=1); animation.attach()
    with animation.hold(): time.sleep_ms(25)
    if hasattr(d, "ramp"):
        with animation.hold(): d.ramp(9, 30); d.current(5)
    else:
        with animation.hold():
            d.blink(2, 300); d.blink(3, 400); d.pin(4).release(); d.off(); d.verify(); d.reset()
        d.blink(2, 300); other = Light(d, 2); other.blink(9, 9, times=1); lamp.blink()
        time.sleep_ms(25); other.on(); lamp.brightness(254, 9); lamp.brightness(255, 9)
    night = onled.Dimmer(chain); dim = Light(night, 0); dim.pulse(); night.brightness(99)
    Light(night, mono=True).blink(9, 9, times=1); time.sleep_ms(25); dim.off(9); dim.stop()
    lamp.blink(); Light(d, mono=True).blink(9, 9, times=1); time.sleep_ms(25); lamp.alerting()
    lamp.blink(); Light(d, mono=True).blink(times=1)
    animation.update(); animation.error(); animation.stop(); animation.detach()
    chain.sleep(); chain.fill(9); lamp.pulse(times=1); lamp.on(); chain.wake()
"""


@pytest.mark.parametrize("name", DEEPEST)
def test_every_call_fits_a_new_threads_stack_below_five_of_the_users(board, driver, run, name):
    driver(name)
    program = """
def below(depth):
    below(depth - 1) if depth > 1 else calls()
thread(lambda: below(2))  # with the thread's own function and `calls`, that is five
"""
    run(DEEPEST[name] + EVERY_CALL + program, before="import _thread\n_thread.stack_size(0)\n")


def test_the_readmes_program_lights_with_its_calls_on_another_thread(board, driver, run):
    driver("NCP5623")
    run("""
def once():
    lamp = Light(d)
    lamp.pulse(value="orange")
    animation.attach()
    spin()
thread(once)
time.sleep_ms(1000)
""")
    assert board.value("d[0]") > board.value("d[1]") > board.value("d[2]") == 0


@pytest.mark.parametrize("name", DEEPEST)
def test_the_timer_crashes_no_thread_that_began_with_a_small_stack(board, esp32, driver, run, name):
    driver(name)
    early = """
import _thread
def below(depth):
    below(depth - 1) if depth else time.sleep_ms(10)
def early():
    while "ended" not in globals() or not ended:
        for depth in range(8): below(depth)
_thread.stack_size(0)
_thread.start_new_thread(early, ())
"""
    program = """
lamp.pulse(300)
animation.attach()
thread(doze)
time.sleep_ms(1000)
animation.detach()
refusal = repr(animation.error())
animation.reset()
"""
    run(DEEPEST[name] + program, before=early)
    assert "recursion" in board.value("refusal")


def test_a_larger_stack_size_is_left_alone(board):
    board.run("import _thread\n_thread.stack_size(20_000)\nonled.Light")
    assert board.value("_thread.stack_size()") == 20_000


@pytest.mark.parametrize("name", ["CAT3626", "Chain", "Light"])
def test_on_an_rp2_any_class_raises_the_stack(board, name):
    if board.value("sys.platform") != "rp2":
        pytest.skip("this is an RP2's")
    board.run(f"import _thread\n_thread.stack_size(0)\nfrom onled import {name}")
    assert board.value("_thread.stack_size()") == 8192
    board.run("for name in [n for n in sys.modules if 'onled' in n]: del sys.modules[name]")
    home = library.home_of(name).replace("/", ".")
    board.run(f"_thread.stack_size(0)\nfrom {home} import {name}")
    assert board.value("_thread.stack_size()") == 8192
