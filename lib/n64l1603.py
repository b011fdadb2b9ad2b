"""N64L1603: sixteen dimmed LEDs on I2C. This one file is all it needs.

    from machine import I2C, Pin
    from n64l1603 import N64L1603

    leds = N64L1603(I2C(0, sda=Pin(4), scl=Pin(5)))
    leds.fill(10)
    leds[3] = 255
    leds.blink(0, 1000)  # goes on with no CPU

Each LED needs a resistor: plan for 20 mA, as 25 is an output's absolute limit. RESET needs a
pull-up, and with 3.3 V logic the supply may be 4.4 V at most.

Clocks, sensors and an ADC share its addresses, and writes would harm them. So the constructor
refuses a chip that does not repeat a register when it is read twice. That this chip does is our
assumption: if yours is refused, pass `identify=False`.

From onled. Copyright (c) 2026 The onled authors. MIT licence.
"""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from machine import I2C

__version__ = "0.7.0"

# Table 7
INPUT0 = const(0)
PSCA = const(2)  # this file keeps the first rate for dimming,
PSCB = const(3)  # and the second for blinks
PWM0 = const(4)
LS0 = const(20)
REGISTERS = const(24)

# Table 11: what an output follows. 0 is off, and the second rate comes after the first.
ON = const(1)
RATE_A = const(2)

HZ = const(152)  # Table 9: a period is (prescaler + 1) / 152 s
SHORTEST_MS = const(7)
LONGEST_MS = const(1684)
_MARK = const(0x5AA5)  # left in the buffer by a read that never happened
_ALL = const(0xFFFF)  # a bit for each channel
_BYTES = (bytes, bytearray)
_ROWS = (list, tuple, range, memoryview, bytes, bytearray)

_EIO = const(5)
_ENODEV = const(19)
_ETIMEDOUT_RP2 = const(110)
_ETIMEDOUT_ESP32 = const(116)


def _check(name: str, value: "Any", low: int, high: int) -> None:
    right = type(value) is int or type(value) is bool
    if not (right and low <= value <= high):
        allowed = "True or False" if high is True else "an int %d..%d" % (low, high)
        error = ValueError if right else TypeError
        raise error("%s must be %s, not %.40r" % (name, allowed, value))


def _channel(i: int) -> int:
    """`i` counted from the front, as a list would take it."""
    if type(i) is not int:
        _check("channel", i, 0, 15)
    if not -16 <= i < 16:
        raise IndexError("channel must be 0..15, not %.40r" % i)
    return i % 16


def _copy(levels: "Any", copy: bytearray) -> None:
    try:
        fits = len(levels) == 16 and not isinstance(levels[0], str)
    except (TypeError, KeyError):  # it is no sequence
        fits = False
    if not fits:
        error = ValueError if isinstance(levels, _ROWS) else TypeError
        raise error("levels must be 16 ints 0..255, not %.40r" % (levels,))
    for i in range(16):
        level = levels[i]
        if type(level) is not int or level >> 8:  # or else making its name would allocate
            _check("levels[%d]" % i, level, 0, 255)
        copy[i] = level


def ticks(ms: int) -> int:
    """The nearest period, as its prescaler plus 1."""
    return (ms * HZ + 500) // 1000


