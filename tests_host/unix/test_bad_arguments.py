"""Values that people really pass. Each error says what is allowed, and changes nothing."""

import rigs
from expect import cases, equal, raises
from rigs import EVERY, I2C, Pin, clock, onled, onled_sim, pattern

NOT_NUMBERS = ("5", None, [5])
NOT_INTS = (0.5, 5.0) + NOT_NUMBERS
NAN = float("nan")


def refuses(call, values, kind, *words):
    for value in values:
        with raises(kind, *words):
            call(value)


def an_int(call, name, low, high, optional=False):
    span = "%d..%d" % (low, high)
    refuses(call, (low - 1, high + 1, high + 256, -1 << 70, 1 << 70), ValueError, name, span)
    wrong = [value for value in NOT_INTS if not (optional and value is None)]
    refuses(call, wrong, TypeError, name, span)


def a_number(call, name, span, outside, optional=False):
    refuses(call, outside + (-1, NAN, float("inf")), ValueError, name, span)
    wrong = [value for value in NOT_NUMBERS if not (optional and value is None)]
    refuses(call, wrong, TypeError, name, span)


def a_flag(call, name):
    refuses(call, (2, -1), ValueError, name, "True or False")
    refuses(call, (2.8, "no", None), TypeError, name, "True or False")


def a_channel(call, count):
    span = "0..%d" % (count - 1)
    refuses(call, (count, -count - 1, 1 << 70), IndexError, "channel", span)
    refuses(call, NOT_INTS, TypeError, "channel", span)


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
        refuses(lambda at: make(bus, at), [0x70], ValueError, "0x38..0x39", "8-bit form of 0x38")
        refuses(lambda at: make(bus, at), (38, -1, 0x3A), ValueError, "address", "0x38..0x39")
        refuses(lambda at: make(bus, at), ("0x38", None, 56.0), TypeError, "address", "0x38..0x39")
        refuses(lambda o: make(bus, order=o), ("RG", "RGBW", "RRB", ""), ValueError, "order", "BGR")
        refuses(lambda o: make(bus, order=o), (None, 5, (0, 1, 2)), TypeError, "order", "BGR")
        a_number(lambda ohms: make(bus, rset=ohms), "rset", "30000..200000 ohms", (48, 0, 1e6))
        an_int(lambda step: make(bus, step=step), "step", 0, 31)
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
        a_number(call, "rref", "19077..496000 ohms", (30, 0, 1e6))
    an_int(lambda hz: local(1, freq=hz), "freq", 10, 9999)
    equal([Pin(1).mode, Pin(2).mode], [Pin.IN] * 2)


def test_the_constructors_of_chain_and_light():
    d = rigs.N64L1603().driver
    refuses(lambda drivers: onled.Chain(*drivers), ([], [d, d]), ValueError, "one or more")
    refuses(onled.Chain, (None, [d], 5), TypeError, "drivers")
    refuses(onled.Light, (None, Pin(1), 5, onled.NCP5623), TypeError, "driver")
    refuses(lambda i: onled.Light(d, *i), ((), (0, 1)), ValueError, "1 or 3", "0..15", "mono")
    refuses(lambda i: onled.Light(d, *i), [(0, 1, -15)], ValueError, "different", "0..15")
    refuses(lambda i: onled.Light(d, *i, mono=True), [(2, 2)], ValueError, "different")
    refuses(lambda i: onled.Light(d, *i, mono=False), ((), (0,), (0, 1)), ValueError, "three")
    refuses(lambda mono: onled.Light(d, 0, mono=mono), ("yes", 0.5), TypeError, "mono")
    refuses(lambda floor: onled.Light(d, 0, floor=floor), (-1, 255), ValueError, "0..254")
    refuses(lambda floor: onled.Light(d, 0, floor=floor), (0.5, None), TypeError, "floor")
    refuses(lambda floor: onled.Light(d, 0, 1, 2, floor=floor), [9], ValueError, "one level")
    a_channel(lambda i: onled.Light(d, i), 16)
    a_flag(lambda gamma: onled.Light(d, 0, gamma=gamma), "gamma")
    a_flag(lambda on_chip: onled.Light(d, 0, on_chip=on_chip), "on_chip")
    refuses(lambda b: onled.Light(d, 0, 1, 2, balance=b), ((1, 2), "warm"), ValueError, "balance")
    refuses(lambda b: onled.Light(d, 0, balance=b), [(255, 9, 9)], ValueError, "three channels")
    refuses(onled.animation.attach, (False, 0, onled_sim.Timer), TypeError, "machine.Timer")


