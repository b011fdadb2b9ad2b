"""What every driver does alike."""

import sys

import rigs
from expect import cases, equal, raises
from rigs import EVERY, ON_BUS, Chain, onled, onled_sim, pattern


@cases(*EVERY)
def test_every_level_shows_as_nearly_as_the_chip_can_and_never_steps_back(kind):
    rig = kind()
    before = 0
    for level in range(256):
        rig.driver.fill(level)
        rig.check([level] * len(rig.driver), level)
        assert rig.light()[0] >= before, level
        before = rig.light()[0]
    assert before > 0.999


@cases(*EVERY)
def test_indexing_and_iteration_behave_as_a_lists(kind):
    rig = kind()
    d, levels = rig.driver, pattern(len(rig.driver))
    d.write(levels)
    d[-1] = levels[-1] = 200
    d[0:1] = levels[0:1] = [90]
    equal(list(d), levels)
    equal([d[-1], d[0], d[:2], d[::-1]], [levels[-1], levels[0], levels[:2], levels[::-1]])
    equal(list(reversed(d)), levels[::-1])
    assert 90 in d
    rig.check(levels)


@cases(*EVERY)
def test_write_takes_each_kind_of_sequence(kind):
    from array import array

    rig = kind()
    kinds = list, tuple, bytes, bytearray, lambda x: memoryview(bytes(x))
    for seed, convert in enumerate(kinds + (lambda x: memoryview(array("H", x)),)):
        levels = pattern(len(rig.driver), seed)
        rig.driver.write(convert(levels))
        rig.check(levels)


@cases(*EVERY)
def test_stage_sends_nothing_until_show(kind):
    rig = kind()
    before = rig.traffic()
    rig.driver.stage(0, 255)
    equal((rig.traffic(), rig.driver[0]), (before, 255))
    rig.driver.show()
    rig.check([255] + [0] * (len(rig.driver) - 1))


@cases(*EVERY)
def test_the_same_values_twice_send_nothing(kind):
    rig = kind()
    d, levels = rig.driver, pattern(len(rig.driver))
    for call in (lambda: d.write(levels), d.show, lambda: d.fill(9), d.off, d.sleep, d.deinit):
        call()
        before = rig.traffic()
        call()
        equal(rig.traffic(), before)


@cases(*EVERY)
def test_asleep_it_is_dark_and_remembers_later_levels_for_wake(kind):
    rig = kind()
    d = rig.driver
    d.fill(255)
    d.sleep()
    before = rig.traffic()
    d.write(pattern(len(d)))
    rig.check([0] * len(d))
    equal((rig.traffic(), list(d)), (before, pattern(len(d))))
    d.wake()
    rig.check(pattern(len(d)))


@cases(*EVERY)
def test_wake_cures_a_chip_that_lost_power(kind):
    rig = kind()
    levels = pattern(len(rig.driver))
    rig.driver.write(levels)
    for chip in rig.chips:
        chip.power_cycle()
    rig.driver.wake()
    rig.check(levels)


@cases(*EVERY)
def test_with_ends_dark_for_good(kind):
    rig = kind()
    with rig.driver as d:
        d.fill(255)
    asks = [d.wake, lambda: d.fill(100), lambda: d.write(pattern(len(d)))]
    asks += [lambda: d.__setitem__(-1, 1), lambda: (d.stage(0, 1), d.show())]
    asks += [lambda: d.color(0, 0, 1)] * hasattr(d, "color")
    asks += [lambda: d.pair_current(0, 1)] * hasattr(d, "pair_current")
    asks += [lambda: d.blink(0, 500), lambda: d.try_blink(0, 250, 250)] * hasattr(d, "blink")
    asks += [lambda: d.step(1)] * (kind is rigs.NCP5008)
    for ask in asks:
        with raises(RuntimeError, "deinit"):
            ask()
        for harmless in (d.show, d.off, d.sleep, d.deinit):
            harmless()
    rig.check([0] * len(d))


@cases(*EVERY)
def test_a_driver_after_its_deinit_leaves_its_successor_alone(kind):
    rig = kind()
    old = rig.driver
    old.deinit()
    new = rig.make()
    new.fill(255)
    with raises(RuntimeError):
        old.fill(7)
    old.off()
    old.deinit()
    rig.check([255] * len(new))


# Up to 1.25, an ESP32 pulls a pin low for an instant as it frees the pin's PWM channel.
@cases(*[kind for kind in EVERY if "OldEsp32" not in kind.__name__])
def test_a_constructor_darkens_a_lit_chip_with_no_flash(kind):
    rig = kind()
    rig.driver.write([level * (i != 1) for i, level in enumerate(pattern(len(rig.driver)))])
    seen = [rig.light()]
    for chip in rig.chips:
        chip.watch(lambda: seen.append(rig.light()))
    rig.make()
    for earlier, later in zip(seen, seen[1:]):
        assert all(b <= a for a, b in zip(earlier, later)), seen
    rig.check([0] * len(rig.driver))


@cases(*[kind for kind in ON_BUS if kind is not Chain])
def test_an_absent_chip_is_named_with_its_address_on_every_port(kind):
    for port in ("rp2", "esp32", "soft"):
        rig = kind(port, start=False)
        rig.bus.scan = None
        rig.chip.power_off()
        with raises(OSError, type(rig.chip).__name__, hex(rig.chip.address)) as caught:
            rig.make()
        equal(caught.error.errno, 19)


@cases(*ON_BUS)
def test_a_driver_uses_the_bus_it_was_given(kind):
    other = kind(start=False)
    onled_sim.install(*other.chips)  # what any bus that the driver made for itself would reach
    rig = kind()
    rig.driver.fill(255)
    rig.check([255] * len(rig.driver))
    equal([chip.traffic for chip in other.chips], [[]] * len(other.chips))


@cases("NCP5623", "CAT3626", "N64L1603", "NCP5008")
def test_importing_a_driver_loads_no_other_chip_and_no_lights(name):
    getattr(onled, name)
    public = [module for module in sys.modules if module[:6] == "onled." and module[6] != "_"]
    equal(sorted(public), sorted(["onled.driver", "onled." + name.lower()]))


def test_an_unknown_name_is_refused_by_that_name():
    with raises((ImportError, AttributeError), "NCP5624"):
        from onled import NCP5624  # noqa: F401


class Own(onled.Driver):
    def _flush(self, levels, everything):
        pass


@cases(*[kind for kind in ON_BUS if kind is not rigs.CAT3626WithEnable])  # which needs no bus
def test_a_fault_in_exit_does_not_replace_what_ended_the_block(kind):
    for expected, body in ((KeyError, lambda: {}[0]), (OSError, lambda: None)):
        rig = kind()
        with raises(expected), rig.driver as d:
            d.fill(255)
            rig.bus.fail(0)
            body()
        assert rig.bus.failed


def test_repr_has_the_chip_where_it_is_and_what_it_shows():
    rgb, backlight = rigs.FineNCP5623().driver, onled.NCP5008Local(3)
    rgb.color(255, 80, 0)
    equal(repr(rgb), "<FineNCP5623 at 0x38: [255, 80, 0]>")
    rgb.sleep()
    backlight.deinit()
    equal(
        repr(onled.Chain(rgb, backlight, onled.NCP5009(1, 2), Own(1))),
        "<Chain of <FineNCP5623 at 0x38 asleep: [255, 80, 0]>,"
        " <NCP5008Local on SimPin(3) after deinit: [0]>, <NCP5009 on SimPin(1): [0]>, <Own: [0]>>",
    )
