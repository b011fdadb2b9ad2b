"""A model of the CAT3626."""

from .chip import I2CChip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .pins import Pin


class CAT3626(I2CChip):
    """`enable` is the pin on EN, or None if that is tied high. `fitted` has a bit for each LED.

    `mode_choices` counts the writes to RegEn, each of which makes the pump choose its mode again.
    """

    def __init__(self, *, enable: "Pin | None" = None, fitted: int = 0b111111) -> None:
        self.mode_choices = 0
        self._enable = enable
        self._fitted = fitted
        super().__init__(0b1100110)
        if enable:
            enable.watch(self._on_enable)

    def _reset(self) -> None:
        self.registers = [0, 0, 0, 0]
        self._pointer = 0

    def milliamps(self) -> "list[float]":
        """The current in A1, A2, B1, B2, C1 and C2."""
        return [
            0.5 + 0.5 * self.registers[output // 2] if self.registers[3] >> output & 1 else 0
            for output in range(6)
        ]

    def _on_enable(self, level: int, time_ns: float) -> None:
        self._reset()
        self._changed()

    def _answers(self, reading: bool) -> bool:
        return self._enable is None or bool(self._enable.value())

    def _take(self, position: int, byte: int) -> None:
        self.forbid(position > 1, "more than one register in a transfer")
        if position == 0:
            self.forbid(byte > 3, "no such register")
            self._pointer = byte
        elif position == 1 and self._pointer < 3:
            self.registers[self._pointer] = byte % 64
        elif position == 1 and self._pointer == 3:
            self.registers[3] = byte % 64
            self.mode_choices += 1
            self.forbid(byte % 64 & ~self._fitted, "output with no LED enabled")

    def _give(self, position: int) -> int:
        self.forbid(position, "more than one register in a transfer")
        # The top two bits are undefined. Ones show up a driver that does not mask them.
        return 0xC0 | self.registers[self._pointer % 4]
