"""A light's errors. Each says what is allowed, and changes nothing."""

import rigs
from expect import both, equal, raises
from refusals import NAN, NOT_NUMBERS, a_channel, a_flag, a_number, an_int, refuses
from rigs import Pin, clock, onled, onled_sim


def test_the_constructors_of_chain_and_light():
    d = rigs.N64L1603().driver
    refuses(lambda drivers: onled.Chain(*drivers), ([], [d, d]), ValueError, "one or more")
    refuses(onled.Chain, (None, [d], 5), TypeError, "drivers")
    refuses(onled.Light, (None, Pin(1), 5, onled.NCP5623), TypeError, "driver")
    refuses(lambda i: onled.Light(d, *i), ((), (0, 1)), ValueError, "1 or 3", "mono")
    refuses(lambda i: onled.Light(d, *i), [(0, 1, -15)], ValueError, "different", "0..15")
    refuses(lambda i: onled.Light(d, *i, mono=True), [(2, 2)], ValueError, "different")
    refuses(lambda i: onled.Light(d, *i, mono=False), ((), (0,), (0, 1)), ValueError, "three")
    refuses(lambda mono: onled.Light(d, 0, mono=mono), ("yes", 0.5), TypeError, "mono")
    refuses(lambda floor: onled.Light(d, 0, floor=floor), (-1, 255), ValueError, "0..254")
    refuses(lambda floor: onled.Light(d, 0, floor=floor), (0.5, None), TypeError, "floor")
    refuses(lambda floor: onled.Light(d, 0, 1, 2, floor=floor), [9], ValueError, "one level")
    a_channel(lambda i: onled.Light(d, i), 16)
    refuses(lambda gamma: onled.Light(d, 0, gamma=gamma), [1.0], TypeError, "True or False")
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
    refuses(lambda ms: light.blink(ms, ms), [0], ValueError, "times in ms", "1..")
    refuses(lambda ms: light.play([(1, ms, ms)], times=None), [0], ValueError, "times in ms", "1..")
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


@both
def test_an_endless_script_and_too_long_a_chain_are_refused():
    def endless():
        while True:
            yield 9, 0, 1

    _, light = rigs.single()
    refuses(light.play, [endless()], ValueError, "steps", "endless")
    drivers = [rigs.NCP5008().driver for _ in range(257)]
    refuses(lambda some: onled.Chain(*some), [drivers], ValueError, "256")
    assert onled.Chain(*drivers[1:]).locate(255) == (drivers[256], 0)


@both
def test_an_error_names_the_bad_step_and_prints_a_line_of_a_value_at_most():
    class Tall:
        def __repr__(self):
            return "one\ntwo"

    rig, light = rigs.single()
    refuses(light.play, [[(1, 2, 3)] * 500 + [(4, 5)]], ValueError, "steps[500]", "(4, 5)")
    for call in (light.set, light.play, rig.driver.write, lambda i: rig.driver[i]):
        for value in ([0] * 999, 1 << 999, "x" * 999, Tall()):
            with raises((TypeError, ValueError, IndexError)) as caught:
                call(value)
            assert len(str(caught.error)) < 140 and "\n" not in str(caught.error)


@both
def test_times_that_look_like_seconds_are_refused():
    _, light = rigs.single()
    for call in (
        lambda: light.blink(0.1, 0.9),
        lambda: light.blink(1, 9.0),
        lambda: light.pulse(2.0),
    ):
        with raises(ValueError, "in ms", "seconds"):
            call()
    refuses(light.pulse, [0.5], ValueError, "ms")
    assert not light.busy()
    for call in (lambda: light.blink(1, 9), lambda: light.blink(0.6, 19.4), lambda: light.pulse(2)):
        light.off()
        call()
        equal(light.busy(), True)
