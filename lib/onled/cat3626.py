"""CAT3626: three pairs of LED outputs, each pair with its own current, on I2C.

leds = CAT3626(i2c, max_ma=20)
leds.color(255, 80, 0)
leds.pair_current(2, 7.5)  # mA
"""

from time import sleep_us

from micropython import const

from ._check import check, check_flag
from ._i2c import ColorDriver
from ._pins import as_pin, drive

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import overload

    from machine import I2C

    from ._pins import PinLike

_ADDRESS = const(0x66)
_REG_EN = const(3)  # Table 6: registers 0 to 2 hold the currents of pairs A to C
_USED_BITS = const(0x3F)
_START_US = const(400)  # no start-up time is given; this is how long the pump takes to pick a mode
_UNKNOWN = const(0xFF)  # in _sent, for a register that may hold anything


class CAT3626(ColorDriver):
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
        super().__init__(3, i2c, _ADDRESS, _ADDRESS, _ADDRESS)
        self._top = int(check("max_ma", max_ma, 0.5, 32, "mA") * 2)  # in Table 7's half mA
        self._outputs = _USED_BITS
        self._sent = bytearray(4)
        self._frame = bytearray(2)
        self._reply = bytearray(1)  # the chip gives one register a transfer
        self._enable = None if enable is None else as_pin("enable", enable)
        keep = check_flag("keep", keep)
        if self._enable is not None:
            drive(self._enable, keep)
        try:
            if keep:
                self._adopt()
            self.show()
        except OSError as fault:
            if self._enable is not None:
                self._enable.value(keep)
            raise self._absent(fault)

    def _adopt(self) -> None:
        sleep_us(_START_US)  # EN may have been low
        lit = self._sent[_REG_EN] = self._read(_REG_EN, _USED_BITS)
        for pair in (0, 1, 2):
            both, self._sent[pair] = 0b11 << 2 * pair, _UNKNOWN
            if lit & both:
                self._sent[pair] = self._read(pair, _USED_BITS)
                self._levels[pair] = self._level(min(self._sent[pair] + 1, self._top))
                self._outputs &= lit | ~both
        self._stale = False

    if TYPE_CHECKING:

        @overload
        def pair_current(self, i: int, ma: None = None) -> float: ...
        @overload
        def pair_current(self, i: int, ma: float) -> None: ...

    def pair_current(self, i: int, ma: "float | None" = None) -> "float | None":
        """The current in each output of pair `i`, in mA. Setting it rounds down to 0.5."""
        if ma is None:
            return self._half_ma(self[i]) / 2
        if ma != 0:
            check("ma", ma, 0.5, self._top / 2, "mA (or 0 for dark)")
        self.stage(i, self._level(int(ma * 2)))
        self.show()
        return None

    if TYPE_CHECKING:

        @overload
        def outputs(self, mask: None = None) -> int: ...
        @overload
        def outputs(self, mask: int) -> None: ...

    def outputs(self, mask: "int | None" = None) -> "int | None":
        """Which outputs may light: bit 0 is A1, bit 5 is C2. Clear those that have no LED."""
        if mask is None:
            return self._outputs
        self._outputs = check("mask", mask, 0, _USED_BITS)
        self.show()
        return None

    def verify(self) -> bool:
        """Read the chip back: True if it holds what was sent."""
        return self._holds(self._sent, 0, _USED_BITS)

    def _level(self, half_ma: int) -> int:
        return (half_ma * 255 + self._top // 2) // self._top

    def _half_ma(self, level: int) -> int:
        half_ma = (level * self._top + 127) // 255
        return 1 if level and not half_ma else half_ma  # only 0 is dark

    def _flush(self, levels: bytearray, everything: int) -> None:
        sent, enable, asleep = self._sent, self._enable, self._asleep
        switch_off = asleep and enable is not None and sent[_REG_EN] != _UNKNOWN
        if everything or switch_off:
            sent[0] = sent[1] = sent[2] = sent[_REG_EN] = _UNKNOWN
            if enable is not None:
                enable.value(not asleep)
                sleep_us(_START_US)
        if asleep and enable is not None:
            return
        # Code 0 is lit, so a pair is dark only through RegEn. That goes last, after the currents.
        lit = 0
        for pair in (0, 1, 2):
            half_ma = self._half_ma(levels[pair])
            outputs = self._outputs & 0b11 << 2 * pair
            if half_ma and outputs:
                self._put(pair, half_ma - 1)
                lit |= outputs
        self._put(_REG_EN, lit)

    def _put(self, register: int, value: int) -> None:
        if value != self._sent[register]:
            frame = self._frame
            frame[0] = register
            frame[1] = self._sent[register] = value
            self._write(frame, 2)
