"""set, on, off and toggle, and the brightness, gamma and balance that shape them."""

from expect import both, cases, equal, near, raises
from rigs import after, rgb, single, values

from onled import Light  # isort: skip


@both
def test_only_zero_is_dark_at_any_brightness():
    rig, light = single()
    for brightness in (1, 2, 100, 255):
        light.brightness(brightness)
        for value in range(256):
            light.set(value)
            equal(rig.light()[0] > 0, value > 0)


@both
def test_on_is_the_last_lit_value_and_at_first_white():
    _, light = rgb()
    seen = []
    for call in (light.on, light.toggle, lambda: light.set(5), light.off, light.toggle):
        call()
        seen.append(light.value())
    equal(seen, [0xFFFFFF, 0, 5, 0, 5])


@both
def test_brightness_leaves_the_colour_and_the_effect_alone():
    rig, light = rgb(gamma=False)
    light.set((200, 100, 0))
    light.brightness(51)
    equal((light.value(), light.brightness(), list(rig.driver)), (0xC86400, 51, [40, 20, 0]))
    light.fade(0, 1000)
    after(500)
    light.brightness(255)
    equal((list(rig.driver), values(light, 500)), ([100, 50, 0], [0]))


@both
def test_balance_scales_each_channels_light_and_leaves_the_value():
    rig, light = rgb(balance=(255, 128, 51))
    light.on()
    equal((light.value(), list(rig.driver)), (0xFFFFFF, [255, 128, 51]))
    light.set((186, 186, 1))  # 186 is half the light
    near(list(rig.driver), [127.5, 64, 1], 0.5)


def test_repr_has_what_it_shows_and_where():
    rig, light = rgb(gamma=False)
    light.blink(value="orange")
    equal(repr(light), "<Light #ffa500, in a blink, on [0, 1, 2] of %r>" % rig.driver)
    light.pause()
    assert "paused" in repr(light)
    equal(repr(Light(rig.driver, 1, gamma=False)), "<Light 165, on [1] of %r>" % rig.driver)


@both
def test_a_light_fades_off_and_back_on_to_the_same_colour():
    _, light = rgb()
    light.set(0xC86400)
    for off, on in ((light.off, light.on), (light.toggle, light.toggle)):
        off(1000)
        equal(values(light, 500, 500), [0x643200, 0])
        on(ms=200)
        equal(values(light, 100, 100), [0x643200, 0xC86400])


@both
def test_toggling_in_the_middle_of_a_fade_turns_it_round():
    _, light = single()
    light.set(200)
    light.toggle(1000)
    after(500)
    light.toggle(1000)
    equal(values(light, 0, 500, 500), [100, 150, 200])


@both
def test_a_bad_time_changes_nothing():
    _, light = single()
    light.pulse()
    for verb in (light.on, light.off, light.toggle):
        for ms in (-1, "9", None):
            with raises((TypeError, ValueError), "ms"):
                verb(ms)
    assert light.busy()


@both
def test_stop_does_not_change_what_on_shows():
    _, light = rgb()
    light.pulse(value="red")
    after(60)
    light.stop()
    assert 0 < light.value() < 0x080000
    for call in (light.on, light.blink):
        light.off()
        call()
        equal(light.value(), 0xFF0000)


@both
@cases(0, 130, 420)
def test_toggle_goes_by_what_was_asked_for_at_any_instant(ms):
    _, light = single()
    for before, verb, lit in (
        (0, lambda: light.blink(100, 100), True),
        (0, lambda: light.pulse(800), True),
        (0, lambda: light.fade(90, 1000), True),
        (90, lambda: light.fade(0, 1000), False),
        (0, lambda: light.blink(100, 100, times=5), False),
        (90, lambda: light.blink(100, 100, times=5), True),
    ):
        light.set(before)
        verb()
        after(ms)
        light.toggle()
        equal((light.value() == 0, light.busy()), (lit, False))
