"""NCP5623: an RGB LED driver on I2C. This one file is all it needs. From onled, MIT licence.

    from machine import I2C, Pin
    from ncp5623 import NCP5623

    rgb = NCP5623(I2C(0, sda=Pin(4), scl=Pin(5)))
    rgb.color(255, 80, 0)
    rgb.current(2)  # mA
    rgb.ramp(29, 1000)  # the chip fades up by itself

SDA and SCL must not go above the chip's supply. Step n gives 1440 V / rset / (31 - n) in each
output, and the pump 55 to 75 mA in all: step 29 is safe for white at 48 kohm, and 30 is not. After
an OSError, make the same call again. Do not call it from a callback and your program at once.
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


def _check(name: str, value: "Any", low: float, high: float, kind: "Any" = int) -> None:
    if not (isinstance(value, kind) and low <= value <= high):
        error = ValueError if isinstance(value, kind) else TypeError
        raise error("%s must be %g..%g, not %r" % (name, low, high, value))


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
        if not hasattr(i2c, "writeto"):
            raise TypeError("i2c must be a machine.I2C or SoftI2C, not %r" % (i2c,))
        _check("address (0x38 or 0x39)", address, 0x38, 0x39)
        outputs = list(str.upper(order).encode())
        if sorted(outputs) != sorted(b"RGB"):
            raise ValueError("order must be R, G and B in any order, not %r" % order)
        _check("rset", rset, 30_000, 200_000, (int, float))
        self._i2c, self._address, self._frame = i2c, address, bytearray(1)
        self._pwm = bytearray([_PWM1 + 0x20 * outputs.index(colour) for colour in b"RGB"])
        self._top_ma = 1_440_000 / rset  # equation 2, at step 30
        self._top_step = 31 if self._top_ma <= 37 else 29  # an output gives 37 mA at most
        _check("step", step, 0, self._top_step)
        self._step, self._began = step, ticks_ms()
        try:
            self.sleep()  # ends any ramp that an earlier program left running
            self.wake()
        except OSError as error:
            code = error.errno if error.errno in (110, 116) else 19  # a stuck bus, or ENODEV
            raise OSError(code, "no NCP5623 answers at %#x" % address)

    def color(self, r: int, g: int, b: int) -> None:
        """Set the three levels, each 0..255. The chip has 31 above dark."""
        if not (type(r) is type(g) is type(b) is int) or (r | g | b) >> 8:
            _check("r", r, 0, 255)
            _check("g", g, 0, 255)
            _check("b", b, 0, 255)
        pwm = self._pwm
        pwm[0] = ((r * 31 + 127) // 255 or r > 0) | pwm[0] & 0xE0
        pwm[1] = ((g * 31 + 127) // 255 or g > 0) | pwm[1] & 0xE0
        pwm[2] = ((b * 31 + 127) // 255 or b > 0) | pwm[2] & 0xE0
        if not self._asleep:
            self._send(pwm)

    def fill(self, level: int) -> None:
        """Set all three to one level."""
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
            self._send((_GRADUAL, _ILED | n))
        return None

    def current(self, ma: "float | None" = None) -> "Any":
        """The peak current in mA. Setting it takes the highest step not above `ma`."""
        top = self._top_ma
        if ma is None:
            return self._step and top / (31 - self._step or 1)
        if ma != 0:
            _check("ma", ma, top / 30, min(top, 37), (int, float))
        return self.step(30 - int(top / ma * 10_000 - 1) // 10_000 if ma else 0)

    def ramp(self, step: int, ms: int) -> int:
        """Let the chip fade its current to `step`. Returns at once, with the ms it will take."""
        _check("step", step, 0, self._top_step)
        _check("ms", ms, 0, 86_400_000)
        steps, way = abs(step - self._step), _UPWARD if step > self._step else _DOWNWARD
        if steps < 2 or not ms or self._asleep:  # a ramp of one step wraps through the whole range
            self.step(step)
            return 0
        self.step(self._step)  # so does one from a wrong start, as after a bus fault
        pace, self._step = min(max((ms // steps + 4) // 8, 1), 31), step
        try:
            self._send((way | step, _GRADUAL | pace))
        finally:  # the chip may have started with no ACK, and its clock may be 20% slow
            self._began, self._ramp_ms = ticks_ms(), steps * pace * 10 + 1
        return steps * pace * 8

    def busy(self) -> bool:
        """Whether a ramp may still be running."""
        if not 0 <= ticks_diff(ticks_ms(), self._began) < self._ramp_ms:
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
        if self._asleep:
            self._send((_ILED,))  # no current, while the PWM may still be an old one
        self._send(self._pwm)
        self._send((_GRADUAL, _ILED | self._step))
        self._asleep = False

    def _send(self, commands: "Any") -> None:
        for self._frame[0] in commands:  # a frame takes one
            if self._i2c.writeto(self._address, self._frame) == 0:
                raise OSError(5)  # EIO: an RP2 reports a missing ACK only by its count
