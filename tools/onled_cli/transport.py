"""mpremote's transport, with time limits that follow the board's speed, and deaf to stray lines."""

import ast
import contextlib
import re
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


_OPENING, _CLOSING = "<onled>", "</onled>"
# An ESP32's firmware logs to the console at any moment, even in the middle of an answer. What only
# looks like a log line, inside an answer, meets the answer's end or a true one before its newline.
_TAG = r"[EWIDV] \(\d+\) [\w.-]+: "
_LOG_LINE = re.compile(rf"(\x1b\[[0-9;]*m)?{_TAG}((?!{_CLOSING}|{_TAG})[^\r\n])*\r*\n".encode())


def asking(expression: str) -> str:
    """Code that prints the value of `expression` so that `answer` can tell it from all else."""
    return f"print({_OPENING!r} + repr(({expression})) + {_CLOSING!r})"


def answer(printed: bytes) -> Any:
    """The value that the code from `asking` has printed."""
    if found := re.search(f"{_OPENING}(.*){_CLOSING}".encode(), _LOG_LINE.sub(b"", printed)):
        with contextlib.suppress(SyntaxError, ValueError):
            return ast.literal_eval(found[1].decode())
    raise TransportError(f"no answer in {printed[-80:]!r}")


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
        data = bytes(super().read_until(min_num_bytes, ending, timeout, data_consumer, overall))
        while ending == b">" and self.serial.in_waiting:  # what follows a prompt is no reply to us
            super().read_until(1, b"\n", 0.1 * self.slowness)
        return data

    def follow(self, timeout: float | None, data_consumer: Any = None) -> tuple[bytes, bytes]:
        printed, errors = super().follow(timeout, data_consumer)
        errors = _LOG_LINE.sub(b"", errors)
        return printed, errors if re.search(rb"Traceback|^\w+Error\b", errors, re.M) else b""

    def eval(self, expression: str, parse: bool = True) -> Any:
        """mpremote's file commands ask through this."""
        value = answer(self.exec(asking(expression)))
        return value if parse else str(value).encode()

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
