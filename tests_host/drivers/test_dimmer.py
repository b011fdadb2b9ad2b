"""`Dimmer`: one brightness over any driver."""

import rigs
from expect import cases, equal, raises
from refusals import a_channel, an_int, refuses
from rigs import EVERY, after, pattern

from onled import Chain, Dimmer, Light  # isort: skip


@cases(*EVERY)
def test_it_starts_with_the_drivers_levels_and_scales_them_all(kind):
    rig = kind()
    levels = pattern(len(rig.driver))
    rig.driver.write(levels)
    before, dimmer = rig.traffic(), Dimmer(rig.driver)
    equal((list(dimmer), dimmer.brightness(), rig.traffic()), (levels, 255, before))
    dimmer.brightness(186)  # half the light
    rig.check([-(-level * 127 // 255) for level in levels])
    equal((list(dimmer), dimmer.brightness()), (levels, 186))
    dimmer.brightness(255)
    rig.check(levels)


def test_it_follows_the_eye_as_a_light_does_and_only_0_is_dark():
    leds, other = rigs.N64L1603().driver, rigs.N64L1603().driver
    dimmer, light = Dimmer(leds), Light(other, 0)
    dimmer[:3] = 255, 1, 0
    light.on()
    for level in range(256):
        dimmer.brightness(level)
        light.brightness(level)
        equal(leds[:3], [other[0], min(level, 1), 0], level)
    dimmer.brightness(128)
    equal(leds[0], 56)


def test_a_light_that_is_switched_on_afterwards_is_dim_and_knows_nothing_of_it():
    rig = rigs.N64L1603()
    dimmer = Dimmer(rig.driver)
    dimmer.brightness(128)
    light = Light(dimmer, 0)
    light.blink(250, 250)
    equal((rig.driver[0], light.value(), light.brightness(), rig.blinks()), (56, 255, 255, {}))
    equal((after(250), rig.driver[0]), (250, 0))


@cases("alone", "in a chain", "under another")
def test_it_leaves_pins_and_blinks_alone(where):
    rig = rigs.N64L1603()
    leds = rig.driver
    dimmer = Dimmer({"alone": leds, "in a chain": Chain(leds)}.get(where) or Dimmer(leds))
    dimmer[3] = 100
    pin = leds.pin(3, 0)
    leds.blink(4, 500)
    dimmer[0] = 255
    dimmer.brightness(128)
    equal((leds[0], pin.value(), rig.blinks(), dimmer[3]), (56, 0, {4: 500}, 0))
    with raises(ValueError, "pin"):
        dimmer[2:4] = 9, 9
    equal(dimmer[2], 0)
    dimmer.fill(255)
    equal((leds[:5], pin.value()), ([56, 56, 56, 0, 56], 0))


def test_a_level_with_no_rate_is_refused_and_comes_once_there_is_one():
    leds = rigs.N64L1603().driver
    dimmer = Dimmer(leds)
    leds.blink(5, 500)
    leds.blink(6, 1000)
    dimmer[0] = 255
    with raises(ValueError, "rates"):
        dimmer.brightness(128)
    leds[6] = 0
    dimmer.show()
    equal(leds[0], 56)


def test_after_a_bus_fault_the_next_call_brings_the_chip_up_to_date():
    rig = rigs.NCP5623()
    dimmer = Dimmer(rig.driver)
    dimmer.fill(255)
    rig.bus.fail(1)
    with raises(OSError):
        dimmer.brightness(128)
    dimmer.show()
    rig.check([56] * 3)


def test_sleep_wake_and_deinit_go_to_the_driver():
    rig = rigs.NCP5623()
    with Dimmer(rig.driver) as dimmer:
        dimmer.fill(255)
        dimmer.sleep()
        dimmer.brightness(128)
        rig.check([0] * 3)
        dimmer.wake()
        rig.check([56] * 3)
    rig.check([0] * 3)
    for each in (dimmer, rig.driver):
        with raises(RuntimeError, "deinit"):
            each.wake()


def test_its_lights_end_with_the_drivers_deinit():
    leds = rigs.CAT3626().driver
    light = Light(Dimmer(leds))
    light.pulse()
    leds.deinit()
    equal((after(500), light.busy()), (1000, False))


def test_bad_arguments():
    dimmer = Dimmer(rigs.CAT3626().driver)
    refuses(Dimmer, (None, 5, rigs.onled.CAT3626), TypeError, "driver")
    an_int(dimmer.brightness, "level", 0, 255, optional=True)
    an_int(dimmer.fill, "level", 0, 255)
    an_int(lambda level: dimmer.stage(0, level), "level", 0, 255)
    a_channel(lambda i: dimmer.stage(i, 1), 3)
    equal((list(dimmer), dimmer.brightness()), ([0] * 3, 255))


def test_it_passes_on_what_it_is_asked_for_whatever_the_driver_was_given_since():
    leds = rigs.N64L1603().driver
    night = Dimmer(leds)
    leds.fill(255)
    night.off()
    equal(list(leds), [0] * 16)
    night[0] = 200
    leds.off()
    night[0] = 200
    leds[1] = 99
    night.brightness(186)
    equal((leds[:2], night[:2]), ([100, 99], [200, 99]))
