"""`animation.update`, and time."""

import rigs
from expect import both, equal, raises
from rigs import after, clock, rgb, single, values

from onled import Driver, Light, animation  # isort: skip

DAY = 86_400_000


@both
def test_update_says_when_it_is_needed_again():
    _, light = single()
    equal(animation.update(), 1000)
    light.blink(300, 5000)
    equal([after(100), after(200)], [200, 1000])
    light.pulse()
    equal(after(0), 20)


def test_an_update_shows_each_driver_that_changed_once_and_no_other():
    class Counting(Driver):
        shows = 0

        def _flush(self, levels, everything):
            self.shows += 1

    moving, holding = Counting(8), Counting(8)
    for i in range(8):
        Light(moving, i).pulse()
        Light(holding, i).blink()
    after(400)
    equal((moving.shows, holding.shows), (1, 8))


@both
def test_a_late_update_catches_up_and_nothing_drifts():
    _, light = single()
    light.pulse(1000, value=200)
    equal(values(light, 10_250), [100])
    for _ in range(1000):
        after(37)
    equal(values(light, 250), [200])
    light.blink(100, 100, times=3)
    equal(values(light, 10_000), [200])


@both
def test_ticks_may_wrap_in_the_middle_of_an_effect():
    clock.freeze((1 << 30) - 400)
    _, light = single()
    light.fade(200, 1000)
    equal(values(light, 250, 250, 250, 250), [50, 100, 150, 200])


@both
def test_an_endless_effect_is_in_phase_after_30_days():
    _, light = single()
    light.pulse(3000, value=200)
    equal(values(light, *[DAY] * 21 + [9 * DAY, 750, 750])[-3:], [0, 100, 200])


@both
def test_one_chips_fault_stops_no_other_light_and_its_own_goes_on_later():
    (broken, first), (sound, second) = single(), rgb()
    twin = Light(broken.driver, 1)
    for light in (first, twin, second):
        light.fade(255, 100)
    broken.chip.power_off()
    before = broken.traffic()
    with raises(OSError):
        after(200)
    sound.check([0, 0, 255])
    equal(broken.traffic() - before, 1)  # one try, however many lights it has
    broken.chip.power_on()
    equal(after(1), 1000)
    broken.check([255, 255, 0])
    before = broken.traffic()
    equal((after(1), broken.traffic()), (1000, before))


@both
def test_your_own_update_is_a_function_of_time_alone():
    _, light = single()
    light.blink(10, 1990)
    equal(values(light, 1995, 20, 1990), [0, 0, 255])


@both
def test_sixteen_lights_on_a_stuck_bus_cost_an_update_one_timeout():
    rig, tries = rigs.N64L1603(), []
    for i in range(16):
        Light(rig.driver, i).pulse()

    def stuck(address, frame):
        tries.append(frame)
        raise OSError(110)

    rig.bus.writeto = stuck
    for count in (1, 2):
        with raises(OSError):
            after(300)
        equal(len(tries), count)


@both
def test_after_its_drivers_deinit_a_light_refuses_light_and_ends_its_effect():
    rig, light = rgb()
    light.pulse()
    after(500)
    rig.driver.deinit()
    equal((after(100), light.busy(), animation.error()), (1000, False, None))
    for ask in (light.on, lambda: light.set("red"), light.blink):
        with raises(RuntimeError, "deinit"):
            ask()
        light.off()
        light.off(100)
        equal((after(200), light.busy()), (1000, False))
    rig.check([0] * 3)
