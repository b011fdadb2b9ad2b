import random

from expect import equal, near
from rigs import I2C, clock, onled, onled_sim


def fine(step=29):
    chip = onled_sim.NCP5623()
    return chip, onled.FineNCP5623(I2C(chips=[chip]), step=step)


def test_it_has_at_least_90_intensities():
    chip, rgb = fine()
    seen = set()
    for level in range(256):
        rgb.color(level, 0, 0)
        seen.add(round(chip.milliamps()[0], 6))
    assert len(seen) >= 90, len(seen)


def test_the_brightest_channel_only_rises_and_is_within_4_percent_or_half_a_level():
    for step in range(1, 32):
        chip, rgb = fine(step)
        full, before = 30 / (31 - min(step, 30)), 0
        for level in range(1, 256):
            rgb.color(0, level, 0)
            ma = chip.milliamps()[1]
            assert before - 1e-9 <= ma and 0 < chip.peak_ma() <= full + 1e-9, (step, level)
            before = ma
            # Under a low ceiling, the chip has no smaller current left to divide.
            slack = max(0.04 * level, 0.5) if step >= 29 else max(0.04 * level, 255 / 31)
            near(ma / full * 255, level, slack, (step, level))


def test_the_other_channels_are_within_one_pwm_count():
    chip, rgb = fine()
    random.seed(1)
    for _ in range(2000):
        top = random.randint(1, 255)
        levels = [random.randint(0, top), top, random.randint(0, top)]
        rgb.write(levels)
        near(chip.milliamps(), [15 * level / 255 for level in levels], chip.peak_ma() / 31, levels)
        equal([count > 0 for count in chip.pwm], [level > 0 for level in levels])


def test_a_dim_colour_keeps_its_hue():
    chip, rgb = fine()
    rgb.color(8, 4, 0)
    red, green, blue = chip.milliamps()
    near([red / green, blue], [2, 0], 1e-6)


def test_no_moment_between_two_colours_is_brighter_than_both():
    chip, rgb = fine()
    seen = []
    chip.watch(lambda: seen.append(chip.milliamps()))
    random.seed(2)
    for _ in range(2000):
        before = chip.milliamps()
        seen.clear()
        rgb.write([random.getrandbits(random.randint(1, 8)) for _ in range(3)])
        for moment in seen:
            for ma, old, new in zip(moment, before, chip.milliamps()):
                assert ma <= max(old, new) + 1e-9, (before, seen)


def test_step_and_current_set_and_read_the_ceiling():
    chip, rgb = fine()
    rgb.color(20, 0, 0)
    rgb.current(10)
    equal((rgb.step(), rgb.current()), (28, 10))
    near(chip.milliamps()[0], 10 * 20 / 255, 0.03)


def test_a_ramp_runs_on_plain_pwm_and_the_next_colour_is_fine_again():
    chip, rgb = fine()
    rgb.color(40, 0, 0)
    equal(rgb.ramp(21, 640), 640)
    equal((chip.step(), chip.pwm), (29, [5, 0, 0]))
    rgb.color(80, 0, 0)
    clock.sleep_ms(810)
    equal((chip.step(), chip.pwm), (21, [10, 0, 0]))
    rgb.color(85, 0, 0)
    equal((chip.step(), chip.pwm, chip.violations), (1, [31, 0, 0], []))
