"""The board's calendar: machine.RTC, and the part of `time` that reads it."""

import time as _host

from . import clock, firmware

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

_YEAR_2000 = 946_684_800
_host_gmtime: "Any" = _host.gmtime
_HOST_EPOCH = _YEAR_2000 if _host_gmtime(0)[0] == 2000 else 0
_began = int(_host.time()) + _HOST_EPOCH  # seconds from 1970 to the simulation's start


def _epoch() -> int:
    return _YEAR_2000 if firmware.port == "esp32" else 0


def time_ns() -> int:
    return (_began - _epoch()) * 10**9 + clock.now_us() * 1000


def time() -> int:
    return time_ns() // 10**9


def gmtime(seconds: "int | None" = None) -> "tuple[int, ...]":
    firmware.integers(seconds)
    seconds = time() if seconds is None else seconds
    return tuple(_host_gmtime(seconds + _epoch() - _HOST_EPOCH))[:8]


localtime = gmtime  # a board has no time zones


def mktime(date: "Sequence[int]") -> int:
    if len(date) not in (8, 9):
        raise TypeError("mktime needs a tuple of length 8 or 9")
    year, month = divmod(date[0] * 12 + date[1] - 3, 12)  # from March, so that a leap day is last
    days = year * 365 + year // 4 - year // 100 + year // 400 + (153 * month + 2) // 5 + date[2]
    return (((days - 719_469) * 24 + date[3]) * 60 + date[4]) * 60 + date[5] - _epoch()


class RTC:
    def datetime(self, new: "Sequence[int] | None" = None) -> "tuple[int, ...] | None":
        """Year, month, day, weekday, hour, minute, second, and a fraction that is always 0."""
        global _began
        if new is None:
            now = gmtime()
            return now[:3] + now[6:7] + now[3:6] + (0,)
        if len(new) != 8:
            raise ValueError("requested length 8 but object has length %d" % len(new))
        _began += mktime(tuple(new[:3]) + tuple(new[4:7]) + (0, 0)) - time()
        return None


kept = bytearray()  # an ESP32's RTC memory


def memory(rtc: RTC, new: "bytes | str | None" = None) -> "bytes | None":
    """`RTC.memory`, which only an ESP32 has."""
    if new is None:
        return bytes(kept)
    kept[:] = new.encode() if isinstance(new, str) else new
    return None