def test_a_bad_call_to_a_light_leaves_its_effect_running():
    rig = rigs.NCP5623()
    light, day = onled.Light(rig.driver), 86_400_000
    light.fade("red", 1000)
    for call, name in (
        (light.set, "value"),
        (light.value, "value"),
        (lambda value: light.fade(value, 5), "value"),
        (lambda value: light.blink(value=value), "value"),
        (lambda value: light.pulse(value=value), "value"),
        (lambda value: light.pulse(low=value), "low"),
        (lambda value: light.play([("red", 5, 5), (value, 5, 5)]), "value"),
    ):
        strings = ("", "rde", "255", "F80", "#ff80", "#ggg", "#-12345", "red:ff0000 purple")
        strings += ("0xF80", "1,2", "1,,3", "rgb(ff8000)", "rgb(1, 2, 3", b"rouge", b"\xff\xfe")
        refuses(call, strings + (-1, 1 << 24, (1, 2), [1] * 4), ValueError, name, "orange")
        refuses(call, (0.5, {}), TypeError, name, "0xFFFFFF")
        an_int(lambda g: call((0, g, 0)), "g must", 0, 255)
    an_int(light.brightness, "level", 0, 255, optional=True)
    for call, name, least in (
        (lambda ms: light.fade(0, ms), "ms", 0),
        (light.blink, "on_ms", 0),
        (lambda ms: light.blink(5, ms), "off_ms", 0),
        (light.pulse, "period_ms", 2),
        (lambda ms: light.play([(0, ms, 5)]), "fade_ms", 0),
        (lambda ms: light.play([(0, 5, ms)]), "hold_ms", 0),
    ):
        a_number(call, name, "%d..%d" % (least, day), (least - 1, day + 1, 1 << 70))
    for call in (light.blink, light.pulse):
        a_number(lambda phase: call(phase=phase), "phase", "0..1", (1.5, 90), optional=True)
        refuses(lambda times: call(times=times, phase=0), [3], ValueError, "phase", "times=None")
    for call in (light.blink, light.pulse, lambda times: light.play([(0, 5, 5)], times=times)):
        an_int(lambda times: call(times=times), "times", 1, 0x1FFFFFFF, optional=True)
    refuses(lambda ms: light.blink(ms, ms), [0, 0.4], ValueError, "on_ms + off_ms", "1..")
    refuses(lambda ms: light.play([(1, ms, ms)], times=None), [0], ValueError, "hold_ms", "1..")
    refuses(light.play, ([], (), [("red", 5)]), ValueError, "steps", "(value, fade_ms, hold_ms)")
    refuses(light.play, (None, 5, [5]), TypeError, "steps", "(value, fade_ms, hold_ms)")
    clock.sleep_ms(1000)
    onled.animation.update()
    rig.check([255, 0, 0])
    single = onled.Light(rig.driver, 0)
    an_int(single.set, "value", 0, 255)


def test_hsv_and_kelvin():
    color = onled.color
    refuses(color.hsv, NOT_NUMBERS, TypeError, "hue_degrees")
    refuses(color.hsv, [NAN], ValueError, "hue_degrees")
    an_int(lambda saturation: color.hsv(0, saturation), "saturation", 0, 255)
    an_int(lambda value: color.hsv(0, 255, value), "value", 0, 255)
    a_number(color.kelvin, "k", "1000..40000", (2.7, 999, 40_001))
