"""N64L1603: sixteen dimmed LEDs on I2C. This one file is all it needs. From onled, MIT licence.

    from machine import I2C, Pin
    from n64l1603 import N64L1603

    leds = N64L1603(I2C(0, sda=Pin(4), scl=Pin(5)))
    leds.fill(10)
    leds[3] = 255
    leds.blink(0, 1000)  # goes on with no CPU

Each LED needs a resistor: an output sinks 25 mA at most, and the chip 400 mA. RESET needs a
pull-up, and with 3.3 V logic the supply may be 4.4 V at most. After an OSError, make the same call
again. Do not call it from a callback and your program at once.
"""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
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


def _check(name: str, value: int, low: int, high: int) -> None:
    if not (isinstance(value, int) and low <= value <= high):
        error = ValueError if isinstance(value, int) else TypeError
        raise error("%s must be %d..%d, not %r" % (name, low, high, value))


class N64L1603:
    """Channels 0..15, each 0 for off, 255 for steady, or between for 152 Hz PWM."""

    def __init__(self, i2c: "I2C", address: int = 0x68) -> None:
        if not hasattr(i2c, "writeto"):
            raise TypeError("i2c must be a machine.I2C or SoftI2C, not %r" % (i2c,))
        _check("address", address, 0x68, 0x6F)
        self._i2c, self._address, self._frame = i2c, address, bytearray(2)
        self._levels, self._selectors, self._prescaler = bytearray(16), bytearray(16), 0
        try:  # clocks, sensors and an ADC share these addresses, and writes would harm them
            if not self._is_adc() and self._is_this_chip() and not self._is_adc():
                self.off()
                self._write(_PSCA, 0)
                return
        except OSError as error:
            code = error.errno if error.errno in (110, 116) else 19  # a stuck bus, or ENODEV
            raise OSError(code, "no N64L1603 answers at %#x" % address)
        raise OSError(19, "the chip at %#x is no N64L1603, and writes might harm it" % address)

    def _is_adc(self) -> bool:
        # Unasked, an MCP342x gives data and then repeats one byte. Ours all come round in 24.
        for _ in range(3):
            reply = self._i2c.readfrom(self._address, 3 + _REGISTERS)
            rest = set(reply[3:])
            if set(reply) == rest or rest - {reply[3], reply[3] ^ 0x80}:
                return False
        return True

    def _is_this_chip(self) -> bool:
        # It repeats a register where the others move on, and takes its number from five bits.
        for register in range(_PSCA, _REGISTERS):
            if len(set(self._read(register))) > 1:
                return False
        return self._read(21)[0] == self._read(0x60 | 21)[0]

    def __len__(self) -> int:
        return 16

    def __getitem__(self, i: int) -> int:
        return self._levels[i]

    def __setitem__(self, i: int, level: int) -> None:
        _check("level", level, 0, 255)
        self._stage(i, level)
        self._select(i)

    def write(self, levels: "Any") -> None:
        """Set all sixteen from a list, a tuple or bytes."""
        for level in levels:
            _check("level", level, 0, 255)
        _check("the number of levels", len(levels), 16, 16)
        for i in range(16):
            self._stage(i, levels[i])
            if i % 4 == 3:
                self._select(i)

    def fill(self, level: int) -> None:
        """Set all sixteen to one level."""
        _check("level", level, 0, 255)
        for i in range(16):
            self._levels[i] = level
        self.write(self._levels)

    def off(self) -> None:
        """Set all sixteen to 0."""
        self.fill(0)

    def blink(self, i: int, period_ms: int, duty: int = 128) -> None:
        """Blink channel `i` until it is set, lit for `duty`/256. All blinks share one period."""
        blinking = list(self._selectors).count(_RATE_B) - (self._selectors[i] == _RATE_B)
        _check("period_ms", period_ms, 7, 1684)
        _check("duty", duty, 0, 255)
        prescaler = (period_ms * 152 + 500) // 1000 - 1  # Table 9
        if prescaler:  # or else it is the rate that dims
            if blinking and prescaler != self._prescaler:
                ms = ((self._prescaler + 1) * 1000 + 76) // 152
                raise ValueError("the chip's two rates are in use, for dimming and %d ms" % ms)
            self._prescaler = prescaler
            self._write(_PSCB, prescaler)
        self._levels[i], self._selectors[i] = duty, _RATE_B if prescaler else _RATE_A
        self._write(_PWM0 + i % 16, duty)
        self._select(i)

    def read(self) -> int:
        """The levels on all sixteen outputs: bit 0 is channel 0."""
        return self._read(_INPUT0)[0] | self._read(_INPUT1)[0] << 8

    def _stage(self, i: int, level: int) -> None:
        self._levels[i] = level
        self._selectors[i] = _OFF if level == 0 else _ON if level == 255 else _RATE_A
        if 0 < level < 255:  # a duty is in 256ths, and goes before its selector
            self._write(_PWM0 + i % 16, level + (level >> 7))

    def _select(self, i: int) -> None:
        group, value = i % 16 // 4, 0  # four channels share a register
        for n in range(4):
            value |= self._selectors[4 * group + n] << 2 * n
        self._write(_LS0 + group, value)

    def _write(self, register: int, value: int) -> None:
        self._frame[0], self._frame[1] = register, value
        if self._i2c.writeto(self._address, self._frame) in (0, 1):
            raise OSError(5)  # EIO: an RP2 reports a missing ACK only by its count

    def _read(self, register: int) -> bytearray:
        reply = bytearray(b"\x5a\xa5")  # with no ACK, an RP2 leaves it as it is and says nothing
        self._i2c.readfrom_mem_into(self._address, register, reply)
        if reply == b"\x5a\xa5":
            raise OSError(5)
        return reply
