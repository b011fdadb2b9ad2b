"""An alert covers channels, and takes none."""

import rigs
from expect import cases, equal
from rigs import after

from onled import Chain, Light, animation  # isort: skip


def panel():
    rig = rigs.N64L1603()
    leds = rig.driver
    return rig, leds, Light(leds, 0), Light(leds, 1), Light(leds, mono=True)


def flash(light, ms=50):
    light.blink(ms, ms, value=255, times=1)


def film(leds, *gaps):
    return [(after(ms), leds[:3])[1] for ms in gaps]


def test_a_fade_arrives_under_the_panels_alert():
    _, leds, a, _, group = panel()
    a.on()
    a.off(1000)
    after(200)
    flash(group)
    equal(film(leds, 0, 50, 250, 500), [[255] * 3, [0] * 3, [56, 0, 0], [0] * 3])


def test_a_pulse_keeps_its_time():
    _, leds, a, _, group = panel()
    a.pulse()
    flash(group)
    equal((film(leds, 500, 500), a.busy()), ([[56, 0, 0], [255, 0, 0]], True))


def test_a_glide_arrives():
    _, leds, a, _, group = panel()
    a.on()
    a.brightness(20, 1000)
    after(200)
    flash(group)
    equal(film(leds, 20, 80, 700), [[255] * 3, [126, 0, 0], [1, 0, 0]])  # 185 is 49%


def test_the_panels_fade_arrives_under_one_leds_alert():
    _, leds, a, _, group = panel()
    group.on()
    group.off(1000)
    flash(a)
    equal(film(leds, 50, 950), [[0, 227, 227], [0] * 3])


@cases("after", "during")
def test_the_panels_brightness_remembers_a_level_through_an_alert(when):
    _, leds, a, b, group = panel()
    a.on()
    b.set(100)
    group.brightness(20)
    flash(b)
    after(100 if when == "after" else 50)
    group.brightness(255)
    equal(film(leds, 0, 50), [[255, 33 if when == "after" else 0, 0], [255, 33, 0]])


def test_a_newer_alert_replaces_one_for_good_until_that_is_asked_for_again():
    _, leds, a, b, group = panel()
    a.set(100)
    flash(group, 500)
    a.blink(50, 50, value=186, times=1)
    equal(film(leds, 0, 100), [[127, 255, 255], [33, 255, 255]])
    flash(group, 500)
    equal(film(leds, 0, 400, 500), [[255] * 3, [0] * 3, [33, 0, 0]])
    flash(b, 500)
    flash(group)
    equal((b.alerting(), b.busy(), film(leds, 100)), (False, False, [[33, 0, 0]]))


def test_a_steady_value_or_a_different_effect_uncovers_its_channel():
    _, leds, a, b, group = panel()
    flash(group, 500)
    a.set(100)
    b.off(200)  # from what shows
    equal((film(leds, 100), group.alerting()), ([[33, 56, 255]], True))


@cases(0, 1)
def test_asking_again_for_the_effect_under_it_changes_nothing(wobble):
    _, leds, a, _, group = panel()
    a.pulse(2000, value=255)
    group.play([(100, 0, 1000)], alert=True)
    for n in range(49):
        a.pulse(2000 + n % 2 * wobble, value=255)
        equal(film(leds, 20), [[33] * 3])
    equal(film(leds, 20), [[255, 0, 0]])


def test_value_gives_what_shows_and_the_other_calls_are_about_the_lights_own():
    _, leds, a, b, group = panel()
    a.fade(100, 200)
    group.play([(186, 0, 1000)], alert=True)
    for call in (a.cancel, b.cancel, b.pause):
        call()
    equal((a.value(), b.value(), a.alerting(), b.busy()), (186, 186, False, False))
    equal((a.state(), b.state()), ((True, 100, 255), (False, 255, 255)))
    equal((after(100), a.busy(), after(100), a.busy()), (20, True, 800, False))
    equal(film(leds, 0, 800), [[127] * 3, [33, 0, 0]])


def test_state_and_toggle_never_see_an_alert():
    _, leds, a, _, group = panel()
    group.on()
    group.off(100)
    flash(group, 500)
    after(200)
    equal(a.state(), (False, 255, 255))
    a.toggle()
    equal(film(leds, 800), [[255, 0, 0]])


@cases("led", "panel", "all")
def test_stop_leaves_what_shows_and_ends_what_ran(who):
    _, leds, a, b, group = panel()
    a.pulse()
    b.set(100)
    group.play([(186, 0, 1000)], alert=True)
    {"led": a, "panel": group, "all": animation}[who].stop()
    equal((a.busy(), group.alerting()), (False, who == "led"))
    equal(film(leds, 1000), [[127, 33, 0] if who == "led" else [127] * 3])


@cases("pin", "blink", "deinit")
def test_when_the_driver_ends_an_alert_the_other_lights_show_again(call):
    first, second = rigs.N64L1603().driver, rigs.N64L1603().driver
    there, here = Light(first, 0), Light(second, 0)
    group = Light(Chain(first, second), mono=True)
    there.pulse()
    here.fade(100, 1000)
    flash(group, 5000)
    getattr(first, call)(*{"pin": [0], "blink": [0, 500], "deinit": []}[call])
    equal((film(second, 1000), group.busy(), there.busy()), ([[33, 0, 0]], False, False))


def test_a_level_that_the_driver_gave_comes_back_and_one_that_it_gives_meanwhile_is_lost():
    _, leds, a, _, group = panel()
    a.on()
    leds[0] = 7
    flash(group)
    leds[1] = 9
    equal((film(leds, 100), a.value()), ([[7, 0, 0]], 49))  # the least value that gives 7


def test_blinks_under_it_go_back_to_the_chip():
    rig, leds, a, _, group = panel()
    a.blink(250, 250)
    leds.blink(1, 500, 64)
    flash(group)
    equal((rig.blinks(), rig.light()[:3]), ({}, [1] * 3))
    after(100)
    equal((rig.blinks(), rig.light()[:3], after(0)), ({0: 500, 1: 500}, [0.5, 0.25, 0], 1000))
    assert a.busy()


def test_an_led_stays_lit_when_the_drivers_blinks_take_both_rates():
    rig, leds, a, b, _ = panel()
    a.on()
    leds.blink(5, 500)
    leds.blink(6, 1000)
    b.on()
    equal(rig.light()[:3], [1, 1, 0])


def test_the_drivers_blink_on_one_channel_does_not_leave_the_others_at_the_alerts_level():
    _, leds, _, _, group = panel()
    flash(group, 500)
    leds.blink(2, 500)
    equal(film(leds, 20), [[0, 0, 128]])
