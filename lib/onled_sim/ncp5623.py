"""A model of the NCP5623."""

from . import clock
from .chip import I2CChip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable


class NCP5623(I2CChip):
    """`rset` is in ohms, and `pump_ma` is 75, or 55 from a 3.0 V supply.

    The datasheet does not say whether a shutdown clears the registers: `forgets` does.
    `now_us` is the clock that times a ramp.
    """

    def __init__(
        self,
        address: int = 0x38,
        *,
        rset: float = 48_000,
        pump_ma: float = 75,
        forgets: bool = True,
        now_us: "Callable[[], float]" = clock.now_us,
    ) -> None:
        self._iref_ma = 0.6 / rset * 1000
        self._pump_ma = pump_ma
        self._forgets = forgets
        self._now_us = now_us
        super().__init__(address)
        self.forbid(not 30_000 <= rset <= 200_000, "Rset outside 30..200 kohm")

    def _reset(self) -> None:
        self.shut_down = True
        self.pwm = [0, 0, 0]
        self._upward, self._target = True, 0
        self._walk([0], 0)

    def step(self) -> int:
        """The current step, which moves during a ramp."""
        done = int((self._now_us() - self._began_us) // self._pace_us) if self._pace_us else 0
        return self._path[min(done, len(self._path) - 1)]

    def ramping(self) -> bool:
        """Whether a chip whose 1 MHz clock ran at its lowest, 0.8 MHz, would be in a ramp."""
        return (self._now_us() - self._began_us) * 0.8 < (len(self._path) - 1) * self._pace_us

    def peak_ma(self) -> float:
        """The current in an output while its PWM has it on."""
        return 0.0 if self.shut_down else self._ma_at(self.step())

    def milliamps(self) -> "list[float]":
        """The mean current in outputs 1, 2 and 3."""
        return [self.peak_ma() * count / 31 for count in self.pwm]

    def _ma_at(self, step: int) -> float:
        return self._iref_ma * 2400 / (31 - min(step, 30)) if step else 0.0

    def _walk(self, path: "list[int]", pace_us: int) -> None:
        self._path, self._pace_us, self._began_us = path, pace_us, self._now_us()

    def _answers(self, reading: bool) -> bool:
        self.forbid(reading, "read from a write-only chip")
        return not reading

    def _take(self, position: int, byte: int) -> None:
        self.forbid(position, "more than one command in a frame")
        if position:
            return
        register, data = divmod(byte, 32)
        if register == 0:
            self._walk([self.step()], 0)
            self.shut_down = True
            if self._forgets:
                self._reset()
            return
        self.shut_down = False
        if register in (2, 3, 4):
            self.pwm[register - 2] = data
        else:
            self.forbid(self.ramping(), "current or ramp command during a ramp")
            if register == 1:
                self._walk([data], 0)
            elif register != 7:
                self._upward, self._target = register == 5, data
            elif data:
                self._start_ramp(data * 8000)
        highest = self._ma_at(max(self.step(), self._path[-1]))
        self.forbid(highest > 37 and any(self.pwm), "more than 37 mA in an output")
        self.forbid(highest * sum(self.pwm) / 31 > self._pump_ma, "more than the pump can give")

    def _start_ramp(self, pace_us: int) -> None:
        start, way = self.step(), 1 if self._upward else -1
        distance = (self._target - start) * way
        self.forbid(distance < 0, "ramp away from its target, which wraps")
        self.forbid(distance == 1, "ramp of one step, which wraps")
        steps = 33 if distance == 1 else distance % 32
        self._walk([(start + n * way) % 32 for n in range(steps + 1)], pace_us)
