"""What the chips on a bus share: an address, and transfers that notice a missing ACK."""

from micropython import const

from ._check import are_levels, brief, check_color, must_be
from .driver import Driver

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import I2C

# Importing errno would search the file system, which takes longer than the rest of a constructor.
_EIO = const(5)
_ENODEV = const(19)
_ETIMEDOUT_RP2 = const(110)
_ETIMEDOUT_ESP32 = const(116)

_MARK = const(0x5AA5)  # left in the buffer by a read that never happened


class I2CDriver(Driver):
    """`count` channels at `address`, which must be from `first` to `last`."""

    _reply: bytearray  # of a chip that can be read: the one or two bytes that each read takes

    def __init__(self, count: int, i2c: "I2C", address: int, first: int, last: int) -> None:
        super().__init__(count)
        if not hasattr(i2c, "writeto") or isinstance(i2c, type):
            raise must_be("i2c", "a machine.I2C or SoftI2C", i2c, False)
        span = "%#x..%#x" % (first, last)
        if not isinstance(address, int) and type(address) is not bool:
            raise must_be("address", "an int " + span, address, False)
        if not first <= address <= last:
            text = "address must be %s, not %s" % (span, brief(hex(address)))
            if first <= address >> 1 <= last:
                text += ": that is the 8-bit form of %#x" % (address >> 1)
            raise ValueError(text)
        self._i2c, self._address = self.chip_key = i2c, address
        self._write = self._write  # type: ignore[method-assign]  # quicker to find

    def _where(self) -> str:
        return " at %#x" % self._address

    def _absent(self, fault: OSError) -> OSError:
        """The error for a bus fault in a constructor. Each port has its own code for no ACK."""
        text = "no %s answers%s" % (type(self).__name__, self._where())
        if fault.errno in (_ETIMEDOUT_RP2, _ETIMEDOUT_ESP32):
            return OSError(fault.errno, text + ": SDA or SCL is stuck low")
        return OSError(_ENODEV, text)

    def _write(self, frame: "bytes | bytearray | memoryview", length: int) -> None:
        acks = self._i2c.writeto(self._address, frame)
        # rp2 reports a missing ACK with a short count. A multiplexer's port may give no count.
        if acks != length and acks is not None:
            raise OSError(_EIO, "no ACK")

    def _read(self, register: int, used_bits: int) -> int:
        """The reply from `register`, with its first byte lowest."""
        value = self._fetch(register, _MARK) & used_bits
        # If the register byte gets no ACK, rp2 and SoftI2C skip the read and report nothing. So a
        # reply that looks like the mark must come again over a different one.
        if value == _MARK & used_bits and self._fetch(register, ~_MARK) & used_bits != value:
            raise OSError(_EIO, "no ACK")
        return value

    def _fetch(self, register: int, mark: int) -> int:
        i2c, reply = self._i2c, self._reply
        # Only readfrom_mem_into is one transaction on an ESP32, but a wrapper may not have it.
        if hasattr(i2c, "readfrom_mem_into"):
            reply[-1] = mark >> 8 & 0xFF
            reply[0] = mark & 0xFF
            i2c.readfrom_mem_into(self._address, register, reply)
        else:
            self._write(bytes((register,)), 1)
            i2c.readfrom_into(self._address, reply)
        return reply[0] | reply[-1] << 8

    def _holds(self, sent: bytearray, first: int, used_bits: int) -> bool:
        """Whether the registers from `first` on hold `sent`. Beyond `used_bits` means unknown."""
        for register in range(first, len(sent)):
            value = sent[register]
            if value <= used_bits and self._read(register, used_bits) & 0xFF != value:
                if value == sent[register]:  # or else a callback changed it while we read
                    return False
        return True


class ColorDriver(I2CDriver):
    """A chip with three channels."""

    def color(self, r: int, g: int, b: int) -> None:
        """Set the three channels, each 0..255."""
        if not are_levels(r, g, b):
            check_color(r, g, b)
        levels = self._levels
        levels[0], levels[1], levels[2] = r, g, b
        self.show()
