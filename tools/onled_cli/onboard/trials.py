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
_N64_PWM0 = 4  # its Table 7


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
    """Sends what the driver never would, to light `output`. Each trial begins dark."""

    def __init__(self, i2c: "Any", address: int, output: int) -> None:
        self._i2c, self._address = i2c, address
        self._dark = _PWM1 + 0x20 * output
        self._lit = self._dark | _FULL
        self._send(_SHUTDOWN, _CURRENT, _RAMP_RUN, self._dark, _CURRENT | _LOW)
        sleep_ms(1000)

    def _send(self, *commands: int) -> None:
        for command in commands:
            if self._i2c.writeto(self._address, bytes([command])) != 1:
                raise OSError("a command got no ACK")

    def _in_a_ramp(self, *commands: int) -> None:
        """If the ramp goes on after `commands`, the LED grows four times as bright."""
        self._send(_RAMP_UP | _HIGH, _RAMP_RUN | _SLOWEST, *commands)
        sleep_ms((_HIGH - _LOW) * _STEP_MS)

    def ramp(self) -> None:
        self._in_a_ramp(self._lit)

    def shutdown(self, then_a_current: bool) -> None:
        """A current might end the ramp by itself, so it is sent only if nothing lit without."""
        self._in_a_ramp(_SHUTDOWN, self._lit, *[_CURRENT | _LOW] * then_a_current)

    def long_frame(self, third_darkens: bool) -> None:
        """Three commands, of which the first lights it and the second would darken it."""
        frame = self._lit, self._dark, self._dark if third_darkens else _CURRENT | _LOW
        try:
            self._i2c.writeto(self._address, bytes(frame))
        except OSError:  # an ESP32's way to say that one got no ACK
            pass

    def current_after_a_ramp(self, ramps_off: bool) -> None:
        """It is dim, and then bright. The ramp is upward too, so nothing can wrap."""
        self._send(self._lit, _RAMP_UP | _LOW + 2, _RAMP_RUN | _SLOWEST)
        sleep_ms(4 * _STEP_MS)
        self._send(*[_RAMP_RUN] * ramps_off + [_CURRENT | _HIGH])
        sleep_ms((_HIGH - _LOW) * _STEP_MS)


def cat3626_answers(i2c: "Any", address: int) -> bool:
    """To a write or to a read."""
    for call, argument in ((i2c.writeto, b"\x00"), (i2c.readfrom, 1)):
        try:
            call(address, argument)
            return True
        except OSError:
            pass
    return False


def cat3626_starts_in_time(i2c: "Any", address: int, enable: Pin) -> bool:
    """Whether it keeps what it is sent so soon. An ACK alone would not tell."""
    frame = b"\x00\x02"  # 1.5 mA for pair A, which stays disabled
    enable.value(1)
    sleep_us(400)
    try:
        acks = i2c.writeto(address, frame)
        sleep_ms(100)
        return bool(acks == 2 and i2c.readfrom_mem(address, 0, 1)[0] & 0x3F == frame[1])
    except OSError:
        sleep_ms(100)
        return False


def n64l1603_takes_a_burst(i2c: "Any", address: int, flag: int) -> bool:
    """Of sixteen duties, which no output shows while all are off."""
    duties = bytes(range(1, 17))
    i2c.writeto(address, bytes([flag | _N64_PWM0]) + duties)
    return duties == bytes([i2c.readfrom_mem(address, _N64_PWM0 + n, 1)[0] for n in range(16)])


def levels(driver: "Any", channel: int, *levels: int) -> None:
    """A second of each."""
    for level in levels:
        driver[channel] = level
        sleep_ms(1000)


def ncp5008_frames(driver: "Any", cs: Pin, clock: Pin, *frames: "tuple[int, int | None]") -> None:
    """A second of each step. It comes from the driver, or else slowly from CLOCK's idle level."""
    for step, idle in frames:
        if idle is None:
            driver.step(step)
        else:
            edges = [(clock, 1 - idle), (clock, idle)] * step
            for pin, level in [(clock, idle), (cs, 0)] + edges + [(cs, 1), (clock, 1)]:
                pin.value(level)
                sleep_us(20)
        sleep_ms(1000)
