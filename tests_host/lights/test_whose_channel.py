"""Where lights meet each other, and their driver's own calls."""

import rigs
from expect import cases, equal, raises
from rigs import after, onled, rgb, single, values

from onled import Light  # isort: skip


def test_a_fade_starts_from_what_another_light_or_the_driver_left():
    rig, first = single()
    first.set(200)
    second = Light(rig.driver, 0)
    second.fade(0, 1000)
    equal(values(second, 0, 500, 500), [200, 100, 0])
    rig.driver[0] = 255
    equal(first.value(), 255)


def test_a_new_effect_ends_an_older_one_on_its_channel_whichever_light_began_it():
    rig = rigs.Chain()
    old, other = Light(rig.driver, 4, 5, 6), Light(rig.driver, 7)
    old.blink()
    other.pulse()
    Light(rig.parts[2].driver, 1).fade(0, 10)
    after(700)
    equal((old.busy(), other.busy(), rig.parts[2].blinks()), (False, True, {}))
    equal(rig.light()[4:7], [1, 0, 1])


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


def test_a_running_effect_has_all_its_channels_back_after_the_drivers_off():
    rig, light = rgb()
    light.set("red")
    light.fade("yellow", 1000)
    after(200)
    rig.driver.off()
    after(20)
    equal(rig.chip.pwm[0], 31)
    after(1000)
    rig.check([255, 255, 0])


def test_a_chip_that_is_gone_raises_once_at_its_deinit_and_is_let_go():
    rig, light = rgb()
    light.pulse()
    after(500)
    rig.chip.power_off()
    with raises(OSError):
        after(100)
    with raises(OSError):
        rig.driver.deinit()
    equal((after(20), after(20), light.busy()), (1000, 1000, False))


def test_brightness_on_an_idle_light_leaves_another_lights_effect():
    rig, colour = rgb()
    colour.set("red")
    green = Light(rig.driver, 1)
    green.blink(100, 100)
    colour.brightness(50)
    equal([(after(100), rig.chip.pwm[1])[1] for _ in range(4)], [0, 31, 0, 31])
    equal((green.busy(), colour.brightness()), (True, 50))


def watch(chip, look):
    seen = []
    chip.watch(lambda: seen.append(look()))
    return seen


@cases("on", "fade", "blink", "pulse", "toggle")
def test_a_light_shows_what_its_state_says_whoever_left_that_there(verb):
    def kept(rig):
        rig.driver.pair_current(0, 3)
        return onled.Light(onled.CAT3626(rig.bus, keep=True))

    def by_the_driver(rig):
        light = onled.Light(rig.driver)
        light.set("blue")
        rig.driver.color(38, 0, 0)
        return light

    def by_another_light(rig):
        light = onled.Light(rig.driver)
        onled.Light(rig.driver, gamma=False).set((38, 0, 0))
        return light

    for start in (kept, by_the_driver, by_another_light):
        rig = rigs.CAT3626()
        light = start(rig)
        state, seen = light.state(), watch(rig.chip, rig.chip.milliamps)
        {
            "on": light.on,
            "fade": lambda: light.on(100),
            "blink": lambda: light.blink(on_ms=900),
            "pulse": lambda: light.pulse(1000),
            "toggle": lambda: (light.toggle(), light.toggle()),
        }[verb]()
        rigs.after(500)
        equal((rig.chip.milliamps(), light.state()), ([3, 3, 0, 0, 0, 0], state), start)
        assert all([sum(shown) <= 6 for shown in seen])
