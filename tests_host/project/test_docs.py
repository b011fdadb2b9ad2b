"""Every Python example in the manual runs against the simulators, and every link works."""

import os
import re
import subprocess
import sys

import pytest

from tests_host.examples.harness import run_on
from tests_host.running import run
from tools import LIB, ROOT
from tools.picture import terminal

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page):
    """In the guide, each follows the last block that attaches the timer."""
    head = ""
    for block in re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL):
        if page.name == "lights.md" and "animation.attach()" in block:
            head = block
        else:
            yield head + block


EXAMPLES = [
    pytest.param(code, id=f"{page.stem}-{n}")
    for page in PAGES
    for n, code in enumerate(examples(page))
]


@pytest.mark.parametrize("code", EXAMPLES)
@pytest.mark.parametrize("mcu", ["RP2040", "ESP32"])
def test_an_example_runs(code, mcu, tmp_path):
    run_on(mcu, tmp_path, code)


@pytest.mark.parametrize("code", [e for e in EXAMPLES if e.id.startswith("README")])
@pytest.mark.parametrize("board", ["pico", "esp32"])
def test_the_readmes_run_under_onled_run(code, board, tmp_path):
    status, lines, errors = run(tmp_path, code, "--board", board, "--seconds", "1.5")
    assert (status, errors) == (0, "") and re.match(r"NCP5623.*\d", lines[-1])


@pytest.mark.parametrize("code", [e for e in EXAMPLES if "onled_sim" in e.values[0]])
def test_an_example_of_the_simulators_runs_in_cpython(code):
    subprocess.run(
        [sys.executable, "-c", code], env={**os.environ, "PYTHONPATH": str(LIB)}, check=True
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for target, anchor in re.findall(r"\]\(([\w./-]+)(?:#([\w-]+))?\)", page.read_text()):
        text = (page.parent / target).read_text()
        headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
        assert not anchor or anchor in [
            re.sub("['.,]", "", heading.lower().replace(" ", "-")) for heading in headings
        ]


def test_the_demos_picture_is_the_same_each_time_that_it_is_drawn(tmp_path):
    terminal.draw(tmp_path / "demo.svg")
    assert (tmp_path / "demo.svg").read_text() == (ROOT / "docs/demo.svg").read_text()


def test_the_rule_for_a_floor_comes_within_4_of_the_chips_pages():
    power = float(re.search(r"/ most\) \*\* ([\d.]+)", (ROOT / "docs/lights.md").read_text())[1])
    for page, least, most in (("cat3626", 0.5, 20), ("ncp5008", 1.5, 7.5)):
        floor = int(re.search(r"floor=(\d+)", (ROOT / f"docs/{page}.md").read_text())[1])
        assert abs(255 * (least / most) ** power - floor) <= 4
