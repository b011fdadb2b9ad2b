# Generated from lib/ncp5008.py by `make packages`.
from typing import Any
from machine import Pin
class NCP5008:
    """It counts pulses on CLOCK while CS is low. LOCAL must be high or open."""

    def __init__(self, cs: 'Pin', clock: 'Pin') -> None:
        ...

    def step(self, n: 'int | None'=None) -> 'Any':
        """The chip's own step, 0..7. An eighth pulse is never sent."""

    def fill(self, level: int) -> None:
        """The step nearest to `level`, 0..255."""

    def off(self) -> None:
        """Go dark."""
