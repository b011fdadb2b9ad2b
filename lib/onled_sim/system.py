"""What `machine` has for the board as a whole: its speed, sleeps, restarts and watchdog."""

from . import clock, firmware, pins, pwm, timer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_ESP32_MHZ = 20, 40, 80, 160, 240
_RP2_WATCHDOG_MS = 8388
_hz = 0


class WDT:
    """If it is not fed in time, the board restarts."""

    def __init__(self, id: int = 0, timeout: int = 5000) -> None:
        firmware.integers(id, timeout)
        firmware.refuse(id, "WDT(%d) doesn't exist" % id)
        too_long = firmware.mcu == "RP2040" and timeout > _RP2_WATCHDOG_MS
        firmware.refuse(too_long, "timeout exceeds %d" % _RP2_WATCHDOG_MS)
        clock.alarms[:] = [alarm for alarm in clock.alarms if not isinstance(alarm, WDT)]
        self._timeout_us = timeout * 1000
        self.feed()
        clock.alarms.append(self)

    def feed(self) -> None:
        for alarm in [self] + [alarm for alarm in clock.alarms if isinstance(alarm, WDT)]:
            alarm.due_us = clock.now_us() + self._timeout_us

    due_us = 0

    def fire(self) -> None:
        """The clock calls this at `due_us`."""
        clock.alarms.remove(self)
        firmware.host.restart("the watchdog")


def _freq(hz: "int | None" = None, peripherals: "int | None" = None) -> "int | None":
    global _hz
    if hz is None:
        return _hz
    firmware.integers(hz)
    if firmware.port == "esp32":
        top = 160 if (firmware.mcu or "").startswith("ESP32C") else 240
        wrong = hz // 10**6 not in _ESP32_MHZ or hz // 10**6 > top
    else:
        wrong = hz < 16_000_000  # the least that its PLL makes
    firmware.refuse(wrong, "cannot change frequency")
    _hz = hz
    return None


def _lightsleep(ms: "int | None" = None) -> None:
    """With no time it lasts until a timer or a pin interrupts, if there is one that could."""
    firmware.integers(ms)
    stopped = [channel for channel in pwm.channels.values() if channel.stop_for_sleep()]
    try:
        if ms is not None:
            return clock.sleep_ms(ms)
        before = clock.interrupts
        while clock.interrupts == before and not clock.is_held_up():
            if not (timer.any_runs() or (pins.any_interrupts() and not clock.frozen())):
                break
            clock.sleep_ms(1)
    finally:
        for channel in stopped:
            channel.wake()


def _restarting(name: str) -> "Any":
    def restart(*ms: int) -> None:
        firmware.integers(*ms)
        firmware.host.restart("machine." + name)

    return restart


def equip(machine: object, esp32: bool) -> None:
    """Give `machine` these parts as a new board has them. `esp32` adds what only that port has."""
    global _hz
    rp2_hz = 150_000_000 if firmware.mcu == "RP2350" else 125_000_000
    _hz = 160_000_000 if firmware.port == "esp32" else rp2_hz
    for name in ("deepsleep", "reset", "soft_reset"):
        setattr(machine, name, _restarting(name))
    firmware.equip(
        machine,
        True,
        WDT=WDT,
        freq=_freq,
        idle=lambda: clock.sleep_ms(1),
        lightsleep=_lightsleep,
        disable_irq=clock.disable_irq,
        enable_irq=clock.enable_irq,
        unique_id=lambda: b"\xe6\x0e\x1e\xd0\x00\x00\x00\x01"[: 6 if esp32 else 8],
        reset_cause=lambda: 1,
        PWRON_RESET=1,
        WDT_RESET=3,
    )
    firmware.equip(machine, esp32, HARD_RESET=2, DEEPSLEEP_RESET=4, SOFT_RESET=5)
    firmware.equip(machine, esp32, SLEEP=2, DEEPSLEEP=4, wake_reason=lambda: 0)
    firmware.equip(machine, esp32, PIN_WAKE=2, EXT0_WAKE=2, EXT1_WAKE=3, TIMER_WAKE=4)
