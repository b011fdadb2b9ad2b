"""Every Python example in the manual runs against the simulators, and every link works."""

import os
import re
import subprocess
import sys

import pytest

from tests_host.running import run
from tools import LIB, ROOT, unix

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

# Runs EXAMPLE on a board with every chip, for 30 simulated seconds at most, and then AFTER.
HARNESS = """
import os
import onled_sim as sim
os.chdir(FOLDER)
rgb, pairs, dimmer = sim.NCP5623(), sim.CAT3626(), sim.N64L1603()
local = "NCP5008Local" in EXAMPLE
backlight = sim.NCP5008(sim.Pin(14), None if local else sim.Pin(15))
sim.install(rgb, pairs, dimmer, port=MCU[:2] == "RP" and "rp2" or "esp32", mcu=MCU)
if "asyncio" not in EXAMPLE and "_thread" not in EXAMPLE:
    sim.clock.freeze()

def at(ms, action):
    sim.Timer(period=ms, mode=sim.Timer.ONE_SHOT, callback=lambda _: action())

def enough():
    raise KeyboardInterrupt

seen, names = [], {}
if "while True" in EXAMPLE:
    at(30_001, enough)
exec(BEFORE)
try:
    exec(EXAMPLE, names)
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
    "Statuses by priority, with asyncio": (  # which of red, green and blue is brightest, in turn
        "rgb.watch(lambda: max(rgb.pwm) > 15 and seen.append('rgb'[rgb.pwm.index(max(rgb.pwm))]))",
        "turns = [now for before, now in zip([0] + seen, seen) if now != before]\n"
        "assert turns == list('gbrbg') and rgb.pwm == [0, 31, 0], turns",
    ),
    "A motion light": (
        "for ms in (1000, 8000): at(ms, lambda: (sim.Pin(13).drive(1), sim.Pin(13).drive(0)))\n"
        "for ms in (900, 1400, 8050, 18_200, 19_300, 20_400):\n"
        "  at(ms, lambda: seen.append(pairs.milliamps()[0]))",
        "assert seen == [0, 20, 20, 20, 4.5, 0], seen",  # half way is 22% after gamma
    ),
    "A lamp for Home Assistant": (
        """
def send(ms, payload): at(ms, lambda: names["on_message"](b"", payload))
send(2000, b'{"color": {"r": 0, "g": 255, "b": 255}}')
send(3000, b'{"state": "ON", "brightness": 1, "transition": 2}')
send(6000, b'{"brightness": 255}')
for bad in (b"{", b"[]", b'{"state": "on?"}', b'{"brightness": 9, "color": {"r": 1}}',
            b'{"color_temp": 0}', b'{"state": "OFF", "transition": -1}', b'{"brightness": "x"}'):
    send(7000, bad)
send(8000, b'{"state": "OFF", "transition": 0.5}')
for ms in (1500, 2100, 4010, 7500, 8250, 9000): at(ms, lambda: seen.append(list(rgb.pwm)))
""",
        """
warm, cyan, dim = [31, 12, 3], [0, 31, 31], [0, 7, 7]  # 2700 K is 255, 167, 87
assert seen == [warm, cyan, dim, cyan, dim, [0, 0, 0]], seen
assert os.listdir() == ["lamp.json"] and open("lamp.json").read() == "[false, 65535, 255]"
open("lamp.new", "w").write("[tr")  # as a power cut leaves it
exec(EXAMPLE.split("def on_message")[0], names)
assert rgb.pwm == [0, 0, 0]
names["lamp"].on()
assert rgb.pwm == cyan
""",
    ),
    "Night mode": (
        "",
        "assert (rgb.pwm, round(rgb.peak_ma(), 3)) == ([31, 12, 0], 1)\n"
        "light = names['Light'](names['rgb'])\nlight.set('orange')\nlight.brightness(30)\n"
        "assert rgb.pwm == [1, 1, 0]",
    ),
    "Lights on the second core": (
        "rgb.watch(lambda: seen.append(rgb.pwm[2]))",
        "assert len(set(seen)) > 3 and rgb.pwm == [0, 31, 0]\nsim.clock.sleep_ms(100)",
    ),
    "A wave": (
        "for ms in (1610, 1910): at(ms, lambda: seen.append(dimmer.duty()))",
        "assert [duties.index(max(duties)) for duties in seen] == [8, 11], seen",
    ),
    "The board's own PWM pins": (  # orange is 100%, 38% and 0, and low is lit
        "",
        "assert [round(sim.Pin(n).pwm.high(), 2) for n in (18, 19, 21)] == [0, 0.62, 1]",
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
        "at(15_000, lambda: sim.Pin(13).init(sim.Pin.OUT, value=0))",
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


def is_a_main_py(example):
    return example.id.startswith(("README", "recipes")) and "pytest" not in example.values[0]


def test_no_example_is_missed():
    assert (
        len(EXAMPLES) == sum(page.read_text().count("```python") for page in PAGES) > len(RECIPES)
    )


@pytest.mark.parametrize(
    "code, before, after", [e for e in EXAMPLES if "pytest" not in e.values[0]]
)
@pytest.mark.parametrize("mcu", ["RP2040", "ESP32"])
def test_an_example_runs(code, before, after, mcu, tmp_path):
    given = code, before, after, mcu, str(tmp_path)
    unix.output("-c", f"EXAMPLE, BEFORE, AFTER, MCU, FOLDER = {given!r}{HARNESS}")


@pytest.mark.parametrize("code, before, after", [e for e in EXAMPLES if is_a_main_py(e)])
@pytest.mark.parametrize("board", ["pico", "esp32"])
def test_a_main_py_runs_under_onled_run(code, before, after, board, tmp_path):
    status, lines, errors = run(tmp_path, code, "--board", board, "--seconds", "1.5")
    assert (status, errors) == (0, "") and re.match(r"(NCP|CAT|N64|Light).*\d", lines[-1])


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
