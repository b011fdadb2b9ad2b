"""Saves and draws the edges of one frame."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.figure import Figure
from vcd.writer import VCDWriter

from .. import plots
from ..breadboard import Edge

_MARGIN_NS = 150
_WIRES = ("CS", "CLOCK")


def _from_zero(edges: Sequence[Edge]) -> list[Edge]:
    return [(ns - edges[0][0], wire, level) for ns, wire, level in edges]


def save_vcd(edges: Sequence[Edge], path: Path) -> None:
    with path.open("w") as file:
        writer = VCDWriter(file, timescale="1 ns", date="")
        wires = {
            name: writer.register_var("ncp5008", name, "wire", size=1, init=1) for name in _WIRES
        }
        ns = 0.0
        for ns, name, level in _from_zero(edges):
            writer.change(wires[name], round(ns) + _MARGIN_NS, level)
        writer.close(round(ns) + 2 * _MARGIN_NS)


def draw(edges: Sequence[Edge], path: Path) -> None:
    edges = _from_zero(edges)
    low_ns = edges[-1][0]
    figure = Figure(figsize=(8, 2.1), layout="constrained")
    axes = figure.subplots()
    for base, name in zip((1.5, 0), _WIRES, strict=True):
        points = [(-_MARGIN_NS, 1), *[(ns, level) for ns, wire, level in edges if wire == name]]
        points.append((low_ns + _MARGIN_NS, 1))
        axes.step([ns for ns, _ in points], [base + level for _, level in points], where="post")
    axes.set_yticks([2, 0.5], _WIRES)
    axes.set_xlabel("ns")
    axes.set_title(f"Step 7 on an emulated RP2040 at 125 MHz: CS is low for {low_ns:.0f} ns")
    axes.spines[["top", "right", "left"]].set_visible(False)
    plots.save(figure, path)
