"""The timer behind `animation.attach`. It must not harm the program around it.

    firmware                        it uses                          while nothing moves
    with virtual timers             a chain, and a slow timer        both stop
    an ESP32 with 1.26 to 1.28      one periodic timer, started once it goes on, and does nothing
    an older ESP32                  one periodic timer               it stops

A timer that the user passes is periodic, so it follows the second or the third row.

- Callbacks wait in a queue of eight, which a periodic timer fills during a long call in C. The
  program's own callbacks are then dropped. A chain is a one-shot that each firing starts again, so
  it has one place at most. If a full queue drops that firing, the slow timer mends the chain.
- On the second row, every 256th start resets a group of timers, and on a classic ESP32 the system's
  clock. So we never stop that timer until `detach`, and `attach` leaves it alone while it is alive.
- After a slow frame we skip firings, to leave the program over half of the time.
- The firmware drops a Ctrl-C that lands in a callback, so we detach, to make way for the next.

onled_light.py has the same rules.
"""

import sys
from time import sleep_us

from micropython import const, schedule

from . import gate
from .effect import ticks_ms

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from machine import Timer

_FRAME_MS = const(20)
_STILL = const(1001)  # as a wait: nothing moves
_ALIVE_MS = const(3 * _FRAME_MS)  # a timer that has fired this lately is alive
_SLOW_MS = const(1000)  # the slow timer's period
_SILENT_MS = const(1000)  # after which a periodic timer counts as stopped
_TICKS = const(0x3FFFFFFF)  # times wrap here
_DETACHED = const(
    "onled: Ctrl-C has detached the lights' timer. Press it again to stop the program."
)


class FrameTimer:
    """Calls `move` inside the gate, for each frame. That returns a wait, or _STILL."""

    def __init__(self, move: "Callable[[], int]") -> None:
        self._move = move
        self.timer: Any = None  # that is attached
        self.moving = False  # frames are wanted
        self._chosen: Any = None  # the timer that we take if the user names none,
        self._slow: Any = None  # and the one behind it, if those are virtual
        self._chained = self._stays_on = False  # the first row, and the second
        self._started = False
        self._asked = False  # `wake` was called since the last frame began
        self._fired: Any = 0  # when it last fired, or was started
        self._woken: Any = 0  # when `moving` last became true
        self._ended: Any = 0  # when the last frame ended,
        self._rest_ms = 0  # and how long that leaves the program in peace
        # A method allocates each time that it is passed on, unless it is an attribute.
        self._fire, self._mend = self._fire, self._mend  # type: ignore[method-assign]
        self._frame, self.wake = self._frame, self.wake  # type: ignore[method-assign]

    # Outside the gate

    def attach(self, timer: "Timer | None") -> None:
        """Use `timer`, or with None the one that suits this firmware."""
        if timer is None:
            timer = self._chosen or self._choose()
        gate.run_or_queue(self._use, timer, _starts_do_harm())
        if self._stays_on and not self._fires_soon():
            try:
                schedule(self._revive, None)  # if we are a callback, a firing may wait behind us
            except RuntimeError:  # the queue is full, as a live timer would leave it
                pass

    def detach(self) -> None:
        """Stop the attached timer, if there is one."""
        gate.run_or_queue(self._use, None, False)

    def has_stopped(self) -> bool:
        """Whether frames are wanted, and have not come for long. A chain mends itself."""
        silent = _since(self._fired) >= _SILENT_MS and _since(self._woken) >= _SILENT_MS
        return silent and self.moving and self._started and not self._chained

    def _choose(self) -> "Any":
        from machine import Timer

        try:
            self._slow, self._chosen = Timer(), Timer()  # type: ignore[call-overload]
        except TypeError:  # this firmware has no virtual timers
            self._chosen = Timer(0)
        return self._chosen

    def _fires_soon(self) -> bool:
        """Whether it is alive, or fires within two frames, as it does after a lightsleep."""
        for _ in range(2 * _FRAME_MS + 1):
            if _since(self._fired) <= _ALIVE_MS:
                return True
            sleep_us(1000)  # unlike sleep_ms, this keeps an ESP32's GIL
        return False

    def _add_link(self) -> None:
        self._chosen.init(mode=self._chosen.ONE_SHOT, period=_FRAME_MS, callback=self._fire)

    # The callbacks

    def _fire(self, _: object) -> None:
        try:
            self._fired = ticks_ms()
            if self.moving:
                if self._chained:  # before the gate, which may be shut
                    self._add_link()
                gate.offer_frame(self._frame)
        except KeyboardInterrupt:
            gate.offer_frame(self._detach_for_ctrl_c)
        except Exception as fault:  # too little stack on this thread, or no alarm is free
            gate.fault = fault

    def _mend(self, _: object) -> None:
        if _since(self._fired) > _ALIVE_MS:
            self._fire(None)

    def _revive(self, _: None) -> None:
        if _since(self._fired) > _ALIVE_MS:
            gate.run_or_queue(self._restart)

    # Inside the gate, which passes two arguments

    def wake(self) -> None:
        """Something has begun to move."""
        self._asked = True
        if self.timer and not (self.moving and self._started):
            self._woken, self.moving = ticks_ms(), True
            self._start()

    def _use(self, timer: "Timer | None", stays_on: bool) -> None:
        if timer is not self.timer or not stays_on:
            self.moving = False
            self._stop()
            self._chained = self._slow is not None and timer is self._chosen
            self.timer, self._stays_on, self._rest_ms = timer, stays_on, 0
        self.wake()

    def _restart(self, target: None, value: None) -> None:
        self._stop()
        self.wake()

    def _detach_for_ctrl_c(self, target: None, value: None) -> None:
        self._use(None, False)
        print(*_DETACHED.split())  # an ESP32 gives up its GIL to print over 20 characters

    def _frame(self, target: None, value: None) -> None:
        began: Any = ticks_ms()
        if not self.timer or began - self._ended & _TICKS < self._rest_ms:
            return
        if self._rest_ms > 4 * _FRAME_MS and not (self._chained or self._stays_on):
            self._stop()  # or its firings would fill the queue during so slow a frame
        self._asked = False
        wait = self._move()
        self._ended = self._fired = ticks_ms()
        self._rest_ms = (self._ended - began & _TICKS) * 5 // 4 + 1
        if wait == _STILL and not self._asked:
            self.moving = False
            if not self._stays_on:
                self._stop()
        elif not self._started:
            self._start()

    def _start(self) -> None:
        if self._started:
            return
        if self._chained:
            self._slow.init(period=_SLOW_MS, callback=self._mend)
            self._add_link()
        else:
            self.timer.init(period=_FRAME_MS, callback=self._fire)
        self._fired, self._started = ticks_ms(), True

    def _stop(self) -> None:
        self._started = False
        if self.timer:
            self.timer.deinit()
        if self._chained:
            self._slow.deinit()


def _since(ms: "Any") -> "Any":
    return ticks_ms() - ms & _TICKS


def _starts_do_harm() -> bool:
    """Whether this firmware is on the second row. It refuses a virtual timer, as 1.25 does too."""
    if sys.platform == "esp32" and sys.implementation.version < (1, 26):
        return False
    try:
        from machine import Timer

        Timer(-1)
    except Exception as refusal:  # of any kind, where the user's timer is not the firmware's
        return isinstance(refusal, ValueError)
    return False
