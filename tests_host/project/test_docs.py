"""Every Python example in the manual runs against the simulators, and every link works."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from tests_host.examples.harness import run_on
from tests_host.running import run
from tools import LIB, ROOT

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page):
    """In the guide, each follows the first."""
    blocks = re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL)
    return [blocks[0] + block for block in blocks[1:]] if page.name == "lights.md" else blocks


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
    for single in LIB.glob("*.py"):
        shutil.copy(single, tmp_path)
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
            heading.lower().replace(" ", "-").replace("'", "") for heading in headings
        ]
