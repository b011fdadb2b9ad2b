"""A loop that asks for its effect on every pass."""

import random
import sys

from expect import both, cases, equal, near, sweep
from rigs import after, clock, flashes, loop, single, values

from onled import animation  # isort: skip


@both
def test_asking_again_for_the_running_effect_changes_nothing():
    _, light = single()
    for start in (lambda: light.fade(200, 1000), lambda: light.pulse(value=200)):
        light.off()
        equal([(start(), values(light, 250))[1] for _ in range(2)][1], [100])


@both
@cases(1, 5, 20)
def test_a_fade_fed_by_a_noisy_sensor_arrives_and_never_jumps(noise):
    random.seed(noise)
    _, light = single()
    light.set(255)
    seen = loop(light, 15_000, lambda _: light.fade(60 + random.randint(0, noise), 3000))
    assert 60 <= seen[-1] <= 60 + noise
    assert max([abs(b - a) for a, b in zip(seen, seen[1:])]) <= 4


@both
def test_so_does_one_whose_time_wobbles():
    _, light = single()
    assert 200 in loop(light, 1100, lambda n: light.fade(200, 1000 + n % 2))


@both
def test_a_blink_whose_times_or_colour_wobble_keeps_blinking():
    _, light = single()
    seen = loop(light, 6000 - 40, lambda n: light.blink(299 + n % 3, 299 + n % 3, value=255))
    equal(flashes(seen, 255), 10)
    light.off()
    seen = loop(light, 6000 - 40, lambda n: light.blink(300, 300, value=1 + n % 2 * 254))
    equal(flashes(seen, 0), 10)


@both
@sweep
def test_it_loses_no_time_to_the_calls_themselves():
    _, light = single()
    sys.modules["onled_light"].ticks_ms = lambda: (clock.sleep_ms(1), clock.ticks_ms())[1]
    seen, began = [], clock.ticks_ms()
    while clock.ticks_ms() - began < 5900:
        light.blink(299 + len(seen) % 3, 299 + len(seen) % 3)
        seen.append(light.value())
    equal(flashes(seen, 255), 10)


@both
def test_an_endless_pulse_keeps_its_place_in_a_new_period_and_colour():
    _, light = single()
    light.pulse(1000, value=200)
    after(250)
    light.pulse(4000, value=100)
    equal(values(light, 0, 1000, 2000), [50, 100, 0])


@both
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


def test_a_paused_pulse_with_a_phase_stays_paused_when_asked_for_nearly_again():
    _, light = single()
    light.pulse(value=250, phase=0)
    after(600)
    light.pause()
    held = light.value()
    light.pulse(value=251, phase=0)
    near(values(light, 0, 200, 500), [held] * 3, 1)
