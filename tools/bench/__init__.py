"""`make bench`: each figure beside its ceiling. docs/performance.md has the method.

A ceiling is up to 3% above what the usual image reaches. There, a miss fails the command.
"""

from collections.abc import Iterator
from pathlib import Path

from .. import BUILD, ROOT, ToolError, firmware
from ..breadboard import Edge
from ..onled_cli import library
from ..proof import targets, timing, xtensa
from . import host, peers, pico, waveform
from .programs import FROM_SOURCE, PROGRAMS, SINGLE_FILES, Program

_CLOCKS = (48, 80, 125, 133, 150, 160, 200, 240, 300)
# What is timed, its workload in stopwatch.py, its single file, and the ceilings in us of the
# package and of that file.
_CALLS = (
    ("`NCP5008.step(7)`", "step", "ncp5008", 45, 58),
    ("`N64L1603.write(bytes)`, all changed", "write", "n64l1603", 278, 2673),
    ("`CAT3626.color`, all changed", "currents", "cat3626", 430, 415),
    ("`NCP5623.color`, all changed", "color", "ncp5623", 276, 186),
    ("`NCP5623.color` in a fade of 100, with the wire", "fade", "ncp5623", 256, 340),
)
_LIGHTS = (
    ("asking again for the same pulse", "again()", 416),
    ("`set` on an NCP5623", "steady(False)", 961),
    ("`set` by a colour's name", "steady(True)", 1375),
    ("starting an effect on an N64L1603", "start(0)", 2487),
    ("the same, beside 127 others", "start(127)", 2950),
    ("update, a white pulse on an NCP5623", "pulse()", 471),
    ("update, 16 lights on an N64L1603", "pulses(16)", 745),
    ("update, its 16 channels as one light", "group()", 611),
    ("update, 128 lights on a Chain", "pulses(128)", 4812),
    ("update, as 128 lights begin a new lap", "new_laps()", 4922),
)
_CHAIN_US = 5948
_FRAME_NS = 1780

Row = tuple[str, ...]
_misses: list[str] = []


def _table(heading: str, *rows: Row) -> None:
    print(f"\n{heading}\n")
    for row in (rows[0], ("---",) * len(rows[0]), *rows[1:]):
        print("|", " | ".join(row), "|", flush=True)
        if any("MISSED" in cell for cell in row):
            _misses.append(row[0])


def _judged(value: float, ceiling: float, digits: int = 0) -> Row:
    return f"{value:.{digits}f}", f"{ceiling:g}" + " MISSED" * (value > ceiling)


def _call_us(bench: pico.Bench, workload: str, module: str) -> float:
    cost = bench.cost(f"{workload}({module!r})")
    return cost.cpu_us + (cost.wire_us / 100 if workload == "fade" else 0)


def _calls(package: pico.Bench, single: pico.Bench) -> Iterator[Row]:
    for what, workload, file, *ceilings in _CALLS:
        plain = _call_us(package, workload, "plain")
        ours = _call_us(package, workload, "onled"), _call_us(single, workload, file)
        row: Row = (what, f"{plain:.0f}")
        for us, ceiling in zip(ours, ceilings, strict=True):
            row += (*_judged(us, ceiling), f"{us / plain:.2f}")
        yield row
    cost = package.cost("chain()")
    what = f"`Chain.write`, 128 changed, with {cost.wire_us / 4:.0f} of wire"
    yield what, "", *_judged(cost.cpu_us + cost.wire_us / 4, _CHAIN_US), *[""] * 4


def _lights(bench: pico.Bench) -> Iterator[Row]:
    for what, workload, ceiling in _LIGHTS:
        yield what, *_judged(bench.cost(workload).cpu_us, ceiling)


def _frame(what: str, edges: list[Edge]) -> Row:
    return what, *_judged(edges[-1][0] - edges[0][0], _FRAME_NS), str(timing.SHORTEST_FRAME_NS)


