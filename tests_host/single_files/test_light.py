"""What onled_light does in its own way. `@both` runs the package's tests of lights on it, too."""

import sys

from expect import cases, equal, raises
from refusals import NAN, a_channel, refuses
from rigs import I2C, Pin, clock, onled_sim, single_files

from onled_light import Light, animation  # isort: skip
from onled_sim.lights import is_moving


class Lamp:
    """A user's own class. It keeps each write, and raises `fault` if there is one."""

    fault = None

    def __init__(self):
        self.writes = []

    def fill(self, level):
        if self.fault:
            raise self.fault
        self.writes.append(level)


class Strip:
    def __setitem__(self, i, level):
        pass


def after(ms):
    clock.sleep_ms(ms)
    return animation.update()


def on_a_bus(name):
    chip = getattr(onled_sim, name)()
    return chip, getattr(single_files, name)(I2C(chips=[chip]))


def test_it_fades_an_ncp5623_and_a_cat3626_as_colours():
    (rgb, first), (pairs, second) = on_a_bus("NCP5623"), on_a_bus("CAT3626")
    for driver in (first, second):
        Light(driver, gamma=False).fade((255, 0, 102), 100)
    after(100)
    equal((rgb.pwm, pairs.milliamps()[::2]), ([31, 0, 12], [20, 0, 8]))
    Light(first, mono=True).set(255)
    equal(rgb.pwm, [31] * 3)


def test_it_drives_an_n64l1603_by_its_channels():
    chip, leds = on_a_bus("N64L1603")
    Light(leds, 0).blink(100, 100)
    Light(leds, 1, 2, -1).set("magenta")
    equal(chip.duty(), [1, 1] + [0] * 13 + [1])
    after(100)
    equal(chip.duty()[:2], [0, 1])
    Light(leds, mono=True).on()
    after(100)
    equal(chip.duty(), [1] * 16)


def test_it_drives_an_ncp5008_as_a_level():
    wires = Pin(), Pin()
    chip = onled_sim.NCP5008(*wires)
    light = Light(single_files.NCP5008(*wires), floor=123)
    equal([(light.set(level), chip.step)[1] for level in (1, 255, 0)], [1, 7, 0])


def test_it_drives_a_pwm_pin_through_a_class_of_a_few_lines():
    class Led:
        def fill(self, level):
            pwm.duty_u16(level * 257)

    pwm = __import__("machine").PWM(Pin(16), freq=1000, duty_u16=0)
    Light(Led()).pulse(1000)
    equal([(after(250), pwm.duty_u16() // 257)[1] for _ in range(4)], [56, 255, 56, 0])


def test_a_driver_that_lacks_what_the_light_needs_is_refused():
    _, rgb = on_a_bus("NCP5623")
    refuses(Light, (None, 5, Pin(1), Lamp, single_files.N64L1603), TypeError, "driver", "fill")
    refuses(lambda i: Light(rgb, i), [0], TypeError, "__setitem__")
    refuses(lambda mono: Light(Lamp(), mono=mono), [False], ValueError, "1 or 3")
    _, leds = on_a_bus("N64L1603")
    refuses(Light, [leds], ValueError, "1 or 3", "mono=True")
    a_channel(lambda i: Light(leds, i), 16)


def test_what_it_leaves_out_or_refuses_is_an_error_and_changes_nothing():
    chip, rgb = on_a_bus("NCP5623")
    light = Light(rgb)
    light.fade("red", 100)
    for name in ("state", "pause", "resume", "wait"):
        assert not hasattr(light, name)
    assert not hasattr(animation, "stop")
    for call in (
        lambda: Light(rgb, on_chip=False),
        lambda: light.brightness(9, 100),
        lambda: light.blink(phase=0),
        lambda: light.pulse(phase=0),
        lambda: light.play([(1, 1, 1)], times=None, phase=0),
    ):
        with raises(TypeError):
            call()
    spellings = "#F80", "FF8000", "0xFF8000", "255,128,0", "rgb(255, 128, 0)", " red", b"red"
    refuses(light.set, spellings + ("", "red:ff0000 purple"), ValueError, "value", "orange")
    refuses(lambda ms: light.blink(ms, ms), (0, 0.5), ValueError, "in ms")
    refuses(light.blink, (-1, NAN), ValueError, "on_ms", "0..86400000 ms")
    refuses(light.play, ([], [(1, 2)]), ValueError)
    refuses(light.play, ([5], [None]), TypeError, "(value, fade_ms, hold_ms)")
    refuses(animation.attach, (False, onled_sim.Timer), TypeError, "machine.Timer")
    after(100)
    equal(chip.pwm, [31, 0, 0])


def test_a_call_ends_the_effects_of_each_light_that_has_a_channel_in_common():
    strip, other = Strip(), Strip()
    a, b, far = Light(strip, 0, 1, mono=True), Light(strip, 2), Light(other, 1)
    for call in (Light.on, Light.stop, Light.pulse, lambda light: light.brightness(9)):
        for each in (a, b, far):
            each.pulse()
            each.blink(times=2, alert=True) if each is b else each.blink(alert=True)
        call(Light(strip, 1))
        equal([each.busy() for each in (a, b, far)], [False, True, True])
    lamp = Lamp()
    first = Light(lamp)
    first.blink()
    Light(lamp).set(255)
    after(500)
    equal((first.busy(), lamp.writes), (False, [255, 255]))


def test_an_update_sends_only_what_changed_or_failed():
    holding, failing, fading = Lamp(), Lamp(), Lamp()
    Light(holding).blink(5000, 5000)
    failing.fault = OSError(5)
    with raises(OSError):
        Light(failing).set(255)
    Light(fading, gamma=False).fade(2, 200)
    with raises(OSError):
        after(200)
    failing.fault = None
    equal([after(20) for _ in range(3)], [1000] * 3)
    equal((holding.writes, failing.writes, fading.writes), ([255], [255], [0, 2]))


@cases("nack", "lost", "stuck")
def test_after_a_bus_fault_at_any_transfer_the_next_update_mends_the_leds(kind):
    for n in range(3):
        chip = onled_sim.NCP5623()
        bus = I2C(chips=[chip])
        light = Light(single_files.NCP5623(bus))
        light.set("blue")
        bus.fail(n, kind)
        with raises(OSError):
            light.set("yellow")
        bus.heal()
        after(1)
        equal(chip.pwm, [31, 31, 0])


@cases("install", "uninstall", "soft_reset")
def test_the_simulator_resets_it(name):
    old, broken = Lamp(), Lamp()
    Light(old).pulse()
    Light(broken).pulse(100)
    broken.fault = OSError(5)
    animation.attach()
    clock.sleep_ms(100)
    assert animation.error() and is_moving()
    getattr(onled_sim, name)()
    equal((animation.error(), is_moving()), (None, False))
    onled_sim.install()
    clock.freeze()
    new, count = Lamp(), len(old.writes)
    Light(new).fade(255, 100)
    animation.attach()
    clock.sleep_ms(200)
    equal((new.writes[-1], len(old.writes)), (255, count))
    assert sys.modules["onled_light"].animation is animation
