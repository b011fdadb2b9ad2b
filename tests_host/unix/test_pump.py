"""What an NCP5623's three outputs draw together, at every moment of a change."""

import random

from expect import cases, equal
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
