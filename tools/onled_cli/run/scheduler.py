"""Lets timers and Ctrl-C land between a program's lines, as well as in its sleeps."""

import _thread
import dis
import functools
import signal
import sys
import threading
from collections.abc import Callable
from types import CodeType, FrameType
from typing import Any

from onled_sim import clock

_BEAT_US = 10_000


@functools.cache
def _spins(code: CodeType) -> bool:
    """Whether it has a `while True: pass` on one line, in which CPython may trace no new line."""
    return any("JUMP" in i.opname and i.argval == i.offset for i in dis.get_instructions(code))


class Scheduler:
    """An alarm of the board's clock, which calls `beat` on the main thread every 10 ms.

    `is_theirs` says whether a file is the program's. `observe` is given the frame of each call of
    any function. `give_up` is called at a second Ctrl-C.
    """

    def __init__(
        self,
        is_theirs: Callable[[str], bool],
        observe: Callable[[FrameType], None],
        beat: Callable[[], None],
        give_up: Callable[[], object],
    ) -> None:
        self._is_theirs, self._observe, self._beat = is_theirs, observe, beat
        self._give_up = give_up
        self.due_us = 0
        self.interrupted = self._ctrl_c = self._untraced = False

    def start(self) -> None:
        clock.alarms.append(self)
        signal.signal(signal.SIGINT, self._on_signal)
        threading.settrace(self._on_call)
        sys.settrace(self._on_call)

    def fire(self) -> None:
        """Ctrl-C is raised here. CPython's own may land where a board's cannot, as in the gate."""
        self.due_us = clock.now_us() + _BEAT_US
        self._beat()
        if self._ctrl_c:
            self._ctrl_c = False
            raise KeyboardInterrupt

    def _on_call(self, frame: FrameType, *_: object) -> Any:
        self._observe(frame)
        return self._follow(frame)

    def _follow(self, frame: FrameType) -> Any:
        if not self._is_theirs(frame.f_code.co_filename):
            return None
        frame.f_trace_opcodes = _spins(frame.f_code)
        return self._on_line

    def _on_line(self, *_: object) -> Any:
        if clock.now_us() >= self.due_us and not clock.is_held_up():
            try:
                sys.call_tracing(clock.sleep_us, (0,))
            except BaseException:
                # CPython stops tracing now. Only a signal gets us back into a busy loop.
                self._untraced = True
                threading.Timer(0.02, _thread.interrupt_main).start()
                raise
        return self._on_line

    def _on_signal(self, _: int, frame: FrameType | None) -> None:
        if self._untraced:
            self._untraced = False
            while frame:
                frame.f_trace, frame = self._follow(frame), frame.f_back
            sys.settrace(self._on_call)
        elif self.interrupted:
            self._give_up()
        else:
            self.interrupted = self._ctrl_c = True
