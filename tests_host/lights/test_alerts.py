"""Alerts, which cover what was there and then return to it."""

import rigs
from expect import both, cases, equal
from rigs import after, clock, flashes, loop, rgb, single, values

from onled import Light  # isort: skip

RED, BLUE, TEAL = 0xFF0000, 0x0000FF, 0x008080
SIREN = [("red", 0, 100), ("blue", 0, 100)]


@both
def test_a_counted_blink_returns_to_what_was_there_before():
    _, light = single()
    light.set(40)
    light.blink(100, 100, value=255, times=2)
    equal(values(light, 0, 100, 100, 100, 100), [255, 0, 255, 0, 40])
    light.pulse(2000, value=200)
    light.blink(100, 100, value=7, times=1)
    light.pulse(300, value=9, times=1)  # replaces the blink, and still returns to the first pulse
    equal((values(light, 150, 350, 500), light.busy()), ([9, 100, 200], True))


@cases(None, 30, 250)
def test_a_script_as_an_alert_returns_to_what_was_there_even_if_triggered_twice(again_at):
    _, light = rgb()
    light.set("teal")
    light.play(SIREN, times=3, alert=True)
    seen = []
    for ms in range(0, 700, 10):
        if ms == again_at:
            light.play(SIREN, times=3, alert=True)
        seen += [light.value(), after(10)][:1]
    equal(seen[::10], [RED, BLUE] * 3 + [TEAL])
    equal((light.busy(), light.state()), (False, (True, TEAL, 255)))


@both
def test_what_is_under_a_script_alert_goes_on_in_time_and_may_be_asked_for_again():
    _, light = single()
    light.fade(200, 1000)
    light.play([(255, 0, 500)], alert=True)
    after(100)
    light.fade(200, 1000)
    equal(values(light, 100, 300), [255, 100])


@both
def test_cancel_shows_what_was_under_the_alert_at_once():
    rig, light = rgb()
    light.set("blue")
    light.blink(value="red", times=9)
    light.cancel()
    equal((rig.chip.pwm, light.busy()), ([0, 0, 31], False))
    light.blink(value="red", times=9)  # the same again is a new alert
    equal(rig.chip.pwm, [31, 0, 0])


@both
def test_cancel_leaves_any_other_effect_running():
    _, light = single()
    light.fade(200, 1000)
    light.blink(times=9)
    clock.sleep_ms(500)
    for _ in range(2):
        light.cancel()
        equal((light.value(), light.busy()), (100, True))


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


@both
def test_another_effect_or_a_steady_value_still_ends_an_alert():
    _, light = rgb()
    for end in (lambda: light.pulse(value="lime"), lambda: light.set("lime")):
        light.pulse(value="blue")
        light.blink(value="red", times=9)
        end()
        assert max(values(light, *[100] * 20)) <= 0xFF00


def test_an_alert_returns_to_a_blink_that_was_adopted():
    rig = rigs.N64L1603()
    rig.driver.blink(0, 1500, 64)
    light = Light(rig.make(keep=True), 0)
    light.blink(100, 100, times=2)
    equal((rig.blinks(), rig.light()[0], values(light, 100, 100, 100)), ({}, 1, [0, 255, 0]))
    after(100)
    equal((rig.blinks(), rig.light()[0], light.busy()), ({0: 1500}, 0.25, False))
    light.blink(100, 100, times=2)
    light.off()
    equal((after(1000), rig.blinks(), rig.light()[0]), (1000, {}, 0))


def test_a_blink_that_an_alert_covered_is_forgotten_once_the_driver_blinks_anew():
    rig = rigs.N64L1603()
    light = Light(rig.driver, 0)
    rig.driver.blink(0, 500)
    light.blink(50, 50, times=2)
    rig.driver.blink(0, 1000)
    light.off()
    light.blink(50, 50, times=1)
    after(200)
    equal((rig.light()[0], rig.blinks()), (0, {}))


def test_alerting_tells_an_alert_from_an_endless_effect():
    _, light = single()
    light.pulse()
    seen = [light.alerting()]
    light.blink(50, 50, times=1)
    for call in (light.pause, lambda: after(500), light.resume, lambda: after(100)):
        call()
        seen.append(light.alerting())
    equal((seen, light.busy()), ([False, True, True, True, False], True))


@cases("light", "all")
def test_stopping_an_alert_at_a_brightness_of_0_keeps_its_value(who):
    rig, light = single()
    light.brightness(0)
    light.blink(value=186, times=1)
    (light if who == "light" else rigs.onled.animation).stop()
    light.brightness(255)
    equal((light.value(), rig.driver[0]), (186, 127))


@both
def test_what_is_under_the_lights_own_alert_asks_for_no_updates():
    _, light = single()
    light.pulse()
    light.blink(700, 700, times=1)
    equal(after(100), 600)
