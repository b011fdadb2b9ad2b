"""Saves the plots of the benchmark and the manual."""

from pathlib import Path

import matplotlib
from matplotlib.figure import Figure


def save(figure: Figure, path: Path) -> None:
    """The same figure gives the same file, so that drawing it again leaves the checkout clean."""
    with matplotlib.rc_context({"svg.hashsalt": "onled", "svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
