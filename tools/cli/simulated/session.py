"""One run of a program, from its first line to the last picture."""

import os
import sys
import threading
import time
import traceback
from typing import Any, NoReturn

import onled_sim
from rows import Rows

from .. import BOARDS, demo
from ..wiring import MCUS
from . import dialect
from .parts import Parts
from .program import Program
from .scheduler import Scheduler
from .screen import Screen

_FRAME_SECONDS = 0.04
_INTERRUPTED = 130


class Session:
    """It takes this process over, and ends it."""

    def __init__(self, program: Program, board: str) -> None:
        self._program, self._board = program, board
        self._complaints: set[str] = set()
        self._ending = threading.RLock()
        columns = demo.columns()
        self._screen = Screen(columns > 0, gone=lambda: os._exit(self._status(0)))
        self._parts = Parts(Rows(columns), self._name_broken_rules)
        self._scheduler = Scheduler(self._fail, program.owns, self._end)

    def run(self, seconds: float | None) -> NoReturn:
        self._build_the_board()
        threading.Thread(target=self._draw, args=[seconds], daemon=True).start()
        try:
            try:
                self._program.run(BOARDS / self._board / "wiring.py")
            except SystemExit as leaving:
                if leaving.code:
                    self._end(leaving.code if isinstance(leaving.code, int) else 1)
            while self._scheduler.goes_on() and not self._scheduler.interrupted:
                self._scheduler.sleep(_FRAME_SECONDS)
        except KeyboardInterrupt:
            self._end(_INTERRUPTED)
        except BaseException as error:
            self._fail(error)
        self._end()

    def _build_the_board(self) -> None:
        mcu = MCUS[self._board]
        port = "rp2" if mcu.startswith("RP") else "esp32"
        onled_sim.install(port=port, mcu=mcu)
        for name in ("machine", "micropython"):
            sys.modules[name].__name__ = name  # for errors to give
        machine: Any = sys.modules["machine"]
        machine.SoftI2C = self._parts.bus_class(machine.SoftI2C, soft=True)
        machine.I2C = self._parts.bus_class(machine.I2C, soft=False)
        self._scheduler.start(machine)
        dialect.install(port, machine, self._restart)
        self._parts.follow_drivers()

    def _draw(self, seconds: float | None) -> None:
        """On a thread of its own, so that no loop and no `except` can hold up the end."""
        began = time.monotonic()
        while seconds is None or time.monotonic() < began + seconds:
            self._name_broken_rules()
            self._screen.draw(self._parts.rows())
            time.sleep(min(_FRAME_SECONDS, seconds or 1))
        self._end()

    def _name_broken_rules(self) -> None:
        for rule in self._parts.broken_rules():
            if rule not in self._complaints:
                self._complaints.add(rule)
                place = self._program.place(traceback.extract_stack())
                self._screen.complain(f"onled: {place}{rule}")

    def _fail(self, error: BaseException) -> None:
        text = self._program.describe(error)
        if text not in self._complaints:  # a timer's callback may fail fifty times a second
            self._complaints.add(text)
            self._screen.complain(text)

    def _restart(self, function: str) -> NoReturn:
        self._screen.complain(f"onled: {function} would restart the board, so the run ends here")
        self._end()

    def _status(self, status: int) -> int:
        return 1 if self._complaints else _INTERRUPTED if self._scheduler.interrupted else status

    def _end(self, status: int = 0) -> NoReturn:
        with self._ending:
            self._name_broken_rules()
            animation = sys.modules.get("onled.animation")
            if animation and (fault := animation.error()):
                self._screen.complain(f"onled: animation.error() is {fault!r}")
            self._screen.close(self._parts.rows())
            os._exit(self._status(status))
