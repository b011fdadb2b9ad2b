"""Puts the simulation where a program looks for the hardware."""

import sys
import time

from . import adc, bus, clock, dates, firmware, lights, neopixel, patches, pins, pwm, system, timer
from .hardware import BOARDS, MCUS, port_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .chip import I2CChip

_IN_CPYTHON = sys.implementation.name != "micropython"
_TICKS = ["sleep_ms", "sleep_us", "ticks_ms", "ticks_us", "ticks_cpu", "ticks_add", "ticks_diff"]
_DATES = ["gmtime", "localtime", "mktime", "time", "time_ns"]


class _Module:
    def __init__(self, name: str) -> None:
        self.__name__ = name


# Always these two, because modules that imported them keep them.
_machine: "Any" = _Module("machine")
_time: "Any" = _Module("time")


def install(
    *chips: "I2CChip",
    port: str = "rp2",
    version: "tuple[int, ...]" = (1, 28),
    mcu: "str | None" = None,
    board: "str | None" = None,
    host: "firmware.Host | None" = None,
) -> None:
    """Simulate a board for all later imports, with `chips` on every I2C bus.

    Each call gives a new board, which no effect, timer, pin or bus of the last one reaches. `port`
    is "rp2" or "esp32", `version` that of the firmware, and `mcu` one of that port's, as "RP2350".
    `board`, as "pico", stands for a port and an mcu. Either makes it refuse what its firmware does.
    """
    if board is not None:
        _choose("board", board, list(BOARDS))
        mcu = BOARDS[board].mcu
        port = port_of(mcu)
    if port not in ("rp2", "esp32"):
        raise ValueError("port must be 'rp2' or 'esp32', not %r" % (port,))
    if not isinstance(version, tuple) or len(version) < 2:
        raise TypeError("version must be a tuple such as (1, 25), not %r" % (version,))
    if mcu:
        _choose("mcu", mcu, [name for name in MCUS if port_of(name) == port])
    if hasattr(_machine, "Pin"):  # there was a board before
        _stop_the_program()
        pwm.channels.clear()
        pins.new_board()
        bus.I2C.installed = []
        dates.kept[:] = b""
    bus.I2C.installed.extend(chips)
    firmware.port, firmware.version, firmware.mcu = port, version, mcu
    firmware.gpios = MCUS[mcu].gpios if mcu else range(49)
    if board:
        firmware.gpios = [gpio for gpio in firmware.gpios if gpio < BOARDS[board].gpios]
    firmware.host = host or firmware.Host()
    clock.new_board()
    _equip_machine()
    _equip_time()
    patches.replace(
        sys.modules, machine=_machine, umachine=_machine, utime=_time, neopixel=neopixel
    )
    if _IN_CPYTHON:
        from . import cpython_files, cpython_modules

        cpython_modules.install(_time)
        cpython_files.install()


def uninstall() -> None:
    """Stop the board's program, and put back whatever `install` has replaced."""
    _stop_the_program()
    firmware.mcu = None
    patches.put_back()


def soft_reset() -> None:
    """What Ctrl-D does: the program and its PWM stop, and the chips carry on."""
    _stop_the_program()
    pins.soft_reset()
    for channel in list(pwm.channels.values()):
        channel.soft_reset()


def _choose(name: str, given: str, known: "list[str]") -> None:
    if given not in known:
        raise ValueError("%s must be one of %s, not %r" % (name, ", ".join(sorted(known)), given))


def _stop_the_program() -> None:
    lights.reset()
    clock.alarms.clear()
    timer.numbered.clear()
    bus.blocks.clear()


def _equip_machine() -> None:
    machine, named, esp32 = _machine, firmware.mcu, firmware.port == "esp32"
    firmware.equip(machine, True, Pin=pins.Pin, Signal=pins.Signal, ADC=adc.ADC, RTC=dates.RTC)
    machine.SoftI2C, machine.PWM = bus.SoftI2C, pwm.BoardPWM if named else pwm.PWM
    machine.I2C = bus.Block if named else bus.Esp32I2C if esp32 else bus.I2C
    machine.Timer = timer.Esp32Timer if esp32 else timer.Timer
    firmware.equip(machine, firmware.esp32_before(1, 29), mem32=timer.Registers())
    firmware.equip(pwm.PWM, esp32, duty=pwm.duty_10_bits)  # a program may tell the ports by it
    rp2, esp32 = not (named and esp32), not named or esp32  # with no name, it has what either has
    pins.equip(rp2, esp32)
    adc.equip(rp2, esp32)
    system.equip(machine, esp32)
    firmware.equip(dates.RTC, esp32, memory=dates.memory)


def _equip_time() -> None:
    for name in _DATES:
        setattr(_time, name, getattr(dates if firmware.mcu or _IN_CPYTHON else time, name))
    for name in _TICKS + ["sleep"]:
        setattr(_time, name, getattr(clock, name))
    if _IN_CPYTHON:  # the rest of the process needs the real module, and its `sleep`
        patches.replace(vars(time), **{name: getattr(clock, name) for name in _TICKS})
        return
    try:
        import asyncio  # noqa: F401  # its queue is in C, so it must bind the real `time`
    except ImportError:
        pass
    for name in [name for name in dir(time) if not hasattr(_time, name) and name[0] != "_"]:
        setattr(_time, name, getattr(time, name))
    patches.replace(sys.modules, time=_time)
