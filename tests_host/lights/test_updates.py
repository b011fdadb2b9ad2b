"""`animation.update`, and time."""

from expect import both, equal, raises
from rigs import after, clock, rgb, single, values

from onled import Light, animation  # isort: skip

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
    class Counting:
        """No onled class: only the common interface."""

        def __init__(self):
            self.levels, self.shows = [0] * 8, 0

        def __len__(self):
            return 8

        def __getitem__(self, i):
            return self.levels[i]

        def stage(self, i, level):
            self.levels[i] = level

        def show(self):
            self.shows += 1

    moving, holding = Counting(), Counting()
    for i in range(8):
        Light(moving, i).pulse()
        Light(holding, i).blink()
    after(400)
    equal((moving.shows, holding.shows), (8 + 1, 8))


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
