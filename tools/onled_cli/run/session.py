"""One run of a program, from its first line to the last picture."""

import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Sequence
from types import FrameType
from typing import Any, NoReturn

import onled_sim
from onled_sim import clock, cpython_modules, firmware, lights, pins, timer

from .. import spell
from .inputs import Input, Inputs
from .keyboard import Keyboard
from .parts import Parts
from .program import Program
from .scheduler import Scheduler
from .screen import Screen

_FRAME_MS = 40
_INTERRUPTED = 130
_MOVERS = "attach", "run", "update"
_ANIMATIONS = "onled.animation", "onled_light"
_OF_A_PORT = tuple(f"onled_sim.{part}" for part in ("adc", "pins", "pwm", "timer"))
_UNMOVED = (
    "an effect was started, but nothing moved it. Call animation.attach(), or animation.update()"
    " in your loop"
)


class Session(firmware.Host):
    """It takes this process over, and ends it. `assumed` is whether nobody chose the `board`."""

    def __init__(self, program: Program, board: str, assumed: bool = False) -> None:
        self._program, self._assumed = program, assumed
        self._complaints: set[str] = set()
        self._said: set[str] = set()
        self._ending = threading.RLock()
        self._started = self._moved = False  # an effect
        self._parts = Parts(self._on_traffic)
        self._scheduler = Scheduler(program.owns, self._observe, self._beat, self._end)
        onled_sim.install(board=board, host=self)

    def run(self, seconds: float | None = None, inputs: Sequence[Input] = ()) -> NoReturn:
        self._inputs = Inputs(self._parts, inputs)
        self._screen = Screen(gone=lambda: self._exit(0))
        self._keyboard = Keyboard(self._screen.terminal)
        signal.signal(signal.SIGTERM, lambda number, _: self._end(128 + number))
        threading.Thread(target=self._draw, args=[seconds], daemon=True).start()
        self._scheduler.start()
        try:
            try:
                self._program.run(self._input, self._stdin, self._say)
            except SystemExit as leaving:
                if leaving.code:
                    self._end(leaving.code if isinstance(leaving.code, int) else 1)
            self._beat()
            while self._goes_on() and not self._scheduler.interrupted:
                clock.sleep_ms(_FRAME_MS)
        except KeyboardInterrupt:
            self._end(_INTERRUPTED)
        except BaseException as error:
            self.failed(error)
        self._end()

    # As the board's host

    def failed(self, error: BaseException) -> None:
        text = self._program.describe(error)
        if text not in self._complaints:  # a timer's callback may fail fifty times a second
            self._complaints.add(text)
            owner = getattr(getattr(error, "obj", None), "__module__", "")  # of a missing attribute
            if self._assumed and (firmware.refusals or owner.startswith(_OF_A_PORT)):
                text += (
                    f"\nonled: the board was taken for a Pico. {spell.name('board')} names another."
                )
            firmware.refusals = 0
            self._screen.complain(text)

    def restart(self, cause: str) -> NoReturn:
        self._say(f"{cause} would restart the board, so the run ends here")
        self._end()

    def chips(self, bus: str, address: int | None) -> list[Any]:
        chips = self._parts.chips(bus, address)
        self._inputs.hold_outputs()
        return chips

    def module(self, name: str) -> Any:
        return self._program.module(name) or super().module(name)

    def _say(self, note: str) -> None:
        """Once, and with no change to the exit status."""
        if note not in self._said:
            self._said.add(note)
            self._screen.complain(f"onled: {note}")

    # The keyboard, for the program

    def _stdin(self) -> object:
        self._keyboard.release()
        return sys.stdin

    def _input(self, prompt: object = "") -> str:
        self._keyboard.release()
        print(prompt, end="")
        lines: list[str] = []
        threading.Thread(target=lambda: lines.append(sys.stdin.readline()), daemon=True).start()
        while not lines:
            clock.sleep_ms(10)
        if not lines[0]:
            raise EOFError
        return lines[0].rstrip("\r\n")

    # Meanwhile

    def _goes_on(self) -> bool:
        threads = any(thread.is_alive() for thread in cpython_modules.threads)
        return threads or timer.any_runs() or (pins.any_interrupts() and self._inputs.may_change())

    def _observe(self, frame: FrameType) -> None:
        if frame.f_code.co_name in _MOVERS and frame.f_globals["__name__"] in _ANIMATIONS:
            self._moved = True
        self._parts.observe(frame)

    def _beat(self) -> None:
        self._look_for_effects()
        keys = self._keyboard.pressed() if self._inputs.made() else ""
        self._inputs.give_keys(self._keyboard.available)
        for key in keys:
            self._inputs.press(key)

    def _look_for_effects(self) -> None:
        if lights.is_moving():
            self._started = True

    def _draw(self, seconds: float | None) -> None:
        """On a thread of its own, so that no loop and no `except` can hold up the end."""
        began = time.monotonic()
        try:
            while seconds is None or time.monotonic() < began + seconds:
                self._on_traffic()
                self._screen.draw(self._parts.rows() + self._inputs.rows())
                time.sleep(min(_FRAME_MS / 1000, seconds or 1))
            self._end()
        except Exception:  # a fault of our own, after which the run must still end
            traceback.print_exc()
            self._exit(1)

    def _on_traffic(self) -> None:
        for rule in self._parts.broken_rules():
            if rule not in self._complaints:
                self._complaints.add(rule)
                place = self._program.place(traceback.extract_stack())
                self._screen.complain(f"onled: {place}{rule}")

    # The end

    def _end(self, status: int = 0) -> NoReturn:
        with self._ending:
            self._on_traffic()
            self._look_for_effects()
            notes = self._inputs.unused()
            if self._started and not self._moved:
                notes.append(_UNMOVED)
            if error := lights.animation() and lights.animation().error():
                notes.append(f"animation.error() is {error!r}")
            for note in notes:
                self._say(note)
            self._screen.close(self._parts.rows())
            self._exit(status)

    def _exit(self, status: int) -> NoReturn:
        self._keyboard.release()
        os._exit(1 if self._complaints else _INTERRUPTED if self._scheduler.interrupted else status)
