"""Random calls, faults and power losses, against a plain statement of what should be lit."""

import random

import rigs
from expect import cases, equal, near, sweep
from rigs import clock

CALLS = 20_000


def level():
    return random.choice((0, 1, 255, random.getrandbits(3), random.getrandbits(8)))


class Statement:
    """What was asked for. Each action notes it, then returns the call that asks the driver."""

    def __init__(self, rig):
        self.rig, self.d = rig, rig.driver
        self.levels = [0] * len(rig.driver)
        self.asleep = False
        self.actions = [self.set, self.set, self.stage, self.write, self.fill, self.nap]

    def note(self, i, value):
        self.levels[i] = value

    def note_all(self, levels):
        self.levels = list(levels)

    def set(self):
        i, value = random.randrange(len(self.levels)), level()
        return self.asks(
            lambda: self.note(i, value), lambda: self.d.__setitem__(i, value), i, value
        )

    def stage(self):
        i, value = random.randrange(len(self.levels)), level()
        call = lambda: (self.d.stage(i, value), self.d.show())  # noqa: E731
        return self.asks(lambda: self.note(i, value), call, i, value)

    def asks(self, note, call, i, value):
        note()
        return call

    def write(self):
        levels = random.choice((list, bytes))([level() for _ in self.levels])
        self.note_all(levels)
        return lambda: self.d.write(levels)

    def fill(self):
        value = level()
        self.note_all([value] * len(self.levels))
        return lambda: self.d.fill(value)

    def nap(self):
        self.asleep = random.random() < 0.25
        return self.d.sleep if self.asleep else self.d.wake

    def shown(self):
        return [0] * len(self.levels) if self.asleep else self.levels

    def check(self):
        equal(list(self.d), self.levels)
        self.rig.check(self.shown())


class OfNCP5623(Statement):
    def __init__(self, rig):
        super().__init__(rig)
        self.step = self.limit = 29
        self.actions += [self.set_step, self.ramp, lambda: self.pause]
        rig.chip.watch(self.watch)

    def watch(self):
        chip = self.rig.chip
        assert chip.peak_ma() <= 30 / (31 - self.limit) + 1e-9 or not any(chip.pwm)

    def pause(self):
        clock.sleep_ms(random.randrange(400))
        self.d.show()

    def set_step(self, call=None):
        step = random.choice((0, 29, self.step, max(self.step - 1, 0), random.randrange(30)))
        self.limit = max(self.limit, step)  # the chip keeps the old one until it is told

        def ask():
            try:
                call(step) if call else self.d.step(step)
            finally:
                assert self.d.step() in (step, self.step)
                self.step = self.d.step() if call and self.rig.bus.failed else step

        return ask

    def ramp(self):
        return self.set_step(lambda step: self.d.ramp(step, random.randrange(600)))

    def check(self):
        chip = self.rig.chip
        equal((list(self.d), self.d.step(), chip.violations), (self.levels, self.step, []))
        if self.asleep:
            assert chip.shut_down
        if self.d.busy():
            return near(chip.pwm, [level * 31 / 255 for level in self.levels], 1)
        self.limit = self.step
        full = self.step and 30 / (31 - self.step)
        for ma, value in zip(chip.milliamps(), self.shown()):
            equal(ma > 0, value * full > 0)
            near(ma, full * value / 255, full / 31 * (0.5 if value > 4 else 1) + self.slack(full))
        return None

    def slack(self, full):
        return full * (0.02 if isinstance(self.rig, rigs.FineNCP5623) else 1e-9)


