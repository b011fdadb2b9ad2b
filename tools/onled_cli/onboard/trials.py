"""Runs on the board for `onled check`: the trials that need exact commands or times."""

from time import sleep_ms, sleep_us

from machine import Pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

drivers: "list[Any]" = []

# The NCP5623's Table 1. At 48 kohm, step 5 is 1.2 mA and step 25 is 5.
_SHUTDOWN, _CURRENT, _PWM1, _RAMP_UP, _RAMP_RUN = 0x00, 0x20, 0x40, 0xA0, 0xE0
_LOW, _HIGH, _FULL, _SLOWEST = 5, 25, 31, 31
_STEP_MS = 310  # the slowest, on a chip whose clock is 20% slow


def settings(wiring: "dict[str, Any]") -> "dict[str, dict[str, object]]":
    """A wiring.py's arguments for each chip, with pins as numbers. It sets EN and RESET high."""
    found: dict[str, dict[str, object]] = {}
    for chip, arguments in wiring.get("chips", {}).items():
        found[chip] = {name: arguments[name] for name in ("rset", "rref") if name in arguments}
        for name in ("cs", "clock", "enable", "reset"):
            pin = arguments.get(name)
            digits = repr(pin).replace("Pin(GPIO", "").replace("Pin(", "").replace(")", ",")
            digits = digits.split(",")[0]
            if digits.isdigit():
                found[chip][name] = int(digits)
                if name in ("enable", "reset"):
                    Pin(int(digits), Pin.OUT, value=1)
    return found


def darken(*chosen: "Any") -> bool:
    """These drivers' chips or else all, whatever a trial has left. Says whether each took that."""
    left = list(chosen) or drivers
    for _ in range(3):
        failed = []
        for driver in left:
            try:
                driver.invalidate()
                driver.sleep()
            except OSError:
                failed.append(driver)
        left = failed
    return not left


class Ncp5623:
    """Sends what the driver never would, to light `output`."""

    def __init__(self, i2c: "Any", address: int, output: int) -> None:
        self._i2c, self._address, self._pwm = i2c, address, _PWM1 + 0x20 * output

    def _send(self, *commands: int) -> None:
        for command in commands:
            if self._i2c.writeto(self._address, bytes([command])) != 1:
                raise OSError("a command got no ACK")

    def _begin(self) -> None:
        self._send(_SHUTDOWN, _CURRENT, _RAMP_RUN, self._pwm, _CURRENT | _LOW)
        sleep_ms(1000)

    def shutdown_in_a_ramp(self) -> None:
        """It is then dark or dim. If the ramp goes on, it grows four times as bright."""
        self._begin()
        self._send(_RAMP_UP | _HIGH, _RAMP_RUN | _SLOWEST, _SHUTDOWN, self._pwm | _FULL)
        sleep_ms((_HIGH - _LOW) * _STEP_MS)

    def two_commands_in_a_frame(self) -> None:
        """The first lights it, and the second would darken it."""
        self._begin()
        try:
            self._i2c.writeto(self._address, bytes([self._pwm | _FULL, self._pwm]))
        except OSError:  # an ESP32's way to say that the second got no ACK
            pass

    def current_after_a_ramp(self) -> None:
        """It is dim, and then at once bright. The ramp is upward too, so nothing can wrap."""
        self._begin()
        self._send(self._pwm | _FULL, _RAMP_UP | _LOW + 2, _RAMP_RUN | _SLOWEST)
        sleep_ms(4 * _STEP_MS)
        self._send(_RAMP_RUN, _CURRENT | _HIGH)
        sleep_ms((_HIGH - _LOW) * _STEP_MS // 2)


def cat3626_answers(i2c: "Any") -> bool:
    try:
        return bool(i2c.writeto(0x66, b"\x00\x00") == 2)  # pair A's lowest current
    except OSError:
        return False


def cat3626_starts_in_time(i2c: "Any", enable: Pin) -> bool:
    enable.value(1)
    sleep_us(400)
    answered = cat3626_answers(i2c)
    sleep_ms(100)
    return answered


def ncp5008_steps(driver: "Any") -> None:
    for step in (0, 1, 2, 0):
        driver.step(step)
        sleep_ms(1000)


def ncp5008_clock_idles_low(driver: "Any", cs: Pin, clock: Pin) -> None:
    """Step 1 as the driver sends it, and then again from a CLOCK that is low."""
    for step in (0, 1):
        driver.step(step)
        sleep_ms(1000)
    for pin, level in ((clock, 0), (cs, 0), (clock, 1), (clock, 0), (cs, 1), (clock, 1)):
        pin.value(level)
    sleep_ms(1500)
