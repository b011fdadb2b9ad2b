"""An alarm is an alert with no end."""

import rigs
from expect import both, cases, equal
from rigs import after, rgb, single, values

from onled import Dimmer, Light, animation  # isort: skip

RED, BLUE, TEAL = 0xFF0000, 0x0000FF, 0x008080


def alarm(light, value=255):
    light.play([(value, 0, 100)], times=None, alert=True)


@both
@cases("blink", "pulse", "play")
def test_it_shows_until_cancel_and_then_what_was_asked_for_meanwhile(verb):
    _, light = rgb()
    light.set("blue")
    {
        "blink": lambda: light.blink(100, 100, value="red", alert=True),
        "pulse": lambda: light.pulse(200, value="red", alert=True),
        "play": lambda: light.play([("red", 0, 100), (0, 0, 100)], times=None, alert=True),
    }[verb]()
    for call in (light.off, light.toggle, light.pulse, lambda: light.fade("teal", 100)):
        call()
        equal(sorted(values(light, 100, 100)), [0, RED])
        equal((light.busy(), light.alerting()), (True, True))
    light.cancel()
    equal((light.value(), light.busy(), light.alerting()), (TEAL, False, False))


@both
def test_a_fade_under_it_goes_from_what_is_under_it():
    _, light = single()
    light.set(100)
    alarm(light)
    light.fade(0, 1000)
    after(500)
    light.cancel()
    equal(light.value(), 50)


@both
def test_asking_again_changes_nothing_and_a_different_one_replaces_it():
    _, light = rgb()
    light.set("red")
    for n in range(4):
        light.blink(100, 100, alert=True)
        light.set("teal")  # which changes what `on` shows
        equal(values(light, 100), [RED * (n % 2)])
    alarm(light, "blue")
    equal(light.value(), BLUE)
    light.cancel()
    equal((light.value(), light.busy()), (TEAL, False))


@both
def test_brightness_dims_it_and_an_alert_with_an_end_does_not_show():
    rig, light = single(gamma=False)
    alarm(light)
    light.brightness(51)
    light.blink(100, 100, value=9, times=1)
    equal([(after(ms), rig.driver[0])[1] for ms in (0, 150, 500)], [51] * 3)


@both
def test_stop_ends_it_where_it_is():
    _, light = single()
    alarm(light, 99)
    light.stop()
    light.off()
    equal((values(light, 0, 200), light.busy()), ([0, 0], False))


@both
def test_it_ends_with_a_light_on_a_second_driver_for_its_chip():
    rig, light = rgb()
    alarm(light, "red")
    Light(rig.make()).set("blue")
    after(300)
    equal((light.busy(), rig.chip.pwm), (False, [0, 0, 31]))


def panel(dimmed=False):
    leds = rigs.N64L1603().driver
    way = Dimmer(leds) if dimmed else leds
    return leds, Light(way, 0, gamma=False), Light(way, mono=True, gamma=False)


@cases(False, True)
def test_the_calls_of_any_light_under_it_work_out_of_sight(dimmed):
    leds, a, group = panel(dimmed)
    group.blink(300, 300, alert=True)
    for call in (
        a.on,
        a.off,
        a.pulse,
        a.stop,
        lambda: a.blink(times=1),
        lambda: a.set(99),
        a.cancel,
    ):
        call()
        equal([(after(300), list(leds))[1] for _ in "ab"], [[0] * 16, [255] * 16])
    equal((a.state(), a.busy(), a.value()), ((True, 99, 255), False, 255))
    group.cancel()
    equal(list(leds), [99] + [0] * 15)


@cases("newer", "older")
def test_another_lights_alarm_covers_it_and_it_comes_back(first_to_end):
    leds, a, group = panel()
    a.set(5)
    alarm(a, 100)
    alarm(group, 200)
    alarm(a, 100)  # which changes nothing
    equal((after(500), leds[:2], a.alerting())[1:], ([200, 200], True))
    first, second = (group, a) if first_to_end == "newer" else (a, group)
    first.cancel()
    equal(leds[:2], [100, 0] if first is group else [200, 200])
    second.cancel()
    equal((leds[:2], after(20)), ([5, 0], 1000))


def test_a_groups_alert_shows_beside_it():
    leds, a, group = panel()
    alarm(a, 100)
    group.blink(100, 100, times=1)
    equal([(after(ms), leds[:2])[1] for ms in (0, 200)], [[100, 255], [100, 0]])


def test_it_outlasts_pause_and_the_drivers_blink_which_comes_afterwards():
    leds, a, _ = panel()
    a.blink(100, 100, alert=True)
    a.pause()
    leds.blink(0, 500, 64)
    equal([(after(ms), leds[0])[1] for ms in (20, 100, 100)], [255, 0, 255])
    a.cancel()
    equal(leds[0], 64)


@cases("stop", "deinit")
def test_it_ends_with_animation_stop_and_with_deinit(call):
    leds, a, group = panel()
    alarm(a, 100)
    alarm(group, 200)
    animation.stop() if call == "stop" else leds.deinit()
    equal((a.busy(), group.busy(), after(20)), (False, False, 1000))
    equal(leds[:2], [200 * (call == "stop")] * 2)
