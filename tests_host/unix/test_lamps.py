"""Saved state, fading on and off, scripts as alerts, and dismissing an alert."""

import json

from expect import cases, equal, raises
from rigs import after, clock, onled_sim, rgb, single, values

from onled import animation  # isort: skip

RED, BLUE, TEAL = 0xFF0000, 0x0000FF, 0x008080
SIREN = [("red", 0, 100), ("blue", 0, 100)]


def test_state_is_what_was_asked_for_and_not_the_middle_of_anything():
    _, light = rgb()
    equal(light.state(), (False, 0xFFFFFF, 255))
    light.brightness(99)
    for verb, lit, value in (
        (lambda: light.fade("teal", 1000), True, TEAL),
        (lambda: light.blink(value="red", times=3), True, TEAL),
        (lambda: light.off(1000), False, TEAL),
        (lambda: light.play(SIREN, times=9, alert=True), False, TEAL),
        (lambda: light.play([("blue", 500, 0), (0, 500, 0)]), False, BLUE),
        (lambda: light.blink(100, 900, value="red"), True, RED),
        (lambda: light.pulse(value="teal", low="blue"), True, TEAL),
    ):
        verb()
        after(300)
        equal(light.state(), (lit, value, 99))
        assert light.state()[0] is lit


@cases(
    ("[true, 16711680, 255]", [31, 0, 0], [31, 0, 0]),
    ("[false, 65535, 255]", [0, 0, 0], [0, 31, 31]),
    ("[true, 16776960, 128]", [7, 7, 0], [7, 7, 0]),  # 128 is 22% after gamma
)
def test_a_state_that_release_0_3_saved_is_restored_with_no_flash(case):
    text, shown, on = case
    rig, light = rgb()
    seen = []
    rig.chip.watch(lambda: seen.append(list(rig.chip.pwm)))
    light.state(json.loads(text))
    equal((rig.chip.pwm, json.dumps(light.state())), (shown, text))
    assert all([part in (0, end) for pwm in seen for part, end in zip(pwm, shown)])
    light.on()
    equal(rig.chip.pwm, on)


def test_one_channels_state_has_a_level_and_restoring_ends_any_effect():
    _, light = single()
    light.pulse()
    light.blink(times=5)
    light.state([True, 90, 200])
    equal((values(light, 0, 700), light.busy(), light.state()), ([90, 90], False, (True, 90, 200)))


def test_a_bad_state_raises_and_changes_nothing():
    rig, light = rgb()
    light.pulse(value="teal")
    traffic = rig.traffic()
    shapes = [[], [True, RED], [True, RED, 9, 9], "abc", 5, 0, False, {0: True, 1: RED, 2: 9}]
    parts = [[lit, RED, 9] for lit in ("yes", None)]
    parts += [[True, value, 9] for value in (0, None, 1 << 24, 0.5)]
    parts += [[True, RED, brightness] for brightness in (256, 9.0, None)]
    for saved in shapes + parts:
        with raises((TypeError, ValueError), "must be"):
            light.state(saved)
        equal((light.state(), light.busy(), rig.traffic()), ((True, TEAL, 255), True, traffic))


def test_a_light_fades_off_and_back_on_to_the_same_colour():
    _, light = rgb()
    light.set(0xC86400)
    for off, on in ((light.off, light.on), (light.toggle, light.toggle)):
        off(1000)
        equal(values(light, 500, 500), [0x643200, 0])
        on(ms=200)
        equal(values(light, 100, 100), [0x643200, 0xC86400])


def test_toggling_in_the_middle_of_a_fade_turns_it_round():
    _, light = single()
    light.set(200)
    light.toggle(1000)
    after(500)
    light.toggle(1000)
    equal(values(light, 0, 500, 500), [100, 150, 200])


def test_a_bad_time_changes_nothing():
    _, light = single()
    light.pulse()
    for verb in (light.on, light.off, light.toggle):
        for ms in (-1, "9", None):
            with raises((TypeError, ValueError), "ms"):
                verb(ms)
    assert light.busy()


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


def test_what_is_under_a_script_alert_goes_on_in_time_and_may_be_asked_for_again():
    _, light = single()
    light.fade(200, 1000)
    light.play([(255, 0, 500)], alert=True)
    after(100)
    light.fade(200, 1000)
    equal(values(light, 100, 300), [255, 100])


def test_an_endless_script_is_refused_as_an_alert():
    _, light = rgb()
    with raises(ValueError, "times"):
        light.play(SIREN, times=None, alert=True)
    assert not light.busy()


def test_cancel_shows_what_was_under_the_alert_at_once():
    rig, light = rgb()
    light.set("blue")
    light.blink(value="red", times=9)
    light.cancel()
    equal((rig.chip.pwm, light.busy()), ([0, 0, 31], False))
    light.blink(value="red", times=9)  # the same again is a new alert
    equal(rig.chip.pwm, [31, 0, 0])


def test_cancel_leaves_any_other_effect_running():
    _, light = single()
    light.fade(200, 1000)
    light.blink(times=9)
    clock.sleep_ms(500)
    for _ in range(2):
        light.cancel()
        equal((light.value(), light.busy()), (100, True))


@cases(("rp2", 23), ("esp32", 23), ("esp32", 27), ("esp32", 29))
def test_attach_finds_a_timer_on_each_firmware(case):
    onled_sim.install(port=case[0], version=(1, case[1]))
    rig, light = rgb()
    for _ in range(2):
        animation.attach()
    light.fade("red", 100)
    equal(len(clock.alarms), 1)
    clock.sleep_ms(120)
    equal(rig.chip.pwm, [31, 0, 0])
