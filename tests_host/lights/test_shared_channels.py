"""A panel: a light for each LED, and a group over them all."""

import rigs
from expect import cases, equal, near
from rigs import after, clock

from onled import Light, animation  # isort: skip

UNLIKE = [255, 0, 33, 0]  # 100 is 13% after gamma


def panel_of_four(**settings):
    rig = rigs.N64L1603()
    leds = [Light(rig.driver, i) for i in range(4)]
    leds[0].on()
    leds[2].set(100)
    return leds, Light(rig.driver, 0, 1, 2, 3, mono=True, **settings), lambda: rig.driver[:4]


def film(look, *gaps):
    return [(after(ms), look())[1] for ms in gaps]


def never_rises(frames):
    return all([b <= a for old, new in zip(frames, frames[1:]) for a, b in zip(old, new)])


@cases("by itself", "cancel", "replaced")
def test_an_alert_shows_on_all_and_gives_each_its_own_level_back(end):
    _, panel, look = panel_of_four()
    panel.blink(50, 50, times=2)
    equal(film(look, 0, 50), [[255] * 4, [0] * 4])
    if end == "cancel":
        panel.cancel()
    elif end == "replaced":
        panel.pulse(100, times=1)
    equal((film(look, 150), panel.busy()), ([UNLIKE], False))


@cases({}, {"floor": 123}, {"gamma": False})
def test_alerts_and_stop_keep_every_level_exactly_at_any_brightness(settings):
    rig = rigs.N64L1603()
    panel = Light(rig.driver, mono=True, **settings)
    for brightness in (255, 40, 0):
        panel.brightness(brightness)
        for first in range(0, 256, 16):
            levels = list(range(first, first + 16))
            rig.driver.write(levels)
            panel.blink(5, 5, times=1)
            after(10)
            panel.stop()
            equal(list(rig.driver), levels, brightness)


def test_a_colour_light_counts_as_a_group():
    rig = rigs.CAT3626()
    light = Light(rig.driver, balance=(255, 128, 64))
    rig.driver.color(250, 200, 7)  # off the gamma curve, and above the balance
    light.blink(5, 5, times=1)
    equal(film(lambda: list(rig.driver), 10), [[250, 200, 7]])


@cases(255, 50)
def test_a_fade_takes_each_from_its_own_level_even_above_the_groups_brightness(brightness):
    leds, panel, look = panel_of_four()
    panel.brightness(brightness)
    leds[0].set(255)
    leds[2].set(100)
    panel.off(1000)
    frames = film(look, 0, *[100] * 10)
    equal((frames[0], frames[5], frames[-1]), (UNLIKE, [56, 0, 7, 0], [0] * 4))  # 128 and 50
    assert never_rises(frames)


def test_a_fade_that_is_stopped_or_turned_round_goes_on_from_where_each_is():
    _, panel, look = panel_of_four(gamma=False)
    panel.fade(55, 1000)
    after(500)
    panel.stop()
    equal(film(look, 0, 500), [[155, 28, 44, 28]] * 2)
    panel.off(1000)
    after(500)
    panel.fade(200, 100)
    near(film(look, 50)[0], [139, 107, 111, 107], 1)


def test_a_fade_goes_on_under_an_alert_and_may_be_asked_for_again():
    _, panel, look = panel_of_four(gamma=False)
    for ms in range(0, 500, 20):
        panel.off(1000)
        if ms == 100:
            panel.blink(100, 100, times=1)
        after(20)
    equal(look(), [128, 0, 17, 0])


def test_brightness_scales_each_and_gives_it_back():
    _, panel, look = panel_of_four()
    frames = [(panel.brightness(level), look())[1] for level in (255, 128, 50, 1, 0)]
    equal(frames, [UNLIKE, [56, 0, 7, 0], [7, 0, 1, 0], [1, 0, 1, 0], [0] * 4])
    panel.brightness(255)
    equal(look(), UNLIKE)


@cases({}, {"floor": 123}, {"gamma": False})
def test_a_lower_brightness_makes_no_channel_brighter(settings):
    rig = rigs.N64L1603()
    panel = Light(rig.driver, mono=True, **settings)
    for start in (255, 90):
        panel.brightness(start)
        rig.driver.write([0, 1, 2, 9, 30, 51, 52, 77, 120, 150, 180, 222, 250, 253, 254, 255])
        frames = [list(rig.driver)]
        frames += [(panel.brightness(n), list(rig.driver))[1] for n in range(start - 1, -1, -4)]
        assert never_rises(frames)


def test_brightness_leaves_only_the_channel_that_another_lights_effect_has():
    leds, panel, look = panel_of_four()
    leds[1].blink(1000, 1000)
    panel.brightness(128)
    equal((film(look, 0, 1000), leds[1].busy()), ([[56, 255, 7, 0], [56, 0, 7, 0]], True))


def test_an_led_that_was_switched_off_at_a_brightness_of_0_stays_off():
    leds, panel, look = panel_of_four()
    panel.on()
    panel.brightness(0)
    leds[1].off()
    panel.brightness(255)
    equal(look(), [255, 0, 255, 255])


def test_an_alert_or_a_fade_that_loses_a_channel_goes_on_to_its_end_on_the_others():
    for start, end in ((lambda: panel.blink(50, 50, times=2), 33), (lambda: panel.off(200), 0)):
        leds, panel, look = panel_of_four()
        start()
        after(20)
        leds[0].set(186)
        assert panel.busy()
        equal((film(look, 200), panel.busy()), ([[127, 0, end, 0]], False))


def test_asking_again_for_a_fade_takes_a_lost_channel_back():
    leds, panel, look = panel_of_four()
    panel.off(200)
    leds[1].on()
    panel.off(200)
    equal(film(look, 0, 200), [[255, 255, 33, 0], [0] * 4])


def test_an_effect_that_loses_all_its_channels_ends():
    leds, panel, _ = panel_of_four()
    panel.off(1000)
    equal([(led.on(), panel.busy())[1] for led in leds], [True, True, True, False])


def test_stopping_all_in_an_alert_stays_at_what_shows():
    _, panel, look = panel_of_four()
    panel.blink(50, 50, value=186, times=2)
    animation.stop()
    equal(film(look, 0, 500), [[127] * 4] * 2)


def test_a_fade_out_of_a_blink_on_the_chip_starts_from_lit():
    rig = rigs.N64L1603()
    light = Light(rig.driver, 0, gamma=False)
    light.blink()
    clock.sleep_ms(700)
    light.off(100)
    equal(film(lambda: (rig.driver[0], light.value()), 0, 50), [(255, 255), (128, 128)])


def test_a_groups_flash_does_not_take_one_leds_level_for_its_own():
    leds = rigs.N64L1603().driver
    Light(leds, 0).set(30)
    Light(leds, mono=True).blink(100, 100, times=2)
    equal(list(leds), [255] * 16)


def test_a_light_does_not_take_the_middle_of_anothers_fade_for_its_own():
    leds = rigs.N64L1603().driver
    a, panel = Light(leds, 0), Light(leds, mono=True)
    a.on()
    panel.off(1000)
    after(900)
    a.blink(100, 100, times=1)
    equal(leds[0], 255)
    after(1000)
    a.on()
    equal(leds[0], 255)


def test_stop_keeps_the_balanced_white_that_a_fade_arrived_at():
    rgb = rigs.NCP5623().driver
    rgb.fill(255)
    light = Light(rgb, balance=(255, 128, 64))
    light.on(500)
    after(600)
    light.stop()
    equal(list(rgb), [255, 128, 64])
