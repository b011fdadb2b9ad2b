"""`make bench`: each figure, beside its ceiling and goal. docs/performance.md has the method."""

from collections.abc import Iterator
from pathlib import Path

from .. import BUILD, ROOT, firmware
from ..breadboard import Edge
from ..cli import library
from ..proof import targets, timing, xtensa
from . import host, peers, pico, waveform
from .programs import FROM_SOURCE, PROGRAMS, Limits

_CLOCKS = (48, 80, 125, 133, 150, 160, 200, 240, 300)
_FRAME_US = (18 * 9 + 2) * pico.BIT_US  # address, control byte and 16 duties

Row = tuple[str, ...]


def _table(heading: str, *rows: Row) -> None:
    print(f"\n{heading}\n")
    for row in (rows[0], ("---",) * len(rows[0]), *rows[1:]):
        print("|", " | ".join(row), "|", flush=True)


def _judged(value: float, limits: Limits, form: str = "{:.2f}") -> Row:
    if not limits:
        return form.format(value), "", "", ""
    must, goal = limits
    met = "goal" if goal and value <= goal else "ceiling" if value <= must else "MISSED"
    return form.format(value), f"{must:g}", f"{goal:g}" if goal else "", met


def _calls(bench: pico.Bench) -> Iterator[Row]:
    for what, workload, calls_on_wire, must, goal in (
        ("`NCP5008.step(7)`, CPU", "step", 0, 0.35, 0.2),
        ("`N64L1603.write(bytes)`, all changed, CPU", "write", 0, 0.3, 0.15),
        ("`NCP5623.color`, all changed, CPU", "color", 0, 1.75, 1.0),
        ("`NCP5623.color` in a fade of 100, CPU and wire", "fade", 100, 1.0, 0.5),
    ):
        costs = [bench.cost(f"{workload}({ours})") for ours in (True, False)]
        ours, plain = [c.cpu_us + (calls_on_wire and c.wire_us / calls_on_wire) for c in costs]
        yield what, f"{ours:.0f} µs", f"{plain:.0f} µs", *_judged(ours / plain, (must, goal))
    cost = bench.cost("chain()")
    us, wire = cost.cpu_us + cost.wire_us / 4, 8 * _FRAME_US
    what = "`Chain.write`, 128 changed, CPU and wire"
    yield what, f"{us:.0f} µs", f"{wire:.0f} µs of wire", *_judged(us / wire, (2.25, 1.5))


def _lights(bench: pico.Bench) -> Iterator[Row]:
    for what, workload, limits in (
        ("asking again for the same pulse", "again()", (400, 150)),
        ("`set` on an NCP5623", "steady(False)", (1100, 550)),
        ("`set` by a colour's name", "steady(True)", (1500, 700)),
        ("starting an effect on an N64L1603", "start(0)", (2400, 1200)),
        ("the same, beside 127 others", "start(127)", None),
        ("update, a white pulse on an NCP5623", "pulse()", (450, 250)),
        ("update, 16 lights on an N64L1603", "pulses(16)", (750, 500)),
        ("update, 128 lights on a Chain", "pulses(128)", (5000, 4000)),
        ("update, as 128 lights begin a new lap", "new_laps()", None),
    ):
        yield what, *_judged(bench.cost(workload).cpu_us, limits, form="{:.0f}")


def _frame(what: str, edges: list[Edge]) -> Row:
    ns, legal = edges[-1][0] - edges[0][0], timing.SHORTEST_FRAME_NS
    return what, f"{ns:.0f} ns", f"{legal} ns legal", *_judged(ns / legal, (1.5, 1.15))


def _waste(bench: pico.Bench) -> Iterator[Row]:
    idle = bench.cost("idle()").wire_us / pico.BIT_US / 9
    yield "allocated by calls that set levels", str(bench.level_garbage())
    yield "allocated by updates", str(bench.update_garbage())
    yield "sent while a blink holds or the chip blinks", f"{idle:.0f}"


def _footprints(bench: pico.Bench) -> Iterator[Row]:
    for what, program in PROGRAMS.items():
        heap, ms = bench.footprint(program)
        kib = _judged(heap / 1024, program.heap_kib, form="{:.1f}")
        yield what, *kib, *_judged(ms, program.start_ms, form="{:.0f}")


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
    limits = ("ceiling", "goal", "meets")
    frozen = firmware.has_onled(image)
    with pico.bench(image) as bench:
        edges = bench.edges()
        head: Row = ("what", "onled", "plain", "ratio", *limits)
        frame = _frame("step 7, CS low", edges)
        _table("Drivers, on the emulated RP2040 at 125 MHz", head, frame, *_calls(bench))
        _table("Lights, CPU", ("what", "µs", *limits), *_lights(bench))
        _table("Waste", ("what", "bytes"), *_waste(bench))
        heading = "Heap and start, " + ("frozen" if frozen else "from .mpy")
        _table(heading, ("program", "KiB", *limits, "ms", *limits), *_footprints(bench))
    with pico.bench(image, with_peers=True) as bench:
        heading = "Peers from .mpy, breathing on PWM pins" + ", with onled frozen" * frozen
        _table(heading, ("peer", "what", "onled", "peer's", "ratio"), *_peers(bench))
    if not frozen:
        with pico.bench(image, compiled=False) as bench:
            _table("From source", head, _frame("step 7, CS low", bench.edges()))
            sources = [(what, bench.footprint(PROGRAMS[what])) for what in FROM_SOURCE]
        rows = [(what, f"{heap / 1024:.1f}", f"{ms:.0f}") for what, (heap, ms) in sources]
        _table("Heap and start, from source", ("program", "KiB", "ms"), *rows)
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
