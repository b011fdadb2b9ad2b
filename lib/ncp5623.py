"""NCP5623: an RGB LED driver on I2C. This one file is all it needs.

    from machine import I2C, Pin
    from ncp5623 import NCP5623

    rgb = NCP5623(I2C(0, sda=Pin(4), scl=Pin(5)))
    rgb.color(255, 80, 0)
    rgb.current(2)  # mA
    rgb.ramp(29, 1000)  # the chip fades up by itself

SDA and SCL must not go above the chip's supply. Step n gives 1440 V / rset / (31 - n) in each
output, and the pump 55 to 75 mA in all: step 29 is safe for white at 48 kohm, and 30 is not. After
an OSError, make the same call again. Do not call it from a callback and your program at once.

From onled 0.6.0. Copyright (c) 2026 The onled authors. MIT licence.
"""

from time import sleep_us, ticks_diff, ticks_ms

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from machine import I2C

# Table 1. A command is one byte: three bits of register, five of value.
_SHUTDOWN = const(0x00)
_ILED = const(0x20)
_PWM1 = const(0x40)  # PWM2 and PWM3 follow
_UPWARD = const(0xA0)
_DOWNWARD = const(0xC0)
_GRADUAL = const(0xE0)  # starts a ramp, with 8 ms times its value for a step. 0 turns ramps off.

_EIO = const(5)
_ENODEV = const(19)
_ETIMEDOUT_RP2 = const(110)
_ETIMEDOUT_ESP32 = const(116)


def _check(name: str, value: "Any", low: float, high: float, unit: str = "") -> None:
    """Raise unless `value` is in range. It must be an int, unless it has a `unit`."""
    if not (type(value) is int or type(value) is bool or (type(value) is float and unit)):
        raise TypeError(
            "%s must be %s, not %.40r" % (name, "a number" if unit else "an int", value)
        )
    if not low <= value <= high:
        raise ValueError("%s must be %s..%s%s, not %.40r" % (name, low, high, unit, value))


