"""Lights on a chip that can blink by itself, and whose channels may become pins."""

import rigs
from expect import cases, equal, raises
from rigs import after, onled, values

from onled import Light, animation  # isort: skip


def test_the_n64l1603_takes_over_an_endless_blink_with_no_more_traffic():
    rig = rigs.N64L1603()
    light = Light(onled.Chain(rig.driver), 0, 1, 2)
    light.blink(250, 750, value="yellow")
    before = rig.traffic()
    equal([after(170) for _ in range(20)], [1000] * 20)
    equal((rig.blinks(), rig.light()[:3]), ({0: 1000, 1: 1000}, [0.25, 0.25, 0]))
    equal((rig.traffic(), light.busy()), (before, True))
    light.blink(100, 100, value="blue", times=1)
    equal(rig.blinks(), {})
    after(200)
    equal(rig.blinks(), {0: 1000, 1: 1000})
    light.brightness(128)
    equal(rig.blinks(), {})


def test_a_blink_stays_in_software_unless_the_chip_can_do_it_and_still_dim():
    rig = rigs.N64L1603()
    light = Light(rig.driver, 0)
    for start in (
        lambda: light.blink(1000, 1000),  # too slow
        lambda: light.blink(15, 15),  # the chip's nearest is 33 ms
        lambda: light.blink(10, 990),  # and here 12 ms lit
        lambda: light.blink(times=5),
        lambda: light.blink(value=254),
    ):
        start()
        equal(rig.blinks(), {})
    light.blink(value=255)
    Light(rig.driver, 1).blink()
    Light(rig.driver, 2).blink(100, 100)
    Light(rig.driver, 3).set(128)
    equal(rig.blinks(), {0: 1000, 1: 1000})


def test_a_level_that_the_driver_refuses_leaves_the_running_effect():
    rig = rigs.N64L1603()
    rig.driver.blink(1, 500)
    rig.driver.blink(2, 1000)
    light = Light(rig.driver, 0)
    light.blink(2000, 2000)
    with raises(ValueError, "rates"):
        light.set(128)
    equal((rig.light()[0], values(light, 2000, 2000)), (1, [0, 255]))


def test_on_chip_false_a_phase_or_a_script_keeps_a_blink_in_software():
    rig = rigs.N64L1603()
    Light(rig.driver, 0, on_chip=False).blink()
    Light(rig.driver, 1).blink(phase=0)
    Light(rig.driver, 2).play([(255, 0, 500), (0, 0, 500)], times=None)
    equal((rig.blinks(), rig.light()[:3], after(500), rig.light()[:3]), ({}, [1] * 3, 500, [0] * 3))


@cases("off", "reset")
def test_a_blink_on_the_chip_goes_on_after_the_drivers(call):
    rig = rigs.N64L1603()
    light = Light(rig.driver, 0, 1, 2)
    light.blink(value="yellow")
    animation.attach(rigs.onled_sim.Timer())
    rigs.clock.sleep_ms(100)
    getattr(rig.driver, call)()
    equal(rig.blinks(), {})
    rigs.clock.sleep_ms(20)
    equal((rig.blinks(), light.busy()), ({0: 1000, 1: 1000}, True))


def test_a_blink_whose_times_wobble_does_not_restart_the_chips_rate():
    rig = rigs.N64L1603()
    light = Light(rig.driver, 0)
    light.blink(300, 300)
    before = rig.traffic()
    for n in range(50):
        light.blink(299 + n % 3, 299 + n % 3)
        after(20)
    equal((rig.traffic(), list(rig.blinks())), (before, [0]))


def test_pause_and_stop_take_a_blink_off_the_chip():
    rig = rigs.N64L1603()
    light = Light(rig.driver, 0)
    light.blink()
    seen = []
    for call in (light.pause, light.resume, light.stop, light.blink, animation.stop):
        call()
        seen.append(bool(rig.blinks()))
    equal((seen, rig.light()[0]), ([False, True, False, True, False], 1))


