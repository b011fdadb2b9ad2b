"""Each of boards/examples does what it says, in the Unix port and under `onled run`."""

import os
import re
import subprocess
import sys

import pytest

from tests_host.examples.harness import run_on
from tests_host.running import run
from tools import BOARDS, LIB, ROOT, unix

FOLDER = BOARDS / "examples"

# For each example: what happens to it while it runs, and what must then be true.
CHECKS = {
    "statuses": (  # which of red, green and blue is brightest, in turn
        "rgb.watch(lambda: max(rgb.pwm) > 15 and seen.append('rgb'[rgb.pwm.index(max(rgb.pwm))]))",
        "turns = [now for before, now in zip([0] + seen, seen) if now != before]\n"
        "assert turns == list('brg') and rgb.pwm == [0, 31, 0], turns",
    ),
    "network_status": (
        "for ms, pin, level in (2000, 13, 0), (3000, 12, 0), (3060, 12, 1), (4000, 13, 1):\n"
        "  at(ms, lambda pin=pin, level=level: sim.Pin(pin).drive(level))\n"
        "for ms in (780, 2500, 3055, 3500, 4790): at(ms, lambda: seen.append(list(rgb.pwm)))\n"
        "at(25_000, lambda: rgb.watch(lambda: seen.append(list(rgb.pwm))))",
        "blue, green = [0, 0, 31], [0, 7, 0]\n"
        "assert seen[:5] == [blue, green, [31] * 3, green, blue], seen\n"
        "assert seen[5:].count([31, 0, 0]) >= 5 and max([max(x[1:]) for x in seen[5:]]) == 0",
    ),
    "motion_light": (
        "for ms in (1000, 8000): at(ms, lambda: (sim.Pin(13).drive(1), sim.Pin(13).drive(0)))\n"
        "for ms in (900, 1400, 8050, 18_200, 19_300, 20_400):\n"
        "  at(ms, lambda: seen.append(pairs.milliamps()[0]))",
        "assert seen == [0, 20, 20, 20, 4.5, 0], seen",  # half way is 22% after gamma
    ),
    "home_assistant": (
        """
def send(ms, payload): at(ms, lambda: names["on_message"](b"", payload))
send(2000, b'{"color": {"r": 0, "g": 255, "b": 255}}')
send(3000, b'{"state": "ON", "brightness": 1, "transition": 2}')
send(6000, b'{"brightness": 255}')
for bad in (b"{", b"[]", b'{"state": "on?"}', b'{"brightness": 9, "color": {"r": 1}}',
            b'{"color_temp": 0}', b'{"state": "OFF", "transition": -1}', b'{"brightness": "x"}',
            b'{"brightness": 9, "flash": -1}',
            b'{"brightness": 9, "color": {"r": 0, "g": 0, "b": 999}}'):
    send(7000, bad)
send(8000, b'{"state": "OFF", "transition": 0.5}')
for ms in (1500, 2100, 4010, 7500, 8250, 9000): at(ms, lambda: seen.append(list(rgb.pwm)))
""",
        """
warm, cyan, dim = [31, 12, 3], [0, 31, 31], [0, 7, 7]  # 2700 K is 255, 167, 87
assert seen == [warm, cyan, dim, cyan, dim, [0, 0, 0]], seen
assert os.listdir() == ["lamp.json"] and open("lamp.json").read() == "[false, 65535, 255]"
open("lamp.new", "w").write("[tr")  # as a power cut leaves it
exec(EXAMPLE.split("\\non_message(")[0], names)
assert rgb.pwm == [0, 0, 0]
names["lamp"].on()
assert rgb.pwm == cyan
""",
    ),
    "hold_to_dim": (  # a click, a hold of a second, a hold the other way, and a click
        "for n, ms in enumerate((100, 200, 1000, 2400, 3000, 3900, 5000, 5100)):\n"
        "  at(ms, lambda n=n: sim.Pin(13).drive(n % 2))\n"
        "for ms in (900, 2900, 4900, 6000):\n"
        "  at(ms, lambda: seen.append((names['lamp'].value(), names['lamp'].brightness() // 20)))",
        "assert seen == [(255, 12), (255, 8), (255, 9), (0, 9)], seen",
    ),
    "hues": (
        "for ms in (1010, 2010, 4010, 6010): at(ms, lambda: seen.append(list(rgb.pwm)))",
        "assert seen == [[31, 31, 0], [0, 31, 0], [0, 0, 31], [31, 0, 0]], seen",
    ),
    "lost_power": (
        "at(1500, pairs.power_cycle)\nat(4500, pairs.power_off)\nat(7500, pairs.power_on)\n"
        "for ms in (1400, 1600, 2100, 7000, 8100):\n"
        "  at(ms, lambda: seen.append(pairs.milliamps()[0]))",
        "assert seen == [20, 0, 20, 0, 20], seen",
    ),
    "handheld": (  # a sensor that wobbles across a step's edge, then full light, idleness and a key
        """
import random
def wobble(_): sim.Pin(26).analog = 3 / 7 + random.uniform(-0.03, 0.03)
noise = sim.Timer(period=7, callback=wobble)
wobble(None)
at(5000, lambda: (noise.deinit(), seen.append(len(backlight.frames))))
at(5001, lambda: setattr(sim.Pin(26), "analog", 1))
for ms in (6000, 19_000, 21_000): at(ms, lambda: seen.append((backlight.step, rgb.shut_down)))
for ms in (20_000, 20_500): at(ms, lambda ms=ms: sim.Pin(13).drive(int(ms > 20_000)))
at(29_000, enough)
""",
        "assert seen[0] <= 3 and seen[1:] == [(7, False), (0, True), (7, False)], seen",
    ),
    "night_mode": (
        "",
        "sim.Pin(13).drive(0)\nsim.clock.sleep_ms(100)\nassert dimmer.duty() == [1] * 16\n"
        "sim.Pin(13).drive(1)\nsim.clock.sleep_ms(100)\n"
        "assert (rgb.pwm, round(rgb.peak_ma(), 3)) == ([31, 12, 0], 1)\n"
        "assert dimmer.duty()[:3] == [11 / 256, 11 / 256, 0]\n"  # 60 is 4% after gamma
        "light = names['Light'](names['rgb'])\nlight.set('orange')\nlight.brightness(30)\n"
        "assert rgb.pwm == [1, 1, 0]",
    ),
    "second_core": (
        "rgb.watch(lambda: seen.append(rgb.pwm[2]))",
        "assert len(set(seen)) > 3 and rgb.pwm == [0, 31, 0]\nsim.clock.sleep_ms(100)",
    ),
    "wave": (
        "for ms in (1610, 1910): at(ms, lambda: seen.append(dimmer.duty()))",
        "assert [duties.index(max(duties)) for duties in seen] == [8, 11], seen",
    ),
    "pwm_pins": (  # orange is 100%, 38% and 0, and low is lit
        "",
        "assert [round(sim.Pin(n).pwm.high(), 2) for n in (18, 19, 21)] == [0, 0.62, 1]",
    ),
    "blink_in_sleep": (
        "at(5000, lambda: seen.append((dimmer.duty()[0], round(dimmer.periods_ms()[0]))))",
        "assert seen == [(1 / 16, 1500)]",
    ),
    "button_on_the_chip": (
        "for ms, inputs in ((100, 0x7FFF), (300, 0xFFFF), (500, 0x7FFF)):\n"
        "  at(ms, lambda inputs=inputs: (seen.append(dimmer.duty()[0]),"
        " setattr(dimmer, 'inputs', inputs)))",
        "assert seen + dimmer.duty()[:1] == [0, 1, 1, 0]",
    ),
    "backlight": (
        "for ms in (1500, 9000, 14_000, 16_000): at(ms, lambda: seen.append(backlight.step))\n"
        "for ms in (2000, 2100, 15_000): at(ms, lambda ms=ms: sim.Pin(13).drive(int(ms == 2100)))",
        "assert seen == [1, 7, 1, 7], seen",
    ),
    "dimming_by_switching": (
        "for ms in range(1001, 1011): at(ms, lambda: seen.append(pairs.milliamps()[0]))",
        "assert sorted(seen) == [0] * 8 + [20] * 2, seen",
    ),
    "status_in_a_loop": (
        "for ms, gpio, level in ((100, 13, 0), (150, 13, 1), (300, 12, 0)):\n"
        "  at(ms, lambda gpio=gpio, level=level: sim.Pin(gpio).drive(level))\n"
        "for ms in (50, 200, 350, 500, 800, 1200): at(ms, lambda: seen.append(list(rgb.pwm)))",
        "blue = [0, 0, 31]\n"
        "assert seen == [[0, 31, 0], blue, [0] * 3, blue, blue, [31, 0, 0]], seen",
    ),
    "deep_sleep": (  # the button's callback lands inside an update
        "sim.Pin(13).drive(1)\nrgb.watch(lambda: rgb.pwm[0] > 20 and sim.Pin(13).drive(0))",
        "assert rgb.shut_down and 500 < sim.clock.ticks_ms() < 1000",
    ),
    "shared_bus": (  # a sensor that is so slow that the timer is due between its two parts
        """
class Sensor(sim.N64L1603):
    def start(self, reading, hz):
        seen.append(len(rgb.traffic))
        sim.clock.sleep_ms(45 * (not reading))
        return super().start(reading, hz)
    def forbid(self, broken, rule): pass
sim.I2C.installed.append(Sensor(0x48))
""",
        "assert len(set(seen)) > 10 and all(a == b for a, b in zip(seen[::2], seen[1::2]))",
    ),
    "rainbow": (  # a lap is 3 s, and each light a fifth of it behind the last
        "for ms in (3000, 3600): at(ms + 19, lambda: seen.append(dimmer.duty()))",
        "assert seen[0][:3] == seen[1][3:6] == [1, 0, 0] != seen[0][3:6], seen",
    ),
    "bar_graph": (
        "sim.Pin(26).analog = 2.5 / 16",
        "assert dimmer.duty()[:4] == [1, 1, 127 / 256, 0]",
    ),
    "single_ncp5623": (
        "for ms in (870, 1960): at(ms, lambda: seen.append(rgb.step()))",
        "assert seen == [28, 1] and rgb.pwm == [0, 16, 31], seen",
    ),
    "single_cat3626": (
        "at(3500, lambda: seen.append(pairs.milliamps()))",
        "assert seen == [[0, 0, 0, 0, 10, 0]]",
    ),
    "single_n64l1603": (
        "at(250, lambda: seen.extend(dimmer.duty()))",
        "assert seen == [1 / 32] * 2 + [1] + [0] * 12 + [0.5], seen",
    ),
    "single_ncp5008": (
        "for n in range(8): at(100 + 100 * n, lambda n=n: sim.Pin(13).drive(n % 2))",
        "assert backlight.frames == [0, 1, 2, 3, 4, 5], backlight.frames",
    ),
}


