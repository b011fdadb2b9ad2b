"""Testing your own program with onled_sim. Run this one with pytest, on your computer."""

import pytest

import onled_sim

onled_sim.install()  # before anything imports machine, time or onled: put it in conftest.py

from time import sleep_ms

from machine import I2C

from onled import NCP5623, Light, animation


@pytest.fixture
def chip():
    chip = onled_sim.NCP5623()
    onled_sim.install(chip, board="pico")  # a new board, which nothing from the last test reaches
    onled_sim.clock.freeze()  # sleeps now take no real time
    yield chip
    assert not chip.violations


def test_a_slow_sunrise(chip):
    Light(NCP5623(I2C(0))).pulse(120_000, value="red")
    animation.attach()
    sleep_ms(60_000)
    assert [round(ma) for ma in chip.milliamps()] == [15, 0, 0]


def test_the_next_starts_dark(chip):
    sleep_ms(1000)
    assert not chip.traffic
