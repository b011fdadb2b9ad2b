"""Host-side tools, for CPython. The Makefile runs them. onled_cli/ is the part that users run."""

import os
from pathlib import Path

from .onled_cli import BOARDS as BOARDS
from .onled_cli import LIB as LIB
from .onled_cli import ToolError as ToolError

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
VENV = ROOT / ".venv"
PROBES = ROOT / "tools" / "probes"


def setting(name: str) -> str | None:
    """One of make's variables, or None if it is empty."""
    return os.environ.get(name) or None
