"""mpremote's transport, with time limits that follow the board's own speed."""

import time
from typing import Any

from mpremote.transport import TransportError
from mpremote.transport_serial import SerialTransport

_SPIN_MS = 10
_SPIN = f"""
from time import ticks_diff, ticks_ms
def spin(start):
    while ticks_diff(ticks_ms(), start) < {_SPIN_MS}: pass
spin(ticks_ms())
del spin, ticks_diff, ticks_ms
"""


class Transport(SerialTransport):  # type: ignore[misc]
    """Its seconds are the board's. An emulated board's may each take minutes of ours."""

    def __init__(self, device: str, **settings: Any) -> None:
        super().__init__(device, **settings)
        self.slowness = 30.0 if "://" in device else 1.0  # a guess, until it is measured

    def read_until(
        self,
        min_num_bytes: int,
        ending: bytes,
        timeout: float | None = 10,
        data_consumer: Any = None,
        timeout_overall: float | None = None,
    ) -> bytes:
        timeout, overall = [limit and limit * self.slowness for limit in (timeout, timeout_overall)]
        return bytes(super().read_until(min_num_bytes, ending, timeout, data_consumer, overall))

    def enter_raw_repl(self, soft_reset: bool = True, timeout_overall: float = 30) -> None:
        try:
            super().enter_raw_repl(soft_reset, timeout_overall)
        except TransportError:  # a board drops a Ctrl-C that lands in a callback
            super().enter_raw_repl(soft_reset, timeout_overall)

    def measure(self) -> None:
        """Time a busy loop on the board, against a command that does nothing."""
        times = []
        for code in ("pass", _SPIN):
            began = time.monotonic()
            self.exec_raw(code, timeout=60)
            times.append(time.monotonic() - began)
        self.slowness = max((times[1] - times[0]) * 1000 / _SPIN_MS, 1)
