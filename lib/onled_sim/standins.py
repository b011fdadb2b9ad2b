"""Puts the simulation where a program looks for the hardware."""

import sys
import time

from . import clock, firmware, pins, pwm
from .bus import I2C, Esp32I2C
from .timer import Esp32Timer, Timer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .chip import I2CChip

_TIME = ["sleep", "sleep_ms", "sleep_us", "ticks_ms", "ticks_us", "ticks_add", "ticks_diff"]


class _Module:
    def __init__(self, **names: object) -> None:
        for name, value in names.items():
            setattr(self, name, value)


_machine: "Any" = None


def install(
    *chips: "I2CChip",
    port: str = "rp2",
    version: "tuple[int, ...]" = (1, 28),
    mcu: "str | None" = None,
) -> None:
    """Simulate `machine` and `time` for all later imports, with `chips` on every I2C bus.

    Each call gives a new board, which no effect, timer, pin or bus of the last one reaches. `port`
    is "rp2" or "esp32", `version` that of the firmware, and `mcu` one of that port's, as "RP2350".
    """
    global _machine
    if port not in ("rp2", "esp32"):
        raise ValueError("port must be 'rp2' or 'esp32', not %r" % (port,))
    if not isinstance(version, tuple) or len(version) < 2:
        raise TypeError("version must be a tuple such as (1, 25), not %r" % (version,))
    mcus = [name for name in firmware.GPIOS if name.startswith(port.upper())]
    if mcu and mcu not in mcus:
        raise ValueError("mcu must be one of %s, not %r" % (", ".join(sorted(mcus)), mcu))
    if _machine:
        _stop_the_program()
        pwm.channels.clear()
        pins.new_board()
        I2C.installed = []
    else:
        _machine = _Module()  # always this one, because modules that imported it keep it
        _replace_time()
    I2C.installed.extend(chips)
    firmware.port, firmware.version, firmware.mcu = port, version, mcu
    _equip(_machine, port == "esp32")
    modules: Any = sys.modules
    modules["machine"] = _machine
    if sys.implementation.name != "micropython":
        from .cpython_asyncio import install as extend_asyncio

        extend_asyncio()
        modules["micropython"] = _Module(
            const=lambda value: value,
            native=lambda function: function,
            viper=lambda function: function,
            schedule=clock.schedule,
            alloc_emergency_exception_buf=lambda size: None,
        )


def soft_reset() -> None:
    """What Ctrl-D does: the program and its PWM stop, and the chips carry on."""
    _stop_the_program()
    pins.soft_reset()
    for channel in list(pwm.channels.values()):
        channel.soft_reset()


def _lightsleep(ms: int) -> None:
    stopped = [channel for channel in pwm.channels.values() if channel.stop_for_sleep()]
    try:
        clock.sleep_ms(ms)
    finally:
        for channel in stopped:
            channel.wake()


def _stop_the_program() -> None:
    animation: Any = sys.modules.get("onled.animation")
    if animation:
        animation.reset()
    clock.alarms.clear()


def _equip(machine: "Any", esp32: bool) -> None:
    speed = [160_000_000 if esp32 else 125_000_000]

    def freq(hz: "int | None" = None) -> "int | None":
        speed[0] = hz or speed[0]
        return None if hz else speed[0]

    machine.I2C, machine.Timer = (Esp32I2C, Esp32Timer) if esp32 else (I2C, Timer)
    machine.SoftI2C, machine.Pin, machine.PWM = I2C, pins.Pin, pwm.PWM
    machine.freq, machine.lightsleep = freq, _lightsleep
    machine.PWM.duty = pwm.duty_10_bits
    if not esp32:
        del machine.PWM.duty


def _replace_time() -> None:
    modules: Any = sys.modules
    if sys.implementation.name == "micropython":
        try:
            import asyncio  # noqa: F401  # its queue is in C, so it must bind the real `time`
        except ImportError:
            pass
        stand_in = _Module(**{name: getattr(time, name) for name in dir(time) if name[0] != "_"})
        modules["time"] = stand_in
        names = _TIME
    else:
        stand_in = modules["time"]
        names = _TIME[1:]  # the rest of the process needs the real `sleep`
    for name in names:
        setattr(stand_in, name, getattr(clock, name))
