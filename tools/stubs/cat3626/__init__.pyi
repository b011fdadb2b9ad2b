# Generated from lib/cat3626.py by `make packages`.
from typing import Any
from machine import I2C, Pin
class CAT3626:
    """Level 255 is `max_ma` in each output. `enable` is the Pin on EN, if `sleep` is to use it."""

    def __init__(self, i2c: 'I2C', *, enable: 'Pin | None'=None, max_ma: float=20) -> None:
        ...

    def color(self, r: int, g: int, b: int) -> None:
        """Set pairs A, B and C, each 0..255."""

    def fill(self, level: int) -> None:
        """Set all three to one level."""

    def off(self) -> None:
        """Set all three to 0."""

    def pair_current(self, i: int, ma: 'float | None'=None) -> 'Any':
        """The current in each output of pair `i`, 0..2, in mA. Setting it rounds down to 0.5."""

    def outputs(self, mask: 'int | None'=None) -> 'Any':
        """Which outputs may light: bit 0 is A1, bit 5 is C2. Clear those that have no LED."""

    def sleep(self) -> None:
        """Go dark, and with `enable` shut down. Later settings wait for `wake`."""

    def wake(self) -> None:
        """Send everything again, asleep or not. This also cures a chip that lost power."""

    def show(self) -> None:
        """Send what is pending."""

    def invalidate(self) -> None:
        """Something else may have written to the chip, so the next `show` sends everything."""
    _rest = _darken
