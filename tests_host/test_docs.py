"""Every Python example in the manual runs against the simulators, and every link works."""

import os
import re
import subprocess
import sys

import pytest

from tools import LIB, ROOT, unix

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

# Runs EXAMPLE on a board with every chip, for 30 simulated seconds at most, and then AFTER.
HARNESS = """
import onled_sim as sim
rgb, pairs, dimmer = sim.NCP5623(), sim.CAT3626(), sim.N64L1603()
local = "NCP5008Local" in EXAMPLE
backlight = sim.NCP5008(sim.Pin(14), None if local else sim.Pin(15))
sim.install(rgb, pairs, dimmer)
if "asyncio" not in EXAMPLE:
    sim.clock.freeze()

def at(ms, action):
    sim.Timer(period=ms, mode=sim.Timer.ONE_SHOT, callback=lambda _: action())

def enough():
    raise KeyboardInterrupt

seen = []
if "while True" in EXAMPLE:
    at(30_001, enough)
exec(BEFORE)
try:
    exec(EXAMPLE, {})
except KeyboardInterrupt:
    pass
exec(AFTER)
chips = rgb, pairs, dimmer, backlight
assert not [rule for chip in chips for rule in chip.violations]
assert "onled_sim" in EXAMPLE or "PWM" in EXAMPLE or \\
    rgb.traffic + pairs.traffic + dimmer.traffic or backlight.duty()
"""

# For each recipe: what happens to it while it runs, and what must then be true.
RECIPES = {
    "A status light beside other asyncio work": (
        "rgb.watch(lambda: seen.append(tuple(rgb.pwm)))",
        "assert len({pwm[2] for pwm in seen}) > 3 and seen[-1] == (0, 31, 0)",
    ),
    "A wave": (
        "for ms in (1610, 1910): at(ms, lambda: seen.append(dimmer.duty()))",
        "assert [duties.index(max(duties)) for duties in seen] == [8, 11], seen",
    ),
    "A colour from a message": (
        "for ms in (900, 1900, 2050, 2900): at(ms, lambda: seen.append(tuple(rgb.pwm)))",
        "assert seen == [(31, 7, 0), (0, 31, 31), (31, 0, 0), (0, 31, 31)], seen",
    ),
    "The board's own PWM pins": (  # orange is 100%, 38% and 0, and low is lit
        "",
        "assert [round(sim.Pin(n).pwm.high(), 2) for n in (18, 19, 20)] == [0, 0.62, 1]",
    ),
    "A blink that goes on while the board sleeps": (
        "at(5000, lambda: seen.append((dimmer.duty()[0], round(dimmer.periods_ms()[0]))))",
        "assert seen == [(1 / 16, 1500)]",
    ),
    "A button on an N64L1603 pin": (
        "for ms, inputs in ((100, 0x7FFF), (300, 0xFFFF), (500, 0x7FFF)):\n"
        "  at(ms, lambda inputs=inputs: (seen.append(dimmer.duty()[0]),"
        " setattr(dimmer, 'inputs', inputs)))",
        "assert seen + dimmer.duty()[:1] == [0, 1, 1, 0]",
    ),
    "A backlight that dims when idle": (
        "for ms in (9000, 12_000, 16_000): at(ms, lambda: seen.append(backlight.step))\n"
        "at(15_000, lambda: sim.Pin(16).init(sim.Pin.OUT, value=0))",
        "assert seen == [7, 1, 7], seen",
    ),
    "Dimming the CAT3626 through its enable register": (
        "for ms in range(1001, 1011): at(ms, lambda: seen.append(pairs.milliamps()[0]))",
        "assert sorted(seen) == [0] * 8 + [20] * 2, seen",
    ),
    "Testing your own program with onled_sim": ("", ""),  # it has its own assertions
}


def examples():
    for page in PAGES:
        for section in re.split(
            r"^#+ (?=[A-Z].*\n\n|onled\n)", page.read_text(), flags=re.MULTILINE
        ):
            heading = section.partition("\n")[0]
            for code in re.findall(r"```python\n(.*?)```", section, re.DOTALL):
                checks = RECIPES[heading] if page.name == "recipes.md" else ("", "")
                yield pytest.param(code, *checks, id=f"{page.stem}: {heading}")


EXAMPLES = list(examples())


def test_no_example_is_missed():
    assert (
        len(EXAMPLES) == sum(page.read_text().count("```python") for page in PAGES) > len(RECIPES)
    )


@pytest.mark.parametrize(
    "code, before, after", [e for e in EXAMPLES if "pytest" not in e.values[0]]
)
def test_an_example_runs(code, before, after):
    unix.output("-c", f"EXAMPLE, BEFORE, AFTER = {code!r}, {before!r}, {after!r}{HARNESS}")


@pytest.mark.parametrize("code, before, after", [e for e in EXAMPLES if "onled_sim" in e.values[0]])
def test_an_example_of_the_simulators_runs_in_cpython(code, before, after, tmp_path):
    (tmp_path / "test_it.py").write_text(code)
    command = [sys.executable, *["-m", "pytest"] * ("pytest" in code), "test_it.py"]
    subprocess.run(command, cwd=tmp_path, env={**os.environ, "PYTHONPATH": str(LIB)}, check=True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for target, anchor in re.findall(r"\]\(([\w./-]+)(?:#([\w-]+))?\)", page.read_text()):
        text = (page.parent / target).read_text()
        headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
        assert not anchor or anchor in [
            heading.lower().replace(" ", "-").replace("'", "") for heading in headings
        ]
