"""CAT3626: three pairs of LEDs on I2C. This one file is all it needs. From onled, MIT licence.

    from machine import I2C, Pin
    from cat3626 import CAT3626

    leds = CAT3626(I2C(0, sda=Pin(4), scl=Pin(5)), max_ma=15)
    leds.outputs(0b111111)  # a bit for each output that has an LED
    leds.color(255, 80, 0)
    leds.pair_current(2, 7.5)  # mA

No resistor limits the current: set `max_ma` to what your LEDs can take. An output with no LED must
stay disabled. EN needs a pull-up, and with 3.3 V logic the supply may be 4.4 V at most. After an
OSError, make the same call again. Do not call it from a callback and your program at once.
"""

from time import sleep_us

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from machine import I2C, Pin

_ADDRESS = const(0x66)
_REG_EN = const(3)  # Table 6: RegA, RegB and RegC come before it, with the pairs' currents


def _check(name: str, value: "Any", low: float, high: float, kind: "Any" = int) -> None:
    if not (isinstance(value, kind) and low <= value <= high):
        error = ValueError if isinstance(value, kind) else TypeError
        raise error("%s must be %g..%g, not %r" % (name, low, high, value))


class CAT3626:
    """Level 255 is `max_ma` in each output. `enable` is the Pin on EN, if `sleep` is to use it."""

    def __init__(self, i2c: "I2C", *, enable: "Pin | None" = None, max_ma: float = 20) -> None:
        if not hasattr(i2c, "writeto"):
            raise TypeError("i2c must be a machine.I2C or SoftI2C, not %r" % (i2c,))
        _check("max_ma", max_ma, 0.5, 32, (int, float))
        if enable is not None:
            if not hasattr(enable, "init"):
                raise TypeError("enable must be a Pin, not %r" % (enable,))
            enable.init(enable.OUT, value=0)
        self._i2c, self._enable, self._frame = i2c, enable, bytearray(2)
        self._top = int(max_ma * 2)  # Table 7 counts in half mA
        self._half_ma, self._outputs = bytearray(3), 0b111111
        try:
            self.wake()
        except OSError as error:
            if enable is not None:
                enable.value(0)
            code = error.errno if error.errno in (110, 116) else 19  # a stuck bus, or ENODEV
            raise OSError(code, "no CAT3626 answers at 0x66")

    def color(self, r: int, g: int, b: int) -> None:
        """Set pairs A, B and C, each 0..255."""
        _check("r", r, 0, 255)
        _check("g", g, 0, 255)
        _check("b", b, 0, 255)
        self._half_ma[0] = (r * self._top + 127) // 255 or r > 0
        self._half_ma[1] = (g * self._top + 127) // 255 or g > 0
        self._half_ma[2] = (b * self._top + 127) // 255 or b > 0
        self._show()

    def fill(self, level: int) -> None:
        """Set all three to one level."""
        self.color(level, level, level)

    def off(self) -> None:
        """Set all three to 0."""
        self.color(0, 0, 0)

    def pair_current(self, i: int, ma: "float | None" = None) -> "Any":
        """The current in each output of pair `i`, 0..2, in mA. Setting it rounds down to 0.5."""
        if ma is None:
            return self._half_ma[i] / 2
        if ma != 0:
            _check("ma", ma, 0.5, self._top / 2, (int, float))
        self._half_ma[i] = int(ma * 2)
        return self._show()

    def outputs(self, mask: "int | None" = None) -> "Any":
        """Which outputs may light: bit 0 is A1, bit 5 is C2. Clear those that have no LED."""
        if mask is None:
            return self._outputs
        _check("mask", mask, 0, 0b111111)
        self._outputs = mask
        return self._show()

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
            sleep_us(400)  # for the pump to choose its mode
        self._asleep, self._lit = False, -1
        self._show()

    def _show(self) -> "Any":
        if self._asleep:
            return
        # Code 0 is 0.5 mA, so a pair is dark only through RegEn. That goes after the currents.
        lit = 0
        for pair in range(3):
            outputs = self._outputs & 0b11 << 2 * pair
            if self._half_ma[pair] and outputs:
                self._write(pair, self._half_ma[pair] - 1)
                lit |= outputs
        if lit != self._lit:  # each write to RegEn makes the pump choose its mode again
            self._lit = -1  # unknown, should this fail
            self._write(_REG_EN, lit)
            self._lit = lit

    def _write(self, register: int, value: int) -> None:
        self._frame[0], self._frame[1] = register, value
        if self._i2c.writeto(_ADDRESS, self._frame) in (0, 1):
            raise OSError(5)  # EIO: an RP2 reports a missing ACK only by its count