class N64L1603:
    """Channels 0..15, each 0 for off, 255 for steady, or between for 152 Hz PWM."""

    def __init__(self, i2c: "I2C", address: int = 0x68, *, identify: bool = True) -> None:
        if not hasattr(i2c, "writeto") or isinstance(i2c, type):
            raise TypeError("i2c must be a machine.I2C or SoftI2C, not %.40r" % (i2c,))
        if type(address) is not int:
            raise TypeError("address must be an int 0x68..0x6f, not %.40r" % (address,))
        if not 0x68 <= address <= 0x6F:
            raise ValueError("address must be 0x68..0x6f, in 7 bits, not %.40s" % hex(address))
        _check("identify", identify, False, True)
        self._i2c, self._address = self.chip_key = i2c, address
        self._frame, self._reply, self._scratch = bytearray(2), bytearray(2), bytearray(16)
        self._levels = bytearray(16)  # of a channel that blinks, its duty
        self._held = bytearray(16)  # 1 plus the selector that a channel is held at, or 0
        self._wanted, self._sent = bytearray(REGISTERS), bytearray(REGISTERS)
        self._dim = RATE_A  # the selector that dims, which the package may change
        self._dirty = 0  # a bit for each channel that has changed
        self._asleep = self._sending = self._again = False
        self._stale = True  # the chip may hold anything, so the next flush sends everything
        # MicroPython finds an attribute several times faster than a method.
        self.show, self._flush = self.show, self._flush  # type: ignore[method-assign]
        try:
            if not identify or (not self._is_adc() and self._is_this_chip() and not self._is_adc()):
                self._start()
                return
        except OSError as error:
            text = "no N64L1603 answers at %#x" % address
            if error.errno in (_ETIMEDOUT_RP2, _ETIMEDOUT_ESP32):
                raise OSError(error.errno, text + ": SDA or SCL is stuck low")
            raise OSError(_ENODEV, text)
        text = (
            "the chip at %#x is no N64L1603: it may be a DS3231, DS1307, PCF8523, MPU6050 or"
            " MCP342x, which writes would harm. identify=False skips this check"
        )
        raise OSError(_ENODEV, text % address)

    def _start(self) -> None:
        self._darken(True)  # before the rates change
        self.show()

    def _is_adc(self) -> bool:
        # Unasked, an MCP342x gives its data and then repeats one byte, whose top bit may change.
        # Whatever this chip gives comes round again, unless an input has just changed.
        reply = bytearray(3 + REGISTERS)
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
        for register in range(PSCA, REGISTERS):
            reply = self._read(register)
            if reply >> 8 != reply & 0xFF:
                return False
        for _ in range(3):  # an earlier program's timer may be moving the LEDs
            if self._read(LS0 + 1) & 0xFF == self._read(0x60 + LS0 + 1) & 0xFF:
                return True
        return False

    def __len__(self) -> int:
        return 16

    def __iter__(self) -> "Iterator[int]":
        return iter(self._levels)

    def __getitem__(self, i: int) -> int:
        return self._levels[_channel(i)]

    def __setitem__(self, i: int, level: int) -> None:
        i = _channel(i)
        _check("level", level, 0, 255)
        self._levels[i], self._held[i] = level, 0  # which ends its blink
        self._dirty |= 1 << i
        self.show()

    def write(self, levels: "Any") -> None:
        """Set all sixteen from a list, a tuple or bytes. This ends all blinks."""
        if not (isinstance(levels, _BYTES) and len(levels) == 16):  # bytes are always in range
            _copy(levels, self._scratch)
            levels = self._scratch
        self._store(levels)
        self.show()

    def _store(self, levels: bytearray) -> None:
        for i in range(16):  # marked each time, because a callback's flush may come in between
            self._levels[i], self._held[i], self._dirty = levels[i], 0, _ALL

    def fill(self, level: int) -> None:
        """Set all sixteen to one level."""
        _check("level", level, 0, 255)
        for i in range(16):
            self._scratch[i] = level
        self.write(self._scratch)

    def off(self) -> None:
        """Set all sixteen to 0."""
        self.fill(0)

    def blink(self, i: int, period_ms: int, duty: int = 128) -> None:
        """Blink channel `i` until it is set, lit for `duty`/256. All blinks share one period."""
        i = _channel(i)
        _check("period_ms", period_ms, SHORTEST_MS, LONGEST_MS)
        _check("duty", duty, 0, 255)
        self._blink(i, period_ms, duty)
        self.show()

    def _blink(self, i: int, period_ms: int, duty: int) -> None:
        prescaler, held = ticks(period_ms) - 1, self._held
        role = 1 + RATE_A + (prescaler != 0)  # with no prescaler, it is the rate that dims
        if prescaler:
            others = list(held).count(role) - (held[i] == role)
            if others and prescaler != self._wanted[PSCB]:
                raise ValueError("all blinks share one period in this file: the package has two")
            self._wanted[PSCB] = prescaler
        self._levels[i], held[i] = duty, role
        self._dirty |= 1 << i

    def read(self) -> int:
        """The levels on all sixteen outputs: bit 0 is channel 0."""
        return self._read(INPUT0) & 0xFF | (self._read(INPUT0 + 1) & 0xFF) << 8

    def sleep(self) -> None:
        """Go dark. Later settings wait for `wake`."""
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

    def _darken(self, everything: int) -> None:
        for i in range(16):
            self._pack(i)
        for register in range(LS0, REGISTERS):
            self._put(register, everything)

    _rest = _darken  # the package has its own, for `deinit`

    def _flush(self, levels: bytearray, everything: int) -> None:
        """A prescaler and a duty go before the selector that shows them."""
        dirty, self._dirty, i = self._dirty | _ALL * everything, 0, 0
        self._put(PSCA, everything)
        self._put(PSCB, everything)
        while dirty:
            if dirty & 1:
                self._pack(i)
                self._put(PWM0 + i, everything)
                if i & 3 == 3 or not dirty & 2:  # the last to change in its selectors' register
                    self._put(LS0 + (i >> 2), everything)
            dirty >>= 1
            i += 1

    def _pack(self, i: int) -> None:
        """Work out the duty and the selector of channel `i`."""
        duty, selector, wanted = self._levels[i], self._held[i] - 1, self._wanted
        if selector < 0:
            duty += duty >> 7  # the nearest in 256ths
            selector = 0 if self._asleep or not duty else ON if duty >> 8 else self._dim
        if selector >= RATE_A and self._asleep:
            selector = 0
        elif selector >= RATE_A:
            wanted[PWM0 + i] = duty
        shift = (i & 3) * 2  # four channels share a register, with two bits each
        wanted[LS0 + (i >> 2)] = wanted[LS0 + (i >> 2)] & ~(0b11 << shift) | selector << shift

    def _put(self, register: int, anyway: int) -> None:
        if anyway or self._wanted[register] != self._sent[register]:
            self._frame[0] = register
            self._frame[1] = self._sent[register] = self._wanted[register]
            if self._i2c.writeto(self._address, self._frame) in (0, 1):
                raise OSError(_EIO)  # an RP2 reports a missing ACK only by its count

    def _read(self, register: int) -> int:
        """Two bytes, the first lowest."""
        # With no ACK, an RP2 leaves the buffer as it is and says nothing. So a reply that looks
        # like the mark must come again over a different one.
        value = self._fetch(register, _MARK)
        if value == _MARK and self._fetch(register, ~_MARK) != value:
            raise OSError(_EIO)
        return value

    def _fetch(self, register: int, mark: int) -> int:
        reply = self._reply
        reply[0], reply[1] = mark & 0xFF, mark >> 8 & 0xFF
        if hasattr(self._i2c, "readfrom_mem_into"):  # only this is one transaction on an ESP32
            self._i2c.readfrom_mem_into(self._address, register, reply)
        elif self._i2c.writeto(self._address, bytes((register,))) == 0:
            raise OSError(_EIO)
        else:
            self._i2c.readfrom_into(self._address, reply)
        return reply[0] | reply[1] << 8
