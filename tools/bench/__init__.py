"""`make bench`: each figure beside its ceiling. docs/performance.md has the method.

A ceiling is up to 3% above what the usual image reaches. There, a miss fails the command.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from .. import BUILD, ROOT, ToolError, firmware
from ..breadboard import Edge
from ..proof import targets, timing, xtensa
from . import host, peers, pico, waveform
from .programs import FROM_SOURCE, PROGRAMS, SINGLE_FILES, Program

_CLOCKS = (48, 80, 125, 133, 150, 160, 200, 240, 300)
# The call that is timed, its values in stopwatch.py, and the package's and single file's ceilings.
_CALLS = (
    ("NCP5008.step(x)", "SEVENS", 49, 78),
    ("N64L1603.write(x)", "FRAMES", 272, 2017),
    ("CAT3626.color(x, x, x)", "GREYS", 455, 375),
    ("NCP5623.color(x, x, x)", "GREYS", 276, 235),
    ("NCP5623.color(x, x, x)", "FADE", 276, 389),  # this one with the wire's time
)
_LIGHTS = (
    ("asking again for the same pulse", "again()", 421),
    ("`set` on an NCP5623", "steady(False)", 1072),
    ("`set` by a colour's name", "steady(True)", 1492),
    ("starting an effect on an N64L1603", "start(0)", 2747),
    ("the same, beside 127 others", "start(127)", 3047),
    ("update, a white pulse on an NCP5623", "pulse()", 476),
    ("update, 16 lights on an N64L1603", "pulses(16)", 758),
    ("update, its 16 channels as one light", "group()", 619),
    ("update, a glide on an NCP5623", "glide()", 879),
    ("update, 128 lights on a Chain", "pulses(128)", 4904),
    ("update, as 128 lights begin a new lap", "new_laps()", 5017),
)
_GARBAGE = (
    ("calls that set levels", "sum([of_levels(each) for each in drivers])", 0),
    ("updates", "of_updates(drivers[0])", 0),
    ("starting a fade", "of_a_fade(drivers[0], again=False)", 380),
    ("asking for it again", "of_a_fade(drivers[0], again=True)", 67),
)
_CHAIN_US = 5990
_FRAME_NS = 1780


class _Judged(NamedTuple):
    value: float
    ceiling: float
    digits: int = 0

    @property
    def missed(self) -> bool:
        return self.value > self.ceiling

    def __str__(self) -> str:
        mark = " MISSED" if self.missed else ""
        return f"{self.value:.{self.digits}f} of {self.ceiling:g}{mark}"


Row = tuple[str | _Judged, ...]
_misses: list[str] = []


def _table(heading: str, *rows: Row) -> None:
    print(f"\n{heading}\n")
    for row in (rows[0], ("---",) * len(rows[0]), *rows[1:]):
        print("|", " | ".join(map(str, row)), "|", flush=True)
        if any(isinstance(cell, _Judged) and cell.missed for cell in row):
            _misses.append(str(row[0]))


def _call_us(bench: pico.Bench, module: str, call: str, values: str) -> float:
    chip, method = call.split(".")
    cost = bench.cost(f"driver({module!r}, {chip!r}, 'd.{method}', stopwatch.{values})")
    return cost.cpu_us + (cost.wire_us / 100 if values == "FADE" else 0)


def _calls(package: pico.Bench, single: pico.Bench) -> Iterator[Row]:
    for call, values, *ceilings in _CALLS:
        plain = _call_us(package, "plain", call, values)
        row: Row = (f"`{call}`, {values.lower()}", f"{plain:.0f}")
        sides = (package, "onled"), (single, call.split(".")[0].lower())
        for (bench, module), ceiling in zip(sides, ceilings, strict=True):
            us = _call_us(bench, module, call, values)
            row += (_Judged(us, ceiling), f"{us / plain:.2f}")
        yield row
    cost = package.cost("chain()")
    what = f"`Chain.write`, 128 changed, with {cost.wire_us / 4:.0f} of wire"
    yield what, "", _Judged(cost.cpu_us + cost.wire_us / 4, _CHAIN_US), "", "", ""


def _waste(bench: pico.Bench) -> Iterator[Row]:
    idle = bench.cost("idle()").wire_us / pico.BIT_US / 9
    yield "sent while a blink holds or the chip blinks", _Judged(idle, 0)
    for what, expression, ceiling in _GARBAGE:
        yield f"allocated by {what}", _Judged(bench.garbage(expression), ceiling)


def _footprints(heading: str, bench: pico.Bench, programs: dict[str, Program], judge: bool) -> None:
    rows: list[Row] = []
    for what, program in programs.items():
        kib, ms = bench.footprint(program)
        judged = _Judged(kib, program.heap_kib, 2), _Judged(ms, program.start_ms)
        rows.append((what, *judged) if judge else (what, f"{kib:.2f}", f"{ms:.0f}"))
    _table(f"Heap and start, {heading}", ("program", "KiB", "ms"), *rows)


def _peers(bench: pico.Bench) -> Iterator[Row]:
    for name, (pins, *breathers) in peers.MATCHES.items():
        peer = f"{name} {peers.version(name)}, {pins}"
        measures = ("heap, KiB", "start, ms", "an update, µs", "its garbage, bytes")
        for what, ours, theirs in zip(measures, *map(bench.breath, breathers), strict=True):
            yield peer, what, f"{ours:.1f}", f"{theirs:.1f}", f"{ours / theirs:.2f}"


def _on_pico(image: Path) -> list[Edge]:
    frozen = firmware.has_onled(image)
    form = "frozen" if frozen else "from .mpy"
    with pico.bench(image) as bench, pico.single_files(image) as single:
        frames = {form: bench.edges()}
        head = ("µs", "plain", "package", "ratio", "single file", "ratio")
        _table("Drivers, on the emulated RP2040 at 125 MHz", head, *_calls(bench, single))
        lights = [(what, _Judged(bench.cost(work).cpu_us, most)) for what, work, most in _LIGHTS]
        _table("Lights, CPU", ("what", "µs"), *lights)
        _table("Waste", ("what", "bytes"), *_waste(bench))
        _footprints(form, bench, PROGRAMS, judge=True)
        _footprints("a single file from source", single, SINGLE_FILES, judge=True)
    with pico.bench(image, with_peers=True) as bench:
        heading = f"Peers from .mpy, and onled {form}, breathing on PWM pins"
        _table(heading, ("peer", "what", "onled", "peer's", "ratio"), *_peers(bench))
    if not frozen:
        with pico.bench(image, compiled=False) as bench:
            frames["from source"] = bench.edges()
            _footprints("from source", bench, FROM_SOURCE, judge=False)
    rows = [
        (what, _Judged(edges[-1][0] - edges[0][0], _FRAME_NS)) for what, edges in frames.items()
    ]
    _table(f"Step 7's CS low, of {timing.SHORTEST_FRAME_NS} ns at least", ("what", "ns"), *rows)
    return frames[form]


def _on_instructions() -> None:
    rows = []
    for target in targets.TARGETS:
        ratios = [mhz <= target.top_mhz and host.frame_ratio(target, mhz) for mhz in _CLOCKS]
        rows.append((target.name, *[f"{ratio:.2f}" if ratio else "" for ratio in ratios]))
    heading = (
        "Step 7 over the shortest legal frame, at the fewest cycles, in the instruction emulators"
    )
    _table(heading, ("MHz", *map(str, _CLOCKS)), *rows)
    if not xtensa.QEMU:
        print(f"\nMissing: the Xtensa rows, because {xtensa.MISSING}.")


def main() -> None:
    BUILD.mkdir(exist_ok=True)
    if image := firmware.image():
        edges, drawing = _on_pico(image), ROOT / "docs" / "frame.svg"
    else:
        print(f"Missing: CPU times, and the heap on a board. There is {firmware.MISSING}")
        edges, drawing = host.edges(), BUILD / "frame.svg"
    _on_instructions()
    waveform.save_vcd(edges, BUILD / "frame.vcd")
    waveform.draw(edges, drawing)
    print(f"\nThe frame's edges are in build/frame.vcd, and drawn in {drawing.relative_to(ROOT)}.")
    if _misses and image and image.name == firmware.name(firmware.USUAL):
        raise ToolError(f"over its ceiling: {'; '.join(_misses)}")
