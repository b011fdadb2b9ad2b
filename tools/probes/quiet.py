"""For the Unix port: a bus, pins and a clock that allocate nothing."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_MAX = 0x3FFFFFFF
now = [0]


class Bus:
    """Reads as an N64L1603 whose probe succeeds."""

    transfers = 0

    def writeto(self, address: int, frame: bytes) -> int:
        Bus.transfers += 1
        return len(frame)

    def readfrom_mem_into(self, address: int, register: int, into: bytearray) -> None:
        into[0] = 0
        into[-1] = register & 0x80


class Pin:
    def value(self, level: int) -> None:
        Bus.transfers += 1


class PWM:
    def __init__(self, pin: Pin, freq: int, duty_u16: int) -> None:
        pass

    def duty_u16(self, duty: int) -> None:
        Bus.transfers += 1


class Timer:
    ONE_SHOT = 0
    callback: "Any" = None  # that was given last

    def __init__(self, id: int = -1) -> None:
        pass

    def init(self, period: int, callback: object, mode: int = 1) -> None:
        Timer.callback = callback

    def deinit(self) -> None:
        pass


def ticks_ms() -> int:
    return now[0]


# These wrap at 2**30, as a board's do, by steps that never leave a 32-bit port's small ints.
def ticks_diff(later: int, earlier: int) -> int:
    ahead = later - earlier & _MAX
    return ahead - _MAX - 1 if ahead > _MAX // 2 else ahead


def ticks_add(ticks: int, delta: int) -> int:
    return (ticks if delta < 0 else ticks - _MAX - 1) + delta & _MAX


def sleep_ms(ms: int) -> None:
    now[0] = ticks_add(now[0], ms)


def sleep_us(us: int) -> None:
    pass


sys.modules["machine"] = sys.modules["time"] = sys.modules[__name__]


def make(name: str) -> "Any":
    import onled

    if name == "Dimmer":
        return onled.Dimmer(make("Chain"))
    if name == "Chain":
        return onled.Chain(make("NCP5623"), make("N64L1603"), make("NCP5008"))
    pins: Any = {"NCP5008": (Pin(), Pin()), "NCP5008Local": (Pin(),)}
    return getattr(onled, name)(*pins.get(name, [Bus()]))
