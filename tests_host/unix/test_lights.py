import rigs
from expect import cases, equal, near, raises
from rigs import EVERY, after, clock, onled_sim, rgb, single, values

from onled import Light, animation, color  # isort: skip

DAY = 86_400_000


@cases(*EVERY)
def test_every_effect_works_on_every_driver(kind):
    rig = kind()
    count = len(rig.driver)
    for width in (1, 3)[: 1 + (count > 1)]:
        light, full = Light(rig.driver, *range(width), gamma=False), (1 << 8 * width) - 1
        for start, expected in (
            (lambda: light.fade(full, 1000), (128, 255, 255)),
            (lambda: light.blink(600, 1500), (255, 0, 0)),
            (light.pulse, (128, 255, 128)),
            (lambda: light.play([(full, 0, 500), (0, 1000, 0)]), (255, 128, 0)),
        ):
            light.off()
            start()
            for level in expected:
                after(500)
                rig.check([level] * width + [0] * (count - width))


def test_a_colour_may_be_written_in_any_of_the_usual_ways():
    _, light = rgb()
    for value in ((255, 136, 0), [255, 136, 0], 0xFF8800, "#ff8800", "#F80", b"\xff\x88\0"):
        light.value(value)
        equal(light.value(), 0xFF8800)
    for text in ("FF8800", "0xFF8800", "#f80", "255,136,0", "255 136 0", "RGB(255, 136, 0)"):
        for value in (text, text.encode(), " %s\r\n" % text, bytearray(text.lower().encode())):
            light.off()
            light.set(value)
            equal(light.value(), 0xFF8800, value)
    for value, meant in ((b"red", 0xFF0000), (b"OFF", 0), (b"abc", 0x616263), (b"   ", 0x202020)):
        light.set(value)
        equal(light.value(), meant)
    names = "black silver gray white maroon red purple fuchsia green lime olive yellow navy blue"
    css = "000000 c0c0c0 808080 ffffff 800000 ff0000 800080 ff00ff 008000 00ff00 808000 ffff00"
    css += " 000080 0000ff 008080 00ffff ffa500 00ffff ff00ff 808080 ffc0cb 000000"
    names += " TEAL Aqua orange cyan magenta grey pink off"
    for name, digits in zip(names.split(), css.split()):
        light.set(name)
        equal(light.value(), int(digits, 16), name)


def test_hsv_and_kelvin():
    wheel = [color.hsv(hue) for hue in (0, 60, 120, 180, 240, 300, 360, -120, 20, 200.0)]
    equal(wheel[:8], [0xFF0000, 0xFFFF00, 0xFF00, 0xFFFF, 0xFF, 0xFF00FF, 0xFF0000, 0xFF])
    equal(wheel[8:], [0xFF5500, 0x00AAFF])
    equal([color.hsv(120, 0, 200), color.hsv(0, 102, 200)], [0xC8C8C8, 0xC87878])
    whites = [list(color.kelvin(k).to_bytes(3, "big")) for k in (1000, 2700, 6500, 10_000)]
    for white, seen in zip(
        whites, ([255, 56, 0], [255, 169, 87], [255, 249, 253], [204, 219, 255])
    ):
        near(white, seen, 13)  # sRGB black-body colours, which the fit only approximates


def test_a_fade_has_gamma_2_2_never_steps_back_and_is_exact_at_both_ends():
    rig, light = single()
    light.fade(255, 2550)
    levels = [rig.driver[0]] + [(after(10), rig.driver[0])[1] for _ in range(255)]
    equal((levels[0], levels[1], levels[-1], sorted(levels)), (0, 1, 255, levels))
    equal(levels[1:], [max(round(255 * (n / 255) ** 2.2), 1) for n in range(1, 256)])
    light.fade(3, 777)
    down = values(light, *[1] * 777)
    equal((down[-1], sorted(down)[::-1], light.busy()), (3, down, False))


def test_only_zero_is_dark_at_any_brightness():
    rig, light = single()
    for brightness in (1, 2, 100, 255):
        light.brightness(brightness)
        for value in range(256):
            light.set(value)
            equal(rig.light()[0] > 0, value > 0)


def test_on_is_the_last_lit_value_and_at_first_white():
    _, light = rgb()
    seen = []
    for call in (light.on, light.toggle, lambda: light.set(5), light.off, light.toggle):
        call()
        seen.append(light.value())
    equal(seen, [0xFFFFFF, 0, 5, 0, 5])


def test_a_pulse_between_two_levels():
    _, light = single()
    light.pulse(1000, value=200, low=50)
    equal(values(light, 0, 250, 250, 250, 250), [50, 125, 200, 125, 50])


