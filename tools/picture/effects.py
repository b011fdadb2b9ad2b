"""What each effect does, from a run of the real library on simulated time."""

import importlib
from collections.abc import Iterator
from pathlib import Path

from matplotlib.figure import Figure

import onled_sim

from .. import plots

_MS = 4000
_CALLS = [  # each at its time in ms
    {0: "set(40)", 500: "fade(255, 2000)"},
    {0: "blink(300, 700)"},
    {0: "pulse(2000, low=40)"},
    {0: "play([(255, 200, 600), (80, 400, 0), (0, 0, 300)], times=2)"},
    {0: "pulse(4000, value=128)", 1000: "blink(150, 150, value=255, times=3)"},
    {0: "pulse(2000)", 500: "pause()", 1500: "resume()"},
]


def _values(calls: dict[int, str]) -> Iterator[int]:
    onled_sim.install(onled_sim.CAT3626(), board="pico")
    onled_sim.clock.freeze()
    onled = importlib.import_module("onled")  # only now that there is a board
    names = {"light": (light := onled.Light(onled.CAT3626(onled_sim.I2C()), 0))}
    for ms in range(0, _MS, 10):
        if ms in calls:
            eval(f"light.{calls[ms]}", names)
        onled.animation.update()
        yield light.value()
        onled_sim.clock.sleep_ms(10)


def draw(path: Path) -> None:
    figure = Figure(figsize=(8, 7), layout="constrained")
    rows = figure.subplots(len(_CALLS), sharex=True)
    for axes, calls in zip(rows, _CALLS, strict=True):
        axes.fill_between(range(0, _MS, 10), [*_values(calls)], color="orange", edgecolor="sienna")
        title = ";  ".join(f"at {ms}: {call}" if ms else call for ms, call in calls.items())
        axes.set_title(title, loc="left", family="monospace", size=9)
        axes.set(xlim=(0, _MS), ylim=(0, 265), yticks=[0, 255])
        axes.spines[["top", "right"]].set_visible(False)
    rows[-1].set_xlabel("ms")
    figure.supylabel("light.value()", size=10)
    plots.save(figure, path)
