"""Source files as editors save them, which a board cannot always read."""

import codecs
import os
from pathlib import Path

from . import ToolError

_CURE = "save it as UTF-8 with no BOM"


def read(file: Path) -> bytes:
    try:
        return file.read_bytes()
    except OSError as error:
        reason = "it is a folder" if os.path.isdir(file) else error.strerror
        raise ToolError(f"cannot read {file}: {reason}") from error


def decode(name: str, content: bytes) -> str:
    if b"\0" in content:
        raise ToolError(str(objection(name, content)))
    return content.decode("utf-8-sig", errors="replace")


def objection(name: str, content: bytes) -> str | None:
    """Why a board could not run the file, and the cure."""
    if b"\0" in content:
        return f"{name} is in UTF-16, or is not Python source: {_CURE}"
    if content.startswith(codecs.BOM_UTF8):
        return f"{name} begins with a byte-order mark, so a board cannot run it: {_CURE}"
    return None
