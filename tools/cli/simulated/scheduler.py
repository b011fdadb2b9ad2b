"""Timers, sleeps, threads, tasks and Ctrl-C, as a board has them."""

import _thread
import asyncio
import builtins
import concurrent.futures
import dis
import functools
import signal
import sys
import threading
import time
from collections.abc import Callable
from types import CodeType, FrameType
from typing import Any

from onled_sim import clock

_BEAT_US = 10_000
_real_sleep, _real_input = time.sleep, input


@functools.cache
def _spins(code: CodeType) -> bool:
    """Whether it has a `while True: pass` on one line, in which CPython may trace no new line."""
    return any("JUMP" in i.opname and i.argval == i.offset for i in dis.get_instructions(code))


class _Heartbeat:
    """Lets a long sleep see a timer that a thread has started, and raises Ctrl-C.

    CPython's own may land where a board's cannot, such as just after the lights' lock is taken.
    """

    due_us = 0
    ctrl_c = False

    def fire(self) -> None:
        self.due_us = clock.now_us() + _BEAT_US
        if self.ctrl_c:
            self.ctrl_c = False
            raise KeyboardInterrupt


class Scheduler:
    """Runs callbacks on the main thread, one at a time, in sleeps and between the program's lines.

    `failed` gets what a callback, a thread or a task raises, and the program goes on.
    `is_theirs` says whether a file is the program's. `give_up` is called at a second Ctrl-C.
    """

    def __init__(
        self,
        failed: Callable[[BaseException], None],
        is_theirs: Callable[[str], bool],
        give_up: Callable[[], object],
    ) -> None:
        self._failed, self._is_theirs, self._give_up = failed, functools.cache(is_theirs), give_up
        self._in_callback = self.interrupted = False
        self._threads: list[threading.Thread] = []
        self._tasks: set[asyncio.Task[Any]] = set()  # CPython would drop one that nothing holds
        self._beat = _Heartbeat()

    def start(self, machine: Any) -> None:
        clock.alarms.append(self._beat)
        machine.Timer = self._timer_class(machine.Timer)
        machine.idle = lambda: self.sleep(0.001)
        vars(time).update(
            sleep=self.sleep,
            sleep_ms=lambda ms: self.sleep(ms / 1e3),
            sleep_us=lambda us: self.sleep(us / 1e6),
        )
        vars(_thread).update(start_new_thread=self._start_thread)
        vars(builtins).update(input=self._input)
        self._share_one_loop()
        signal.signal(signal.SIGINT, self._on_ctrl_c)
        sys.settrace(self._on_call)

    def goes_on(self) -> bool:
        """Whether a timer or a thread still runs."""
        return len(clock.alarms) > 1 or any(thread.is_alive() for thread in self._threads)

    def sleep(self, seconds: float) -> None:
        if self._in_callback or threading.current_thread() is not threading.main_thread():
            _real_sleep(max(seconds, 0))
        else:
            clock.sleep(seconds)

    def _on_call(self, frame: FrameType, *_: object) -> Any:
        if not self._is_theirs(frame.f_code.co_filename):
            return None
        frame.f_trace_opcodes = _spins(frame.f_code)
        return self._on_line

    def _on_line(self, *_: object) -> Any:
        if clock.now_us() >= self._beat.due_us:
            self.sleep(0)
        return self._on_line

    def _timer_class(self, base: Any) -> type:
        scheduler = self

        class Timer(base):  # type: ignore[misc]
            def init(self, *, hard: bool = False, **settings: Any) -> None:
                super().init(**settings)

            def fire(self) -> None:
                scheduler._call_back(super().fire)

        return Timer

    def _call_back(self, callback: Callable[[], None]) -> None:
        self._in_callback = True
        try:
            callback()
        except Exception as error:
            self._failed(error)
        finally:
            self._in_callback = False

    def _on_ctrl_c(self, *_: object) -> None:
        if self.interrupted:
            self._give_up()
        self.interrupted = self._beat.ctrl_c = True

    def _start_thread(self, function: Any, given: Any, named: Any = None) -> int | None:
        def run() -> None:
            try:
                function(*given, **named or {})
            except Exception as error:
                self._failed(error)

        thread = threading.Thread(target=run, daemon=True)
        self._threads = [*filter(threading.Thread.is_alive, self._threads), thread]
        thread.start()
        return thread.ident

    def _input(self, prompt: object = "") -> str:
        print(prompt, end="")
        line = concurrent.futures.ThreadPoolExecutor(1).submit(_real_input)
        while not line.done():
            self.sleep(_BEAT_US / 1e6)
        return line.result()

    def _share_one_loop(self) -> None:
        """MicroPython's asyncio has one loop, which takes tasks before it runs."""
        loop = asyncio.new_event_loop()
        asyncio.set_event_loop(loop)
        make_task = loop.create_task

        def create_task(coroutine: Any, **settings: Any) -> asyncio.Task[Any]:
            task = make_task(coroutine, **settings)
            self._tasks.add(task)
            task.add_done_callback(lambda _: loop.call_soon(self._see_to, task))
            return task

        vars(loop).update(create_task=create_task)
        vars(asyncio).update(
            create_task=create_task,
            run=loop.run_until_complete,
            get_event_loop=lambda: loop,
            new_event_loop=lambda: loop,
        )

    def _see_to(self, task: asyncio.Task[Any]) -> None:
        """A task has ended, and whatever awaited it has had its turn."""
        self._tasks.discard(task)
        unseen = getattr(task, "_log_traceback", False)  # CPython's own mark, for when it is freed
        if unseen and (error := task.exception()):
            self._failed(error)
