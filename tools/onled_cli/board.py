"""A board, reached through mpremote's transport."""

import contextlib
import hashlib
import os
import re
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from mpremote.transport import TransportError
from serial.tools import list_ports

from . import ToolError, spell
from .transport import Transport, answer, asking

# A soft reset runs boot.py, which may import onled and start its timer.
_FORGET = """
import sys
def forget():
    for name in ("onled.animation", "onled_light"):
        module = sys.modules.get(name)
        getattr(getattr(module, "animation", module), "detach", int)()
    for name in list(sys.modules):
        if name.split(".")[0] == "onled":
            del sys.modules[name]
forget()
del forget
"""
_FIND_FROZEN = """
import sys
def frozen():
    path = sys.path[:]
    sys.path[:] = [".frozen"]
    try:
        return __import__("onled").__version__
    except ImportError:
        return None
    finally:
        sys.path[:] = path
        sys.modules.pop("onled", None)
"""


class Board:
    """A board at its raw REPL."""

    def __init__(self, transport: Any) -> None:
        self.transport = transport

    def restart(self) -> None:
        """A soft reset that does not run main.py."""
        self.transport.enter_raw_repl()
        self.forget()

    def forget(self) -> None:
        """Stop the lights' timer, and have the next import of onled read the board's files."""
        self.run(_FORGET)

    def interrupt(self) -> None:
        """Stop whatever it was last asked to run, and keep its variables."""
        self.transport.enter_raw_repl(soft_reset=False)

    def run(self, code: str | bytes, seconds: float = 60) -> str:
        """What `code` prints. If it fails, this raises with the board's traceback."""
        printed, traceback = [
            part.decode(errors="replace").replace("\r\n", "\n")
            for part in self.transport.exec_raw(code, timeout=seconds)
        ]
        if traceback:
            raise ToolError(f"the board reports:\n{printed}{traceback}")
        return str(printed)

    def value(self, expression: str, seconds: float = 60) -> Any:
        return answer(self.run(f"import os, sys\n{asking(expression)}", seconds).encode())

    def frozen_version(self) -> str | None:
        """That of the onled in the firmware itself, if it has one."""
        self.run(_FORGET + _FIND_FROZEN)
        version: str | None = self.value("frozen()")
        return version

    def mpy(self) -> int:
        """Which .mpy files it loads."""
        return int(self.value("getattr(sys.implementation, '_mpy', 0)"))

    def machine(self) -> str:
        """Its name and its microcontroller's. On some boards, only `uname` gives the second."""
        return str(self.value("os.uname().machine"))

    def usb_vendor(self) -> int | None:
        """Whose USB port we reach it through, if that can be told."""
        device = os.path.realpath(self.transport.device_name)
        ports = list_ports.comports()
        return next((p.vid for p in ports if os.path.realpath(p.device) == device), None)

    def listdir(self, folder: str) -> list[str]:
        return (
            list(self.value(f"os.listdir({folder!r})")) if self.transport.fs_isdir(folder) else []
        )

    def read(self, path: str) -> bytes | None:
        return bytes(self.transport.fs_readfile(path)) if self.transport.fs_exists(path) else None

    def holds(self, path: str, content: bytes) -> bool:
        """Whether the file at `path`, which must exist, is `content`."""
        return bool(self.transport.fs_hashfile(path, "sha256") == hashlib.sha256(content).digest())

    def write(self, path: str, content: bytes) -> None:
        self.transport.fs_writefile(path, content, chunk_size=1024)

    def start_main(self, until: bytes, seconds: float = 30) -> str:
        """Run main.py, and return what it prints up to the line with `until` or the prompt.

        `seconds` is the most to wait, in the board's own time.
        """
        serial = self.transport.serial
        self.transport.exit_raw_repl()
        self.transport.read_until(1, b">>> ")
        serial.write(b"\x04")
        self.transport.read_until(1, b"soft reboot\r\n")
        printed, deadline = b"", time.monotonic() + seconds * self.transport.slowness
        while time.monotonic() < deadline and not re.search(until + rb".*\n|>>> ", printed):
            if serial.in_waiting:
                printed += serial.read(1)
            else:
                time.sleep(0.01)
        return printed.decode(errors="replace").replace("\r\n", "\n")


def _open(port: str | None) -> Transport:
    ports = sorted(list_ports.comports())
    usb = [found.device for found in ports if found.vid is not None]
    seen = "serial ports seen: " + (", ".join(found.device for found in ports) or "none")
    option = spell.option("port")
    if not port and len(usb) > 1:
        raise ToolError(f"several boards are attached: choose with {option} ({', '.join(usb)})")
    if not port and not usb:
        raise ToolError(f"no board is attached: plug one in, or name it with {option} ({seen})")
    # Windows wants \\.\ before COM10 and up. pyserial adds it, and mpremote takes it for a pattern.
    port = re.sub(r"^[\\/]+[.?][\\/]+(?=COM\d+$)", "", port or usb[0], flags=re.IGNORECASE)
    try:
        return Transport(port)
    except (TransportError, ValueError, re.error) as error:
        advice = f"is it there, and not open in Thonny? ({seen})"
        if os.name == "posix" and os.path.exists(port) and not os.access(port, os.R_OK | os.W_OK):
            group = str(os.stat(port).st_gid)
            with contextlib.suppress(KeyError):
                group = Path(port).group()
            advice = f"you have no permission. It is for the group {group}"
            if group != "root":
                advice += f": run `sudo usermod -aG {group} $USER`, and log in again"
        raise ToolError(f"cannot open {port}: {advice}") from error


@contextlib.contextmanager
def connect(port: str | None, restart: bool = True) -> Iterator[Board]:
    """The board at `port`, or the only one attached. This stops whatever it is running."""
    board = Board(_open(port))
    try:
        board.transport.enter_raw_repl(soft_reset=restart)
        board.transport.measure()
        if restart:
            board.forget()
        yield board
        if board.transport.in_raw_repl:
            board.transport.exit_raw_repl()
    except (TransportError, OSError) as error:
        raise ToolError(f"talking to the board failed ({error}): run the command again") from error
    finally:
        with contextlib.suppress(OSError):
            board.transport.close()
