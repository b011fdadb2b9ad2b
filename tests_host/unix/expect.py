"""What pytest would give us, if it ran in MicroPython."""

import gc
import sys

IN_CPYTHON = sys.implementation.name != "micropython"
ON_ONLED_LIGHT = "onled_light" in sys.argv


class Skip(Exception):
    pass


def needs_micropython(what):
    if IN_CPYTHON:
        raise Skip("this needs MicroPython's " + what)


def needs_viper():
    needs_micropython("Viper")
    try:
        exec("@micropython.viper\ndef nothing(): pass")
    except SyntaxError:
        raise Skip("this Unix port has no native emitter")


class Cases:
    def __init__(self, function, cases):
        self.function, self.cases = function, cases


def cases(*values):
    """Make one test for each value."""
    return lambda function: Cases(function, values)


sweeps = []


def sweep(test):
    """Mark a long test, which `make quick` leaves out."""
    sweeps.append(test.function if isinstance(test, Cases) else test)
    return test


for_both = []


def both(test):
    """Run a test of lights again, with onled_light's `Light` and `animation` for the package's."""
    for_both.append(test.function if isinstance(test, Cases) else test)
    return test


def package_only(condition=True):
    if ON_ONLED_LIGHT and condition:
        raise Skip("onled_light leaves this to the package")


def equal(actual, expected, note=""):
    assert actual == expected, "%r is not %r %s" % (actual, expected, note)


def near(actual, expected, tolerance, note=""):
    pairs = zip(actual, expected) if isinstance(actual, list) else [(actual, expected)]
    for a, b in pairs:
        assert abs(a - b) <= tolerance, "%r is not near %r %s" % (actual, expected, note)


class raises:
    """The block must raise `kind`, with each of `words` in its text."""

    def __init__(self, kind, *words):
        self.kind, self.words = kind, words

    def __enter__(self):
        return self

    def __exit__(self, kind, error, _):
        assert kind, "no %s was raised" % (self.kind,)
        if not isinstance(error, self.kind):
            return False
        for word in self.words:
            assert word in str(error), "%r is not in %r" % (word, str(error))
        self.error = error
        return True


def without_heap(action):
    """Run `action`, which fails with MemoryError if it allocates."""
    needs_micropython("heap")
    import micropython

    micropython.heap_lock()
    try:
        return action()
    finally:
        micropython.heap_unlock()


def heap():
    needs_micropython("heap")
    gc.collect()
    return gc.mem_alloc()
