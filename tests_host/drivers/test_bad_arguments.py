"""Values that people really pass. Each error says what is allowed, and changes nothing."""

import rigs
from expect import cases, equal, raises
from refusals import a_channel, a_flag, a_number, an_int, refuses
from rigs import EVERY, I2C, Pin, onled, onled_sim, pattern


class unchanged:
    """Nothing in the block is sent, or remembered for a later `wake` to send."""

    def __init__(self, kind):
        self.rig = kind()

    def state(self):
        return self.rig.traffic(), self.rig.light(), list(self.rig.driver)

    def __enter__(self):
        self.rig.driver.write(pattern(len(self.rig.driver)))
        self.before = self.state()
        return self.rig.driver

    def __exit__(self, kind, *_):
        if not kind:
            self.rig.driver.show()
            equal(self.state(), self.before)
            self.rig.driver.wake()
            equal(self.state()[1:], self.before[1:])


@cases(*EVERY)
def test_levels_and_channels(kind):
    with unchanged(kind) as d:
        count = len(d)
        an_int(d.fill, "level", 0, 255)
        an_int(lambda level: d.stage(0, level), "level", 0, 255)
        an_int(lambda level: d.__setitem__(-1, level), "level", 0, 255)
        an_int(lambda level: d.write([1] * (count - 1) + [level]), "levels[", 0, 255)
        a_channel(lambda i: d[i], count)
        a_channel(lambda i: d.stage(i, 1), count)
        a_channel(lambda i: d.__setitem__(i, 1), count)
        allowed = "%d ints 0..255" % count
        refuses(d.write, ([], b"", bytes(count + 1), [1] * (count + 1)), ValueError, allowed)
        refuses(d.write, (None, 5, 0.5, "x" * count, set(range(count))), TypeError, allowed)
        with raises(ValueError, allowed):
            d[:] = [1] * (count + 1)


@cases(rigs.NCP5623, rigs.FineNCP5623, rigs.CAT3626)
def test_color(kind):
    with unchanged(kind) as d:
        an_int(lambda r: d.color(r, 1, 1), "r must", 0, 255)
        an_int(lambda g: d.color(1, g, 1), "g must", 0, 255)
        an_int(lambda b: d.color(1, 1, b), "b must", 0, 255)


@cases(rigs.NCP5623, rigs.FineNCP5623)
def test_the_ncp5623s_calls(kind):
    with unchanged(kind) as d:
        an_int(d.step, "step", 0, 31, optional=True)
        a_number(d.current, "ma", "1..30", (0.02, 0.99, 30.1, 20_000), optional=True)
        an_int(lambda step: d.ramp(step, 100), "step", 0, 31)
        an_int(lambda ms: d.ramp(5, ms), "ms", 0, 86_400_000)
        equal((d.step(), d.busy()), (29, False))


def test_the_cat3626s_calls():
    with unchanged(rigs.CAT3626) as d:
        a_number(lambda ma: d.pair_current(0, ma), "ma", "0.5..20", (0.02, 20.5), optional=True)
        a_channel(lambda i: d.pair_current(i, 1), 3)
        a_channel(d.pair_current, 3)
        an_int(d.outputs, "mask", 0, 63, optional=True)


def test_the_n64l1603s_calls():
    with unchanged(rigs.N64L1603) as d:
        an_int(lambda ms: d.blink(0, ms), "period_ms", 7, 1684)
        an_int(lambda duty: d.blink(0, 500, duty), "duty", 0, 255)
        an_int(lambda ms: d.try_blink(0, ms, 500), "on_ms", 0, 86_400_000)
        an_int(lambda ms: d.try_blink(0, 500, ms), "off_ms", 0, 86_400_000)
        an_int(lambda value: d.pin(0, value), "value", 0, 1, optional=True)
        for call in (lambda i: d.blink(i, 500), lambda i: d.try_blink(i, 500, 500), d.pin):
            a_channel(call, 16)
        an_int(lambda level: d.stage(0, level), "level", 0, 255)  # now that it has roles
        a_channel(lambda i: d.stage(i, 1), 16)
    pin = d.pin(0)
    refuses(pin.init, (9, "out", 0.5), ValueError, "mode", "Pin.OUT")
    refuses(lambda pull: pin.init(Pin.OUT, pull, value=0), [Pin.PULL_UP], ValueError, "pull")
    equal(pin.value(), 1)


