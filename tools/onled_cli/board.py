"""A board, reached through mpremote's transport."""

import contextlib
import hashlib
import os
import re
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from mpremote.transport import TransportError
from serial.tools import list_ports

from . import ToolError, library, spell
from .transport import Transport, answer, asking

# A soft reset runs boot.py, which may import onled and start its timer.
_FORGET = f"""
import sys
def forget():
    for name in ("onled.animation", "onled_light"):
        module = sys.modules.get(name)
        getattr(getattr(module, "animation", module), "detach", int)()
    for name in list(sys.modules):
        if name.split(".")[0] in {library.NAMES}:
            del sys.modules[name]
forget()
"""
_FIND_FROZEN = """
def frozen(name):
    path = sys.path[:]
    sys.path[:] = [".frozen"]
    try:
        return getattr(__import__(name), "__version__", "another release")
    except ImportError:
        return None
    finally:
        sys.path[:] = path
        forget()
"""
_SURVEY = """
import hashlib, os
def survey(paths):
    found = {}
    for path in paths:
        try:
            is_folder = os.stat(path)[0] & 0x4000
        except OSError:
            continue
        if is_folder:
            found[path] = None
            paths += [path + "/" + name for name in os.listdir(path)]
        else:
            with open(path, "rb") as file:
                total = hashlib.sha256()
                while part := file.read(512):
                    total.update(part)
            found[path] = total.digest()[:10].hex()
    return found
"""


def digest(content: bytes) -> str:
    return hashlib.sha256(content).digest()[:10].hex()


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

    def frozen(self, names: Sequence[str]) -> dict[str, str]:
        """The release of each of `names` that is in the firmware itself."""
        self.run(_FORGET + _FIND_FROZEN)
        found = self.value(f"[(name, frozen(name)) for name in {names}]")
        return {name: release for name, release in found if release}

    def survey(self, paths: list[str]) -> dict[str, str | None]:
        """The `digest` of each file that is at or below any of `paths`. A folder has None."""
        return dict(answer(self.run(_SURVEY + asking(f"survey({paths})")).encode()))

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

    def read(self, path: str) -> bytes | None:
        return bytes(self.transport.fs_readfile(path)) if self.transport.fs_exists(path) else None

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
        with contextlib.suppress(OSError):  # a program that resets or sleeps takes the port away
            while time.monotonic() < deadline:
                if serial.in_waiting:
                    printed += serial.read(1)
                    if re.search(until + rb".*\n|\n>>> ", printed[-1000:]):
                        break
                else:
                    time.sleep(0.01)
        return printed.decode(errors="replace").replace("\r\n", "\n")


def _open(port: str | None) -> Transport:
    ports = sorted(list_ports.comports())
    usb = [found.device for found in ports if found.vid is not None]
    seen = "serial ports seen: " + (", ".join(found.device for found in ports) or "none")
    option = spell.option("port")
    if port and port.startswith("id:"):
        if not (named := [found.device for found in ports if found.serial_number == port[3:]]):
            raise ToolError(f"no board has the serial number {port[3:]!r} ({seen})")
        port = named[0]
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