# What is pressed under `onled run`, and what its last row must then be.
ROWS = {
    "statuses": ("", "NCP5623 0.0 15.0 0.0 mA"),
    "status_in_a_loop": ("13=0@0.1 13=1@0.3 12=0@0.2", "NCP5623 15.0 0.0 0.0 mA"),
    "network_status": ("13=0@0.5", "NCP5623 0.0 3.4 0.0 mA"),
    "motion_light": ("13=1@0.7", "CAT3626 20.0 20.0 20.0 mA"),
    "home_assistant": ("", "NCP5623 15.0 5.8 1.5 mA"),
    "hold_to_dim": ("13=0@0.3 13=1@0.5", "CAT3626 20.0 20.0 20.0 mA"),
    "hues": ("", "NCP5623 .*15.0.*"),
    "lost_power": ("", "CAT3626 20.0 20.0 20.0 mA"),
    "handheld": ("26=1", "NCP5008 step 7"),
    "night_mode": ("", "NCP5623 1.0 0.4 0.0 mA"),
    "second_core": ("", "NCP5623 0.0 15.0 0.0 mA"),
    "shared_bus": ("", "NCP5623 0.0 .*"),
    "deep_sleep": ("13=0@0.8", "NCP5623 0.0 0.0 0.0 mA"),
    "wave": ("", "N64L1603 .* 9[0-9] .*"),
    "rainbow": ("", "Light 5 .*100.*"),
    "bar_graph": ("26=0.25@0.3", "N64L1603( 100){4}( 0){12} %"),
    "pwm_pins": ("", "Light 1 100 38 0 %"),
    "blink_in_sleep": ("", "N64L1603 (0|100)( 0){15} %"),
    "button_on_the_chip": ("0x68:15=0@0.5", "N64L1603 100( 0){15} %"),
    "backlight": ("13=0@0.3", "NCP5008 step 7"),
    "dimming_by_switching": ("", "CAT3626 (20.0 8.0|0.0 0.0) 0.0 mA"),
    "single_ncp5623": ("", "NCP5623 0.0 [0-9].*"),
    "single_cat3626": ("", "CAT3626 10.0 0.0 0.0 mA"),
    "single_n64l1603": ("", "N64L1603 (3|100) .*"),
    "single_ncp5008": ("13=0@0.5", "NCP5008 step 2"),
}


