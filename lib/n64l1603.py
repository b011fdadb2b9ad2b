"""N64L1603: sixteen dimmed LEDs on I2C. This one file is all it needs.

    from machine import I2C, Pin
    from n64l1603 import N64L1603

    leds = N64L1603(I2C(0, sda=Pin(4), scl=Pin(5)))
    leds.fill(10)
    leds[3] = 255
    leds.blink(0, 1000)  # goes on with no CPU

Each LED needs a resistor: plan for 20 mA, as 25 is an output's absolute limit. RESET needs a
pull-up, and with 3.3 V logic the supply may be 4.4 V at most. After an OSError, make the same call
again. Do not call it from a callback and your program at once.

Clocks, sensors and an ADC share its addresses, and writes would harm them. So the constructor
refuses a chip that does not repeat a register when it is read twice. That this chip does is our
assumption: if yours is refused, pass `identify=False`.

From onled 0.6.0. Copyright (c) 2026 The onled authors. MIT licence.
"""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from machine import I2C

# Table 7
_INPUT0 = const(0)
_INPUT1 = const(1)
_PSCA = const(2)  # we keep this rate for dimming,
_PSCB = const(3)  # and this one for blinks
_PWM0 = const(4)
_LS0 = const(20)
_REGISTERS = const(24)

# Table 11: what an output follows
_OFF = const(0)
_ON = const(1)
_RATE_A = const(2)
_RATE_B = const(3)

_HZ = const(152)  # Table 9: a period is (prescaler + 1) / 152 s
_MARK = b"\x5a\xa5"  # left in the buffer by a read that never happened

_EIO = const(5)
_ENODEV = const(19)
_ETIMEDOUT_RP2 = const(110)
_ETIMEDOUT_ESP32 = const(116)


def _check(name: str, value: "Any", low: int, high: int) -> None:
    if type(value) is not int and type(value) is not bool:
        raise TypeError("%s must be an int, not %.40r" % (name, value))
    if not low <= value <= high:
        raise ValueError("%s must be %s..%s, not %.40r" % (name, low, high, value))


def _channel(i: int) -> int:
    """`i` counted from the front, as a list would take it."""
    if type(i) is not int:
        _check("channel", i, 0, 15)
    if not -16 <= i < 16:
        raise IndexError("channel must be 0..15, not %.40r" % i)
    return i % 16


