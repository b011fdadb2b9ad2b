"""The N64L1603's two rates, which its blinks and its dimming must share.

`roles` is the driver's table of channels: _pack_viper.py describes it.
"""

from micropython import const

_PSCA = const(2)  # Table 7
_BLINK0 = const(2)  # Table 11
_BLINKS = const(6)  # the role of a channel that blinks at the first rate
_LENT = const(8)  # added to that role, if the blink is a light's
_OWN_AT = (b"\x06", b"\x07")  # the roles at each rate
_LENT_AT = (b"\x0e", b"\x0f")

_HZ = const(152)  # Table 9: a period is (prescaler + 1) / 152 s. Dimming is prescaler 0.


class Rates:
    """The prescalers, which start as `first` and `second`."""

    def __init__(self, first: int, second: int) -> None:
        self._prescalers = bytearray((first, second))

    def period_ms(self, rate: int) -> int:
        """The period of `rate`, 0 or 1."""
        return ((self._prescalers[rate] + 1) * 1000 + _HZ // 2) // _HZ

    def clear(self) -> None:
        """Back to the power-on state."""
        self._prescalers[0] = self._prescalers[1] = 0

    def can_dim(self, roles: bytearray, i: int = -1) -> bool:
        """Whether the blinks, but for any of channel `i`, leave a rate for dimming."""
        return not (self._taken(roles, 0, i) and self._taken(roles, 1, i))

    def lent(self, roles: bytearray, i: int) -> int:
        """The role of lights' blinks that alone keep a rate from channel `i`, or else 0."""
        for rate in (0, 1):
            own = roles.count(_OWN_AT[rate]) - (roles[i] == _BLINKS + rate)
            if self._taken(roles, rate, i) and not own:
                return _LENT + _BLINKS + rate
        return 0

    def claim(self, roles: bytearray, i: int, period_ms: int, dimming: bool) -> int:
        """The role that makes channel `i` blink, or 0 if no rate is free. `dimming` needs one."""
        prescalers, prescaler = self._prescalers, _ticks(period_ms) - 1
        # First try the rate that has this period already, or else the one that is not dimming.
        rate = int(prescalers[0] != prescaler and (prescalers[1] == prescaler or not prescalers[0]))
        for _ in (0, 1):
            fits = prescalers[rate] == prescaler or not _is_shared(roles, rate, i)
            if fits and not (dimming and prescaler and self._taken(roles, 1 - rate, i)):
                prescalers[rate] = prescaler
                return _BLINKS + rate
            rate = 1 - rate
        return 0

    def nearest_ms(self, on_ms: int, off_ms: int, duty: int) -> int:
        """A period that keeps both times to 2% at `duty`, or 0 if the chip has none.

        One that the chip has already comes first, so that jitter in the times changes nothing.
        """
        for n in (0, 1, 2):
            ms = self.period_ms(n) if n < 2 else on_ms + off_ms
            ticks = _ticks(ms)
            if _is_near(ticks * duty, on_ms) and _is_near(ticks * (256 - duty), off_ms):
                return ms
        return 0

    def apply(self, roles: bytearray, registers: bytearray) -> int:
        """Put the prescalers into `registers`. Returns the selector that dims."""
        prescalers = self._prescalers
        if prescalers[0] and prescalers[1]:
            for rate in (0, 1):
                if prescalers[1 - rate] and not _is_shared(roles, rate, -1):
                    prescalers[rate] = 0  # free again, for dimming
        registers[_PSCA], registers[_PSCA + 1] = prescalers
        return _BLINK0 + (prescalers[0] != 0)

    def refusal(self, roles: bytearray, i: int) -> ValueError:
        """The error for channel `i` when it needs a third rate."""
        uses = [
            "%d ms" % self.period_ms(rate) if self._taken(roles, rate, i) else "dimming"
            for rate in (0, 1)
        ]
        return ValueError("the chip's two rates are in use, for %s and %s" % tuple(uses))

    def _taken(self, roles: bytearray, rate: int, i: int) -> bool:
        return self._prescalers[rate] != 0 and _is_shared(roles, rate, i)


def _is_shared(roles: bytearray, rate: int, i: int) -> bool:
    """Whether a channel other than `i` blinks at `rate`."""
    count = roles.count(_OWN_AT[rate]) + roles.count(_LENT_AT[rate])
    return count > (i >= 0 and roles[i] & ~_LENT == _BLINKS + rate)


def _ticks(ms: int) -> int:
    return (ms * _HZ + 500) // 1000


def _is_near(slots: int, ms: int) -> bool:
    """Whether `slots`, which are 256ths of a tick, are within 2% of `ms`."""
    wanted = ms * (256 * _HZ // 8)
    return abs(slots * (1000 // 8) - wanted) * 50 <= wanted