def test_a_fade_starts_from_the_present_level_also_within_another_fade():
    _, light = single()
    light.set(100)
    light.fade(200, 1000)
    equal(values(light, 0, 500), [100, 150])
    light.fade(50, 1000)
    equal(values(light, 0, 500, 500), [150, 100, 50])


def test_a_fade_starts_from_what_another_light_or_the_driver_left():
    rig, first = single()
    first.set(200)
    second = Light(rig.driver, 0)
    second.fade(0, 1000)
    equal(values(second, 0, 500, 500), [200, 100, 0])
    rig.driver[0] = 255
    equal(first.value(), 255)


def test_a_cross_fade_between_two_colours():
    _, light = rgb()
    light.set((200, 10, 0))
    light.fade((0, 30, 100), 1000)
    equal(values(light, 500, 500), [0x641432, 0x001E64])


def test_rise_hold_fall_and_rest():
    _, light = single()
    light.play([(200, 100, 300), (0, 200, 400)], times=2)
    lap = [100, 200, 200, 100, 0, 0]
    equal(values(light, *[50, 50, 300, 100, 100, 400] * 2), lap * 2)
    assert not light.busy()


def test_brightness_leaves_the_colour_and_the_effect_alone():
    rig, light = rgb(gamma=False)
    light.set((200, 100, 0))
    light.brightness(51)
    equal((light.value(), light.brightness(), list(rig.driver)), (0xC86400, 51, [40, 20, 0]))
    light.fade(0, 1000)
    after(500)
    light.brightness(255)
    equal((list(rig.driver), values(light, 500)), ([100, 50, 0], [0]))


@cases(rigs.NCP5623, rigs.N64L1603, rigs.Chain)
def test_it_is_dark_after_off_or_deinit_in_the_middle_of_any_effect(kind):
    for end in ("off", "deinit"):
        for effect in ("fade", "blink", "pulse", "play", "counted"):
            rig = kind()
            light = Light(rig.driver, 0, 1, 2)
            light.on()
            {
                "fade": lambda: light.fade("red", 5000),
                "blink": light.blink,
                "pulse": light.pulse,
                "play": lambda: light.play([("red", 100, 100), ("blue", 0, 900)], times=None),
                "counted": lambda: light.blink(times=2),
            }[effect]()
            after(300)
            light.off() if end == "off" else rig.driver.deinit()
            for _ in range(20):
                rig.check([0] * len(rig.driver), (end, effect))
                wait = after(333)
            equal((wait, light.busy()), (1000, False))


def test_stop_holds_where_it_is():
    _, light = single()
    light.fade(200, 1000)
    after(250)
    light.stop()
    equal((values(light, 1000), light.busy()), ([50], False))


def test_asking_again_for_the_running_effect_changes_nothing():
    _, light = single()
    for start in (lambda: light.fade(200, 1000), lambda: light.pulse(value=200)):
        light.off()
        equal([(start(), values(light, 250))[1] for _ in range(2)][1], [100])


def test_a_counted_blink_returns_to_what_was_there_before():
    _, light = single()
    light.set(40)
    light.blink(100, 100, value=255, times=2)
    equal(values(light, 0, 100, 100, 100, 100), [255, 0, 255, 0, 40])
    light.pulse(2000, value=200)
    light.blink(100, 100, value=7, times=1)
    light.pulse(300, value=9, times=1)  # replaces the blink, and still returns to the first pulse
    equal((values(light, 150, 350, 500), light.busy()), ([9, 100, 200], True))


def test_a_new_effect_ends_an_older_one_on_its_channel_whichever_light_began_it():
    rig = rigs.Chain()
    old, other = Light(rig.driver, 4, 5, 6), Light(rig.driver, 7)
    old.blink()
    other.pulse()
    Light(rig.parts[2].driver, 1).fade(0, 10)
    after(700)
    equal((old.busy(), other.busy(), rig.parts[2].blinks()), (False, True, {}))
    equal(rig.light()[4:7], [1, 0, 1])


def test_update_says_when_it_is_needed_again():
    _, light = single()
    equal(animation.update(), 1000)
    light.blink(300, 5000)
    equal([after(100), after(200)], [200, 1000])
    light.pulse()
    equal(after(0), 20)


def test_an_update_shows_each_driver_that_changed_once_and_no_other():
    class Counting:
        """No onled class: only the common interface."""

        def __init__(self):
            self.levels, self.shows = [0] * 8, 0

        def __len__(self):
            return 8

        def __getitem__(self, i):
            return self.levels[i]

        def stage(self, i, level):
            self.levels[i] = level

        def show(self):
            self.shows += 1

    moving, holding = Counting(), Counting()
    for i in range(8):
        Light(moving, i).pulse()
        Light(holding, i).blink()
    after(400)
    equal((moving.shows, holding.shows), (8 + 1, 8))


