"""`make bench`: each figure beside its ceiling. docs/performance.md has the method.

Most ceilings are up to 3% above what the usual image reaches. There, a miss fails the command.
"""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from .. import BUILD, ROOT, ToolError, firmware, setting
from ..breadboard import Edge
from ..proof import targets, timing, xtensa
from . import host, peers, pico, programs, waveform

_CLOCKS = (48, 80, 125, 133, 150, 160, 200, 240, 300)
# The call that is timed, its values in stopwatch.py, and the package's and single file's ceilings.
_CALLS = (
    ("NCP5008.step(x)", "SEVENS", 48, 111),
    ("N64L1603.write(x)", "FRAMES", 288, 2820),
    ("CAT3626.color(x, x, x)", "GREYS", 520, 491),
    ("NCP5623.color(x, x, x)", "GREYS", 273, 280),
    ("NCP5623.color(x, x, x)", "FADE", 276, 282),  # this one with the wire's time
)
_LIGHTS = (
    ("asking again for the same pulse", "again()", 1360),
    ("`set` on an NCP5623", "steady(False)", 1950),
    ("`set` by a colour's name", "steady(True)", 2490),
    ("starting an effect on an N64L1603", "start(0)", 7100),
    ("the same, beside 127 others", "start(127)", 7370),
    ("update, a white pulse on an NCP5623", "pulse()", 604),
    ("update, 16 lights on an N64L1603", "pulses(16)", 941),
    ("update, its 16 channels as one light", "group()", 692),
    ("update, a glide on an NCP5623", "glide()", 1760),
    ("update, 128 lights on a Chain", "pulses(128)", 10700),
    ("update, as 128 lights begin a new lap", "new_laps()", 68000),
    ("update, 16 lights on a Dimmer", "dimmed()", 1050),
    ("starting an alert over 16 other lights", "alert(end=False)", 40800),
    ("the update that ends it", "alert(end=True)", 49600),
    ("starting a glide on each of 128 lights", "glides(start=True)", 604000),
    ("update, those 128 glides", "glides(start=False)", 349000),
    ("what a one-shot's new start adds to a frame", "restart('onled')", 81),
)
_LEAN_LIGHTS = (
    ("update, a white pulse on an NCP5623", "pulse('onled_light', 'ncp5623')", 835),
    ("what a one-shot's new start adds to a frame", "restart('onled_light')", 36),
)
_GARBAGE = (
    ("calls that set levels", "sum([of_levels(each) for each in drivers])", 0),
    ("updates", "of_updates(drivers[0])", 0),
    ("starting a fade", "of_a_fade(drivers[0], again=False)", 313),
    ("asking for it again", "of_a_fade(drivers[0], again=True)", 230),
)
_MPY, _SOURCE = "from .mpy", "from source"
_CHAIN_US = 6110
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


def _lights(heading: str, bench: pico.Bench, table: Iterable[tuple[str, str, int]]) -> None:
    rows = [(what, _Judged(bench.cost(work).cpu_us, most)) for what, work, most in table]
    _table(heading, ("what", "µs"), *rows)


def _footprints(what: str, form: str, bench: pico.Bench, table: dict[str, programs.Row]) -> None:
    rows: list[Row] = []
    leasts: dict[str, int] = {}  # some rows begin alike, and a search is slow
    for name, (program, from_mpy, from_source, guess) in table.items():
        most_kib, most_ms = from_source if form == _SOURCE else from_mpy
        kib, ms = bench.footprint(program)
        if setting("RELEASE") and program.beginning not in leasts:
            guess = guess if form == _SOURCE else round(kib) + 2
            leasts[program.beginning] = bench.least_heap(program, guess)
        least = str(leasts.get(program.beginning, "RELEASE=1 finds it"))
        rows.append((name, _Judged(kib, most_kib, 2), _Judged(ms, most_ms), least))
    _table(f"Heap and start, {what} {form}", ("program", "KiB kept", "ms", "KiB to start"), *rows)


def _peers(bench: pico.Bench) -> Iterator[Row]:
    measures = ("heap, KiB", "start, ms", "an update, µs", "its garbage, bytes")
    for name, (pins, *breathers) in peers.MATCHES.items():
        peer = f"{name} {peers.version(name)}, {pins}"
        for what, theirs, *ours in zip(measures, *map(bench.breath, breathers), strict=True):
            yield peer, what, f"{theirs:.1f}", *[f"{x:.1f} ({x / theirs:.2f})" for x in ours]


def _on_pico(image: Path) -> list[Edge]:
    frozen = firmware.has_onled(image)
    form = "frozen" if frozen else _MPY
    with pico.bench(image) as bench, pico.single_files(image) as single:
        frames = {form: bench.edges()}
        head = ("µs", "plain", "package", "ratio", "single file", "ratio")
        _table("Drivers, on the emulated RP2040 at 125 MHz", head, *_calls(bench, single))
        _lights("The package's lights, CPU", bench, _LIGHTS)
        _table("Waste", ("what", "bytes"), *_waste(bench))
        _footprints("the package", form, bench, programs.PACKAGE)
        if not frozen:
            _footprints("single files", _SOURCE, single, programs.SINGLE_FILES)
    if not frozen:
        with pico.single_files(image, compiled=True) as single:
            _lights("onled_light from .mpy, CPU", single, _LEAN_LIGHTS)
            _footprints("single files", _MPY, single, programs.SINGLE_FILES)
        with pico.bench(image, with_peers=True) as bench:
            columns = "peer", "what", "the peer", "onled_light (ratio)", "the package (ratio)"
            _table("Breathing on PWM pins, from .mpy", columns, *_peers(bench))
        with pico.bench(image, compiled=False) as bench:
            frames[_SOURCE] = bench.edges()
            if setting("RELEASE"):  # compiling is slow
                _footprints("the package", _SOURCE, bench, programs.PACKAGE)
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