def source(name):
    return (FOLDER / f"{name}.py").read_text()


def test_each_example_is_tested_and_is_in_the_index():
    names = {file.stem for file in FOLDER.glob("*.py")}
    assert names == {*re.findall(r"examples/(\w+)\.py", (ROOT / "docs/recipes.md").read_text())}
    assert names - {"test_with_pytest"} == set(CHECKS) == set(ROWS)


@pytest.mark.parametrize("name", CHECKS)
@pytest.mark.parametrize("mcu", ["RP2040", "ESP32"])
def test_it_does_what_it_says(name, mcu, tmp_path):
    if (
        "from ncp5008 " in source(name)
        and unix.run("-c", "@micropython.viper\ndef f(): 0").returncode
    ):
        pytest.skip("this Unix port has no native emitter")
    run_on(mcu, tmp_path, source(name), *CHECKS[name])


@pytest.mark.parametrize("name", ROWS)
@pytest.mark.parametrize("board", ["pico", "esp32"])
def test_it_runs_under_onled_run_with_its_inputs_pressed(name, board, tmp_path):
    inputs, row = ROWS[name]
    options = [f"--input={each}" for each in inputs.split()]
    status, lines, errors = run(tmp_path, source(name), "--board", board, "--seconds=2.8", *options)
    assert status == 0 and re.fullmatch(row, " ".join(lines[-1].split())), (lines, errors)
    assert "machine.deepsleep" in errors if name == "deep_sleep" else not errors