class N64L1603:
    """Channels 0..15, each 0 for off, 255 for steady, or between for 152 Hz PWM."""

    def __init__(self, i2c: "I2C", address: int = 0x68, *, identify: bool = True) -> None:
        if not hasattr(i2c, "writeto") or isinstance(i2c, type):
            raise TypeError("i2c must be a machine.I2C or SoftI2C, not %.40r" % (i2c,))
        if not isinstance(address, int):
            _check("address", address, 0x68, 0x6F)
        if not 0x68 <= address <= 0x6F:
            raise ValueError("address must be 0x68..0x6f, not %.40s" % hex(address))
        _check("identify", identify, False, True)
        self._i2c, self._address, self._frame = i2c, address, bytearray(2)
        self._levels = bytearray(16)  # of a channel that blinks, its duty
        self._blinks = bytearray(16)  # the rate that each channel blinks at, or _OFF
        self._selectors = bytearray(4)  # LS0 to LS3
        self._prescaler = 0
        try:
            if not identify or (not self._is_adc() and self._is_this_chip() and not self._is_adc()):
                self.sleep()  # dark, before the rates change
                self.wake()
                return
        except OSError as error:
            text = "no N64L1603 answers at %#x" % address
            if error.errno in (_ETIMEDOUT_RP2, _ETIMEDOUT_ESP32):
                raise OSError(error.errno, text + ": SDA or SCL is stuck low")
            raise OSError(_ENODEV, text)
        text = "the chip at %#x is no N64L1603, and writes might harm it: see identify=False"
        raise OSError(_ENODEV, text % address)

    def _is_adc(self) -> bool:
        # Unasked, an MCP342x gives its data and then repeats one byte, whose top bit may change.
        # Whatever this chip gives comes round again, unless an input has just changed.
        reply = bytearray(3 + _REGISTERS)
        for _ in range(3):
            if hasattr(self._i2c, "readfrom_into"):
                self._i2c.readfrom_into(self._address, reply)
            elif hasattr(self._i2c, "readfrom"):  # a bus's wrapper may have either, or neither
                reply[:] = self._i2c.readfrom(self._address, len(reply))
            data, rest = set(reply[:3]), set(reply[3:])
            if data <= rest or not rest <= {reply[3], reply[3] ^ 0x80}:
                return False
        return True

    def _is_this_chip(self) -> bool:
        # It repeats a register where the others move on, and takes its number from five bits.
        for register in range(_PSCA, _REGISTERS):
            reply = self._read(register)
            if reply[0] != reply[1]:
                return False
        return self._read(_LS0 + 1)[0] == self._read(0x60 + _LS0 + 1)[0]

    def __len__(self) -> int:
        return 16

    def __iter__(self) -> "Iterator[int]":
        return iter(self._levels)

    def __getitem__(self, i: int) -> int:
        return self._levels[_channel(i)]

    def __setitem__(self, i: int, level: int) -> None:
        i = _channel(i)
        _check("level", level, 0, 255)
        self._levels[i], self._blinks[i] = level, _OFF
        self._show(i, i + 1)

    def write(self, levels: "Any") -> None:
        """Set all sixteen from a list, a tuple or bytes."""
        if len(levels) != 16:
            error = TypeError if isinstance(levels, str) else ValueError
            raise error("levels must be 16 levels, not %.40r" % (levels,))
        # Bytes are always in range.
        if not isinstance(levels, bytes) and not isinstance(levels, bytearray):
            for level in levels:
                _check("level", level, 0, 255)
        for i in range(16):
            self._levels[i], self._blinks[i] = levels[i], _OFF
        self._show(0, 16)

    def fill(self, level: int) -> None:
        """Set all sixteen to one level."""
        _check("level", level, 0, 255)
        for i in range(16):
            self._levels[i], self._blinks[i] = level, _OFF
        self._show(0, 16)

    def off(self) -> None:
        """Set all sixteen to 0."""
        self.fill(0)

    def blink(self, i: int, period_ms: int, duty: int = 128) -> None:
        """Blink channel `i` until it is set, lit for `duty`/256. All blinks share one period."""
        i = _channel(i)
        _check("period_ms", period_ms, 7, 1684)
        _check("duty", duty, 0, 255)
        prescaler = (period_ms * _HZ + 500) // 1000 - 1
        if prescaler:  # or else it is the rate that dims
            for other in range(16):
                if other != i and self._blinks[other] == _RATE_B and prescaler != self._prescaler:
                    raise ValueError(
                        "all blinks share one period in this file: the package has two"
                    )
            self._prescaler = prescaler
        self._levels[i], self._blinks[i] = duty, _RATE_B if prescaler else _RATE_A
        if not self._asleep:
            self._write(_PSCB, self._prescaler)
        self._show(i, i + 1)

    def read(self) -> int:
        """The levels on all sixteen outputs: bit 0 is channel 0."""
        return self._read(_INPUT0)[0] | self._read(_INPUT1)[0] << 8

    def sleep(self) -> None:
        """Go dark. Later settings wait for `wake`."""
        self._asleep = True
        for register in range(_LS0, _REGISTERS):
            self._write(register, _OFF)

    def wake(self) -> None:
        """Send everything again, asleep or not. This also cures a chip that lost power."""
        self._asleep = False
        self._write(_PSCA, 0)
        self._write(_PSCB, self._prescaler)
        self._show(0, 16)

    def _show(self, start: int, stop: int) -> None:
        """Send that range of channels. A duty goes before the selector that shows it."""
        if self._asleep:
            return
        for i in range(start, stop):
            level, selector = self._levels[i], self._blinks[i]
            if selector != _OFF:
                self._write(_PWM0 + i, level)
            elif level == 255:
                selector = _ON
            elif level:
                selector = _RATE_A
                self._write(_PWM0 + i, level if level < 128 else level + 1)  # in 256ths
            group, shift = i // 4, i % 4 * 2  # four channels share a register, with two bits each
            self._selectors[group] = self._selectors[group] & ~(0b11 << shift) | selector << shift
            if i % 4 == 3 or i + 1 == stop:
                self._write(_LS0 + group, self._selectors[group])

    def _write(self, register: int, value: int) -> None:
        self._frame[0], self._frame[1] = register, value
        if self._i2c.writeto(self._address, self._frame) in (0, 1):
            raise OSError(_EIO)  # an RP2 reports a missing ACK only by its count

    def _read(self, register: int) -> bytearray:
        reply = bytearray(_MARK)  # with no ACK, an RP2 leaves it as it is and says nothing
        if hasattr(self._i2c, "readfrom_mem_into"):  # only this is one transaction on an ESP32
            self._i2c.readfrom_mem_into(self._address, register, reply)
        elif self._i2c.writeto(self._address, bytes((register,))) != 0:
            self._i2c.readfrom_into(self._address, reply)
        if reply == _MARK:
            raise OSError(_EIO)
        return reply
