"""A stand-in for machine.Timer."""

from . import clock, firmware

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any


class Timer:
    """Calls back while the program sleeps through `onled_sim.clock`."""

    ONE_SHOT = 0
    PERIODIC = 1

    def __init__(self, id: int = -1, **settings: "Any") -> None:
        if settings:
            self.init(**settings)

    def init(
        self,
        *,
        mode: int = PERIODIC,
        period: int = 1000,
        freq: "float | None" = None,
        callback: "Callable[[Timer], object] | None" = None,
    ) -> None:
        self.deinit()
        self._mode, self._callback = mode, callback
        self._period_us = max(round(1_000_000 / freq) if freq else period * 1000, 1)
        self.due_us = clock.now_us() + self._period_us
        clock.alarms.append(self)

    def deinit(self) -> None:
        if self in clock.alarms:
            clock.alarms.remove(self)

    def fire(self) -> None:
        """The clock calls this at `due_us`."""
        self.due_us += self._period_us
        if self._mode == self.ONE_SHOT:
            self.deinit()
        if self._callback:
            clock.call_back(self._callback, self)


class Esp32Timer(Timer):
    """Up to 1.28, an ESP32's timer must have an id, which from 1.26 must not be negative."""

    def __init__(self, id: "int | None" = None, **settings: "Any") -> None:
        if id is None and firmware.esp32_before(1, 29):
            raise TypeError("function missing 1 required positional arguments")
        if (id or 0) < 0 and firmware.esp32_before(1, 29) and not firmware.esp32_before(1, 26):
            raise ValueError("invalid Timer number")
        super().__init__(**settings)
