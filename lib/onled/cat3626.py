"""cat3626.py's CAT3626, with the calls that all the package's drivers have, `keep` and `verify`.

leds = CAT3626(i2c, max_ma=20)
leds.color(255, 80, 0)
leds.pair_current(2, 7.5)  # mA
"""

from time import sleep_us

from micropython import const

from . import need
from ._check import check_flag
from ._pins import as_pin, drive
from .driver import Driver

need("cat3626")
import cat3626  # noqa: E402
from cat3626 import ALL_OUTPUTS, REG_EN, START_US, UNKNOWN  # noqa: E402

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from machine import I2C

    from ._pins import PinLike

_EIO = const(5)
_MARK = const(0x25)  # left in the buffer by a read that never happened


class CAT3626(cat3626.CAT3626, Driver):
    """Channels A, B and C. Level 255 is `max_ma` in each output. `enable` is the EN pin.

    `keep=True` adopts what the chip shows instead of going dark.
    """

    def __init__(
        self,
        i2c: "I2C",
        *,
        enable: "PinLike | int | None" = None,
        max_ma: float = 20,
        keep: bool = False,
    ) -> None:
        self._keep, self._reply = check_flag("keep", keep), bytearray(1)
        self._pin: Any = None if enable is None else as_pin("enable", enable)
        super().__init__(i2c, max_ma=max_ma)

    wake, _rest = Driver.wake, Driver._rest  # as the file's, but they know of `deinit`

    def _start(self) -> None:
        self._enable = self._pin  # which the file would refuse, unless it is a machine.Pin
        if self._enable is not None:
            drive(self._enable, self._keep)
        self._adopt() if self._keep else super()._start()

    def _adopt(self) -> None:
        sleep_us(START_US)  # EN may have been low
        lit = self._sent[REG_EN] = self._read(REG_EN)
        for pair in (0, 1, 2):
            both, self._sent[pair] = 0b11 << 2 * pair, UNKNOWN
            if lit & both:
                self._sent[pair] = self._read(pair)
                self._levels[pair] = self._level(min(self._sent[pair] + 1, self._top))
                self._outputs &= lit | ~both
        self._stale = False
        self.show()

    def verify(self) -> bool:
        """Read the chip back: True if it holds what was sent."""
        for register in range(len(self._sent)):
            value = self._sent[register]
            if value != UNKNOWN and self._read(register) != value:
                if value == self._sent[register]:  # or else a callback changed it while we read
                    return False
        return True

    def _read(self, register: int) -> int:
        # If the register byte gets no ACK, rp2 and SoftI2C skip the read and report nothing. So a
        # reply that looks like the mark must come again over a different one.
        value = self._fetch(register, _MARK)
        if value == _MARK and self._fetch(register, _MARK ^ ALL_OUTPUTS) != value:
            raise OSError(_EIO)
        return value

    def _fetch(self, register: int, mark: int) -> int:
        i2c, reply = self._i2c, self._reply
        reply[0] = mark
        if hasattr(i2c, "readfrom_mem_into"):  # only this is one transaction on an ESP32
            i2c.readfrom_mem_into(self._address, register, reply)
        elif i2c.writeto(self._address, bytes((register,))) != 0:
            i2c.readfrom_into(self._address, reply)
        return reply[0] & ALL_OUTPUTS

    def _where(self) -> str:
        return " at %#x" % self._address
