"""onled.Driver as the base of a user's own LEDs, and subclasses of our drivers."""

from calls import calls, prepare
from expect import cases, equal, raises
from plans import Board, Pin
from rigs import EVERY, onled


class Own(onled.Driver):
    def __init__(self, count):
        super().__init__(count)
        self.flushes = []

    def _flush(self, levels, everything):
        self.flushes.append((list(levels), bool(everything)))


def test_a_flush_alone_gives_levels_sleep_and_deinit():
    d = Own(2)
    d[1] = 7
    d.sleep()
    d[0] = 9
    d.wake()
    d.deinit()
    d.fill(5)
    d.deinit()
    equal(d.flushes, [([0, 7], 1), ([0, 0], 0), ([0, 0], 0), ([9, 7], 1), ([0, 0], 0)])


def test_a_flush_alone_gives_chains_and_lights():
    first, second = Own(2), Own(2)
    onled.Light(onled.Chain(first, second), 1, 2, 3, gamma=False).set((1, 2, 3))
    equal((first.flushes[-1][0], second.flushes[-1][0]), ([0, 1], [2, 3]))


def test_a_count_is_checked():
    with raises(ValueError, "count", "1.."):
        Own(0)
    with raises(TypeError, "count"):
        Own([4, 5])


def counting(base):
    class Counting(base):
        shows = 0

        def show(self):
            self.shows += 1
            super().show()

    return Counting


@cases(*EVERY)
def test_each_call_that_sends_goes_through_a_subclasss_show(kind):
    name = type(kind().driver).__name__
    setattr(onled, name, counting(getattr(onled, name)))
    rig = kind()
    prepare(rig)
    for name, call, undo in calls(rig):
        before = rig.driver.shows
        call()
        assert rig.driver.shows > before or name in ("verify", "read", "pin.value"), name
        undo()


def test_so_does_a_step_on_the_viper_path():
    board = Board("Module with ESP32")
    d = counting(board.NCP5008)(Pin("Pin(5)"), Pin("Pin(18)"))
    d.step(3)
    equal((d.fast, d.shows, board.calls[-1][1]), (True, 2, 3))