@cases("pulse", "blink")
def test_a_channel_that_becomes_a_pin_ends_its_lights_effect(verb):
    for end in ("off", "stop", "busy", "resume"):
        rig = rigs.N64L1603()
        light = Light(rig.driver, 0, 1, 2)
        getattr(light, verb)()
        after(1100)
        pin = rig.driver.pin(1)
        getattr(light, end)()
        equal((after(20), light.busy(), rig.blinks()), (1000, False, {}))
        equal((rig.light()[0] == 0, rig.light()[1], rig.driver[1]), (end == "off", 0, 0))
        with raises(ValueError, "pin"):
            light.on()
        pin.release()
        light.on()
        equal(rig.light()[:3], [1, 1, 1])


def test_the_drivers_own_blink_takes_a_channel_from_a_light():
    rig = rigs.N64L1603()
    light = Light(rig.driver, 0)
    light.pulse()
    rig.driver.blink(0, 500, 64)
    after(700)
    equal((light.busy(), rig.blinks(), rig.light()[0]), (False, {0: 500}, 0.25))


def test_no_update_raises_for_want_of_a_rate():
    rig = rigs.N64L1603()
    rig.driver.blink(1, 500)
    rig.driver.blink(2, 1000)
    light = Light(rig.driver, 0, gamma=False)
    light.pulse(1000)
    for _ in range(60):
        after(20)
        equal(rig.light()[0], int(light.value() > 127))
    assert isinstance(animation.error(), ValueError) and "rate" in str(animation.error())
    equal(rig.blinks(), {1: 500, 2: 1000})
    rig.driver[2] = 0
    after(20)
    assert 0 < rig.light()[0] < 1


@cases("blink", "dim")
def test_a_lights_blink_leaves_the_chip_before_it_costs_another_call_its_rate(call):
    rig = rigs.N64L1603()
    light = Light(rig.driver, 0)
    light.blink(250, 250)
    equal(rig.blinks(), {0: 500})
    rig.driver.blink(1, 1000)
    rig.driver.blink(2, 1500) if call == "blink" else Light(rig.driver, 2, gamma=False).set(64)
    equal([(after(ms), rig.light()[0])[1] for ms in (10, 250, 250)], [1, 0, 1])
    equal(rig.blinks(), {1: 1000, 2: 1500} if call == "blink" else {1: 1000})
    equal((rig.light()[2], animation.error()), (0.5 if call == "blink" else 0.25, None))


def test_the_drivers_blink_ends_a_lights_blink_on_the_chip():
    rig = rigs.N64L1603()
    light = Light(rig.driver, 0)
    light.blink(250, 250)
    rig.driver.blink(0, 1000)
    after(20)
    equal((light.busy(), rig.blinks()), (False, {0: 1000}))


def test_a_colour_blinks_in_software_if_any_of_its_channels_cannot_go_to_the_chip():
    rig = rigs.N64L1603()
    Light(rig.driver, 0, 1, 2, gamma=False).blink(value=(255, 128, 0))
    seen = [(after(ms), rig.driver[:3], rig.blinks())[1:] for ms in (0, 500)]
    equal(seen, [([255, 128, 0], {}), ([0, 0, 0], {})])


def test_a_groups_blink_stays_on_the_chip_with_a_new_period():
    rig = rigs.N64L1603()
    light = Light(rig.driver, 0, 1, mono=True)
    light.blink(100, 100)
    light.blink(500, 500)
    equal(rig.blinks(), {0: 1000, 1: 1000})


def test_a_lights_blink_stays_on_the_chip_until_its_rate_is_needed():
    rig = rigs.N64L1603()
    Light(rig.driver, 0).blink(250, 250)
    rig.driver.blink(1, 1000)
    Light(rig.driver, 2).on()
    equal((after(20), rig.blinks()), (1000, {0: 500, 1: 1000}))
