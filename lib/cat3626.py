"""CAT3626: three pairs of LEDs on I2C. This one file is all it needs.

    from machine import I2C, Pin
    from cat3626 import CAT3626

    leds = CAT3626(I2C(0, sda=Pin(4), scl=Pin(5)), max_ma=15)
    leds.outputs(0b111111)  # a bit for each output that has an LED
    leds.color(255, 80, 0)
    leds.pair_current(2, 7.5)  # mA

No resistor limits the current: set `max_ma` to what your LEDs can take. An output with no LED must
stay disabled. EN needs a pull-up, and with 3.3 V logic the supply may be 4.4 V at most.

From onled. Copyright (c) 2026 The onled authors. MIT licence.
"""

from time import sleep_us

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from machine import I2C, Pin

__version__ = "0.7.0"

_ADDRESS = const(0x66)
REG_EN = const(3)  # Table 6: RegA, RegB and RegC come before it, with the pairs' currents
ALL_OUTPUTS = const(0b111111)
START_US = const(400)  # for the pump to choose its mode
UNKNOWN = const(0xFF)  # in `_sent`, for a register that may hold anything

_EIO = const(5)
_ENODEV = const(19)
_ETIMEDOUT_RP2 = const(110)
_ETIMEDOUT_ESP32 = const(116)


def _check(name: str, value: "Any", low: float, high: float, unit: str = "") -> None:
    """Raise unless `value` is in range. It must be an int, unless it has a `unit`."""
    kind = type(value)
    right = kind is int or kind is bool or (kind is float and unit)
    if not (right and low <= value <= high):
        text = "%s must be %s %g..%g%s, not %.40r"
        text %= name, "a number" if unit else "an int", low, high, unit, value
        raise (ValueError if right else TypeError)(text)


def _channel(i: int) -> int:
    """`i` counted from the front, as a list would take it."""
    if type(i) is not int:
        _check("channel", i, 0, 2)
    if not -3 <= i < 3:
        raise IndexError("channel must be 0..2, not %.40r" % i)
    return i % 3


def _are_levels(r: int, g: int, b: int) -> bool:
    try:
        return not (r | g | b) >> 8
    except:  # noqa: E722  # with no branch, no Ctrl-C lands here; naming TypeError is slow
        return False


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
        self._i2c, self._address = self.chip_key = i2c, _ADDRESS
        self._frame, self._levels, self._sent = bytearray(2), bytearray(3), bytearray(4)
        self._top = int(max_ma * 2)  # Table 7 counts in half mA
        self._enable, self._outputs = enable, ALL_OUTPUTS
        self._asleep = self._sending = self._again = False
        self._stale = True  # the chip may hold anything, so the next flush sends everything
        # MicroPython finds an attribute several times faster than a method.
        self.show, self._flush = self.show, self._flush  # type: ignore[method-assign]
        self._put, self._half_ma = self._put, self._half_ma  # type: ignore[method-assign]
        try:
            self._start()
        except OSError as error:
            text = "no CAT3626 answers at %#x" % _ADDRESS
            if error.errno in (_ETIMEDOUT_RP2, _ETIMEDOUT_ESP32):
                raise OSError(error.errno, text + ": SDA or SCL is stuck low")
            raise OSError(_ENODEV, text)

    def _start(self) -> None:
        try:
            self.show()
        except OSError:
            self._forget(0)
            raise

    def color(self, r: int, g: int, b: int) -> None:
        """Set pairs A, B and C, each 0..255."""
        if not _are_levels(r, g, b):  # three calls of `_check` would take as long as all the rest
            _check("r", r, 0, 255)
            _check("g", g, 0, 255)
            _check("b", b, 0, 255)
        levels = self._levels
        levels[0], levels[1], levels[2] = r, g, b
        self.show()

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
            return self._half_ma(self._levels[_channel(i)]) / 2
        if ma != 0:
            _check("ma", ma, 0.5, self._top / 2, " mA (or 0 for dark)")
        self._levels[_channel(i)] = self._level(int(ma * 2))
        return self.show()

    def outputs(self, mask: "int | None" = None) -> "Any":
        """Which outputs may light: bit 0 is A1, bit 5 is C2. Clear those that have no LED."""
        if mask is None:
            return self._outputs
        _check("mask", mask, 0, ALL_OUTPUTS)
        self._outputs = mask
        return self.show()

    def sleep(self) -> None:
        """Go dark, and with `enable` shut down. Later settings wait for `wake`."""
        self._asleep = True
        if self._sending:  # we are a callback, which may go to deepsleep and never return
            self._stale = self._again = True
            self._darken(True)
        self.show()

    def wake(self) -> None:
        """Send everything again, asleep or not. This also cures a chip that lost power."""
        self._asleep, self._stale = False, True
        self.show()

    def show(self) -> None:
        """Send what is pending."""
        # Callbacks and Ctrl-C land only where the bytecode branches, so none comes between setting
        # `_sending` and `try`. Whoever sets it clears it, so not even two threads can leave it set.
        while not self._sending:
            stale = self._stale
            self._stale = self._again = False
            self._sending = True
            try:
                if self._asleep:
                    self._rest(stale)
                else:
                    self._flush(self._levels, stale)
                self._sending = False
            except:  # a bus fault or Ctrl-C. Naming a class would be a branch.
                self._stale, self._sending = True, False
                raise
            if not self._again:
                return
        self._again = True  # we are a callback: the flush that we interrupted will do our work

    def invalidate(self) -> None:
        """Something else may have written to the chip, so the next `show` sends everything."""
        self._stale = True

    def _level(self, half_ma: int) -> int:
        return (half_ma * 255 + self._top // 2) // self._top

    def _half_ma(self, level: int) -> int:
        half_ma = (level * self._top + 127) // 255
        return 1 if level and not half_ma else half_ma  # only 0 is dark

    def _darken(self, everything: int) -> None:
        if self._enable is not None:
            self._forget(0)
        else:
            if everything:
                self._sent[REG_EN] = UNKNOWN
            self._put(REG_EN, 0)

    _rest = _darken  # the package has its own, for `deinit`

    def _flush(self, levels: bytearray, everything: int) -> None:
        if everything:
            self._forget(1)
        # Code 0 is lit, so a pair is dark only through RegEn. That goes last, after the currents.
        lit = 0
        for pair in (0, 1, 2):
            half_ma, outputs = self._half_ma(levels[pair]), self._outputs & 0b11 << 2 * pair
            if half_ma and outputs:
                self._put(pair, half_ma - 1)
                lit |= outputs
        self._put(REG_EN, lit)

    def _forget(self, enable: int) -> None:
        """Set EN, if we have it. The chip loses its registers while that is low."""
        sent = self._sent
        sent[0] = sent[1] = sent[2] = sent[REG_EN] = UNKNOWN
        if self._enable is not None:
            self._enable.value(enable)
            sleep_us(START_US * enable)

    def _put(self, register: int, value: int) -> None:
        if value != self._sent[register]:  # a write to RegEn makes the pump choose its mode again
            self._frame[0] = register
            self._frame[1] = self._sent[register] = value
            try:
                if self._i2c.writeto(_ADDRESS, self._frame) in (0, 1):
                    raise OSError(_EIO)  # an RP2 reports a missing ACK only by its count
            except OSError:
                if not self._again or self._enable is None:  # or else a callback has lowered EN
                    raise
                self._stale = True
