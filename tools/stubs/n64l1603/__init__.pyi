# Generated from lib/n64l1603.py by `make packages`.
from collections.abc import Iterator
from typing import Any
from machine import I2C
class N64L1603:
    """Channels 0..15, each 0 for off, 255 for steady, or between for 152 Hz PWM."""

    def __init__(self, i2c: 'I2C', address: int=104, *, identify: bool=True) -> None:
        ...

    def __len__(self) -> int:
        ...

    def __iter__(self) -> 'Iterator[int]':
        ...

    def __getitem__(self, i: int) -> int:
        ...

    def __setitem__(self, i: int, level: int) -> None:
        ...

    def write(self, levels: 'Any') -> None:
        """Set all sixteen from a list, a tuple or bytes. This ends all blinks."""

    def fill(self, level: int) -> None:
        """Set all sixteen to one level."""

    def off(self) -> None:
        """Set all sixteen to 0."""

    def blink(self, i: int, period_ms: int, duty: int=128) -> None:
        """Blink channel `i` until it is set, lit for `duty`/256. All blinks share one period."""

    def read(self) -> int:
        """The levels on all sixteen outputs: bit 0 is channel 0."""

    def sleep(self) -> None:
        """Go dark. Later settings wait for `wake`."""

    def wake(self) -> None:
        """Send everything again, asleep or not. This also cures a chip that lost power."""

    def show(self) -> None:
        """Send what is pending."""

    def invalidate(self) -> None:
        """Something else may have written to the chip, so the next `show` sends everything."""
    _rest = _darken
