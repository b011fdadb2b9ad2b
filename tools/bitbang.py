"""The chips' side of an I2C bus that the emulated Pico bit-bangs, as its `scan` and SoftI2C do."""

from collections.abc import Callable
from typing import Any

from rp2040py.gpio_pin import GPIOPinState

_ACK_BIT = 8


class BitBangedBus:
    """Two GPIOs with pull-ups. `select(address, reading)` gives the chip that ACKs, or None."""

    def __init__(self, sda: Any, scl: Any, select: Callable[[int, bool], Any]) -> None:
        self.starts = 0
        self._pins = {"SDA": sda, "SCL": scl}
        self._select = select
        self._shorted: set[str] = set()
        self._high = {"SDA": True, "SCL": True}  # as the Pico leaves them
        self._chip: Any = None
        self._addressing = self._reading = self._pulling = False
        self._bit = self._byte = 0
        sda.add_listener(lambda state, _: self._on_edge("SDA", state))
        scl.add_listener(lambda state, _: self._on_edge("SCL", state))
        self._settle()

    def short(self, line: str) -> None:
        """Hold "SDA" or "SCL" low."""
        self._shorted.add(line)
        self._settle()

    def _settle(self) -> None:
        for line, pin in self._pins.items():
            held = line in self._shorted or (line == "SDA" and self._pulling)
            pin.set_input_value(self._high[line] and not held)

    def _on_edge(self, line: str, state: GPIOPinState) -> None:
        high = state != GPIOPinState.LOW
        if high == self._high[line]:
            return
        self._high[line] = high
        if line == "SCL":
            self._on_rise() if high else self._on_fall()
        elif self._high["SCL"]:  # a STOP if SDA rose, and else a START
            self.starts += not high
            self._chip, self._addressing, self._reading = None, not high, False
            self._bit, self._pulling = 0, False
        self._settle()

    def _on_rise(self) -> None:
        if not self._reading:
            self._byte = (self._byte << 1 | self._high["SDA"]) & 0xFF
        elif self._bit == _ACK_BIT and self._high["SDA"] and not self._pulling:
            self._chip = None  # the Pico has read enough
        self._bit = (self._bit + 1) % (_ACK_BIT + 1)

    def _on_fall(self) -> None:
        if self._bit == _ACK_BIT and self._addressing:
            self._addressing, self._reading = False, bool(self._byte & 1)
            self._chip = self._select(self._byte >> 1, self._reading)
            self._pulling = self._chip is not None
        elif self._chip is None:
            self._pulling = False
        elif self._reading:
            if self._bit == 0:
                self._byte = self._chip.read()
            self._pulling = self._bit != _ACK_BIT and not self._byte << self._bit & 0x80
        else:
            self._pulling = self._bit == _ACK_BIT
            if self._pulling:
                self._chip.write(self._byte)