class NCP5623:
    """`address` is 0x39 for the C part. `order` names the colours on outputs 1, 2 and 3."""

    def __init__(
        self,
        i2c: "I2C",
        address: int = 0x38,
        *,
        order: str = "RGB",
        rset: float = 48_000,
        step: int = 29,
    ) -> None:
        if not hasattr(i2c, "writeto") or isinstance(i2c, type):
            raise TypeError("i2c must be a machine.I2C or SoftI2C, not %.40r" % (i2c,))
        if not isinstance(address, int):
            _check("address", address, 0x38, 0x39)
        if not 0x38 <= address <= 0x39:
            raise ValueError("address must be 0x38..0x39, not %.40s" % hex(address))
        outputs = list(str(order).upper().encode())
        if sorted(outputs) != sorted(b"RGB"):
            error = ValueError if isinstance(order, str) else TypeError
            raise error("order must be R, G and B in any order, not %.40r" % (order,))
        _check("rset", rset, 30_000, 200_000, " ohms on IREF")
        self._i2c, self._address, self._frame = i2c, address, bytearray(1)
        self._pwm = bytearray([_PWM1 + 0x20 * outputs.index(color) for color in b"RGB"])
        self._shown = bytearray(self._pwm)
        self._iled = bytearray((_GRADUAL, _ILED))  # ramps off, and then a current
        self._top_ma = 1_440_000 / rset  # equation 2, at step 30
        self._top_step = 31 if self._top_ma <= 37 else 29  # an output gives 37 mA at most
        self._safe_step = int(31 - 3 * self._top_ma / 55)  # white then takes the pump's 55 mA
        _check("step", step, 0, self._top_step)
        self._step, self._ramp_began = step, ticks_ms()
        try:
            self.sleep()  # ends any ramp that an earlier program left running
            self.wake()
        except OSError as error:
            text = "no NCP5623 answers at %#x" % address
            if error.errno in (_ETIMEDOUT_RP2, _ETIMEDOUT_ESP32):
                raise OSError(error.errno, text + ": SDA or SCL is stuck low")
            raise OSError(_ENODEV, text)

    def color(self, r: int, g: int, b: int) -> None:
        """Set the three levels, each 0..255. The chip has 31 above dark."""
        # Three calls of `_check` would take as long as all the rest, so a quick look comes first.
        if not (type(r) is type(g) is type(b) is int and 0 <= r | g | b <= 255):
            _check("r", r, 0, 255)
            _check("g", g, 0, 255)
            _check("b", b, 0, 255)
        # The nearest of the chip's 32 counts, but only 0 is dark. A function would take 25% longer.
        pwm = self._pwm  # each command keeps its register, which is its top three bits
        pwm[0] = pwm[0] & 0xE0 | (1 if r < 5 and r != 0 else (r * 31 + 127) // 255)
        pwm[1] = pwm[1] & 0xE0 | (1 if g < 5 and g != 0 else (g * 31 + 127) // 255)
        pwm[2] = pwm[2] & 0xE0 | (1 if b < 5 and b != 0 else (b * 31 + 127) // 255)
        if not self._asleep:
            self._show()

    def fill(self, level: int) -> None:
        """Set all three to one level."""
        _check("level", level, 0, 255)
        self.color(level, level, level)

    def off(self) -> None:
        """Set all three to 0."""
        self.color(0, 0, 0)

    def step(self, n: "int | None" = None) -> "Any":
        """The peak current as a step, 0..31. Setting it waits for a ramp."""
        if n is None:
            return self._step
        _check("step", n, 0, self._top_step)
        while self.busy():
            sleep_us(250)
        self._step = n
        if not self._asleep:
            self._iled[1] = _ILED | n
            self._send(self._iled)
        return None

    def current(self, ma: "float | None" = None) -> "Any":
        """The peak current in mA. Setting it takes the highest step not above `ma`."""
        if ma is None:
            return self._top_ma / max(31 - self._step, 1) if self._step else 0
        if ma == 0:
            return self.step(0)
        _check("ma", ma, self._top_ma / 30, min(self._top_ma, 37), " mA (or 0 for dark)")
        # The ratio is 31 - n, which we round up. The 0.0001 allows for a float's error.
        return self.step(31 - (int(self._top_ma / ma - 0.0001) + 1))

    def ramp(self, step: int, ms: int) -> int:
        """Let the chip fade its current to `step`. Returns at once, with the ms it will take."""
        _check("step", step, 0, self._top_step)
        _check("ms", ms, 0, 86_400_000)
        steps = abs(step - self._step)
        if steps < 2 or not ms or self._asleep:  # a ramp of one step wraps through the whole range
            self.step(step)
            return 0
        self.step(self._step)  # so does one from a wrong start, as after a bus fault
        command = _UPWARD if step > self._step else _DOWNWARD
        pace = min(max((ms // steps + 4) // 8, 1), 31)  # the nearest count of 8 ms
        ms = steps * pace * 8
        self._step = step
        try:
            self._send((command | step, _GRADUAL | pace))
        finally:  # the chip may have started with no ACK, and its clock may be 20% slow
            self._ramp_began, self._ramp_ms = ticks_ms(), ms * 5 // 4 + 1
        return ms

    def busy(self) -> bool:
        """Whether a ramp may still be running."""
        if not 0 <= ticks_diff(ticks_ms(), self._ramp_began) < self._ramp_ms:
            self._ramp_ms = 0  # for when the ticks come round
        return self._ramp_ms != 0

    def sleep(self) -> None:
        """Go dark at the lowest power, and end any ramp. Later settings wait for `wake`."""
        self._asleep = True
        self._send((_SHUTDOWN,))
        self._ramp_ms = 0

    def wake(self) -> None:
        """Send everything again, asleep or not. This also cures a chip that lost power."""
        if self.busy():
            self.sleep()
        if self._asleep or self._step > self._safe_step:
            self._send((_ILED,))  # no current, while the PWM may still be an old one
        self._show()
        self._asleep = False
        self.step(self._step)

    def _show(self) -> None:
        pwm = self._pwm
        if self._step > self._safe_step or self._ramp_ms:
            # Lower before we raise, so that no change draws more than both of its ends.
            for i in range(3):
                self._shown[i] = min(self._shown[i], pwm[i])
            self._send(self._shown)
        self._send(pwm)
        self._shown[0], self._shown[1], self._shown[2] = pwm[0], pwm[1], pwm[2]

    def _send(self, commands: "Any") -> None:
        for command in commands:  # a frame takes one
            self._frame[0] = command
            if self._i2c.writeto(self._address, self._frame) == 0:
                raise OSError(_EIO)  # an RP2 reports a missing ACK only by its count
