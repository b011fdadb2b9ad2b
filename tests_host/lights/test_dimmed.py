"""Lights on a Dimmer have the real channels."""

import random

import rigs
from expect import cases, equal, near, raises
from rigs import after

from onled import Chain, Dimmer, Light, animation  # isort: skip


def night_and(level=255):
    rig = rigs.N64L1603()
    night = Dimmer(rig.driver)
    night.brightness(level)
    return rig, rig.driver, night, Light(night, 0)


def test_a_light_lights_again_after_the_drivers_off():
    _, leds, _, power = night_and()
    power.on()
    leds.off()
    power.on()
    equal(leds[0], 255)


def test_it_shares_channels_with_lights_on_the_driver_which_are_not_dimmed():
    _, leds, night, power = night_and(128)
    panel = Light(leds, mono=True)
    power.on()
    panel.blink(200, 200, times=1)
    equal(leds[:2], [255, 255])
    power.off()
    Light(leds, 1).on()
    night.brightness(60)
    equal((after(1000), leds[:3]), (1000, [0, 255, 0]))


def test_its_effects_end_with_a_light_on_a_second_driver():
    rig, _, _, power = night_and()
    power.pulse()
    after(500)
    Light(rig.make(), 0).off()
    after(500)
    rig.check([0] * 16)


def test_it_acts_before_the_floor():
    rig = rigs.NCP5008()
    night, steps = Dimmer(rig.driver), []
    Light(night, floor=123).on()
    for level in range(1, 256):
        night.brightness(level)
        steps.append(rig.chip.step)
    assert all([10 <= steps.count(step) <= 64 for step in range(1, 8)]), steps


def test_one_chip_that_is_gone_does_not_trouble_a_light_on_another():
    gone, sound = rigs.CAT3626(), rigs.NCP5623()
    night = Dimmer(Chain(gone.driver, sound.driver))
    gone.chip.power_off()
    with raises(OSError):
        Light(night, 0).on()
    Light(night, 3).on()
    sound.check([255, 0, 0])


def test_a_pin_is_refused_as_on_the_driver():
    _, leds, _, power = night_and()
    leds.pin(0)
    with raises(ValueError, "pin"):
        power.on()


def test_a_pulse_with_no_rate_is_no_error_for_another_light():
    _, leds, night, power = night_and()
    leds.blink(5, 500)
    leds.blink(6, 1000)
    power.pulse()
    after(400)
    Light(night, 1).on()
    equal(leds[1], 255)


@cases(0, 1, 60)
def test_no_value_is_lost_at_a_low_brightness(level):
    _, leds, night, power = night_and(level)
    night[1] = 127
    power.set(186)
    other, panel = Light(night, 1), Light(night, 0, 1, mono=True)
    equal((other.value(), panel.value(), night[:2]), (186, 186, [127, 127]))
    panel.blink(50, 50, times=1)
    night.brightness(128)
    after(100)
    near(leds[:2], [28, 28], 1)
    panel.stop()
    night.brightness(255)
    equal(leds[:2], [127, 127])


def test_at_0_the_newest_call_has_the_channel_be_it_the_dimmers_or_a_lights():
    _, leds, night, power = night_and(0)
    second = Light(night, 1)
    night[0] = 255
    power.off()
    second.off()
    night[1] = 255
    night.brightness(255)
    equal(leds[:2], [0, 255])


def test_a_group_may_span_dimmers_and_dimmers_may_nest():
    first, second = rigs.CAT3626().driver, rigs.CAT3626().driver
    inner = Dimmer(first)
    outer = Dimmer(Chain(inner, second))
    Light(outer, 0, 3, mono=True).play([(255, 0, 100)], times=None)
    inner.brightness(128)
    equal((after(20), first[0], second[0])[1:], (56, 255))
    outer.brightness(128)
    equal((after(20), first[0], second[0])[1:], (13, 56))


def test_a_blink_leaves_the_chip_while_it_is_dimmed():
    rig, leds, night, power = night_and()
    animation.attach()
    power.blink(250, 250)
    rigs.clock.sleep_ms(100)
    equal(rig.blinks(), {0: 500})
    night.brightness(128)
    equal([(rigs.clock.sleep_ms(ms), leds[0])[1] for ms in (0, 200, 250)], [56, 0, 56])


def test_a_light_on_a_dimmer_shows_what_one_with_that_brightness_would():
    random.seed(5)
    _, leds, night, dimmed = night_and()
    other = rigs.N64L1603().driver
    plain = Light(other, 0)
    for n in range(400):
        value, ms = random.getrandbits(8), random.choice((0, 90))
        call = random.choice(
            (
                lambda light: light.fade(value, ms),
                lambda light: light.toggle(ms),
                lambda light: light.pulse(300, alert=n % 7 == 0),
                lambda light: light.blink(50, 50, value=value, times=1),
                lambda light: (night if light is dimmed else light).brightness(value | 1),
                Light.stop,
                Light.cancel,
            )
        )
        call(dimmed)
        call(plain)
        after(random.randrange(100))
        equal((leds[0], dimmed.value()), (other[0], plain.value()), n)
