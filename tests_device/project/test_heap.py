"""The manual's figures for the heap."""

import hashlib
import re

import pytest

from tools import ROOT, firmware
from tools.bench import pico, programs

pytestmark = pytest.mark.usefixtures("image")  # only on the emulator


@pytest.mark.parametrize(
    "name", ["NCP5623, with a ramp", "a pulse on an NCP5623", "the README's program"]
)
def test_a_program_keeps_the_heap_that_the_manual_says(image, name):
    if hashlib.sha256(image.read_bytes()).hexdigest() != firmware.IMAGES[firmware.USUAL][1]:
        pytest.skip(f"the manual's figures are for firmware {firmware.USUAL}")
    manual = (ROOT / "docs/performance.md").read_text("utf-8")
    stated = float(re.search(rf"\| {name} \| ([\d.]+)", manual)[1])
    with pico.bench(image) if name in programs.PACKAGE else pico.single_files(image, True) as bench:
        kib, _ = bench.footprint((programs.PACKAGE | programs.SINGLE_FILES)[name].program)
    assert kib == pytest.approx(stated, abs=0.2)
    assert "ramp" in name or f"| {round(kib)}" in (ROOT / "README.md").read_text("utf-8")