def _waste(bench: pico.Bench) -> Iterator[Row]:
    idle = bench.cost("idle()").wire_us / pico.BIT_US / 9
    yield "allocated by calls that set levels", *_judged(bench.level_garbage(), 0)
    yield "allocated by updates", *_judged(bench.update_garbage(), 0)
    yield "sent while a blink holds or the chip blinks", *_judged(idle, 0)
    yield "allocated by starting a fade", *_judged(bench.fade_garbage(again=False), 380)
    yield "allocated by asking for it again", *_judged(bench.fade_garbage(again=True), 67)


def _footprints(heading: str, bench: pico.Bench, programs: dict[str, Program], judge: bool) -> None:
    rows = []
    for what, program in programs.items():
        heap, ms = bench.footprint(program)
        row = (*_judged(heap / 1024, program.heap_kib, 2), *_judged(ms, program.start_ms))
        rows.append((what, *(row if judge else row[::2])))
    head = ("KiB", "ceiling", "ms", "ceiling")
    _table(f"Heap and start, {heading}", ("program", *(head if judge else head[::2])), *rows)


def _peers(bench: pico.Bench) -> Iterator[Row]:
    for name, (pins, *breathers) in peers.MATCHES.items():
        measures = ("heap, KiB", "start, ms", "an update, µs", "its garbage, bytes")
        for what, ours, theirs in zip(measures, *map(bench.breath, breathers), strict=True):
            ratio = f"{ours / theirs:.2f}" if theirs else ""
            yield (
                f"{name} {peers.version(name)}, {pins}",
                what,
                f"{ours:.1f}",
                f"{theirs:.1f}",
                ratio,
            )


def _on_pico(image: Path) -> list[Edge]:
    frozen = firmware.has_onled(image)
    with pico.bench(image) as bench, pico.single_files(image, compiled=False) as single:
        edges = bench.edges()
        frames = [_frame("frozen" if frozen else "from .mpy", edges)]
        head = ("µs", "plain", "package", "ceiling", "ratio", "single file", "ceiling", "ratio")
        _table("Drivers, on the emulated RP2040 at 125 MHz", head, *_calls(bench, single))
        _table("Lights, CPU", ("what", "µs", "ceiling"), *_lights(bench))
        _table("Waste", ("what", "bytes", "ceiling"), *_waste(bench))
        _footprints("frozen" if frozen else "from .mpy", bench, PROGRAMS, judge=True)
        _footprints("a single file from source", single, SINGLE_FILES, judge=True)
    with pico.single_files(image, compiled=True) as single:
        _footprints("a single file from .mpy", single, SINGLE_FILES, judge=False)
    with pico.bench(image, with_peers=True) as bench:
        heading = "Peers from .mpy, breathing on PWM pins" + ", with onled frozen" * frozen
        _table(heading, ("peer", "what", "onled", "peer's", "ratio"), *_peers(bench))
    if not frozen:
        with pico.bench(image, compiled=False) as bench:
            frames.append(_frame("from source", bench.edges()))
            _footprints("from source", bench, FROM_SOURCE, judge=False)
    _table("The package's step 7, CS low", ("what", "ns", "ceiling", "legal"), *frames)
    return edges


def _on_unix() -> None:
    _table(
        "Bytes, in the 64-bit Unix port, where objects are about twice a board's size",
        ("what", "figure"),
        *[(f"heap kept: {name}", str(host.heap_kept(name))) for name in host.DRIVERS],
        ("heap kept: NCP5623, a Light and a pulse", str(host.heap_kept("NCP5623", pulse=True))),
        ("allocated by calls that set levels", str(host.level_garbage())),
        ("allocated by updates", str(host.update_garbage())),
    )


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
        _on_unix()
        edges, drawing = host.edges(), BUILD / "frame.svg"
    _on_instructions()
    sizes = [(name, str(len(content))) for name, content in library.files("armv6m").items()]
    _table("Size of each .mpy, for armv6m", ("module", "bytes"), *sizes)
    waveform.save_vcd(edges, BUILD / "frame.vcd")
    waveform.draw(edges, drawing)
    print(f"\nThe frame's edges are in build/frame.vcd, and drawn in {drawing.relative_to(ROOT)}.")
    if _misses and image and image.name == firmware.name(firmware.USUAL):
        raise ToolError(f"over its ceiling: {'; '.join(_misses)}")
