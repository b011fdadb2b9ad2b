"""A stand-in for machine.Timer."""

from . import clock, firmware, lights

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

numbered: "dict[int, Timer]" = {}  # an ESP32's hardware timers
_GROUPS, _TICKS_A_US = 0x3FF5F000, 10
_CONFIG, _UPDATE, _ALARMLO, _LOADLO, _LOAD = 0x00, 0x0C, 0x10, 0x18, 0x20  # timer_group_reg.h


class Timer:
    """Calls back while the program sleeps through `onled_sim.clock`."""

    ONE_SHOT = 0
    PERIODIC = 1
    period_us = 0  # until it is first started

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
        self.period_us = max(round(1_000_000 / freq if freq else period * 1e6 / tick_hz), 1)
        self.due_us = clock.now_us() + self.period_us
        clock.alarms.append(self)

    def deinit(self) -> None:
        if self in clock.alarms:
            clock.alarms.remove(self)

    def fire(self) -> None:
        """The clock calls this at `due_us`."""
        self.due_us += self.period_us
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
    """Up to 1.28, an ESP32's timer must have an id, which from 1.25 must be one that it has.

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
        if not firmware.esp32_before(1, 25):
            if id < 0 or (firmware.mcu and id >= firmware.facts().timers):
                firmware.refusals += 1
                raise ValueError("invalid Timer number")
        if firmware.mcu:
            id %= firmware.facts().timers
        return object.__new__(cls) if id < 0 else numbered.setdefault(id, object.__new__(cls))

    def value(self) -> int:
        """The ms since it last fired."""
        return (clock.now_us() - self.due_us + self.period_us) // 1000


class Registers:
    """An ESP32's `machine.mem32` up to 1.28, for its timers alone. Each has a group to itself."""

    def __init__(self) -> None:
        self._load_value = 0

    def __getitem__(self, address: int) -> int:
        for n, timer in numbered.items():
            started = timer.period_us != 0
            words = {
                (id(timer) & 0x7FFFFFFF) + 4: (_GROUPS + n * 0x1000) * started,
                (id(timer) & 0x7FFFFFFF) + 8: 0,
                _GROUPS + n * 0x1000 + _CONFIG: (timer in clock.alarms) << 31,
                _GROUPS + n * 0x1000 + _ALARMLO: timer.period_us * _TICKS_A_US,
            }
            if address in words:
                return words[address]
        raise NotImplementedError("machine.mem32 is not simulated")

    def __setitem__(self, address: int, value: int) -> None:
        n, register = divmod(address - _GROUPS, 0x1000)
        if n not in numbered or register not in (_UPDATE, _LOADLO, _LOAD):
            raise NotImplementedError("machine.mem32 is not simulated")
        if register == _LOADLO:
            self._load_value = value
        elif register == _LOAD:
            count_us = self._load_value // _TICKS_A_US
            numbered[n].due_us = clock.now_us() + numbered[n].period_us - count_us


def any_runs() -> bool:
    return any([isinstance(alarm, Timer) and not alarm.is_idle() for alarm in clock.alarms])
