"""The programs whose heap and start-up are measured, and their ceilings on the RP2040."""

import re
from typing import NamedTuple


class Program(NamedTuple):
    """`start` is timed. The heap is measured after `use`. `data` is a bus, two pins and a timer."""

    start: str
    use: str = ""
    heap_kib: float = 0
    start_ms: float = 0
    imports: str = "onled"


_REFUSAL = "\ntry:\n d.fill(256)\nexcept ValueError:\n pass\n"
_EVERY_CALL = f"""
d.write(bytes(len(d))); d.fill(9); d[0] = d[0]; d[:1] = d[:1]; d.off(); d.sleep(); d.wake(); repr(d)
{_REFUSAL}"""
_DIMMER = _EVERY_CALL + "d.verify(); d.read(); d.reset()\n"
_README = "d = onled.Light(onled.NCP5623(data[0])); d.pulse(value='orange')"
_ATTACH = "onled.animation.attach(data[3])\n"
_EVERY_VERB = """
d.set((1, 2, 3)); d.off(); d.on(); d.toggle(); d.value(); d.brightness(99); d.fade('red', 9)
d.play([('#123', 9, 9)]); d.blink(); d.blink(times=1); d.pause(); d.resume(); d.stop(); d.pulse()
d.busy(); repr(d); onled.animation.update(); d.state(d.state()); d.cancel(); d.pulse()
"""

PROGRAMS = {
    "NCP5623, with a ramp": Program(
        "d = onled.NCP5623(data[0])",
        _EVERY_CALL + "d.color(1, 2, 3); d.current(2); d.ramp(29, 100)",
        11.0,
        58,
    ),
    "CAT3626, with `enable` and `verify`": Program(
        "d = onled.CAT3626(data[0], enable=data[1])",
        _EVERY_CALL + "d.color(1, 2, 3); d.pair_current(0, 1); d.outputs(1); d.verify()",
        10.39,
        67,
    ),
    "NCP5008": Program(
        "d = onled.NCP5008(data[1], data[2])",
        _EVERY_CALL + "d.step(3); d.peak_ma(); d.deinit()",
        11.05,
        79,
    ),
    "N64L1603, with `verify`, `read` and `reset`": Program(
        "d = onled.N64L1603(data[0])", _DIMMER, 16.67, 89
    ),
    "N64L1603, with a blink and a pin too": Program(
        "d = onled.N64L1603(data[0])", _DIMMER + "d.blink(0, 500); d.pin(1).value()", 20.76, 89
    ),
    "eight N64L1603": Program(
        "d = [onled.N64L1603(data[0], 0x68 + n) for n in range(8)]", "", 24.49, 132
    ),
    "the README's program": Program(_README, _ATTACH, 40, 214),
    "the README's program, after every verb": Program(_README, _ATTACH + _EVERY_VERB, 40, 214),
}
FROM_SOURCE = {
    name: PROGRAMS[name] for name in PROGRAMS if not re.search("too|eight|every verb", name)
}


def _single(name: str, wires: str, use: str, heap_kib: float, start_ms: float) -> Program:
    start = f"d = {name}.{name.upper()}({wires})"
    return Program(start, f"d.fill(9); d.off(){_REFUSAL}{use}", heap_kib, start_ms, name)


_PUMP = "d.color(1, 2, 3); d.sleep(); d.wake(); "
SINGLE_FILES = {
    row[0]: _single(*row)
    for row in (
        ("ncp5623", "data[0]", _PUMP + "d.current(2); d.ramp(29, 100)", 4.25, 130),
        ("cat3626", "data[0], enable=data[1]", _PUMP + "d.pair_current(0, 1)", 3.35, 98),
        ("n64l1603", "data[0]", "d.write(bytes(16)); d.blink(0, 500); d.read()", 4.35, 135),
        ("ncp5008", "data[1], data[2]", "d.step(3)", 1.7, 39),
    )
}
