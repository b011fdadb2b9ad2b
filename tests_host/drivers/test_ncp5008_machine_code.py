"""The NCP5008 routine's real machine code, on each processor and from each compiler.

Frames are longer than they must be for four reasons. Padding comes in whole turns of a loop. At a
slow clock, even the unpadded routine is slower than the chip needs. The RP2350's two kinds of core
share the faster one's padding. And the ESP32s carry an allowance for buffered stores.
"""

import re
import subprocess

import pytest

from tools.bench import host
from tools.onled_cli import library
from tools.proof import targets, timing, xtensa
from tools.proof.memory import Call

COMPILERS = targets.compilers()
no_qemu = pytest.mark.skipif(not xtensa.QEMU, reason=xtensa.MISSING)


def cases(each_compiler):
    for target in targets.TARGETS:
        for version in COMPILERS if each_compiler else ["newest"]:
            if (version, target.arch) != ("1.23", "rv32imc"):  # 1.24 is the first for RISC-V
                marks = [no_qemu] if target.arch == "xtensawin" else []
                yield pytest.param(
                    target, COMPILERS[version], id=f"{target.name}-{version}", marks=marks
                )


every_compiler = pytest.mark.parametrize("target, compiler", list(cases(True)))
newest_compiler = pytest.mark.parametrize("target, compiler", list(cases(False)))


def test_the_driver_trusts_exactly_the_compilers_that_are_proven_here():
    banner = subprocess.check_output([library.COMPILER, "--version"], text=True)
    newest = int(re.search(r"v1\.(\d+)", banner)[1])
    assert f"_NEWEST_PROVEN = (1, {newest})" in library.source("onled/_gpio").decode()
    assert list(COMPILERS) == [f"1.{minor}" for minor in range(23, newest)] + ["newest"]


@pytest.mark.sweep
@every_compiler
def test_each_step_keeps_the_chips_timing_at_each_clock(target, compiler):
    assert sorted(targets.plans(target)) == list(range(1, target.top_mhz + 1))
    assert timing.check(target, compiler) == []


@pytest.mark.sweep
@every_compiler
def test_addresses_masks_and_order_are_right_in_every_bank(target, compiler):
    pairs = [(0, 29), (21, 1)]
    if len(target.registers) > 1:
        pairs += [(31, 30), (32, 33), (5, 47), (33, 31)]
    calls = [Call(targets.plans(target, *pair)[125], 3, 125_000_000) for pair in pairs]
    for pair, frame in zip(pairs, timing.run(target, calls, compiler), strict=True):
        assert [store[1:] for store in frame] == timing.expected(target, *pair, 3)


@newest_compiler
def test_the_routine_refuses_a_plan_made_for_another_clock(target, compiler):
    assert timing.run(target, [Call(targets.plans(target)[125], 7, 240_000_000)], compiler) == [[]]


@pytest.mark.sweep
@newest_compiler
def test_the_check_fails_for_a_routine_with_no_padding(target, compiler, tmp_path):
    source = tmp_path / "unpadded.py"
    source.write_text(re.sub(r"plan\[_(PAD|LEAD)\]\n", "0\n", timing.ROUTINE.read_text()))
    faults = timing.check(target, compiler, source)
    assert any("a phase of" in fault for fault in faults)
    assert any("after CS falls" in fault for fault in faults)


def test_the_check_notices_a_store_to_the_wrong_register(tmp_path):
    source = tmp_path / "swapped.py"
    source.write_text(timing.ROUTINE.read_text().replace("[_CS_SET]", "[_CS_CLEAR]"))
    assert "wrong stores" in timing.check(targets.TARGETS[0], source=source)[0]


def test_step_7_on_an_rp2040_is_within_15_percent_of_the_shortest_legal_frame():
    assert 1 <= host.frame_ratio(targets.TARGETS[0], 125) <= 1.15
