"""`state`. Its samples are what users have stored, and must never change."""

import json

from expect import cases, equal, raises
from rigs import after, rgb, single, values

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
