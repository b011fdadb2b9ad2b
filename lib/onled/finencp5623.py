"""An NCP5623 that picks current and PWM together, for dim colours and slow fades.

rgb = FineNCP5623(i2c)
rgb.color(8, 4, 0)  # still orange
"""

from micropython import const

from ._check import check
from .ncp5623 import NCP5623

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import I2C

# Step n gives the top current over a divisor of 31 - n, so light is in proportion to PWM / divisor.
_MAX_DIVISOR = const(30)
_MAX_PWM = const(31)
_NO_BUDGET = const(3 * _MAX_PWM * 256)


class FineNCP5623(NCP5623):
    """As NCP5623, but `step` and `current` set a ceiling: level 255 is that current.

    `total_ma` is the most that the three outputs may draw together.
    """

    def __init__(
        self,
        i2c: "I2C",
        address: int = 0x38,
        *,
        order: str = "RGB",
        rset: float = 48_000,
        step: "int | None" = None,
        keep: bool = False,
        total_ma: "float | None" = None,
    ) -> None:
        if total_ma is not None:
            check("total_ma", total_ma, 1, 1000, "mA")
        self._plain = False
        self._budget = _NO_BUDGET  # the most PWM counts in all, in 256ths, for each unit of divisor
        self._scaled = bytearray(3)  # the levels within that budget, and then their counts
        self._last_step = 31  # that we chose
        self._ramp_top = 31  # the highest step that a ramp may pass with the PWM as it is
        super().__init__(i2c, address, order=order, rset=rset, step=step, keep=keep)
        top_ma = self._top_ma
        if total_ma is not None and total_ma < 3 * top_ma:
            self._budget = int(total_ma / top_ma * _MAX_PWM * 256)
            self._lowers_first = True

    def ramp(self, step: int, ms: int) -> int:
        """As NCP5623.ramp. The chip needs the current to itself, so colours use plain PWM."""
        try:
            self._plain = True
            ms = super().ramp(step, ms)
        finally:
            self._plain = False
        self.show()
        return ms

    def _flush(self, levels: bytearray, everything: int) -> None:
        # A callback may ask for another step or a ramp at any time, so all goes by one reading.
        step = self.step()
        peak = self._ramp_peak(step, self._plain)
        ceiling = step if peak is None else peak
        least = 31 - ceiling if ceiling < 31 else 1  # the divisor at the ceiling
        top = self._dim(levels, least)
        if top:
            divisor = least
            if step and peak is None:
                divisor = _nearest_divisor(top, least)
                step = 31 - divisor
            self._quantise(divisor, least)
        elif peak is None and self._last_step < step:
            step = self._last_step  # dark at any current, so keep the one that the chip has
        self._last_step = step
        self._send_counts(step, self._scaled, everything)

    def _ramp_peak(self, step: int, expected: bool) -> "int | None":
        """The highest step that a ramp to `step` passes, if one runs, is due or is `expected`.

        A ramp that a callback asks for meanwhile, and that would go higher, becomes a jump.
        """
        peak = None
        if self.busy():
            peak = max(step, self._sent_step, self._ramp_top)
        elif expected or self._pace:
            peak = max(step, self._sent_step)
        self._ramp_top = peak or 0
        return peak

    def _send_step(self, step: int) -> None:
        # With no `if`, on which a callback could land and ask for a higher ramp.
        self._pace *= max(step, self._sent_step) <= self._ramp_top
        NCP5623._send_step(self, step)

    def _dim(self, levels: bytearray, least: int) -> int:
        """Copy `levels` into `_scaled`, dimmed alike to fit the budget. Returns the highest."""
        scaled = self._scaled
        # With no loop, because a callback may change them.
        scaled[0], scaled[1], scaled[2] = levels[0], levels[1], levels[2]
        asked = scaled[0] + scaled[1] + scaled[2]
        room = self._budget * least * 255 // (_MAX_PWM * 256)
        if asked > room:
            for i in range(3):
                if scaled[i]:  # only 0 is dark
                    scaled[i] = max((scaled[i] * room + asked // 2) // asked, 1)
        return max(scaled[0], scaled[1], scaled[2])

    def _quantise(self, divisor: int, least: int) -> None:
        """Turn `_scaled` into PWM counts at `divisor`."""
        counts = self._scaled
        for i in range(3):
            counts[i] = _pwm(counts[i], divisor, least)
        while (counts[0] + counts[1] + counts[2]) * 256 > self._budget * divisor:  # by rounding
            highest = 1 if counts[1] > counts[0] else 0
            counts[2 if counts[2] > counts[highest] else highest] -= 1


def _pwm(level: int, divisor: int, least: int) -> int:
    """The PWM count nearest to `level`, where level 255 is full PWM at the divisor `least`."""
    full = 255 * least
    count = min((level * _MAX_PWM * divisor + full // 2) // full, _MAX_PWM)
    return 1 if level and not count else count  # only 0 is dark


def _nearest_divisor(level: int, least: int) -> int:
    """The divisor that comes nearest to `level` while its PWM count stays high.

    A high count leaves the dimmer channels the most resolution. The candidates include full PWM on
    both sides of `level`, which is why a higher level can never give less light.
    """
    best = fits = min(255 * least // level, _MAX_DIVISOR)
    best_error = 1 << 20
    for divisor in range(max(fits - 1, least), min(fits + 1, _MAX_DIVISOR) + 1):
        error = abs(_pwm(level, divisor, least) * 255 * least - level * _MAX_PWM * divisor)
        if error * best <= best_error * divisor:  # each error is scaled by its divisor
            best, best_error = divisor, error
    return best
