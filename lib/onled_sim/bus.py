"""A stand-in for machine.I2C that can fail as real buses do."""

from . import firmware
from .errors import EIO, ENODEV, BoardError, timed_out
from .hardware import rp2_block
from .pins import Pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any, ClassVar

    from .chip import I2CChip

# For each port: its error when the address gets no ACK, and when data gets none. Where the second
# is None, the call only returns a short count.
_NO_ACK = {"rp2": (EIO, None), "esp32": (ENODEV, ENODEV), "soft": (ENODEV, None)}

blocks: "dict[int, I2C]" = {}  # a named board's, once the program has made them


class I2C:
    """A bus with `chips` on it, or else those given to `install`.

    `port` says whose errors it gives: "rp2", "esp32" or "soft". `count` is the number of bytes
    that have been on the wire, address bytes included.
    """

    installed: "ClassVar[list[I2CChip]]" = []  # by `install`

    def __init__(
        self,
        id: int = 0,
        *,
        scl: object = None,
        sda: object = None,
        freq: int = 400_000,
        timeout: int = 50_000,
        chips: "Iterable[I2CChip] | None" = None,
        port: str = "rp2",
    ) -> None:
        if port not in _NO_ACK:
            raise ValueError("port must be 'rp2', 'esp32' or 'soft', not %r" % (port,))
        self.chips = I2C.installed if chips is None else list(chips)
        self.name, self.port = "I2C %s" % (id,), port
        self.count = 0
        self._freq = freq
        self._lines = ""
        for name, line in (("scl", scl), ("sda", sda)):
            if isinstance(line, (int, Pin)):
                pin = Pin(line, Pin.OPEN_DRAIN, Pin.PULL_UP, value=1)
                self._lines += ", %s=%s" % (name, pin.id)
        self.heal()

    def __repr__(self) -> str:
        return "SimI2C(freq=%d%s)" % (self._freq, self._lines)

    def fail(self, at: int = 0, how: str = "nack") -> None:
        """Fail once, `at` bytes from now.

        "nack": the chip misses that byte. "lost": it takes the byte, but its ACK is lost.
        "stuck": the bus times out there. A byte that the chip sends can only be "stuck".
        """
        if how not in ("nack", "lost", "stuck") or at < 0:
            raise ValueError("at must be 0 or more, and how 'nack', 'lost' or 'stuck'")
        self._fail_at, self._how = self.count + at, how
        self.failed = False

    def heal(self) -> None:
        """Call off a failure that has not happened yet. `failed` says whether the last one did."""
        self._fail_at, self._how = -1, ""
        self.failed = False

    def scan(self) -> "list[int]":
        return sorted(chip.address for chip in self._reach(None) if chip.start(False, self._freq))

    def writeto(self, addr: int, buf: "Any", stop: bool = True) -> int:
        return self._write(addr, _bytes(buf), not stop and self.port == "esp32" and _old_driver())

    def writevto(self, addr: int, vector: "Iterable[Any]", stop: bool = True) -> int:
        return self.writeto(addr, b"".join([_bytes(buf) for buf in vector]), stop)

    def writeto_mem(self, addr: int, memaddr: int, buf: "Any", *, addrsize: int = 8) -> None:
        self.writeto(addr, memaddr.to_bytes(addrsize // 8, "big") + _bytes(buf))

    def readfrom_into(self, addr: int, buf: "Any", stop: bool = True) -> None:
        chip = self._connect(addr, True)
        for i in range(len(buf)):
            self._next_byte(False)
            buf[i] = chip.read()

    def readfrom(self, addr: int, nbytes: int, stop: bool = True) -> bytes:
        buf = bytearray(nbytes)
        self.readfrom_into(addr, buf)
        return bytes(buf)

    def readfrom_mem_into(self, addr: int, memaddr: int, buf: "Any", *, addrsize: int = 8) -> None:
        # As on a board, a short count here leaves `buf` as it was, with no error.
        if self._write(addr, memaddr.to_bytes(addrsize // 8, "big"), False) == addrsize // 8:
            self.readfrom_into(addr, buf)

    def readfrom_mem(self, addr: int, memaddr: int, nbytes: int, *, addrsize: int = 8) -> bytes:
        buf = bytearray(nbytes)
        self.readfrom_mem_into(addr, memaddr, buf, addrsize=addrsize)
        return bytes(buf)

    def _write(self, address: int, data: bytes, left_open: bool) -> int:
        chip = self._connect(address, False)
        # An ESP32 resets its bus before the next transfer, and a C6 clocks nine pulses into this.
        chip.forbid(left_open, "a write left open on an ESP32")
        for acks, byte in enumerate(data):
            fault = self._next_byte()
            if fault != "nack":
                chip.write(byte)
            if fault:
                code = _NO_ACK[self.port][1]
                if code:
                    raise BoardError(code)
                return acks
        return len(data)

    def _reach(self, address: "int | None") -> "Iterable[I2CChip]":
        chips = firmware.host.chips(self.name, address)
        return self.chips if chips is None else chips

    def _connect(self, address: int, reading: bool) -> "I2CChip":
        firmware.integers(address)
        if not self._next_byte():
            for chip in self._reach(address):
                if chip.address == address and chip.start(reading, self._freq):
                    return chip
        raise BoardError(_NO_ACK[self.port][0])

    def _next_byte(self, needs_ack: bool = True) -> str:
        """Count a byte, and say how it fails if it does."""
        self.count += 1
        if self.count - 1 != self._fail_at or not (needs_ack or self._how == "stuck"):
            return ""
        self.failed = True
        if self._how == "stuck":
            looks_absent = self.port == "esp32" and not _old_driver()
            raise BoardError(ENODEV if looks_absent else timed_out(self.port))
        return self._how


class Esp32I2C(I2C):
    """`machine.I2C` on a simulated ESP32."""

    def __init__(self, id: int = 0, *, port: str = "esp32", **settings: "Any") -> None:
        super().__init__(id, port=port, **settings)


class SoftI2C(I2C):
    """`machine.SoftI2C`."""

    def __init__(self, scl: "Any" = None, sda: "Any" = None, **settings: "Any") -> None:
        if firmware.mcu:
            if scl is None or sda is None:
                raise TypeError("'scl' and 'sda' arguments required")
            firmware.only_named(settings, "freq", "timeout")
            firmware.integers(*settings.values())
            scl, sda = Pin(scl), Pin(sda)
        settings.setdefault("port", "soft")
        super().__init__(scl=scl, sda=sda, **settings)
        self.name = "SDA %s" % (getattr(sda, "id", sda),)


class Block(I2C):
    """`machine.I2C` on a named board. Whoever gives the same id has the same bus, and sets it."""

    def __new__(cls, id: int = 0, *given: "Any", **settings: "Any") -> "Any":
        firmware.integers(id)
        soft = id == -1 and firmware.port == "esp32"  # as SoftI2C was once spelt
        if soft:
            return SoftI2C(*given, **settings)
        firmware.refuse(not 0 <= id < len(firmware.facts().buses), "I2C(%d) doesn't exist" % id)
        return blocks.get(id) or object.__new__(cls)

    def __init__(self, id: int = 0, *given: int, **settings: "Any") -> None:
        rp2 = firmware.port == "rp2"
        firmware.refuse(len(given) > rp2, "extra positional arguments given", TypeError)
        settings.update(zip(["freq"], given))
        firmware.only_named(settings, "scl", "sda", "freq", "timeout")
        firmware.integers(settings.get("freq"), settings.get("timeout"))
        for line in ("scl", "sda"):
            if settings.get(line) is not None:
                gpio: Any = Pin(settings[line]).id
                firmware.refuse(rp2 and rp2_block(gpio) != (id, line), "bad %s pin" % line.upper())
        if id not in blocks:
            self._settings: dict[str, Any] = dict(zip(("sda", "scl"), firmware.facts().buses[id]))
        elif not settings:
            return
        elif rp2:  # which goes back to its usual speed, where an ESP32 keeps the last
            self._settings.pop("freq", None)
        self._settings.update(settings)
        super().__init__(id, port=firmware.port, **self._settings)
        blocks[id] = self


def _bytes(buf: "Any") -> bytes:
    if firmware.mcu and isinstance(buf, (int, list, tuple)):
        raise TypeError("object with buffer protocol required")
    return buf.encode() if isinstance(buf, str) else bytes(buf)


def _old_driver() -> bool:
    """From 1.29 an ESP32 ignores `stop`, and cannot tell a stuck bus from an absent chip."""
    return firmware.version[:2] < (1, 29)
