"""The manual's figures for the heap."""

import hashlib
import re

import pytest

from tools import ROOT, firmware
from tools.bench import pico
from tools.bench.programs import PROGRAMS

pytestmark = pytest.mark.usefixtures("image")  # only on the emulator


@pytest.mark.parametrize("name", ["NCP5623, with a ramp", "the README's program"])
def test_a_program_keeps_the_heap_that_the_manual_says(image, name):
    if hashlib.sha256(image.read_bytes()).hexdigest() != firmware.IMAGES[firmware.USUAL][1]:
        pytest.skip(f"the manual's figures are for firmware {firmware.USUAL}")
    stated = re.search(rf"\| {name} \| (\S+)", (ROOT / "docs/performance.md").read_text("utf-8"))[1]
    with pico.bench(image) as bench:
        assert bench.footprint(PROGRAMS[name])[0] == pytest.approx(float(stated), abs=0.2)
    assert "README" not in name or f"keeps {stated} KiB" in (ROOT / "README.md").read_text("utf-8")