class OfCAT3626(Statement):
    def __init__(self, rig):
        super().__init__(rig)
        self.mask = 0b111111
        self.actions += [self.outputs, self.pair_current]
        rig.chip.watch(self.watch)

    def watch(self):
        assert max(self.rig.chip.milliamps()) <= 20

    def outputs(self):
        self.mask = random.getrandbits(6) | random.getrandbits(6)
        return lambda: self.d.outputs(self.mask)

    def pair_current(self):
        i, halves = random.randrange(3), random.randint(1, 40)
        self.levels[i] = int(halves / 40 * 255 + 0.5)
        return lambda: self.d.pair_current(i, halves / 2)

    def check(self):
        equal((list(self.d), self.rig.chip.violations), (self.levels, []))
        for output, ma in enumerate(self.rig.chip.milliamps()):
            value = self.shown()[output // 2] * (self.mask >> output & 1)
            near(ma, value and max(20 * value / 255, 0.5), 0.25 if value else 0)


class OfN64L1603(Statement):
    def __init__(self, rig):
        super().__init__(rig)
        self.blinks, self.pins = {}, {}
        self.actions += [self.blink, self.blink, self.pin, self.release, self.plain]

    def rates(self, without):
        """The periods that other channels need."""
        return {
            self.blinks.get(i, 7)
            for i in range(16)
            if i != without and (i in self.blinks or 0 < self.levels[i] < 255)
        }

    def asks(self, note, call, i, value, period=7):
        needs = {period} if 0 < value < 255 else set()
        if i in self.pins or len(self.rates(i) | needs) > 2:

            def refused():
                try:
                    call()
                except ValueError:
                    return self.d.show()
                raise AssertionError("channel %d was not refused" % i)

            return refused
        self.blinks.pop(i, None)
        note()
        return call

    def note_all(self, levels):
        self.blinks.clear()
        self.levels = [0 if i in self.pins else levels[i] for i in range(16)]

    def plain(self):
        levels = [random.choice((0, 255)) for _ in range(16)]
        self.note_all(levels)
        return lambda: self.d.write(levels)

    def blink(self):
        i, duty = random.randrange(16), random.randint(1, 254)
        period = random.choice((7, 125, 250, 500, 1000))

        def note():
            self.levels[i], self.blinks[i] = duty, period

        return self.asks(note, lambda: self.d.blink(i, period, duty), i, duty, period)

    def pin(self):
        i, value = random.randrange(4), random.getrandbits(1)
        self.blinks.pop(i, None)
        self.levels[i], self.pins[i] = 0, value
        return lambda: self.d.pin(i, value)

    def release(self):
        i = random.randrange(4)
        if i not in self.pins:
            return self.d.show
        pin = self.d.pin(i, None)
        del self.pins[i]
        return pin.release

    def check(self):
        chip = self.rig.chip
        equal((list(self.d), chip.violations), (self.levels, []))
        for i, (duty, period) in enumerate(zip(chip.duty(), chip.periods_ms())):
            value = self.shown()[i]
            if i in self.pins:
                equal((duty, period), (1 - self.pins[i], None))
            elif i in self.blinks and value:
                equal((duty * 256, round(period)), (value, self.blinks[i]))
            else:
                near(duty, value / 255, 0.5 / 256)
                equal(period and round(period), 7 if 0 < value < 255 else None)


@sweep
@cases(*rigs.EVERY)
def test_20000_random_calls_faults_and_power_losses(kind):
    random.seed(2026)
    rig = kind()
    statement = Statement
    for base, special in (
        (rigs.NCP5623, OfNCP5623),
        (rigs.CAT3626, OfCAT3626),
        (rigs.N64L1603, OfN64L1603),
    ):
        statement = special if isinstance(rig, base) else statement
    asked = statement(rig)
    faults = 0
    for _ in range(CALLS):
        if random.random() < 0.02:
            random.choice(rig.chips).power_cycle()
            asked.asleep, call = False, rig.driver.wake
        else:
            call = random.choice(asked.actions)()
        if rig.bus and random.random() < 0.2:
            rig.bus.port = random.choice(("rp2", "esp32", "soft"))
            rig.bus.fail(random.randrange(8), random.choice(("nack", "lost", "stuck")))
        try:
            call()
        except OSError:
            assert rig.bus.failed
            faults += 1
        else:
            assert not (rig.bus and rig.bus.failed)
            asked.check()
        if rig.bus:
            rig.bus.heal()
    assert faults > 500 or not rig.bus, faults
