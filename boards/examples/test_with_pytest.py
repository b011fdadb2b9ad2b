"""Testing your own program with onled_sim. Run this one with pytest, on your computer.

The program here is PROGRAM. Yours is a file such as main.py, beside your tests.
"""

import importlib
import sys

import pytest

import onled_sim

PROGRAM = """
from time import sleep_ms
import network
from machine import I2C, Pin
from ncp5623 import NCP5623
from onled_light import Light, animation

light = Light(NCP5623(I2C(0, sda=Pin(4), scl=Pin(5))))
animation.attach()
while True:
    light.fade("lime" if network.WLAN().isconnected() else "red", 60_000)
    sleep_ms(100)
"""
# A network.py beside your program stands in for WiFi.
NETWORK = """
class WLAN:
    up = False
    def isconnected(self):
        return self.up
"""


@pytest.fixture
def chip(tmp_path, monkeypatch):
    (tmp_path / "main.py").write_text(PROGRAM)  # leave these three lines out for files of your own
    (tmp_path / "network.py").write_text(NETWORK)
    monkeypatch.syspath_prepend(tmp_path)

    monkeypatch.chdir(tmp_path)  # this is now the program's "/"
    chip = onled_sim.NCP5623()
    onled_sim.install(chip, board="pico")  # a new board, which nothing from the last test reaches
    onled_sim.clock.freeze()  # sleeps now take no real time
    yield chip
    onled_sim.uninstall()
    assert not chip.violations


def run_for(ms):
    """Run main.py afresh, and end its loop as Ctrl-C would."""

    def stop(timer):
        raise KeyboardInterrupt

    onled_sim.Timer(period=ms, mode=onled_sim.Timer.ONE_SHOT, callback=stop)
    sys.modules.pop("main", None)  # or its light would still be on the last test's board
    with pytest.raises(KeyboardInterrupt):
        importlib.import_module("main")


def test_with_no_network_it_fades_to_red(chip):
    run_for(60_100)
    assert [round(ma) for ma in chip.milliamps()] == [15, 0, 0]


def test_online_it_fades_to_green(chip, monkeypatch):
    monkeypatch.setattr("network.WLAN.up", True)
    run_for(60_100)
    assert [round(ma) for ma in chip.milliamps()] == [0, 15, 0]
