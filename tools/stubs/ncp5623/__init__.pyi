# Generated from lib/ncp5623.py by `make packages`.
from typing import Any
from machine import I2C
class NCP5623:
    """`address` is 0x39 for the C part. `order` names the colours on outputs 1, 2 and 3."""

    def __init__(self, i2c: 'I2C', address: int=56, *, order: str='RGB', rset: float=48000, step: 'int | None'=None) -> None:
        ...

    def color(self, r: int, g: int, b: int) -> None:
        """Set the three levels, each 0..255. The chip has 31 above dark."""

    def fill(self, level: int) -> None:
        """Set all three to one level."""

    def off(self) -> None:
        """Set all three to 0."""

    def step(self, n: 'int | None'=None) -> 'Any':
        """The peak current as a step, 0..31. Setting it ends a ramp."""

    def current(self, ma: 'float | None'=None) -> 'Any':
        """The peak current in mA. Setting it takes the highest step not above `ma`."""

    def ramp(self, step: int, ms: int) -> int:
        """Have the chip fade its current to `step`, after any ramp. Returns the ms it takes."""

    def busy(self) -> bool:
        """Whether a ramp may still be running."""

    def sleep(self) -> None:
        """Go dark at the lowest power, and end any ramp. Later settings wait for `wake`."""

    def wake(self) -> None:
        """Send everything again, asleep or not. This also cures a chip that lost power."""

    def show(self) -> None:
        """Send what is pending."""

    def invalidate(self) -> None:
        """Something else may have written to the chip, so the next `show` sends everything."""
    _rest = _darken
