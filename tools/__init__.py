"""Host-side tools, for CPython. The Makefile runs them. cli/ is the part that users run."""

import os
from pathlib import Path

from .cli import BOARDS as BOARDS
from .cli import LIB as LIB
from .cli import ToolError as ToolError

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
VENV = ROOT / ".venv"
ONBOARD = ROOT / "tools" / "onboard"


def setting(name: str) -> str | None:
    """One of make's variables, or None if it is empty."""
    return os.environ.get(name) or None
