"""Testing your own program with onled_sim. Run this one with pytest, on your computer.

The program here is PROGRAM. Yours is a file such as lamp.py, beside your tests.
"""

import importlib
import sys

import pytest

import onled_sim

PROGRAM = """
import json
from machine import I2C, Pin
from onled import NCP5623, Light, animation

light = Light(NCP5623(I2C(0, sda=Pin(4), scl=Pin(5))))
animation.attach()
try:
    with open("settings.json") as file:
        light.state(json.load(file))
except OSError:
    light.fade("red", 60_000)
"""


@pytest.fixture
def chip(tmp_path, monkeypatch):
    (tmp_path / "lamp.py").write_text(PROGRAM)  # leave these two lines out for a file of your own
    monkeypatch.syspath_prepend(tmp_path)

    monkeypatch.chdir(tmp_path)  # so its settings file is not yours. A path with "/" in front is!
    chip = onled_sim.NCP5623()
    onled_sim.install(chip, board="pico")  # a new board, which nothing from the last test reaches
    onled_sim.clock.freeze()  # sleeps now take no real time
    yield chip
    onled_sim.uninstall()
    assert not chip.violations


def start_lamp():
    """Python runs a module only once. Its light would then still be on the last test's board."""
    sys.modules.pop("lamp", None)
    return importlib.import_module("lamp")


def test_with_no_settings_it_fades_to_red(chip):
    start_lamp()
    onled_sim.clock.sleep_ms(60_020)
    assert [round(ma) for ma in chip.milliamps()] == [15, 0, 0]


def test_it_starts_as_its_settings_say(chip, tmp_path):
    (tmp_path / "settings.json").write_text("[true, 255, 255]")
    assert not start_lamp().light.busy()
    assert [round(ma) for ma in chip.milliamps()] == [0, 0, 15]