def test_the_ncp5008s_calls():
    with unchanged(rigs.NCP5008) as d:
        an_int(d.step, "step", 0, 7, optional=True)
    a_number(onled.NCP5009(1, 2).peak_ma, "photo_ua", "0..65", (66,))


def test_step_on_the_viper_path():
    from plans import Board, Pin

    board = Board("Module with ESP32")
    d = board.NCP5008(Pin("Pin(5)"), Pin("Pin(18)"))
    an_int(d.step, "step", 0, 7, optional=True)
    equal((len(board.calls), d[0]), (1, 0))


def test_the_constructors_of_the_chips_on_a_bus():
    bus = I2C(chips=[onled_sim.NCP5623(), onled_sim.CAT3626(), onled_sim.N64L1603()])
    for make in (onled.NCP5623, onled.FineNCP5623):
        refuses(lambda at: make(bus, at), [0x70], ValueError, "0x38..0x39", "7 bits")
        refuses(lambda at: make(bus, at), (38, -1, 0x3A), ValueError, "address", "0x38..0x39")
        refuses(lambda at: make(bus, at), ("0x38", None, 56.0), TypeError, "address", "0x38..0x39")
        refuses(lambda o: make(bus, order=o), ("RG", "RGBW", "RRB", ""), ValueError, "order", "BGR")
        refuses(lambda o: make(bus, order=o), (None, 5, (0, 1, 2)), TypeError, "order", "BGR")
        a_number(lambda ohms: make(bus, rset=ohms), "rset", "30000..200000 ohms", (48, 0, 1e6))
        an_int(lambda step: make(bus, step=step), "step", 0, 31, optional=True)
    a_number(lambda ma: onled.CAT3626(bus, max_ma=ma), "max_ma", "0.5..32", (0, 0.02, 33))
    refuses(lambda at: onled.N64L1603(bus, at), (0xD0, 0x70, 68), ValueError, "0x68..0x6f")
    a_flag(lambda keep: onled.N64L1603(bus, keep=keep), "keep")
    a_flag(lambda identify: onled.N64L1603(bus, identify=identify), "identify")
    for make, name in ((onled.CAT3626, "enable"), (onled.N64L1603, "reset")):
        refuses(lambda pin: make(bus, **{name: pin}), (-1, 99), ValueError, name, "GPIO number")
        refuses(lambda pin: make(bus, **{name: pin}), ("4", 4.0), TypeError, name, "GPIO number")
    for make in (onled.NCP5623, onled.CAT3626, onled.N64L1603):
        refuses(make, (None, 0, 0x38, Pin(1), I2C), TypeError, "i2c", "machine.I2C")
    equal(bus.count, 0)


def test_the_constructors_of_the_backlights():
    make, local = onled.NCP5008, onled.NCP5008Local
    refuses(lambda cs: make(cs, 2), (2, Pin(2)), ValueError, "different pins")
    for call, name in (
        (lambda cs: make(cs, 2), "cs"),
        (lambda k: make(1, k), "clock"),
        (local, "cs"),
    ):
        refuses(call, (-1, 99), ValueError, name, "GPIO number")
        refuses(call, (None, "GP1", 1.0, Pin), TypeError, name, "GPIO number")
    for call in (lambda ohms: make(1, 2, rref=ohms), lambda ohms: local(1, rref=ohms)):
        a_number(call, "rref", "19077..496000 ohms", (30, 0, 1e6), optional=True)
    an_int(lambda hz: local(1, freq=hz), "freq", 10, 9999)
    equal([Pin(1).mode, Pin(2).mode], [Pin.IN] * 2)
