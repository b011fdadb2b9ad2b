"""What each channel of an N64L1603 is doing, and the two rates that blinks and dimming share.

A channel follows its level, or is a pin, or blinks. A blink is the user's, or lent to a light.
"""

from micropython import const

from n64l1603 import HZ, LONGEST_MS, PSCA, PSCB, RATE_A, SHORTEST_MS, ticks

# What `held` has for a channel: 0, or 1 plus its selector in Table 11.
_FOLLOWS = const(0)
_PIN_HIGH = const(1)
_PIN_LOW = const(2)
_BLINKS = const(3)  # plus its rate, 0 or 1
_AT_RATE = (b"\x03", b"\x04")  # the same two, as `count` takes them

_NO_CHANNEL = const(-1)


class Roles:
    """`levels` holds each channel's level, or its duty. The prescalers are `first` and `second`."""

    def __init__(self, levels: bytearray, held: bytearray, first: int, second: int) -> None:
        self.held = held
        self._levels = levels
        self._lent = bytearray(16)  # whether a channel's blink is a light's
        self._prescalers = bytearray((first, second))

    def clear(self) -> None:
        """Back to the power-on state."""
        for i in range(16):
            self.free(i, 0)
        self._prescalers[0] = self._prescalers[1] = 0

    def apply(self, registers: bytearray) -> int:
        """Put the prescalers into `registers`. Returns the selector that dims."""
        prescalers = self._prescalers
        if prescalers[0] and prescalers[1]:
            for rate in (0, 1):
                if prescalers[1 - rate] and not self._is_shared(rate, _NO_CHANNEL):
                    prescalers[rate] = 0  # free again, for dimming
        registers[PSCA], registers[PSCB] = prescalers
        return RATE_A + 1 if prescalers[0] else RATE_A

    # Levels

    def vet(self, i: int, level: int) -> None:
        """Raise if channel `i` cannot have `level`."""
        if self.is_pin(i):
            raise ValueError("channel %d is a pin: release() it first" % i)
        if self.lacks_rate(i, level) and self._lent_rate(i) is None:
            raise self._refusal(i)

    def free(self, i: int, level: int) -> None:
        """End any role of channel `i`, which then follows `level`."""
        self.held[i], self._lent[i], self._levels[i] = _FOLLOWS, False, level

    def can_dim(self, i: int = _NO_CHANNEL) -> bool:
        """Whether the blinks, but for any of channel `i`, leave a rate for dimming."""
        return not (self._is_taken(0, i) and self._is_taken(1, i))

    def lacks_rate(self, i: int, level: int) -> bool:
        """Whether `level` on channel `i` would need a third rate."""
        return 0 < level < 255 and not self.can_dim(i)

    def make_room(self, i: int, level: int) -> bool:
        """End lent blinks, if `level` on channel `i` needs their rate. Says whether it did."""
        return self.lacks_rate(i, level) and self._recall(i)

    # Pins

    def is_pin(self, i: int) -> bool:
        """Whether channel `i` is a GPIO."""
        return _PIN_HIGH <= self.held[i] <= _PIN_LOW

    def set_pin(self, i: int, high: int) -> None:
        """Make channel `i` a GPIO at that level."""
        role = _PIN_HIGH if high else _PIN_LOW
        self.held[i], self._lent[i], self._levels[i] = role, False, 0

    # Blinks

    def period_ms(self, i: int) -> int:
        """The period of channel `i`'s blink, or 0 if it has none."""
        role = self.held[i]
        return self._rate_ms(role - _BLINKS) if role >= _BLINKS else 0

    def is_lent(self, i: int) -> bool:
        """Whether channel `i` blinks for a light."""
        return self._lent[i] != 0

    def any_blinks(self) -> bool:
        """Whether any channel blinks."""
        return self._is_shared(0, _NO_CHANNEL) or self._is_shared(1, _NO_CHANNEL)

    def adopt_blink(self, i: int, rate: int, duty: int) -> None:
        """Channel `i` blinks already, as an earlier program left it."""
        self.held[i], self._levels[i] = _BLINKS + rate, duty

    def blink(self, i: int, period_ms: int, duty: int) -> None:
        """Make channel `i` blink, at the cost of lent blinks if need be, or else raise."""
        dimming = False
        for other in range(16):
            if other != i and not self.held[other] and 0 < self._levels[other] < 255:
                dimming = True
        rate = self._claim(i, period_ms, dimming)
        if rate is None and self._recall(i):
            rate = self._claim(i, period_ms, dimming)
        if rate is None:
            raise self._refusal(i)
        self.held[i], self._lent[i], self._levels[i] = _BLINKS + rate, False, duty

    def try_blink(self, i: int, on_ms: int, off_ms: int, lent: bool) -> bool:
        """Make channel `i` blink, if a rate keeps both times to 2% and leaves one for dimming."""
        period_ms = on_ms + off_ms
        if not (on_ms and off_ms and SHORTEST_MS <= period_ms <= LONGEST_MS):
            return False
        duty = (on_ms * 256 + period_ms // 2) // period_ms
        # A period that the chip has comes first, so that jitter in the times changes nothing.
        for n in (0, 1, 2):
            ms = self._rate_ms(n) if n < 2 else period_ms
            period = ticks(ms)
            if _is_near(period * duty, on_ms) and _is_near(period * (256 - duty), off_ms):
                rate = self._claim(
                    i, ms, self.can_dim() or not self._lent[i]
                )  # or it keeps its own
                if rate is not None:
                    self.held[i], self._lent[i], self._levels[i] = _BLINKS + rate, lent, duty
                return rate is not None
        return False

    # The rates. Whatever channel `i` has now does not count, as it is about to change.

    def _rate_ms(self, rate: int) -> int:
        return ((self._prescalers[rate] + 1) * 1000 + HZ // 2) // HZ

    def _is_shared(self, rate: int, i: int) -> bool:
        """Whether another channel blinks at `rate`."""
        count = self.held.count(_AT_RATE[rate])
        return count > 1 if i != _NO_CHANNEL and self.held[i] == _BLINKS + rate else count > 0

    def _is_taken(self, rate: int, i: int) -> bool:
        """Whether `rate` is too slow to dim with, and must stay so."""
        return self._prescalers[rate] != 0 and self._is_shared(rate, i)

    def _claim(self, i: int, period_ms: int, dimming: bool) -> "int | None":
        """A rate that now has that period, or None. With `dimming`, one must be left for that."""
        prescalers, prescaler = self._prescalers, ticks(period_ms) - 1
        # First try the rate that has this period already, or else the one that is not dimming.
        second_is_better = prescalers[1] == prescaler or not prescalers[0]
        rate = 1 if prescalers[0] != prescaler and second_is_better else 0
        for _ in (0, 1):
            fits = prescalers[rate] == prescaler or not self._is_shared(rate, i)
            if fits and not (dimming and prescaler and self._is_taken(1 - rate, i)):
                prescalers[rate] = prescaler
                return rate
            rate = 1 - rate
        return None

    def _lent_rate(self, i: int) -> "int | None":
        """A rate that only lent blinks have taken, or None."""
        for rate in (0, 1):
            only_lent = self._is_taken(rate, i)
            for other in range(16):
                if other != i and self.held[other] == _BLINKS + rate and not self._lent[other]:
                    only_lent = False
            if only_lent:
                return rate
        return None

    def _recall(self, i: int) -> bool:
        """End the lent blinks of one rate, if that frees it. Says whether it does."""
        rate = self._lent_rate(i)
        if rate is None:
            return False
        for other in range(16):
            if self.held[other] == _BLINKS + rate and self._lent[other]:
                self.free(other, 0)
        return True

    def _refusal(self, i: int) -> ValueError:
        uses = [
            "%d ms" % self._rate_ms(rate) if self._is_taken(rate, i) else "dimming"
            for rate in (0, 1)
        ]
        return ValueError("the chip's two rates are in use, for %s and %s" % tuple(uses))


def _is_near(slots: int, ms: int) -> bool:
    """Whether `slots`, which are 256ths of a tick, are within 2% of `ms`."""
    wanted = ms * (256 * HZ // 8)
    return abs(slots * (1000 // 8) - wanted) * 50 <= wanted
