"""A stand-in for machine.Timer."""

from . import clock, firmware, lights

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

numbered: "dict[int, Timer]" = {}  # an ESP32's hardware timers


class Timer:
    """Calls back while the program sleeps through `onled_sim.clock`."""

    ONE_SHOT = 0
    PERIODIC = 1

    def __new__(cls, id: "int | None" = -1, *given: object, **settings: "Any") -> "Any":
        firmware.integers(id)
        firmware.refuse(firmware.port == "rp2" and id != -1, "Timer doesn't exist")
        return object.__new__(cls)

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
        tick_hz: int = 1000,
        hard: bool = False,
    ) -> None:
        firmware.integers(mode, period, tick_hz)
        firmware.refuse(hard and firmware.port == "esp32", "hard Timers are not implemented")
        self.deinit()
        self._mode, self._callback = mode, callback
        self._period_us = max(round(1_000_000 / freq if freq else period * 1e6 / tick_hz), 1)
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
        if self._callback and self.is_idle():
            self._callback(self)  # as no interrupt, or a lightsleep could not wait for a pin
        elif self._callback:
            clock.call_back(self._callback, self)

    def is_idle(self) -> bool:
        """Whether it is the lights' timer, which some firmware keeps on while nothing moves."""
        return lights.is_idle_frame(self._callback)


class Esp32Timer(Timer):
    """Up to 1.28, an ESP32's timer must have an id, which from 1.26 must be one that it has.

    Whoever gives the same id has the same timer.
    """

    def __new__(cls, id: "int | None" = None, *given: object, **settings: "Any") -> "Any":
        if id is None and firmware.esp32_before(1, 29):
            firmware.refusals += 1
            raise TypeError("function missing 1 required positional arguments")
        firmware.integers(id)
        id = -1 if id is None else id
        if id < 0 and not firmware.esp32_before(1, 29):
            return object.__new__(cls)
        if not firmware.esp32_before(1, 26):
            if id < 0 or (firmware.mcu and id >= firmware.facts().timers):
                firmware.refusals += 1
                raise ValueError("invalid Timer number")
        if firmware.mcu:
            id %= firmware.facts().timers
        return object.__new__(cls) if id < 0 else numbered.setdefault(id, object.__new__(cls))

    def value(self) -> int:
        """The ms since it last fired."""
        return (clock.now_us() - self.due_us + self._period_us) // 1000


def any_runs() -> bool:
    return any([isinstance(alarm, Timer) and not alarm.is_idle() for alarm in clock.alarms])
