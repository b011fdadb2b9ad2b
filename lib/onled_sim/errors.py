"""OSError as a board has it. The computer's own numbers differ: Windows's ETIMEDOUT is 10060."""

import sys

from . import firmware

EIO = 5
ENODEV = 19
_NAMES = {1: "EPERM", 2: "ENOENT", 5: "EIO", 12: "ENOMEM", 13: "EACCES", 17: "EEXIST", 19: "ENODEV"}
_NAMES.update({21: "EISDIR", 22: "EINVAL", 110: "ETIMEDOUT", 116: "ETIMEDOUT"})


def timed_out(port: str) -> int:
    """ETIMEDOUT on `port`."""
    return 116 if (firmware.port if port == "soft" else port) == "esp32" else 110


class _AsOnABoard(OSError):
    """CPython's own has no `errno` unless it has a text too, and prints in another way."""

    def __init__(self, *given: object) -> None:
        super().__init__(*given)
        self.errno = given[0] if given else None  # type: ignore[assignment]

    def __str__(self) -> str:
        if isinstance(self.errno, int) and (name := _NAMES.get(self.errno)):
            return ": ".join(map(str, ("[Errno %s] %s" % (self.errno, name),) + self.args[1:]))
        return BaseException.__str__(self)

    def __repr__(self) -> str:
        return "OSError%r" % (self.args,)


if sys.implementation.name == "micropython":
    BoardError: "type[OSError]" = OSError
else:
    BoardError = _AsOnABoard
    BoardError.__name__ = BoardError.__qualname__ = "OSError"
    BoardError.__module__ = "builtins"
