"""A model of the N64L1603."""

from . import clock
from .chip import I2CChip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .pins import Pin


class N64L1603(I2CChip):
    """`increment_bit` places the auto-increment flag: 5, 6, 7 or None. `reset` is the RESET pin.

    `led_ma` is what each lit output sinks. Clear a bit of `inputs` to pull that output low from
    outside, as a button would.
    """

    def __init__(
        self,
        address: int = 0x68,
        *,
        increment_bit: "int | None" = 7,
        reset: "Pin | None" = None,
        led_ma: float = 10,
    ) -> None:
        self.inputs = 0xFFFF
        self._flag = 0 if increment_bit is None else 1 << increment_bit
        self._reset_pin = reset
        self._led_ma = led_ma
        self._fell_ns = -1e9
        super().__init__(address)
        if reset:
            reset.drive(1)  # the pull-up that the datasheet asks for
            reset.watch(self._on_reset)

    def _reset(self) -> None:
        self.registers = [0] * 4 + [128] * 16 + [0] * 4
        self._control = 0

    def duty(self) -> "list[float]":
        """The share of the time for which each output is low, and so its LED lit."""
        return [
            self.registers[4 + n] / 256 if self._selector(n) > 1 else self._selector(n)
            for n in range(16)
        ]

    def periods_ms(self) -> "list[float | None]":
        """Each output's period, or None where it is steady."""
        return [
            (self.registers[self._selector(n)] + 1) / 0.152 if self._selector(n) > 1 else None
            for n in range(16)
        ]

    def lit(self) -> "list[bool]":
        """Which outputs are low at this instant."""
        now_ms = clock.now_us() / 1000
        return [
            (now_ms / period % 1 if period else 0) < duty
            for duty, period in zip(self.duty(), self.periods_ms())
        ]

    def _selector(self, output: int) -> int:
        return self.registers[20 + output // 4] >> 2 * (output % 4) & 3

    def _on_reset(self, level: int, time_ns: float) -> None:
        self.forbid(level and time_ns - self._fell_ns < 20, "RESET low for under 20 ns")
        self._fell_ns = time_ns
        self._reset()
        self._changed()

    def _answers(self, reading: bool) -> bool:
        return self._reset_pin is None or bool(self._reset_pin.value())

    def _next_register(self) -> int:
        register = self._control % 32
        if self._control & self._flag:
            self._control += (register + 1) % 24 - register
        return register

    def _take(self, position: int, byte: int) -> None:
        if position == 0:
            self.forbid(byte % 32 > 23, "no such register")
            self._control = byte
            return
        register = self._next_register()
        if 2 <= register <= 23:  # the input registers ignore a write
            self.registers[register] = byte
        self.forbid(self._led_ma > 25 and any(self.duty()), "more than 25 mA in an output")

    def _give(self, position: int) -> int:
        register = self._next_register()
        if register > 1:
            return self.registers[register % 24]
        low = sum([1 << n for n, lit in enumerate(self.lit()) if lit])
        return (self.inputs & ~low) >> 8 * register & 255
