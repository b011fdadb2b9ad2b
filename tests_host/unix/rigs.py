"""Each driver on its model, with one way to ask what is lit. Import this before onled.

Time is frozen here: only a sleep moves it.
"""

import onled_sim
from expect import cases, equal, near, needs_viper
from onled_sim import I2C, Pin, clock

onled_sim.install()
clock.freeze()

import onled  # noqa: E402


class single_files:
    """The four classes that stand alone, under the package's names."""

    from cat3626 import CAT3626
    from n64l1603 import N64L1603
    from ncp5623 import NCP5623

    try:
        from ncp5008 import NCP5008
    except (SyntaxError, ValueError):  # its frame is Viper

        class NCP5008:
            def __new__(cls, *pins):
                needs_viper()


either = cases(onled, single_files)  # for a test that takes a `library`


class Rig:
    """`light()` gives each channel as a share of full, and `grain` is the chip's finest step."""

    bus = None

    def __init__(self, port="rp2", start=True):
        self.wire()
        if self.on_bus:
            self.bus = I2C(chips=self.chips, port=port)
        if start:
            self.driver = self.make()

    def traffic(self):
        return self.bus.count

    def check(self, levels, note=""):
        """The LEDs show `levels` as nearly as the chip can, only 0 is dark, and no rule broke."""
        equal([share > 0 for share in self.light()], [level > 0 for level in levels], note)
        for share, level in zip(self.light(), levels):
            if not (level and level / 255 < share <= self.least + 1e-6):
                near(share, level / 255, self.grain / 2 + 1e-6, note)
        equal([rule for chip in self.chips for rule in chip.violations], [], note)


class NCP5623(Rig):
    on_bus = True
    grain = least = 1 / 31

    def wire(self):
        self.chip = onled_sim.NCP5623()
        self.chips = [self.chip]

    def make(self):
        return onled.NCP5623(self.bus)

    def light(self):
        return [ma / 15 for ma in self.chip.milliamps()]  # step 29 at 48 kohm


class FineNCP5623(NCP5623):
    def make(self):
        return onled.FineNCP5623(self.bus)

    grain = 0.08  # 4% either way at most


class CAT3626(Rig):
    on_bus = True
    grain = least = 0.5 / 20
    pin = None

    def wire(self):
        self.chip = onled_sim.CAT3626(enable=self.pin)
        self.chips = [self.chip]

    def make(self):
        return onled.CAT3626(self.bus, enable=self.pin)

    def light(self):
        return [ma / 20 for ma in self.chip.milliamps()[::2]]


class CAT3626WithEnable(CAT3626):
    def wire(self):
        self.pin = Pin()
        super().wire()


class N64L1603(Rig):
    on_bus = True
    grain = least = 1 / 256
    bit = 7
    pin = None

    def wire(self):
        self.chip = onled_sim.N64L1603(increment_bit=self.bit, reset=self.pin)
        self.chips = [self.chip]

    def make(self, keep=False):
        return onled.N64L1603(self.bus, reset=self.pin, keep=keep)

    def light(self):
        return self.chip.duty()

    def blinks(self):
        """The period in ms of each channel that blinks."""
        periods = self.chip.periods_ms()
        return {i: round(periods[i]) for i in range(16) if periods[i] and periods[i] > 7}


class N64L1603WithNoIncrement(N64L1603):
    bit = None


class N64L1603WithReset(N64L1603):
    bit = 5

    def wire(self):
        self.pin = Pin()
        super().wire()


class NCP5008(Rig):
    on_bus = False
    grain, least = 1 / 7.5, 1.5 / 7.5

    def wire(self):
        self.cs, self.clock = Pin(), Pin()
        self.chip = onled_sim.NCP5008(self.cs, self.clock)
        self.chips = [self.chip]

    def make(self):
        return onled.NCP5008(self.cs, self.clock)

    def light(self):
        return [self.chip.step and (self.chip.step + 0.5) / 7.5]

    def traffic(self):
        return len(self.cs.edges)


class NCP5008Local(Rig):
    on_bus = False
    grain, least = 0.1, 0.0501  # its scale starts at 100 us, which is 5% at 500 Hz

    def wire(self):
        self.cs = Pin()
        self.chip = onled_sim.NCP5008(self.cs)
        self.chips = [self.chip]

    def make(self):
        driver = onled.NCP5008Local(self.cs)
        self.pwm = self.cs.pwm
        return driver

    def light(self):
        return [self.chip.duty()]

    def traffic(self):
        return len(self.pwm.duties)


class NCP5008LocalOnAnEsp32(NCP5008Local):
    version = 1, 26

    def wire(self):
        onled_sim.install(port="esp32", version=self.version)
        super().wire()


class NCP5008LocalOnAnOldEsp32(NCP5008LocalOnAnEsp32):
    version = 1, 25

    def make(self):
        driver = onled.NCP5008Local(self.cs)
        self.pwm = driver._pwm  # which leaves the pin while dark
        return driver


class Chain(Rig):
    """Twenty channels on three kinds of chip."""

    on_bus = True

    def wire(self):
        self.parts = [NCP5008(start=False), NCP5623(start=False), N64L1603(start=False)]
        self.chips = [part.chip for part in self.parts[1:]]

    def make(self):
        for part in self.parts:
            part.bus = self.bus
            part.driver = part.make()
        return onled.Chain(*[part.driver for part in self.parts])

    def light(self):
        return [share for part in self.parts for share in part.light()]

    def check(self, levels, note=""):
        for part, start, end in zip(self.parts, (0, 1, 4), (1, 4, 20)):
            part.check(levels[start:end], note)

    def traffic(self):
        return self.bus.count + self.parts[0].traffic()


ON_BUS = (
    NCP5623,
    FineNCP5623,
    CAT3626,
    CAT3626WithEnable,
    N64L1603,
    N64L1603WithNoIncrement,
    N64L1603WithReset,
    Chain,
)
EVERY = ON_BUS + (NCP5008, NCP5008Local, NCP5008LocalOnAnEsp32, NCP5008LocalOnAnOldEsp32)


def pattern(count, seed=0):
    """Levels that are lit, differ from each other and differ with `seed`."""
    return [(seed * 90 + 70 * i + 60) % 240 + 10 for i in range(count)]


def sent(chip):
    """The transfers since the last call, in hex."""
    text = " ".join([transfer.hex() for transfer in chip.traffic])
    chip.traffic.clear()
    return text


def after(ms):
    """An update, `ms` from now."""
    clock.sleep_ms(ms)
    return onled.animation.update()


def values(light, *gaps):
    return [(after(ms), light.value())[1] for ms in gaps]


def rgb(**settings):
    rig = NCP5623()
    return rig, onled.Light(rig.driver, **settings)


def single(**settings):
    rig = CAT3626()
    return rig, onled.Light(rig.driver, 0, **settings)


def loop(light, ms, ask):
    """The values seen by a program that calls `ask(n)` every 20 ms."""
    return [(ask(n), after(20), light.value())[2] for n in range(ms // 20)]


def flashes(seen, value):
    return sum([now == value != before for before, now in zip([None] + seen, seen)])
