"""`floor`: a light whose LEDs cannot go low."""

import rigs
from expect import both, cases, equal
from rigs import after

from onled import Light  # isort: skip


@cases(0, 1, 123, 254)
def test_1_to_255_are_spread_from_just_above_the_floor_and_0_stays_dark(floor):
    rig = rigs.N64L1603()
    light, levels = Light(rig.driver, 0, gamma=False, floor=floor), []
    for value in range(256):
        light.set(value)
        levels.append(rig.driver[0])
        equal((light.value(), light.state()[0]), (value, value > 0))
    equal((levels[:2], levels[255]), ([0, floor + 1], 255))
    for value in range(1, 256):
        assert 0 <= levels[value] - (floor + value * (255 - floor) / 255) < 1 + 1e-9, value


def test_it_comes_after_brightness_and_before_gamma():
    rig = rigs.N64L1603()
    light = Light(rig.driver, 0, floor=123)
    light.on()
    for brightness, level in ((128, 133), (1, 52), (0, 0)):  # 190 and 124, to the power of 2.2
        light.brightness(brightness)
        equal((rig.driver[0], light.state()), (level, (True, 255, brightness)))


@both
def test_at_123_each_of_an_ncp5008s_steps_has_its_part_of_a_slider():
    rig = rigs.NCP5008()
    light, steps = Light(rig.driver, floor=123), []
    for value in range(1, 256):
        light.set(value)
        steps.append(rig.chip.step)
    assert all([10 <= steps.count(step) <= 64 for step in range(1, 8)]), steps


@both
def test_and_its_pulse_at_half_brightness_is_more_than_on_and_off():
    rig = rigs.NCP5008()
    light = Light(rig.driver, floor=123)
    light.brightness(128)
    light.pulse(1000)
    for _ in range(50):
        after(20)
    equal(sorted(set(rig.chip.frames)), [0, 1, 2, 3])


def test_a_level_that_the_driver_left_is_read_back_through_the_floor():
    rig = rigs.NCP5008()
    light = Light(rig.driver, floor=123)
    for step in range(8):
        rig.driver.step(step)
        light.set(light.value())
        equal(rig.chip.step, step)
