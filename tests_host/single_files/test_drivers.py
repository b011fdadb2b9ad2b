"""The chips' files alone. `@either` runs more tests on them."""

import random

from sides import NAMES, Side

from expect import cases, equal, raises
from rigs import I2C, onled_sim, single_files


@cases("NCP5623", "CAT3626", "N64L1603")
def test_an_absent_chip_is_enodev_with_its_name_and_address_and_a_stuck_bus_is_not(name):
    address = hex(getattr(onled_sim, name)().address)
    for port in ("rp2", "esp32", "soft"):
        with raises(OSError, name, address) as caught:
            getattr(single_files, name)(I2C(chips=[], port=port))
        equal(caught.error.errno, 19)
    side = Side(name)
    side.bus.fail(0, "stuck")
    with raises(OSError) as caught:
        side.make()
    equal(caught.error.errno, 110)


@cases(*NAMES)
def test_a_constructor_darkens_a_lit_chip_with_no_flash(name):
    side, seen = Side(name), []
    side.driver.fill(40)
    before = side.light()
    side.chip.watch(lambda: seen.append(side.light()))
    side.make()
    assert all([now <= was for shown in seen for now, was in zip(shown, before)])
    assert all(before) and not any(side.light())


def test_an_error_says_what_is_allowed():
    rgb, pairs, leds = [Side(name).driver for name in NAMES[:3]]
    for driver in (rgb, pairs):
        with raises(TypeError, "r must be an int 0..255"):
            driver.color(0.5, 0, 0)
    for driver in (rgb, pairs, leds):
        with raises(ValueError, "level must be an int 0..255"):
            driver.fill(300)
    for i in (16, 1 << 70):
        with raises(IndexError, "0..15"):
            leds[i] = 1
    leds[0] = True
    equal(list(leds), [1] + [0] * 15)
    leds.blink(1, 500)
    with raises(ValueError, "one period", "package has two"):
        leds.blink(2, 1000)


@cases(*NAMES)
def test_the_same_levels_twice_send_nothing(name):
    side = Side(name)
    for call in (lambda: side.driver.fill(99), side.driver.off, side.driver.sleep):
        call()
        before = side.traffic()
        call()
        equal(side.traffic(), before)


def test_an_n64l1603_that_does_not_repeat_its_register_can_be_used_and_woken():
    class MovesOn(onled_sim.N64L1603):
        def _give(self, position):
            return super()._give(position) ^ position

    chip = MovesOn()
    with raises(OSError, "identify=False"):
        single_files.N64L1603(I2C(chips=[chip]))
    leds = single_files.N64L1603(I2C(chips=[chip]), identify=False)
    leds[0] = 64
    leds.blink(1, 1000)
    chip.power_cycle()
    leds.wake()
    equal((chip.duty()[:3], round(chip.periods_ms()[1])), ([0.25, 0.5, 0], 1000))


def test_between_two_colours_an_ncp5623_at_step_30_draws_no_more_than_both():
    random.seed(3)
    side, seen = Side("NCP5623", step=30), []
    side.chip.watch(lambda: seen.append(sum(side.chip.pwm)))
    for n in range(200):
        if n % 50 == 49:
            side.driver.step(30)
            side.driver.ramp(20, 2000)
        before, seen[:] = sum(side.chip.pwm), []
        side.driver.color(*[random.choice((0, 255, random.getrandbits(8))) for _ in range(3)])
        assert max(seen + [0]) <= max(before, sum(side.chip.pwm)), n
