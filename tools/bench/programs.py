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


_EVERY_CALL = """
d.write(bytes(len(d))); d.fill(9); d[0] = d[0]; d[:1] = d[:1]; d.off(); d.sleep(); d.wake(); repr(d)
try:
    d.fill(256)
except ValueError:
    pass
"""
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
        10.27,
        55,
    ),
    "CAT3626, with `enable` and `verify`": Program(
        "d = onled.CAT3626(data[0], enable=data[1])",
        _EVERY_CALL + "d.color(1, 2, 3); d.pair_current(0, 1); d.outputs(1); d.verify()",
        9.98,
        65,
    ),
    "NCP5008": Program(
        "d = onled.NCP5008(data[1], data[2])",
        _EVERY_CALL + "d.step(3); d.peak_ma(); d.deinit()",
        10.61,
        77,
    ),
    "N64L1603, with `verify`, `read` and `reset`": Program(
        "d = onled.N64L1603(data[0])", _DIMMER, 16.5, 87
    ),
    "N64L1603, with a blink and a pin too": Program(
        "d = onled.N64L1603(data[0])", _DIMMER + "d.blink(0, 500); d.pin(1).value()", 19.53, 87
    ),
    "eight N64L1603": Program(
        "d = [onled.N64L1603(data[0], 0x68 + n) for n in range(8)]", "", 24.54, 132
    ),
    "the README's program": Program(_README, _ATTACH, 32.5, 185),
    "the README's program, after every verb": Program(_README, _ATTACH + _EVERY_VERB, 32.5, 185),
}
FROM_SOURCE = {
    name: PROGRAMS[name] for name in PROGRAMS if not re.search("too|eight|every verb", name)
}

_EITHER = """
d.fill(9); d.off()
try:
    d.fill(256)
except ValueError:
    pass
"""
# As source, which is how they are copied.
SINGLE_FILES = {
    "ncp5623": Program(
        "d = ncp5623.NCP5623(data[0])",
        _EITHER + "d.color(1, 2, 3); d.current(2); d.ramp(29, 100); d.sleep(); d.wake()",
        3.48,
        103,
        "ncp5623",
    ),
    "cat3626": Program(
        "d = cat3626.CAT3626(data[0], enable=data[1])",
        _EITHER + "d.color(1, 2, 3); d.pair_current(0, 1); d.outputs(1); d.sleep(); d.wake()",
        2.75,
        78,
        "cat3626",
    ),
    "n64l1603": Program(
        "d = n64l1603.N64L1603(data[0])",
        _EITHER + "d.write(bytes(16)); d[0] = d[0]; d.blink(0, 500); d.read()",
        3.25,
        102,
        "n64l1603",
    ),
    "ncp5008": Program(
        "d = ncp5008.NCP5008(data[1], data[2])", _EITHER + "d.step(3)", 1.52, 37, "ncp5008"
    ),
}
