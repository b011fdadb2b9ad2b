"""Real threads. The Unix port has no GIL, so they run at once, as an RP2's cores do."""

import _thread
from time import sleep, time_ns  # the real ones, if this is imported before rigs


def soon(condition, ms=10_000):
    """Wait for `condition`, and say whether it came."""
    began = time_ns()
    while not condition() and time_ns() - began < ms * 1_000_000:
        sleep(0)
    return bool(condition())


class Thread:
    """Runs `action` once. With `again`, it does so until its `with` block ends."""

    def __init__(self, action, again=False):
        self.passes, self.done, self._error = 0, False, None
        self._action, self._again = action, again
        _thread.start_new_thread(self._run, ())

    def _run(self):
        try:
            while self._again or not self.passes:
                self._action()
                self.passes += 1
        except Exception as error:
            self._error = error
        self.done = True

    def join(self):
        self._again = False
        assert soon(lambda: self.done), "the thread is stuck"
        if self._error:
            raise self._error

    def __enter__(self):
        assert soon(lambda: self.passes or self.done), "the thread is stuck"
        return self

    def __exit__(self, *_):
        self.join()
