"""`keep=True`: the LEDs stay lit while the program starts again, as after a deep sleep."""

import random

import rigs
from expect import cases, equal, raises
from rigs import I2C, Pin, clock, onled, onled_sim, sent


def watch(chip, look):
    seen = []
    chip.watch(lambda: seen.append(look()))
    return seen


@cases(rigs.CAT3626, rigs.CAT3626WithEnable)
def test_a_cat3626_adopts_what_it_shows_and_writes_only_what_changes(kind):
    rig = kind()
    rig.driver.outputs(0b110111)
    rig.driver.color(255, 51, 0)
    seen = watch(rig.chip, rig.chip.milliamps)
    leds = onled.CAT3626(rig.bus, enable=rig.pin, keep=True)
    equal((list(leds), leds.outputs(), leds.verify()), ([255, 51, 0], 0b110111, True))
    assert all([shown == [20, 20, 4, 0, 0, 0] for shown in seen])
    sent(rig.chip)
    leds[2] = 255
    equal((sent(rig.chip), rig.chip.violations), ("0227 0337", []))


def test_a_cat3626_that_shows_more_than_max_ma_is_brought_down_to_it():
    rig = rigs.CAT3626()
    rig.driver.fill(255)
    equal(list(onled.CAT3626(rig.bus, max_ma=5, keep=True)), [255] * 3)
    equal(rig.chip.milliamps(), [5] * 6)


def test_a_cat3626_that_has_had_no_power_is_dark_and_works():
    rig = rigs.CAT3626WithEnable(start=False)
    leds = onled.CAT3626(rig.bus, enable=rig.pin, keep=True)
    rig.check([0, 0, 0])
    leds.color(1, 255, 0)
    rig.check([1, 255, 0])
    with raises(OSError, "no CAT3626"):
        onled.CAT3626(I2C(chips=[]), keep=True)


@cases(onled.NCP5623, onled.FineNCP5623)
def test_an_ncp5623_gets_nothing_until_a_call_takes_it_over_with_no_shutdown(kind):
    for old_step in (5, 29):
        rig = rigs.NCP5623()
        rig.driver.step(old_step)
        rig.driver.color(255, 255, 0)
        before = rig.traffic()
        rgb = kind(rig.bus, step=25, keep=True)
        light = onled.Light(rgb)
        rigs.after(100)
        equal(rig.traffic(), before)
        sent(rig.chip)
        light.set("fuchsia")
        equal(([round(ma, 3) for ma in rig.chip.milliamps()], rig.chip.violations), ([5, 0, 5], []))
        equal(sent(rig.chip), "20 e0 5f 60 9f 39")


@cases(onled.NCP5623, onled.FineNCP5623)
def test_no_moment_of_a_take_over_is_brighter_than_both_ends(kind):
    random.seed(20)
    colours = (8, 8, 8), (0, 0, 255), (255, 255, 255), (255, 80, 0), (0, 0, 0), (1, 30, 120)
    for trial in range(300):
        chip = onled_sim.NCP5623(forgets=False)
        old, new = (random.choice(colours), random.choice(colours)) if trial else colours[:2]
        steps = (random.choice((0, 1, 16, 29)), random.choice((1, 16, 29))) if trial else (29, 29)
        earlier = kind(I2C(chips=[chip]), step=steps[0])
        earlier.color(*old)
        if trial % 4 == 3:
            earlier.sleep()
        before, seen = chip.milliamps(), watch(chip, chip.milliamps)
        kind(I2C(chips=[chip]), step=steps[1], keep=True).color(*new)
        for moment in seen:
            for ma, ends in zip(moment, zip(before, chip.milliamps())):
                assert ma <= max(ends) + 1e-9, (old, new, steps, seen)


def test_taking_over_at_a_strong_step_does_not_overload_the_pump():
    chip = onled_sim.NCP5623()
    onled.NCP5623(I2C(chips=[chip]), step=30).color(0, 255, 255)
    onled.NCP5623(I2C(chips=[chip]), step=30, keep=True).color(255, 255, 0)
    equal((chip.pwm, chip.step(), chip.violations), ([31, 31, 0], 30, []))


def test_a_kept_ncp5623_that_was_left_after_a_ramp_takes_a_new_step():
    rig = rigs.NCP5623()
    rig.driver.ramp(5, 200)
    clock.sleep_ms(300)
    sent(rig.chip)
    onled.NCP5623(rig.bus, keep=True).off()
    equal(sent(rig.chip), "20 e0 40 60 80 3d")


@cases(onled.NCP5008, onled.NCP5009)
def test_a_backlight_gets_no_frame_until_a_call_sends_one(kind):
    rig = rigs.NCP5008()
    rig.driver.step(5)
    frames = len(rig.chip.frames)
    backlight = kind(rig.cs, rig.clock, keep=True)
    equal((rig.chip.step, len(rig.chip.frames)), (5, frames))
    backlight.off()  # which it believed it was already
    equal((rig.chip.frames[frames:], rig.chip.violations), ([0], []))


def test_keep_must_be_a_flag():
    bus = I2C(chips=[onled_sim.NCP5623(), onled_sim.CAT3626()])
    for kind in (onled.NCP5623, onled.FineNCP5623, onled.CAT3626, onled.NCP5008):
        with raises((TypeError, ValueError), "keep"):
            kind(*((Pin(), Pin()) if kind is onled.NCP5008 else (bus,)), keep="yes")
    equal(bus.count, 0)
