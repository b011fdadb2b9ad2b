"""The programs whose heap and start-up are measured, and their ceilings on the RP2040."""

from typing import NamedTuple


class Program(NamedTuple):
    """`start` is timed. The heap is measured after `use`. `data` is a bus and two pins."""

    start: str
    use: str = ""
    imports: str = "onled"

    @property
    def beginning(self) -> str:
        return f"import {self.imports}\n{self.start}"


class Row(NamedTuple):
    """For each form, the ceilings of KiB kept and of ms to start."""

    program: Program
    from_mpy: tuple[float, int]
    from_source: tuple[float, int]
    guess_kib: int  # of the free heap that it needs to start from source


_REFUSAL = "\ntry:\n d.fill(256)\nexcept ValueError:\n pass\n"
_EVERY_CALL = f"""
d.write(bytes(len(d))); d.fill(9); d[0] = d[0]; d[:1] = d[:1]; d.off(); d.sleep(); d.wake(); repr(d)
{_REFUSAL}"""
_READS = "d.verify(); d.read(); d.reset()\n"
_PULSE = "d = onled.Light(onled.NCP5623(data[0])); d.pulse(value='orange')"
_ATTACH = "onled.animation.attach()\n"
_EVERY_VERB = """
d.set((1, 2, 3)); d.off(); d.on(); d.toggle(); d.value(); d.brightness(99); d.fade('red', 9)
d.play([('#123', 9, 9)]); d.blink(); d.blink(times=1); d.pause(); d.resume(); d.stop(); d.pulse()
d.busy(); repr(d); onled.animation.update(); d.state(d.state()); d.cancel(); d.pulse()
"""
_PUMP = "d.color(1, 2, 3); d.sleep(); d.wake(); "


def _driver(call: str, use: str) -> Program:
    return Program(f"d = onled.{call}", _EVERY_CALL + use)


def _single(name: str, wires: str, use: str) -> Program:
    return Program(
        f"d = {name}.{name.upper()}({wires})", f"d.fill(9); d.off(){_REFUSAL}{use}", name
    )


def _pulse(name: str, channels: str, value: str) -> Program:
    start = f"d = onled_light.Light({name}.{name.upper()}(data[0]){channels}); d.pulse({value})"
    return Program(start, "onled_light.animation.attach()", f"{name}, onled_light")


SINGLE_FILES = {
    "`ncp5623.py`": Row(
        _single("ncp5623", "data[0]", _PUMP + "d.current(2); d.ramp(29, 100)"),
        (5.1, 14),
        (6.2, 190),
        30,
    ),
    "`cat3626.py`": Row(
        _single("cat3626", "data[0], enable=data[1]", _PUMP + "d.pair_current(0, 1)"),
        (4, 12),
        (4.9, 130),
        22,
    ),
    "`n64l1603.py`": Row(
        _single("n64l1603", "data[0]", "d.write(bytes(16)); d.blink(0, 500); d.read()"),
        (6.4, 18),
        (6.8, 204),
        32,
    ),
    "`ncp5008.py`": Row(
        _single("ncp5008", "data[1], data[2]", "d.step(3)"), (1.93, 6), (2.3, 52), 11
    ),
    "the README's program": Row(
        _pulse("ncp5623", "", "value='orange'"), (21.6, 47), (23.3, 921), 109
    ),
    "the same on `n64l1603.py`": Row(_pulse("n64l1603", ", 0", ""), (22.4, 51), (23.9, 941), 110),
}
PACKAGE = {
    "NCP5623, with a ramp": Row(
        _driver("NCP5623(data[0])", "d.color(1, 2, 3); d.current(2); d.ramp(29, 100)"),
        (11.5, 63),
        (13.4, 459),
        38,
    ),
    "CAT3626, with `enable` and `verify`": Row(
        _driver(
            "CAT3626(data[0], enable=data[1])",
            "d.color(1, 2, 3); d.pair_current(0, 1); d.outputs(1); d.verify()",
        ),
        (11.7, 79),
        (13.6, 448),
        33,
    ),
    "NCP5008": Row(
        _driver("NCP5008(data[1], data[2], rref=100_000)", "d.step(3); d.peak_ma(); d.deinit()"),
        (12, 96),
        (13.8, 455),
        29,
    ),
    "N64L1603, with `verify`, `read` and `reset`": Row(
        _driver("N64L1603(data[0])", _READS), (19.2, 101), (20.3, 743), 44
    ),
    "N64L1603, with a blink and a pin too": Row(
        _driver("N64L1603(data[0])", _READS + "d.blink(0, 500); d.pin(1).value()"),
        (23.4, 101),
        (24.8, 743),
        44,
    ),
    "eight N64L1603": Row(
        Program("d = [onled.N64L1603(data[0], 0x68 + n) for n in range(8)]"),
        (27.5, 150),
        (28.6, 798),
        44,
    ),
    "a pulse on an NCP5623": Row(Program(_PULSE, _ATTACH), (52.8, 259), (56.1, 2440), 118),
    "the same, after every verb": Row(
        Program(_PULSE, _ATTACH + _EVERY_VERB), (52.9, 259), (56.1, 2430), 118
    ),
    "a pulse on an N64L1603": Row(
        Program("d = onled.Light(onled.N64L1603(data[0]), 0); d.pulse()", _ATTACH),
        (64.5, 323),
        (72.8, 3040),
        118,
    ),
}
