"""The package's lights on the files' drivers and a user's LEDs, and beside the file's lights."""

import rigs
from expect import both, cases, equal, raises
from rigs import after, clock, onled, single_files

import onled_light  # isort: skip
from onled import Chain, Dimmer, Light, animation  # isort: skip


class Led:
    """The guide's."""

    level = 0

    def fill(self, level):
        self.level = level


def of_a_file(kind):
    rig = kind(start=False)
    wires = (rig.cs, rig.clock) if kind is rigs.NCP5008 else (rig.bus,)
    return rig, getattr(single_files, kind.__name__)(*wires)


@both
@cases(rigs.NCP5623, rigs.CAT3626, rigs.N64L1603, rigs.NCP5008)
def test_a_light_takes_a_files_driver_and_each_call_writes(kind):
    rig, driver = of_a_file(kind)
    light, count = Light(driver, mono=True), len(rig.light())
    light.fade(255, 100)
    after(100)
    rig.check([255] * count)
    driver.off()
    light.on()
    rig.check([255] * count)


@both
def test_a_light_takes_any_leds_with_fill_color_or_items():
    class Colour:
        def color(self, r, g, b):
            self.shown = r, g, b

    led, colour, row, table = Led(), Colour(), {}, {}

    class NoLength:
        __setitem__ = lambda self, i, level: table.update({i: level})  # noqa: E731

    Light(led).fade(255, 100)
    Light(colour).fade("aqua", 100)
    Light(row, 1).fade(255, 100)
    Light(NoLength(), 200).fade(255, 100)
    after(100)
    equal((led.level, colour.shown, row), (255, (0, 255, 255), {1: 255}))
    equal(table, {200: 255})


def test_chains_and_dimmers_take_them_too():
    (rig, rgb), led = of_a_file(rigs.NCP5623), Led()
    chain = Chain(rgb, led)
    night = Dimmer(chain)
    Light(night, mono=True).on()
    night.brightness(186)
    rig.check([127] * 3)
    equal((led.level, chain.locate(3)), (127, (led, 0)))
    chain.sleep()
    equal((rig.light(), led.level), ([0] * 3, 0))
    chain.wake()
    rig.check([127] * 3)
    night.deinit()
    equal((rig.light(), led.level), ([0] * 3, 0))
    with raises(RuntimeError, "deinit"):
        chain.fill(9)


@cases("file", "package")
def test_either_animation_moves_both_kinds_with_one_timer_and_one_hold(whose):
    mover = onled_light.animation if whose == "file" else animation
    other = animation if whose == "file" else onled_light.animation
    leds = Led(), Led()
    onled_light.Light(leds[0]).fade(255, 100)
    Light(leds[1]).fade(255, 100)
    mover.attach()
    with other.hold():
        clock.sleep_ms(120)
        equal([led.level for led in leds], [0, 0])
    equal([led.level for led in leds], [255, 255])


@cases("driver", "chain", "dimmer", "file")
def test_a_call_of_one_kind_ends_the_effects_of_the_other_on_a_channel_in_common(through):
    for first, second in ((Light, onled_light.Light), (onled_light.Light, Light)):
        leds = of_a_file(rigs.N64L1603)[1] if through == "file" else rigs.N64L1603().driver
        way = {"chain": Chain, "dimmer": Dimmer, "file": Dimmer}.get(through, lambda d: d)(leds)
        old, far = first(way, 0, 1, mono=True), first(way, 5)
        for start in (old.pulse, old.blink, lambda: old.blink(alert=True)):
            start()
            far.pulse()
            after(100)
            second(leds, 1).set(186)
            held = leds[0]
            after(700)
            equal((old.busy(), far.busy(), leds[0], leds[1]), (False, True, held, 127))
            assert held != 128  # which is a blink on the chip


def test_animation_stop_ends_both_kinds():
    lights = onled_light.Light(Led()), Light(Led())
    for light in lights:
        light.blink(alert=True)
    animation.stop()
    equal([light.busy() for light in lights], [False, False])


@cases(*[(a, b) for a in ("file", "package") for b in ("file", "package")])
def test_the_guides_first_lines_may_run_twice(kinds):
    rig = rigs.NCP5623(start=False)

    def begin(kind):
        if kind == "file":
            return onled_light.Light(single_files.NCP5623(rig.bus))
        return Light(onled.NCP5623(rig.bus))

    begin(kinds[0]).pulse(value="red")
    animation.attach()
    clock.sleep_ms(700)
    rig.chip.watch(lambda: rig.chip.step() == 29 and waiting and clock.sleep_ms(waiting.pop()))
    waiting = [100]  # so the old pulse writes behind the new driver's back
    begin(kinds[1]).set("blue")
    for _ in range(3):
        clock.sleep_ms(300)
        equal((waiting, rig.chip.pwm), ([], [0, 0, 31]))
