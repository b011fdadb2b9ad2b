"""What an NCP5623's three outputs draw together, at every moment of a change."""

import random

from expect import cases, equal, near, raises, sweep
from rigs import I2C, clock, onled, onled_sim


class Watched:
    def __init__(self, kind, rset=48_000, **settings):
        self.chip = onled_sim.NCP5623(rset=rset, pump_ma=1000)
        self.bus = I2C(chips=[self.chip])
        self.rgb = kind(self.bus, rset=rset, **settings)
        self.seen = []
        self.chip.watch(lambda: self.seen.append(self.total()))

    def total(self):
        return sum(self.chip.milliamps())

    def stays_between_its_ends(self, change, note=""):
        before = self.total()
        self.seen.clear()
        change()
        assert max(self.seen + [0]) <= max(before, self.total()) + 1e-6, (before, self.seen, note)


def some_colour():
    return [random.choice((0, 255, random.getrandbits(8), random.getrandbits(4))) for _ in range(3)]


@cases(onled.NCP5623, onled.FineNCP5623)
def test_cyan_to_yellow_at_step_30_does_not_pass_through_90_ma(kind):
    rig = Watched(kind, step=30)
    rig.rgb.color(0, 255, 255)
    rig.rgb.color(255, 255, 0)
    equal(round(max(rig.seen)), 60)


@cases(onled.NCP5623, onled.FineNCP5623)
def test_no_change_of_colour_and_step_draws_more_than_both_its_ends(kind):
    random.seed(14)
    for rset, top, order in ((48_000, 30, "RGB"), (30_000, 29, "BGR"), (75_000, 31, "GBR")):
        rig = Watched(kind, rset, step=1, order=order)
        rig.rgb.step(top)  # white is 90, 72 and 57.6 mA
        for _ in range(400):
            colour, step = some_colour(), random.choice((top, top, top - 1, 20))
            for i in range(3):
                rig.rgb.stage(i, colour[i])
            rig.stays_between_its_ends(lambda: rig.rgb.step(step), (colour, step))


def test_nor_does_one_in_a_ramp_down_from_a_strong_step():
    rig = Watched(onled.NCP5623, step=30)
    rig.rgb.color(0, 255, 255)
    rig.rgb.ramp(5, 5000)
    clock.sleep_ms(10)
    rig.stays_between_its_ends(lambda: rig.rgb.color(255, 255, 0))


@cases("nack", "lost")
def test_nor_does_the_call_that_mends_a_bus_fault(how):
    for at in range(4):
        rig = Watched(onled.NCP5623, step=30)
        rig.rgb.color(0, 255, 255)
        rig.bus.fail(at, how)
        try:
            rig.rgb.color(255, 255, 0)
        except OSError:
            rig.rgb.show()
        equal((rig.bus.failed, round(max(rig.seen)), rig.chip.pwm), (True, 60, [31, 31, 0]))


@sweep
@cases(1, 7.5, 20, 44, 55)
def test_total_ma_holds_at_every_moment_of_changes_ramps_and_faults(total_ma):
    random.seed(16)
    for rset, step in ((48_000, 30), (48_000, 29), (30_000, 20)):
        rig = Watched(onled.FineNCP5623, rset, step=step, total_ma=total_ma)
        rgb, top = rig.rgb, max(step, 29)
        calls = [lambda: rgb.color(*some_colour())] * 4 + [
            lambda: rgb.step(random.randint(0, top)),
            lambda: rgb.ramp(random.choice((1, 15, top)), 300),
            lambda: rig.bus.fail(random.randint(0, 6), random.choice(("nack", "lost"))),
            rgb.wake,
        ]
        for n in range(250):
            try:
                random.choice(calls)()
            except OSError:
                pass
            for _ in range(random.choice((1, 3, 40))):
                clock.sleep_ms(8)
                rig.seen.append(rig.total())
            assert max(rig.seen) <= total_ma + 1e-6, (rset, step, n, max(rig.seen))
        assert max(rig.seen) > 0.85 * min(total_ma, 45)
        equal(rig.chip.violations, [])


def test_a_colour_over_the_budget_keeps_its_hue_and_one_within_it_is_left_alone():
    rig = Watched(onled.FineNCP5623, step=30, total_ma=30)
    rig.rgb.color(255, 170, 85)  # which asks for 30, 20 and 10 mA
    near(rig.chip.milliamps(), [15, 10, 5], 0.5)
    equal(list(rig.rgb), [255, 170, 85])
    rig.rgb.color(255, 0, 0)
    near(rig.chip.milliamps(), [30, 0, 0], 1e-6)


def test_a_bad_budget_is_refused_before_anything_is_sent():
    bus = I2C(chips=[onled_sim.NCP5623()])
    for total_ma in (0, -5, "20", float("nan")):
        with raises((TypeError, ValueError), "total_ma"):
            onled.FineNCP5623(bus, total_ma=total_ma)
    equal(bus.count, 0)
