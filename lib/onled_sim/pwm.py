"""A stand-in for machine.PWM, with each firmware's ways of taking a pin and letting it go."""

from . import clock, firmware
from .pins import Pin
from .records import Record

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

channels: "dict[Pin, PWM]" = {}  # the pins that the firmware has a PWM channel for


class PWM:
    """Keeps its settings and makes no edge for each period. Its pin reads high only if it stays so.

    `deinit` leaves the pin of an RP2 at the level it had, which may be low, and an ESP32's low.
    """

    def __init__(
        self,
        pin: "Pin | int",
        *,
        freq: int = 1000,
        duty_u16: int = 0,
        invert: "bool | None" = None,
        lightsleep: "bool | None" = None,
    ) -> None:
        if lightsleep is not None and (firmware.port == "rp2" or firmware.esp32_before(1, 26)):
            raise TypeError("extra keyword arguments given")
        self._pin = Pin(pin)
        self._invert = self.running = False
        self.level = self._duty = 0
        self.shortest_low_us = 1e9
        self.duties = Record("i")
        self.init(freq=freq, duty_u16=duty_u16, invert=invert)

    def init(
        self,
        *,
        freq: "int | None" = None,
        duty_u16: "int | None" = None,
        invert: "bool | None" = None,
    ) -> None:
        if invert is not None and firmware.esp32_before(1, 26):
            raise TypeError("extra keyword arguments given")
        flips = invert is not None and invert != self._invert
        self._invert ^= flips
        # An ESP32 does not route a pin to a channel that it already has, whatever took it since.
        if firmware.port != "esp32" or self._pin not in channels or flips or self._pin.pwm:
            self._pin.pwm, self._pin.inverted = self, self._invert
        channels[self._pin] = self
        self.running = True
        self.freq(freq)
        self.duty_u16(self.duty_u16() if duty_u16 is None else duty_u16)

    def freq(self, hz: "int | None" = None) -> "Any":
        if hz is None:
            return self._freq
        firmware.integers(hz)
        least, most = (1, 40_000_000) if firmware.port == "esp32" else (8, 125_000_000)
        firmware.refuse(not least <= hz <= most, "freq must be from %d to %d" % (least, most))
        self._freq: int = hz
        return None

    def duty_u16(self, duty: "int | None" = None) -> "Any":
        if duty is None:
            return self._duty
        if firmware.port == "esp32" and not self.running:
            raise RuntimeError("PWM inactive")
        firmware.integers(duty)
        if firmware.mcu and firmware.port == "rp2":
            duty = duty if 0 <= duty <= 65535 else 65535
        if not 0 <= duty <= 65535:
            raise ValueError("duty_u16 must be from 0 to 65535")
        # A new duty begins with the next period. Until then, the pin may be as the old one had it.
        self._settled_us = clock.now_us() + (0 if self.level else 1_000_000 // self._freq)
        self._duty = duty
        self.duties.append(duty)
        if self.high() < 1:
            self.shortest_low_us = min(self.shortest_low_us, (1 - self.high()) / self._freq * 1e6)
        self.level = int(self.high() == 1)
        self._pin.settle()
        return None

    def duty_ns(self, ns: "int | None" = None) -> "int | None":
        if ns is None:
            return self._duty * 10**9 // (65535 * self._freq)
        self.duty_u16(self._from_ns(ns))
        return None

    def _from_ns(self, ns: int) -> int:
        firmware.integers(ns)
        return ns * self._freq * 65535 // 10**9

    def high(self) -> float:
        """The share of the time for which it is high, while it runs."""
        return (65535 - self._duty if self._invert else self._duty) / 65535

    def deinit(self) -> None:
        self._stop(0)

    def stop_for_sleep(self) -> bool:
        """`lightsleep` stops it, low if it could be, `lightsleep=True` or not. Says if it ran."""
        stops = self.running
        if stops:
            self.running = False
            if len(self.duties) > 1 and clock.now_us() < self._settled_us:
                self.level = 0
                self._pin.settle()
        return stops

    def wake(self) -> None:
        """Go on after `stop_for_sleep`."""
        self.running, self.level = True, int(self.high() == 1)
        self._pin.settle()

    def soft_reset(self) -> None:
        """An RP2040 stops slices 0 to 3, and an RP2350 0 to 5. An ESP32 stops each PWM."""
        gpio = self._pin.id if isinstance(self._pin.id, int) else 0
        stopped_slices = 6 if firmware.mcu == "RP2350" else 4
        if firmware.port == "esp32" or (gpio < 32 and gpio // 2 % 8 < stopped_slices):
            self._stop(self._invert)

    def _stop(self, esp32_level: int) -> None:
        was_running, self.running = self.running, False
        owner = channels.pop(self._pin, None) if was_running else None
        if owner and firmware.port == "esp32":
            self.level = int(esp32_level)
            if firmware.esp32_before(1, 26):  # which takes the pin back as it stops
                self._pin.pwm = self
            self._pin.settle()


class BoardPWM(PWM):
    """`machine.PWM` on a named board. An ESP32's starts at 5 kHz and half, unless it is told."""

    def __init__(self, pin: "Pin | int", freq: "int | None" = None, **given: "Any") -> None:
        esp32 = firmware.port == "esp32"
        Pin(pin).check_output()
        spent = Pin(pin) not in channels and len(channels) >= firmware.facts().pwms
        firmware.refuse(spent, "out of PWM channels", RuntimeError)
        too_soon = esp32 and "duty_ns" in given and not firmware.esp32_before(1, 26)
        firmware.refuse(too_soon, "PWM is inactive", RuntimeError)
        self._freq = freq = (5000 if esp32 else 1000) if freq is None else freq
        super().__init__(pin, freq=freq, **self._in_16_bits(given, 32768 if esp32 else 0))

    def init(self, freq: "int | None" = None, **given: "Any") -> None:
        self.freq(freq)
        super().init(**self._in_16_bits(given, None))

    def _in_16_bits(self, given: "dict[str, Any]", default: "int | None") -> "dict[str, Any]":
        duty, ns = given.pop("duty", None), given.pop("duty_ns", None)
        firmware.only_on("esp32", duty)
        firmware.integers(duty, ns)
        if duty is not None:
            default = _from_10_bits(duty)
        elif ns is not None:
            default = self._from_ns(ns)
        given.setdefault("duty_u16", default)
        return given


def duty_10_bits(pwm: PWM, duty: "int | None" = None) -> "Any":
    """`PWM.duty`, which only an ESP32 has."""
    return pwm.duty_u16() >> 6 if duty is None else pwm.duty_u16(_from_10_bits(duty))


def _from_10_bits(duty: int) -> int:
    firmware.integers(duty)
    return duty * 65535 // 1023