def test_a_late_update_catches_up_and_nothing_drifts():
    _, light = single()
    light.pulse(1000, value=200)
    equal(values(light, 10_250), [100])
    for _ in range(1000):
        after(37)
    equal(values(light, 250), [200])
    light.blink(100, 100, times=3)
    equal(values(light, 10_000), [200])


def test_ticks_may_wrap_in_the_middle_of_an_effect():
    clock.freeze((1 << 30) - 400)
    _, light = single()
    light.fade(200, 1000)
    equal(values(light, 250, 250, 250, 250), [50, 100, 150, 200])


def test_an_endless_effect_is_in_phase_after_30_days():
    _, light = single()
    light.pulse(3000, value=200)
    equal(values(light, *[DAY] * 21 + [9 * DAY, 750, 750])[-3:], [0, 100, 200])


def test_a_time_may_be_a_float():
    _, light = single()
    light.fade(200, 0.5 * 1000)
    equal(values(light, 250, 250), [100, 200])


def test_a_fade_may_take_a_day():
    _, light = single()
    light.fade(200, DAY)
    equal(values(light, *[DAY // 4] * 4), [50, 100, 150, 200])


def test_one_chips_fault_stops_no_other_light_and_its_own_goes_on_later():
    (broken, first), (sound, second) = single(), rgb()
    twin = Light(broken.driver, 1)
    for light in (first, twin, second):
        light.fade(255, 100)
    broken.chip.power_off()
    before = broken.traffic()
    with raises(OSError):
        after(200)
    sound.check([0, 0, 255])
    equal(broken.traffic() - before, 1)  # one try, however many lights it has
    broken.chip.power_on()
    equal(after(1), 1000)
    broken.check([255, 255, 0])
    before = broken.traffic()
    equal((after(1), broken.traffic()), (1000, before))


def test_a_timer_moves_the_lights_and_keeps_the_last_fault():
    rig, light = single()
    animation.attach(onled_sim.Timer())
    light.fade(255, 100)
    rig.bus.fail(0, "stuck")
    equal(animation.error(), None)
    clock.sleep_ms(120)
    equal((rig.light()[0], animation.error().errno), (1, 110))
    animation.detach()
    light.fade(0, 100)
    clock.sleep_ms(120)
    equal(rig.light()[0], 1)


def test_balance_scales_each_channels_light_and_leaves_the_value():
    rig, light = rgb(balance=(255, 128, 51))
    light.on()
    equal((light.value(), list(rig.driver)), (0xFFFFFF, [255, 128, 51]))
    light.set((186, 186, 1))  # 186 is half the light
    near(list(rig.driver), [127.5, 64, 1], 0.5)


@cases(0, (1 << 30) - 1000)
def test_equal_periods_keep_step_whenever_they_were_started(at):
    clock.freeze(at)
    d = rigs.N64L1603().driver
    lights = [Light(d, i) for i in range(4)]
    for light, phase, gap in zip(lights, (0, 1, 0.25, 0), (777, 555, 20 * DAY // 3, 0)):
        light.pulse(1200, value=200, phase=phase)
        for _ in range(3):  # ticks_ms wraps between the starts
            after(gap)
    for _ in range(12):
        first = lights[0].value()
        equal([lights[1].value(), lights[3].value(), values(lights[2], 300)[0]], [first] * 3)
        after(70)
    assert len(set(values(lights[0], 100, 100, 100))) > 1


def test_a_paused_effect_holds_and_goes_on_from_there():
    _, light = single()
    light.fade(200, 1000)
    after(250)
    light.pause()
    light.fade(200, 1000)
    light.pause()
    equal((values(light, 500, 9 * DAY), after(0), light.busy()), ([50, 50], 1000, True))
    light.resume()
    light.resume()
    equal(values(light, 0, 250, 500), [50, 100, 200])
    light.pause()
    light.pulse(1000, value=200)
    equal(values(light, 500), [200])


def test_animation_stop_ends_every_effect_where_it_is():
    lights = [single()[1] for _ in range(6)]
    for light in lights:
        light.fade(200, 1000)
    after(500)
    lights[0].pause()
    animation.stop()
    after(500)
    equal([(light.value(), light.busy()) for light in lights], [(100, False)] * 6)


def test_repr_has_what_it_shows_and_where():
    rig, light = rgb(gamma=False)
    light.blink(value="orange")
    equal(repr(light), "<Light #ffa500, in a blink, on [0, 1, 2] of %r>" % rig.driver)
    light.pause()
    assert "paused" in repr(light)
    equal(repr(Light(rig.driver, 1, gamma=False)), "<Light 165, on [1] of %r>" % rig.driver)
