"""Runs on the board for `onled check`: the trials that need exact commands or times."""

from time import sleep_ms, sleep_us

from machine import Pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

makers: "dict[str, Any]" = {}  # of each chip's driver

# The NCP5623's Table 1. At 48 kohm, step 5 is 1.2 mA and step 25 is 5.
_SHUTDOWN, _CURRENT, _PWM1, _RAMP_UP, _RAMP_RUN = 0x00, 0x20, 0x40, 0xA0, 0xE0
_LOW, _HIGH, _FULL, _SLOWEST = 5, 25, 31, 31
_STEP_MS = 310  # the slowest, on a chip whose clock is 20% slow
_PSCA, _PWM0, _LS0, _REGISTERS = 2, 4, 20, 24  # the N64L1603's Table 7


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


def darken(*chosen: str) -> bool:
    """These chips or else all, whatever a trial has left. Says whether each took that."""
    left = list(chosen or makers)
    for name in left * 3:
        try:
            if name in left:
                makers[name]().sleep()
                left.remove(name)
        except OSError:
            pass
    return not left


class Ncp5623:
    """Sends what the driver never would, to light `output`. Each trial begins dark."""

    def __init__(self, i2c: "Any", address: int, output: int) -> None:
        self._i2c, self._address = i2c, address
        self._dark = _PWM1 + 0x20 * output
        self._lit = self._dark | _FULL
        self._send(_SHUTDOWN, _CURRENT, _RAMP_RUN, self._dark)
        sleep_ms(1000)
        self._send(_CURRENT | _LOW)  # only now, or a ramp that goes on could pass our next target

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
        current = [_CURRENT | _LOW] if then_a_current else []
        self._in_a_ramp(_SHUTDOWN, self._lit, *current)

    def long_frame(self, third_darkens: bool) -> None:
        """Three commands, of which the first lights it and the second would darken it."""
        frame = self._lit, self._dark, self._dark if third_darkens else _CURRENT | _LOW
        try:
            self._i2c.writeto(self._address, bytes(frame))
        except OSError:  # an ESP32's way to say that one got no ACK
            pass

    def current_after_a_ramp(self, ramps_off: bool) -> None:
        """It is dim, and then bright. The target stays above the current, so nothing can wrap."""
        self._send(self._lit, _RAMP_UP | _LOW + 3, _RAMP_RUN | _SLOWEST)
        sleep_ms(4 * _STEP_MS)
        self._send(_RAMP_UP | _HIGH)
        if ramps_off:
            self._send(_RAMP_RUN)
        self._send(_CURRENT | _HIGH - 3)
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


class N64l1603:
    """Tries the rules for a burst, and lights nothing: no output is selected but at a duty of 0."""

    def __init__(self, i2c: "Any", address: int) -> None:
        self._i2c, self._address = i2c, address

    def try_bursts(self) -> "tuple[int, str]":
        """The auto-increment flag, and the first rule that is broken, if one is."""
        self._i2c.writeto(self._address, b"\x03\x07")  # a second prescaler that is not the first
        flags = [f for f in (0x80, 0x40, 0x20) if self._read(f | _PSCA, 2)[1] == 7]
        if not flags:
            return 0, "no bit turns on auto-increment"
        flag = flags[0]
        # Only zeros are harmless wherever they land, so those first show where a burst goes.
        marks = bytes([0 if _PWM0 <= n < _LS0 and n % 4 == 0 else 2 for n in range(_REGISTERS)])
        for n in range(_PSCA + 1, _REGISTERS):
            for first, end in ((n - 1, n + 1), (_PSCA, n), (n, _REGISTERS)):
                if not self._holds_after(bytes([flag | first]) + bytes(end - first), marks):
                    return flag, "a burst into registers %d to %d goes astray" % (first, end - 1)
        duties = bytes([flag | _PSCA]) + bytes(range(1, 19)) + bytes(4)
        for frame in (bytes([flag | _LS0, 0x02, 0x08, 0x20, 0x80]), duties):
            if not self._holds_after(frame, bytes(_REGISTERS)):
                return flag, "a burst mixes its bytes up"
        if self._read(flag | _LS0, 10)[6:] != duties[1:5]:
            return flag, "a burst does not wrap after register 23"
        return flag, ""

    def _holds_after(self, frame: bytes, before: bytes) -> bool:
        """Whether the registers, set to `before`, take `frame` in just those that it names."""
        for n in range(_PSCA, _REGISTERS):  # in rising order, so duties before selectors
            self._i2c.writeto(self._address, bytes([n, before[n]]))
        try:
            self._i2c.writeto(self._address, frame)
        except OSError:  # an ESP32's way to say that a byte got no ACK
            return False
        first = frame[0] & 31
        wanted = before[:first] + frame[1:] + before[first + len(frame) - 1 :]
        return all([self._read(n, 1)[0] == wanted[n] for n in range(_PSCA, _REGISTERS)])

    def _read(self, control: int, count: int) -> bytes:
        return bytes(self._i2c.readfrom_mem(self._address, control, count))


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
