# Generated from lib/ncp5008.py by `make packages`.
from typing import Any
from machine import Pin
class NCP5008:
    """It counts pulses on CLOCK while CS is low. LOCAL must be high or open."""

    def __init__(self, cs: 'Pin', clock: 'Pin') -> None:
        ...

    def step(self, n: 'int | None'=None) -> 'Any':
        """The chip's own step, 0..7. Setting it sends a frame even if nothing changed."""

    def fill(self, level: int) -> None:
        """The step nearest to `level`, 0..255."""

    def off(self) -> None:
        """Go dark."""

    def sleep(self) -> None:
        """Go dark, which is the lowest power. Later settings wait for `wake`."""

    def wake(self) -> None:
        """Send the step again, asleep or not. This also cures a chip that lost power."""

    def show(self) -> None:
        """Send what is pending."""

    def invalidate(self) -> None:
        """Something else may have written to the chip, so the next `show` sends a frame."""
