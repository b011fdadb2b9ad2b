"""Lights under the programs that people write: loops that ask again, reruns, and stuck buses."""

import random
import sys

import rigs
from expect import cases, equal, near, raises
from rigs import after, clock, onled, onled_sim, rgb, single, values

from onled import Light, animation  # isort: skip


def loop(light, ms, ask):
    """The values seen by a program that calls `ask(n)` every 20 ms."""
    return [(ask(n), after(20), light.value())[2] for n in range(ms // 20)]


def flashes(seen, value):
    return sum([now == value != before for before, now in zip([None] + seen, seen)])


@cases(1, 5, 20)
def test_a_fade_fed_by_a_noisy_sensor_arrives_and_never_jumps(noise):
    random.seed(noise)
    _, light = single()
    light.set(255)
    seen = loop(light, 15_000, lambda _: light.fade(60 + random.randint(0, noise), 3000))
    assert 60 <= seen[-1] <= 60 + noise
    assert max([abs(b - a) for a, b in zip(seen, seen[1:])]) <= 4


def test_so_does_one_whose_time_wobbles():
    _, light = single()
    assert 200 in loop(light, 1100, lambda n: light.fade(200, 1000 + n % 2))


def test_a_blink_whose_times_or_colour_wobble_keeps_blinking():
    _, light = single()
    seen = loop(light, 6000 - 40, lambda n: light.blink(299 + n % 3, 299 + n % 3, value=255))
    equal(flashes(seen, 255), 10)
    light.off()
    seen = loop(light, 6000 - 40, lambda n: light.blink(300, 300, value=1 + n % 2 * 254))
    equal(flashes(seen, 0), 10)


def test_it_loses_no_time_to_the_calls_themselves():
    _, light = single()
    sys.modules["onled._lights.effect"].ticks_ms = lambda: (clock.sleep_ms(1), clock.ticks_ms())[1]
    seen, began = [], clock.ticks_ms()
    while clock.ticks_ms() - began < 5900:
        light.blink(299 + len(seen) % 3, 299 + len(seen) % 3)
        seen.append(light.value())
    equal(flashes(seen, 255), 10)


def test_an_endless_pulse_keeps_its_place_in_a_new_period_and_colour():
    _, light = single()
    light.pulse(1000, value=200)
    after(250)
    light.pulse(4000, value=100)
    equal(values(light, 0, 1000, 2000), [50, 100, 0])


def test_an_endless_script_or_an_alert_that_wobbles_goes_on():
    _, light = single()
    seen = loop(light, 2000, lambda n: light.play([(9, 0, 200 + n % 2), (0, 0, 200)], times=None))
    equal(flashes(seen, 0), 5)
    light.off()
    equal(flashes(loop(light, 1160, lambda n: light.blink(200 + n % 2, 200, times=3)), 0), 3)


@cases("pulse", "blink", "fade", "play")
def test_asking_again_for_an_effect_leaves_an_alert_alone(verb):
    _, light = rgb()
    ask = {
        "pulse": lambda n: light.pulse(2000 + n % 2, value="blue"),
        "blink": lambda n: light.blink(value=(0, 0, 255 - n % 2)),
        "fade": lambda _: light.fade("blue", 100),
        "play": lambda _: light.play([("blue", 50, 50), ("navy", 0, 50)], times=None),
    }[verb]
    loop(light, 100, ask)
    light.blink(200, 200, value="red", times=3)
    seen = loop(light, 3000, ask)
    equal(flashes(seen, 0xFF0000), 3)
    assert 250 < max(seen[60:]) <= 255


def test_another_effect_or_a_steady_value_still_ends_an_alert():
    _, light = rgb()
    for end in (lambda: light.pulse(value="lime"), lambda: light.set("lime")):
        light.pulse(value="blue")
        light.blink(value="red", times=9)
        end()
        assert max(values(light, *[100] * 20)) <= 0xFF00


def test_a_light_on_a_new_driver_ends_the_effects_on_an_older_one_for_that_chip():
    for kind in (rigs.NCP5623, rigs.NCP5008, rigs.N64L1603):
        rig, (_, bystander) = kind(), rgb()
        old = Light(rig.driver, 0)
        bystander.pulse()
        old.blink() if kind is rigs.N64L1603 else old.pulse()
        rig.driver = rig.make()
        after(700)  # the old driver writes behind the new one's back
        Light(rig.driver, -1).off()
        for _ in range(5):
            after(300)
            rig.check([0] * len(rig.driver))
        equal((old.busy(), bystander.busy()), (False, True))


def test_stop_does_not_change_what_on_shows():
    _, light = rgb()
    light.pulse(value="red")
    after(60)
    light.stop()
    assert 0 < light.value() < 0x080000
    for call in (light.on, light.blink):
        light.off()
        call()
        equal(light.value(), 0xFF0000)


def test_a_colour_from_the_driver_comes_back_after_going_dark():
    for dark in ("toggle", "off", "fade"):
        rig, light = rgb()
        rig.driver.color(255, 0, 0)
        light.fade(0, 10) if dark == "fade" else getattr(light, dark)()
        after(10)
        light.toggle()
        rig.check([255, 0, 0], dark)


def test_a_light_across_two_chips_ends_with_either():
    for first in (0, 1):
        rig = rigs.Chain()
        light = Light(rig.driver, 0, 1, 2)
        light.pulse()
        rig.parts[first].driver.deinit()
        equal((light.busy(), after(500)), (False, 1000))


def test_a_fault_on_one_of_a_lights_chips_does_not_keep_it_from_the_other():
    rig = rigs.Chain()
    rig.parts[2].chip.power_off()
    with raises(OSError):
        Light(rig.driver, 2, 3, 4).on()
    rig.parts[1].check([0, 255, 255])


def test_a_subclasss_stage_hears_of_every_level():
    class Mirrored(onled.NCP5623):
        def stage(self, i, level):
            super().stage(2 - i, level)

    rig = rigs.NCP5623(start=False)
    Light(Mirrored(rig.bus), 0).fade(255, 100)
    after(100)
    rig.check([0, 0, 255])


class Counted(onled_sim.Timer):
    firings = starts = 0

    def init(self, callback, **settings):
        def count(timer):
            self.firings += 1
            callback(timer)

        self.starts += 1
        super().init(callback=count, **settings)


def test_a_timer_does_not_fire_while_nothing_moves():
    rig, timer = rigs.N64L1603(), Counted()
    light = Light(rig.driver, 0)
    animation.attach(timer)
    for start in (light.on, lambda: light.fade(255, 100), light.blink, light.pulse):
        light.on()
        start()
        clock.sleep_ms(200)
        if start == light.pulse:
            light.pause()
            clock.sleep_ms(30)
        timer.firings = 0
        clock.sleep_ms(60_000)
        equal(timer.firings, 0)
    timer.starts = 0
    light.resume()
    clock.sleep_ms(1000)
    near(timer.firings, 50, 1)
    equal(timer.starts, 1)


def test_a_new_effect_does_not_wait_for_a_long_hold_to_end():
    (_, holding), (rig, light) = single(), single()
    animation.attach(onled_sim.Timer())
    holding.blink(5000, 5000)
    clock.sleep_ms(50)
    light.fade(255, 10)
    clock.sleep_ms(21)
    rig.check([255, 0, 0])


class Slow(onled.Driver):
    """Each flush takes 50 ms, and then raises `fault` if there is one."""

    spent = 0
    fault = None

    def _flush(self, levels, everything):
        clock.sleep_ms(50)
        self.spent += 50
        if self.fault:
            raise self.fault


@cases(OSError(110), None)
def test_a_stuck_bus_or_too_many_lights_leave_the_program_half_the_time(fault):
    slow, (_, other) = Slow(1), single()
    Light(slow, gamma=False).pulse(10_000)
    slow.fault, slow.spent, began = fault, 0, clock.now_us()
    animation.attach(onled_sim.Timer())
    for _ in range(2000):
        other.blink(5000, 5000)  # each of these asks the timer for an update soon
        clock.sleep_ms(5)
    assert 0.2 < slow.spent * 1000 / (clock.now_us() - began) < 0.5
    equal(animation.error(), fault)


def test_a_very_slow_update_does_not_fill_the_schedulers_queue():
    slow, timer = [Slow(1) for _ in range(4)], Counted()
    for each in slow:
        Light(each).pulse()
        each.fault = OSError(110)
    animation.attach(timer)
    clock.sleep_ms(300)
    timer.firings, began = 0, clock.ticks_ms()
    spent = -4 * slow[0].spent
    clock.sleep_ms(5000)
    spent += 4 * slow[0].spent
    assert spent > 1000 and timer.firings <= (clock.ticks_ms() - began - spent) // 20 + 1


def test_a_ctrl_c_that_lands_in_the_timers_callback_makes_way_for_the_next():
    slow, timer = Slow(1), Counted()
    Light(slow).pulse(500)
    slow.fault = KeyboardInterrupt()
    animation.attach(timer)
    clock.sleep_ms(200)
    slow.fault, timer.firings = None, 0
    Light(slow).pulse(100)
    clock.sleep_ms(1000)
    equal(timer.firings, 0)
    animation.attach(timer)
    clock.sleep_ms(1000)
    assert timer.firings


def test_a_timer_carries_on_after_any_exception_and_serves_the_other_lights():
    slow, (rig, other) = Slow(1), single()
    Light(slow).pulse()
    slow.fault = KeyError("mine")
    other.fade(255, 500)
    animation.attach(onled_sim.Timer())
    clock.sleep_ms(1000)
    equal((animation.error(), rig.light()[0]), (slow.fault, 1))


def test_a_light_goes_through_a_subclass_of_chain_until_its_deinit():
    class Mirrored(onled.Chain):
        def stage(self, i, level):
            super().stage(len(self) - 1 - i, level)

    first, second = rigs.NCP5623(), rigs.NCP5008()
    chain = Mirrored(first.driver, second.driver)
    light = Light(chain, 0)
    light.blink()
    first.check([0, 0, 0])
    second.check([255])
    chain.deinit()
    equal((after(20), light.busy()), (1000, False))


def test_a_wrapper_that_passes_on_all_else_keeps_its_own_stage():
    class Halved:
        def __init__(self, driver):
            self.inner = driver

        def __getattr__(self, name):
            return getattr(self.inner, name)

        def __len__(self):
            return 3

        def __getitem__(self, i):
            return self.inner[i] * 2

        def stage(self, i, level):
            self.inner.stage(i, level // 2)

    rig, plain = single()
    plain.pulse(value=255)
    Light(Halved(rig.driver), 1).fade(255, 100)
    after(1000)
    equal(list(rig.driver), [255, 127, 0])


@cases("before", "after")
def test_a_short_fade_whose_value_jumps_on_each_pass_arrives(when):
    _, light = single()
    for n in range(50):
        if when == "before":
            animation.update()
        light.fade(200 + 12 * (n % 2), 100)
        if when == "after":
            animation.update()
        clock.sleep_ms(20)
    assert 200 <= light.value() <= 212


def test_a_new_effect_starts_from_where_the_old_one_is_though_no_update_drew_that():
    _, light = single()
    light.fade(200, 1000)
    clock.sleep_ms(500)
    light.fade(0, 1000)
    assert 99 <= light.value() <= 101
    clock.sleep_ms(500)
    animation.update()
    assert 49 <= light.value() <= 51


def test_the_timer_shows_each_flash_that_is_shorter_than_a_frame():
    rig, light = rgb()
    single()[1].pulse()
    animation.attach()
    clock.sleep_ms(7)
    seen = []
    rig.chip.watch(lambda: seen.append(rig.chip.pwm[0]))
    light.blink(10, 1990, value="red")
    clock.sleep_ms(39_900)
    equal(flashes(seen, 31), 20)


def test_your_own_update_is_a_function_of_time_alone():
    _, light = single()
    light.blink(10, 1990)
    equal(values(light, 1995, 20, 1990), [0, 0, 255])


@cases(0, 130, 420)
def test_toggle_goes_by_what_was_asked_for_at_any_instant(ms):
    _, light = single()
    for before, verb, lit in (
        (0, lambda: light.blink(100, 100), True),
        (0, lambda: light.pulse(800), True),
        (0, lambda: light.fade(90, 1000), True),
        (90, lambda: light.fade(0, 1000), False),
        (0, lambda: light.blink(100, 100, times=5), False),
        (90, lambda: light.blink(100, 100, times=5), True),
    ):
        light.set(before)
        verb()
        after(ms)
        light.toggle()
        equal((light.value() == 0, light.busy()), (lit, False))


def test_a_paused_pulse_with_a_phase_stays_paused_when_asked_for_nearly_again():
    _, light = single()
    light.pulse(value=250, phase=0)
    after(600)
    light.pause()
    held = light.value()
    light.pulse(value=251, phase=0)
    near(values(light, 0, 200, 500), [held] * 3, 1)