def test_the_networks_device_goes_on_while_its_led_is_loose(tmp_path):
    before = "rgb.power_off()\nat(1000, rgb.power_on)\nat(2000, rgb.power_off)\n"
    before += "at(2500, lambda: sim.Pin(13).drive(0))\nat(3000, rgb.power_on)"
    after = "assert rgb.pwm == [0, 7, 0] and sim.clock.ticks_ms() >= 30_000"
    run_on("RP2040", tmp_path, source("network_status"), before, after)


@pytest.mark.parametrize("first", ["OFF", "ON"])
@pytest.mark.parametrize("more", ["", ', "transition": 1'])
def test_the_lamp_never_flashes_on_its_way_to_a_low_brightness(first, more, tmp_path):
    before = f"""
def send(ms, payload): at(ms, lambda: names["on_message"](b"", payload))
send(2000, b'{{"state": "{first}", "color": {{"r": 0, "g": 0, "b": 9}}, "brightness": 255}}')
at(2500, lambda: rgb.watch(lambda: seen.append(max(rgb.pwm))))
send(3000, b'{{"state": "ON", "color": {{"r": 255, "g": 255, "b": 255}}, "brightness": 3{more}}}')
"""
    # From a dim colour, a transition's value rises as its brightness falls: a quarter at most.
    most = 2 if more and first == "ON" else 1
    after = f"assert max(seen) <= {most} and rgb.pwm == [1, 1, 1], max(seen)"
    run_on("RP2040", tmp_path, source("home_assistant"), before, after)


