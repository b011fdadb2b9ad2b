"""The program's own lines, and below them the rows that show its LEDs."""

import io
import os
import shutil
import sys
import threading
import time
from collections.abc import Callable
from typing import TextIO

from .rows import Row, coloured, plain

_PLAIN_GAP = 0.25  # in seconds, between pictures, where each takes new lines
_ERASE_BELOW, _ERASE_LINE, _NO_WRAP, _WRAP = "\x1b[J", "\x1b[K", "\x1b[?7l", "\x1b[?7h"
_DOWN, _SAVE, _RESTORE = "\x1bD", "\x1b7", "\x1b8"


class Screen:
    """Any thread may use it. On a terminal, the cursor stays where the program's text has left it.

    `gone` is called if the reader has had enough, as with `onled run main.py | head`.
    """

    def __init__(self, gone: Callable[[], object]) -> None:
        self.terminal, self._gone = sys.stdout.isatty() and not os.environ.get("NO_COLOR"), gone
        self._true_colour = os.environ.get("COLORTERM") in ("truecolor", "24bit") or os.name == "nt"
        if self.terminal and os.name == "nt":
            os.system("")  # after any command, a Windows console takes escape codes
        self._out, self._errors = sys.stdout, sys.stderr
        self._lock = threading.RLock()
        self._rows: list[str] = []
        self._began = self._drawn_at = time.monotonic()
        self._mid_line = self._closed = False
        for stream in (self._out, self._errors):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="replace")
        sys.stdout = _Stream(lambda text: self._print(text, self._out))
        sys.stderr = _Stream(lambda text: self._print(text, self._errors))

    def complain(self, text: str) -> None:
        """Print on lines of its own, to the error stream."""
        with self._lock:
            self._print("\n" if self._mid_line else "", self._out)
            self._print(text + "\n", self._errors)

    def draw(self, shown: list[Row]) -> None:
        rows, now = self._text(shown), time.monotonic()
        with self._lock:
            if self.terminal:
                self._rows = rows
                self._redraw()
            elif not rows:
                self._drawn_at = now
            elif now > self._drawn_at + _PLAIN_GAP and rows != self._rows and not self._mid_line:
                self._rows, self._drawn_at = rows, now
                self._send("\n".join([f"at {now - self._began:.2f} s", *rows, ""]), self._out)

    def close(self, shown: list[Row]) -> None:
        """Leave `shown` as the last thing that is printed."""
        rows = self._text(shown)
        with self._lock:
            text = "\n" if self._mid_line else ""
            if self.terminal:
                text = f"{_ERASE_BELOW}{text}{_NO_WRAP}"
                text += "".join(f"\n{row}\n" for row in rows) + _WRAP
            elif rows != self._rows:
                text += "".join(f"{row}\n" for row in rows)
            self._send(text, self._out)
            self._closed = True

    def _text(self, shown: list[Row]) -> list[str]:
        columns = shutil.get_terminal_size().columns
        return coloured(shown, columns, self._true_colour) if self.terminal else plain(shown)

    def _print(self, text: str, stream: TextIO) -> None:
        if text:
            with self._lock:
                self._send(_ERASE_BELOW if self.terminal else "", self._out)
                self._send(text, stream)
                self._mid_line = not text.endswith("\n")
                if self.terminal:
                    self._redraw()
                else:
                    self._rows = []  # they are no longer the last lines

    def _redraw(self) -> None:
        room = shutil.get_terminal_size().lines - 1
        spaced = [line for row in self._rows for line in (row, "")][:-1]
        lines = spaced if 2 * len(spaced) < room else self._rows[:room]
        if lines:  # scroll first, as the place that we come back to would not scroll along
            # An Enter that the terminal has echoed leaves the cursor on our first row.
            make_room = f"{_ERASE_LINE}{_DOWN * len(lines)}\x1b[{len(lines)}A"
            frame = "".join(f"\r\n{line}{_ERASE_LINE}" for line in lines) + _ERASE_BELOW
            self._send(f"{make_room}{_SAVE}{_NO_WRAP}{frame}{_RESTORE}{_WRAP}", self._out)

    def _send(self, text: str, stream: TextIO) -> None:
        if not self._closed:
            try:
                stream.write(text)
                stream.flush()
            except OSError:
                self._closed = True
                self._gone()


class _Stream(io.TextIOBase):
    """Like a board's, it takes bytes too."""

    def __init__(self, show: Callable[[str], None]) -> None:
        self._show, self.buffer = show, self

    def write(self, text: str | bytes) -> int:
        self._show(text if isinstance(text, str) else bytes(text).decode(errors="replace"))
        return len(text)
