"""`brightness(level, ms)`."""

import random

import rigs
from expect import cases, equal, near, raises
from rigs import after, clock, single

from onled import Light, animation  # isort: skip


def gliding():
    """A lit light, a quarter of the way from a brightness of 200 to 0."""
    rig, light = single(gamma=False)
    light.state((True, 255, 200))
    light.brightness(0, 1000)
    after(250)
    return rig, light


def levels(light, *gaps):
    return [(after(ms), light.brightness())[1] for ms in gaps]


def test_it_glides_and_state_gives_where_it_is_going():
    rig, light = gliding()
    equal((light.brightness(), rig.driver[0], light.state()), (150, 150, (True, 255, 0)))
    equal((after(250), light.busy(), light.value()), (20, True, 255))
    equal((levels(light, 500), rig.driver[0], light.busy(), after(20)), ([0], 0, False, 1000))


@cases(rigs.NCP5623, rigs.N64L1603, rigs.NCP5008, rigs.Chain)
def test_the_timer_moves_it_on_each_kind_of_light_and_then_rests(kind):
    rig = kind()
    light = Light(rig.driver, gamma=False, mono=None if len(rig.driver) < 4 else True)
    light.on()
    animation.attach()
    clock.sleep_ms(100)
    light.brightness(51, 200)
    clock.sleep_ms(240)
    rig.check([51] * len(rig.driver))
    equal(clock.alarms, [])


@cases("set", "on", "off", "toggle", "fade", "blink", "alert", "pulse", "cancel")
def test_the_other_verbs_leave_it_gliding(verb):
    _, light = gliding()
    call = {
        "set": lambda: light.set(9),
        "fade": lambda: light.fade(9, 100),
        "alert": lambda: light.blink(times=1),
    }.get(verb) or getattr(light, verb)
    call()
    equal(levels(light, 0, 250, 500), [150, 100, 0])


def test_it_goes_under_an_effect_and_takes_a_blink_off_the_chip_and_back():
    rig = rigs.N64L1603()
    light = Light(rig.driver, 0, gamma=False)
    light.blink(500, 500)
    light.brightness(55, 1000)
    equal([(after(ms), rig.driver[0], rig.blinks())[1:] for ms in (250, 500)], [(205, {}), (0, {})])
    light.brightness(255, 100)
    after(100)
    equal(rig.blinks(), {0: 1000})


def test_it_scales_each_led_of_a_group_from_its_own_level():
    rig = rigs.CAT3626()
    rig.driver.color(200, 0, 40)
    Light(rig.driver, mono=True, gamma=False).brightness(0, 1000)
    equal([(after(ms), list(rig.driver))[1] for ms in (0, 500)], [[200, 0, 40], [101, 0, 21]])


@cases(1, 5, 20)
def test_a_noisy_knob_arrives_and_never_jumps(noise):
    random.seed(noise)
    _, light = single()
    light.on()
    seen = []
    for _ in range(750):
        light.brightness(60 + random.randint(0, noise), 3000)
        seen += levels(light, 20)
    assert 60 <= seen[-1] <= 60 + noise
    assert max([abs(b - a) for a, b in zip(seen, seen[1:])]) <= 4


def test_asking_again_changes_nothing():
    _, light = gliding()
    light.brightness(0, 1000)
    equal(levels(light, 250), [100])


@cases("level", "state", "now", "now with a time", "stop", "stop all")
def test_what_replaces_it_or_holds_it(how):
    _, light = gliding()
    light.pulse()
    {
        "level": lambda: light.brightness(150),
        "state": lambda: light.state((True, 9, 150)),
        "now": lambda: light.brightness(light.brightness()),
        "now with a time": lambda: light.brightness(light.brightness(), 500),
        "stop": light.stop,
        "stop all": animation.stop,
    }[how]()
    equal((levels(light, 0, 2000), light.state()[2]), ([150, 150], 150))
    equal(light.busy(), how in ("level", "now", "now with a time"))  # the pulse


def test_pause_and_resume_treat_it_as_an_effect():
    _, light = gliding()
    animation.attach()
    light.pause()
    clock.sleep_ms(5000)
    equal((light.brightness(), light.busy(), clock.alarms), (150, True, []))
    light.resume()
    clock.sleep_ms(260)
    near(light.brightness(), 100, 3)


def test_it_arrives_when_another_light_takes_its_channel_and_does_not_take_that_back():
    rig, light = gliding()
    Light(rig.driver, 0, gamma=False).set(99)
    equal((levels(light, 250, 500), rig.driver[0]), ([100, 0], 99))


def test_a_dark_light_takes_a_lower_level_at_once_and_glides_to_a_higher():
    _, light = single()
    light.brightness(55, 1000)
    equal((light.brightness(), light.busy()), (55, False))
    light.brightness(255, 1000)
    equal(levels(light, 500), [155])
    light.brightness(100, 1000)
    equal((light.brightness(), light.busy()), (100, False))


def test_it_goes_on_when_lights_start_on_other_chips_and_ends_with_its_driver():
    rig, light = gliding()
    single()[1].pulse()
    equal((after(250), rig.driver[0]), (20, 100))
    rig.driver.deinit()
    assert not light.busy()


def test_a_bad_argument_leaves_it_gliding():
    _, light = gliding()
    for arguments in ((9, -1), (9, "1"), (256, 9), (None, 9)):
        with raises((TypeError, ValueError), "must be"):
            light.brightness(*arguments)
    equal(levels(light, 250), [100])
