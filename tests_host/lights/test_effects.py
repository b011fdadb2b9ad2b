"""Fades, blinks, pulses and scripts, and what pauses or ends them."""

import rigs
from expect import both, cases, equal
from rigs import EVERY, after, clock, rgb, single, values

from onled import Light, animation  # isort: skip

DAY = 86_400_000


@both
@cases(*EVERY)
def test_every_effect_works_on_every_driver(kind):
    rig = kind()
    count = len(rig.driver)
    for width in (1, 3)[: 1 + (count > 1)]:
        light, full = Light(rig.driver, *range(width), gamma=False), (1 << 8 * width) - 1
        for start, expected in (
            (lambda: light.fade(full, 1000), (128, 255, 255)),
            (lambda: light.blink(600, 1500), (255, 0, 0)),
            (light.pulse, (128, 255, 128)),
            (lambda: light.play([(full, 0, 500), (0, 1000, 0)]), (255, 128, 0)),
        ):
            light.off()
            start()
            for level in expected:
                after(500)
                rig.check([level] * width + [0] * (count - width))


@both
def test_a_fade_has_gamma_2_2_never_steps_back_and_is_exact_at_both_ends():
    rig, light = single()
    light.fade(255, 2550)
    levels = [rig.driver[0]] + [(after(10), rig.driver[0])[1] for _ in range(255)]
    equal((levels[0], levels[1], levels[-1], sorted(levels)), (0, 1, 255, levels))
    equal(levels[1:], [max(round(255 * (n / 255) ** 2.2), 1) for n in range(1, 256)])
    light.fade(3, 777)
    down = values(light, *[1] * 777)
    equal((down[-1], sorted(down)[::-1], light.busy()), (3, down, False))


@both
def test_a_pulse_between_two_levels():
    _, light = single()
    light.pulse(1000, value=200, low=50)
    equal(values(light, 0, 250, 250, 250, 250), [50, 125, 200, 125, 50])


@both
def test_a_fade_starts_from_the_present_level_also_within_another_fade():
    _, light = single()
    light.set(100)
    light.fade(200, 1000)
    equal(values(light, 0, 500), [100, 150])
    light.fade(50, 1000)
    equal(values(light, 0, 500, 500), [150, 100, 50])


@both
def test_a_cross_fade_between_two_colours():
    _, light = rgb()
    light.set((200, 10, 0))
    light.fade((0, 30, 100), 1000)
    equal(values(light, 500, 500), [0x641432, 0x001E64])


@both
def test_rise_hold_fall_and_rest():
    _, light = single()
    light.play([(200, 100, 300), (0, 200, 400)], times=2)
    lap = [100, 200, 200, 100, 0, 0]
    equal(values(light, *[50, 50, 300, 100, 100, 400] * 2), lap * 2)
    assert not light.busy()


@cases(rigs.NCP5623, rigs.N64L1603, rigs.Chain)
def test_it_is_dark_after_off_or_deinit_in_the_middle_of_any_effect(kind):
    for end in ("off", "deinit"):
        for effect in ("fade", "blink", "pulse", "play", "counted"):
            rig = kind()
            light = Light(rig.driver, 0, 1, 2)
            light.on()
            {
                "fade": lambda: light.fade("red", 5000),
                "blink": light.blink,
                "pulse": light.pulse,
                "play": lambda: light.play([("red", 100, 100), ("blue", 0, 900)], times=None),
                "counted": lambda: light.blink(times=2),
            }[effect]()
            after(300)
            light.off() if end == "off" else rig.driver.deinit()
            for _ in range(20):
                rig.check([0] * len(rig.driver), (end, effect))
                wait = after(333)
            equal((wait, light.busy()), (1000, False))


@both
def test_stop_holds_where_it_is():
    _, light = single()
    light.fade(200, 1000)
    after(250)
    light.stop()
    equal((values(light, 1000), light.busy()), ([50], False))


@both
def test_a_time_may_be_a_float():
    _, light = single()
    light.fade(200, 0.5 * 1000)
    equal(values(light, 250, 250), [100, 200])


@both
def test_a_fade_may_take_a_day():
    _, light = single()
    light.fade(200, DAY)
    equal(values(light, *[DAY // 4] * 4), [50, 100, 150, 200])


@cases(0, (1 << 30) - 1000)
def test_equal_periods_keep_step_whenever_they_were_started(at):
    clock.freeze(at)
    d = rigs.N64L1603().driver
    lights = [Light(d, i) for i in range(4)]
    for light, phase, gap in zip(lights, (0, 1, 0.25, 0), (777, 555, 20 * DAY // 3, 0)):
        light.pulse(1200, value=200, phase=phase)
        for _ in range(3):  # ticks_ms wraps between the starts
            after(gap)
    for _ in range(12):
        first = lights[0].value()
        equal([lights[1].value(), lights[3].value(), values(lights[2], 300)[0]], [first] * 3)
        after(70)
    assert len(set(values(lights[0], 100, 100, 100))) > 1


def test_a_paused_effect_holds_and_goes_on_from_there():
    _, light = single()
    light.fade(200, 1000)
    after(250)
    light.pause()
    light.fade(200, 1000)
    light.pause()
    equal((values(light, 500, 9 * DAY), after(0), light.busy()), ([50, 50], 1000, True))
    light.resume()
    light.resume()
    equal(values(light, 0, 250, 500), [50, 100, 200])
    light.pause()
    light.pulse(1000, value=200)
    equal(values(light, 500), [200])


def test_animation_stop_ends_every_effect_where_it_is():
    lights = [single()[1] for _ in range(6)]
    for light in lights:
        light.fade(200, 1000)
    after(500)
    lights[0].pause()
    animation.stop()
    after(500)
    equal([(light.value(), light.busy()) for light in lights], [(100, False)] * 6)


@both
def test_a_new_effect_starts_from_where_the_old_one_is_though_no_update_drew_that():
    _, light = single()
    light.fade(200, 1000)
    clock.sleep_ms(500)
    light.fade(0, 1000)
    assert 99 <= light.value() <= 101
    clock.sleep_ms(500)
    animation.update()
    assert 49 <= light.value() <= 51
