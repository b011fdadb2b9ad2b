"""onled and onled_sim in CPython, as in a user's own tests."""

import os
import subprocess
import sys

import pytest

from tools import LIB

START = """
import onled_sim
chip = onled_sim.NCP5623()
onled_sim.install(chip)
import asyncio, time, micropython
from machine import I2C, Pin, Timer
from onled import NCP5623, Light, animation
light = Light(NCP5623(I2C(0)))
"""


def run(code):
    environment = {**os.environ, "PYTHONPATH": str(LIB)}
    command = [sys.executable, "-W", "error", "-c", code]
    result = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=60)
    return result.stdout + result.stderr


def test_onled_says_what_to_do_if_it_comes_first():
    assert "call onled_sim.install()" in run("from onled import Light").splitlines()[-1]


@pytest.mark.parametrize("freeze, ms", [("", 100), ("onled_sim.clock.freeze()", 600_000)])
def test_an_asyncio_program_runs_in_real_and_in_frozen_time(freeze, ms):
    program = f"""{freeze}
async def main():
    task = asyncio.create_task(animation.run())
    await asyncio.sleep_ms(50)
    Timer(mode=Timer.ONE_SHOT, period={ms}, callback=lambda _: light.fade("red", {ms}))
    while chip.pwm != [31, 0, 0]:
        await asyncio.sleep({ms} / 1000)
    light.fade("blue", {ms})
    await asyncio.wait_for_ms(light.wait(), 100 * {ms})
    print(chip.pwm, time.ticks_ms() >= 3 * {ms})
asyncio.run(main())
"""
    assert run(START + program) == "[0, 0, 31] True\n"


def test_a_timer_ends_the_wait_of_a_loop_that_has_nothing_else_to_do():
    program = """
onled_sim.clock.freeze()
async def main():
    flag = asyncio.ThreadSafeFlag()
    Timer(period=7000, callback=lambda _: flag.set())
    await flag.wait()
    await flag.wait()
    print(time.ticks_ms())
asyncio.run(main())
"""
    assert run(START + program) == "14000\n"


def test_what_a_handler_schedules_runs_after_it():
    program = """
Pin(3).irq(lambda _: (micropython.schedule(print, "second"), print("first")))
Pin(3).drive(1)
micropython.schedule(print, "third")
"""
    assert run(START + program) == "first\nsecond\nthird\n"
