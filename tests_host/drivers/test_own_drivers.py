"""onled.Driver as the base of a user's own LEDs."""

from expect import equal, raises
from rigs import onled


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
    d.off()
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
