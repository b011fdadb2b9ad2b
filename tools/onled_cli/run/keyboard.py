"""The terminal's keys, one at a time and with no echo, until the program wants them itself."""

import contextlib
import os
import sys
import threading
from collections.abc import Callable

if sys.platform == "win32":
    import msvcrt

    def _take() -> Callable[[], object] | None:
        return int

    def _read() -> str:
        return msvcrt.getwch() if msvcrt.kbhit() else ""

else:
    import select
    import termios
    import tty

    def _take() -> Callable[[], object] | None:
        """Returns what gives the terminal back, or None if it is not ours to take."""
        with contextlib.suppress(OSError, termios.error):
            if os.tcgetpgrp(0) == os.getpgrp():  # or else we run in the background
                before = termios.tcgetattr(0)
                tty.setcbreak(0, termios.TCSANOW)
                return lambda: termios.tcsetattr(0, termios.TCSANOW, before)
        return None

    def _read() -> str:
        return os.read(0, 64).decode(errors="ignore") if select.select([0], [], [], 0)[0] else ""


class Keyboard:
    """Any thread may use it."""

    def __init__(self, terminal: bool) -> None:
        self.available = terminal and os.isatty(0)
        self._give_back: Callable[[], object] | None = None
        self._lock = threading.RLock()

    def pressed(self) -> str:
        """The keys since the last call. The first call takes the terminal."""
        with self._lock:
            if self.available and not self._give_back:
                self._give_back = _take()
                self.available = self._give_back is not None
            return _read() if self.available else ""

    def release(self) -> None:
        """For good."""
        with self._lock:
            self.available = False
            if self._give_back:
                with contextlib.suppress(Exception):  # the terminal may be gone
                    self._give_back()
                self._give_back = None
