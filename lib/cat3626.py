"""CAT3626: three pairs of LEDs on I2C. This one file is all it needs.

    from machine import I2C, Pin
    from cat3626 import CAT3626

    leds = CAT3626(I2C(0, sda=Pin(4), scl=Pin(5)), max_ma=15)
    leds.outputs(0b111111)  # a bit for each output that has an LED
    leds.color(255, 80, 0)
    leds.pair_current(2, 7.5)  # mA

No resistor limits the current: set `max_ma` to what your LEDs can take. An output with no LED must
stay disabled. EN needs a pull-up, and with 3.3 V logic the supply may be 4.4 V at most. After an
OSError, make the same call again. Do not call it from a callback and your program at once.

From onled 0.6.0. Copyright (c) 2026 The onled authors. MIT licence.
"""

from time import sleep_us

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from machine import I2C, Pin

_ADDRESS = const(0x66)
_REG_EN = const(3)  # Table 6: RegA, RegB and RegC come before it, with the pairs' currents
_ALL_OUTPUTS = const(0b111111)
_START_US = const(400)  # for the pump to choose its mode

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


def _channel(i: int) -> int:
    """`i` counted from the front, as a list would take it."""
    if type(i) is not int:
        _check("channel", i, 0, 2)
    if not -3 <= i < 3:
        raise IndexError("channel must be 0..2, not %.40r" % i)
    return i % 3


class CAT3626:
    """Level 255 is `max_ma` in each output. `enable` is the Pin on EN, if `sleep` is to use it."""

    def __init__(self, i2c: "I2C", *, enable: "Pin | None" = None, max_ma: float = 20) -> None:
        if not hasattr(i2c, "writeto") or isinstance(i2c, type):
            raise TypeError("i2c must be a machine.I2C or SoftI2C, not %.40r" % (i2c,))
        _check("max_ma", max_ma, 0.5, 32, " mA")
        if enable is not None:
            if not hasattr(enable, "init"):
                raise TypeError("enable must be a Pin, not %.40r" % (enable,))
            enable.init(enable.OUT, value=0)
        self._i2c, self._enable, self._frame = i2c, enable, bytearray(2)
        self._top = int(max_ma * 2)  # Table 7 counts in half mA
        self._currents, self._outputs = bytearray(3), _ALL_OUTPUTS
        try:
            self.wake()
        except OSError as error:
            if enable is not None:
                enable.value(0)
            text = "no CAT3626 answers at %#x" % _ADDRESS
            if error.errno in (_ETIMEDOUT_RP2, _ETIMEDOUT_ESP32):
                raise OSError(error.errno, text + ": SDA or SCL is stuck low")
            raise OSError(_ENODEV, text)

    def color(self, r: int, g: int, b: int) -> None:
        """Set pairs A, B and C, each 0..255."""
        # Three calls of `_check` would take a third of the time, so a quick look comes first.
        if not (type(r) is type(g) is type(b) is int and 0 <= r | g | b <= 255):
            _check("r", r, 0, 255)
            _check("g", g, 0, 255)
            _check("b", b, 0, 255)
        self._currents[0] = self._half_ma(r)
        self._currents[1] = self._half_ma(g)
        self._currents[2] = self._half_ma(b)
        self._show()

    def fill(self, level: int) -> None:
        """Set all three to one level."""
        _check("level", level, 0, 255)
        self.color(level, level, level)

    def off(self) -> None:
        """Set all three to 0."""
        self.color(0, 0, 0)

    def pair_current(self, i: int, ma: "float | None" = None) -> "Any":
        """The current in each output of pair `i`, 0..2, in mA. Setting it rounds down to 0.5."""
        if ma is None:
            return self._currents[_channel(i)] / 2
        if ma != 0:
            _check("ma", ma, 0.5, self._top / 2, " mA (or 0 for dark)")
        self._currents[_channel(i)] = int(ma * 2)
        self._show()
        return None

    def outputs(self, mask: "int | None" = None) -> "Any":
        """Which outputs may light: bit 0 is A1, bit 5 is C2. Clear those that have no LED."""
        if mask is None:
            return self._outputs
        _check("mask", mask, 0, _ALL_OUTPUTS)
        self._outputs = mask
        self._show()
        return None

    def sleep(self) -> None:
        """Go dark, and with `enable` shut down. Later settings wait for `wake`."""
        self._asleep = True
        if self._enable is None:
            self._write(_REG_EN, 0)
        else:
            self._enable.value(0)

    def wake(self) -> None:
        """Send everything again, asleep or not. This also cures a chip that lost power."""
        if self._enable is not None:
            self._enable.value(1)
            sleep_us(_START_US)
        self._asleep = False
        self._lit: int | None = None  # what RegEn holds, if we know
        self._show()

    def _half_ma(self, level: int) -> int:
        half_ma = (level * self._top + 127) // 255
        return 1 if level and not half_ma else half_ma  # only 0 is dark

    def _show(self) -> None:
        if self._asleep:
            return
        # Code 0 is 0.5 mA, so a pair is dark only through RegEn. That goes after the currents.
        lit = 0
        for pair in range(3):
            outputs = self._outputs & (0b11 << 2 * pair)
            if self._currents[pair] and outputs:
                self._write(pair, self._currents[pair] - 1)
                lit |= outputs
        if lit != self._lit:  # each write to RegEn makes the pump choose its mode again
            self._lit = None  # should this fail
            self._write(_REG_EN, lit)
            self._lit = lit

    def _write(self, register: int, value: int) -> None:
        self._frame[0], self._frame[1] = register, value
        if self._i2c.writeto(_ADDRESS, self._frame) in (0, 1):
            raise OSError(_EIO)  # an RP2 reports a missing ACK only by its count