def test_the_lamp_flashes_for_the_seconds_given_and_then_is_as_it_was(tmp_path):
    before = """
at(2000, lambda: names["on_message"](b"", b'{"state": "ON", "flash": 2}'))
for ms in range(2125, 5000, 250): at(ms, lambda: seen.append(rgb.pwm[0]))
"""
    run_on(
        "RP2040",
        tmp_path,
        source("home_assistant"),
        before,
        "assert seen == [31, 0] * 4 + [31] * 4, seen",
    )


def lamp_does(folder, script, expected):
    before = """
def send(ms, text): at(ms, lambda: names["on_message"](b"", text.encode()))
def look(ms, what): at(ms, lambda: seen.append(eval(what, dict(names, pwm=list(rgb.pwm)))))
"""
    run_on("RP2040", folder, source("home_assistant"), before + script, f"assert {expected}, seen")


def test_after_a_brightness_of_0_a_plain_on_lights_the_lamp(tmp_path):
    script = """
send(2000, '{"state": "ON", "brightness": 0}'); look(2500, "pwm")
send(3000, '{"state": "ON"}'); look(3500, "pwm")
"""
    lamp_does(tmp_path, script, "seen == [[0, 0, 0], [31, 12, 3]]")


SUNRISE = """
send(2000, '{"state": "ON", "brightness": 5}')
send(3000, '{"state": "ON", "brightness": 255, "transition": 60}')
"""


def test_a_new_colour_leaves_the_lamps_sunrise_going(tmp_path):
    script = """
send(6000, '{"state": "ON", "color": {"r": 0, "g": 0, "b": 255}}')
look(6050, "lamp.brightness()"); look(9000, "lamp.brightness()"); look(9000, "lamp.value()")
"""
    lamp_does(tmp_path, SUNRISE + script, "16 <= seen[0] <= 18 and sorted(seen[1:]) == [30, 255]")


def test_off_with_a_transition_does_not_brighten_the_lamp_in_its_sunrise(tmp_path):
    script = """
send(6000, '{"state": "OFF", "transition": 2}')
for ms in range(6050, 8200, 100): look(ms, "(lamp.value() >> 16) * lamp.brightness() // 255")
"""
    lamp_does(tmp_path, SUNRISE + script, "max(seen) <= 18 and seen[-1] == 0")


def test_a_flash_leaves_a_lamp_that_is_off_as_it_was(tmp_path):
    script = """
send(2000, '{"state": "OFF"}')
send(3000, '{"state": "ON", "flash": 1, "color": {"r": 0, "g": 0, "b": 255}}')
look(3100, "pwm"); look(4500, "pwm"); send(5000, '{"state": "ON"}'); look(5500, "pwm")
"""
    lamp_does(tmp_path, script, "seen == [[0, 0, 31], [0, 0, 0], [31, 12, 3]]")


def test_the_example_for_pytest_passes(tmp_path):
    (tmp_path / "test_it.py").write_text(source("test_with_pytest"))
    names = {**os.environ, "PYTHONPATH": str(LIB)}
    subprocess.run([sys.executable, "-m", "pytest"], cwd=tmp_path, env=names, check=True)
