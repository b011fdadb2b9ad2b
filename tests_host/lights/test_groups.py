"""Several LEDs as one light."""

import random

import rigs
from expect import both, cases, equal, raises
from rigs import after, onled

from onled import Chain, Light, animation  # isort: skip


def two_dimmers():
    pair = rigs.N64L1603(), rigs.N64L1603()
    return Chain(*[rig.driver for rig in pair]), lambda: pair[0].light() + pair[1].light()


def test_a_cat3626_is_a_backlight_of_six_leds():
    rig = rigs.CAT3626()
    light = Light(rig.driver, mono=True, gamma=False)
    light.set(204)
    equal((rig.chip.milliamps(), light.value(), light.state()), ([16] * 6, 204, (True, 204, 255)))
    with raises(TypeError, "0..255"):
        light.set("red")


def test_each_three_channels_show_the_colour_also_where_they_span_two_chips():
    wall, look = two_dimmers()
    light = Light(wall, *range(12, 21), mono=False, balance=(255, 255, 127))
    light.set("fuchsia")
    equal(look(), [0] * 12 + [1, 0, 127 / 256] * 3 + [0] * 11)
    equal(light.value(), 0xFF00FF)


@cases(True, False)
def test_whatever_the_calls_a_group_shows_what_one_light_would_on_all_its_channels(mono):
    random.seed(20)
    wall, look = two_dimmers()
    lone, size = rigs.N64L1603(), 1 if mono else 3
    lights = Light(wall, *range(30), mono=mono), Light(lone.driver, *range(size), on_chip=False)

    def value():
        return random.getrandbits(8 * size) | 1

    for n in range(400):
        name, arguments, named = random.choice(
            (
                ("set", [value()], {}),
                ("on", [random.choice((0, 90))], {}),
                ("off", [random.choice((0, 90))], {}),
                ("toggle", [random.choice((0, 90))], {}),
                ("fade", [value(), 200], {}),
                ("blink", [70, 50], {"times": random.choice((None, 2))}),
                ("pulse", [300], {"value": value(), "phase": 0.25}),
                ("play", [[(value(), 50, 20), (0, 30, 30)]], {"alert": n % 2}),
                ("brightness", [random.getrandbits(8)], {}),
                ("state", [(True, value(), 255)], {}),
                (random.choice(("stop", "cancel", "pause", "resume")), [], {}),
            )
        )
        for light in lights:
            getattr(light, name)(*arguments, **named)
        for ms in (0, 20, random.randint(1, 150)):
            after(ms)
            equal(look()[:30], lone.light()[:size] * (30 // size), (n, name))
        equal(*[(light.value(), light.state(), light.busy()) for light in lights])


@both
def test_under_the_timer_a_flash_shorter_than_a_frame_shows_on_both_chips_at_once():
    wall, look = two_dimmers()
    Light(wall, mono=True).blink(3, 70)
    animation.attach()
    seen = []
    for _ in range(30):
        rigs.clock.sleep_ms(20)
        seen.append(sum(look()))
    equal(sorted(set(seen)), [0, 32])


def test_a_group_on_one_chip_blinks_on_the_chip_and_across_two_in_software():
    rig = rigs.N64L1603()
    Light(rig.driver, mono=True).blink(250, 250)
    equal(rig.blinks(), dict.fromkeys(range(16), 500))
    other = rigs.N64L1603()
    Light(Chain(rig.driver, other.driver), mono=True).blink(250, 250)
    equal((rig.blinks(), other.blinks()), ({}, {}))


def test_a_group_whose_channels_were_left_unlike_has_the_brightest_for_its_value():
    rig = rigs.N64L1603()
    light = Light(rig.driver, mono=True, gamma=False)
    rig.driver[3], rig.driver[9] = 200, 50
    equal(light.value(), 200)
    light.toggle()
    equal(list(rig.driver), [0] * 16)
    light.on()
    equal(list(rig.driver), [255] * 16)  # unlike levels were no value for `on`


def test_a_channel_that_becomes_a_pin_ends_the_groups_effect_where_it_is():
    rig = rigs.N64L1603()
    light = Light(rig.driver, 0, 1, 2, 3, mono=True, gamma=False)
    light.fade(200, 100)
    after(50)
    rig.driver.pin(1)
    after(50)
    equal((list(rig.driver)[:4], light.busy(), light.value()), ([100, 0, 100, 100], False, 100))


@both
def test_a_light_on_one_of_its_channels_ends_the_groups_endless_effect():
    rig = rigs.CAT3626()
    group = Light(rig.driver, mono=True)
    group.pulse()
    onled.Light(rig.driver, 1).on()
    assert not group.busy()


def test_making_a_group_takes_work_in_proportion_to_its_channels():
    class Counted(onled.Driver):
        comparisons = 0

        def _flush(self, levels, everything):
            pass

        def __eq__(self, other):
            Counted.comparisons += 1
            return self is other

    Light(Chain(Counted(200), Counted(200)), mono=True)
    assert Counted.comparisons < 400
