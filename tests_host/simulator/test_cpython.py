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


def test_the_kernels_twins_run_even_where_vipers_annotations_do_not_fail():
    program = """
onled_sim.I2C.installed.append(onled_sim.N64L1603())
import onled, sys
onled.N64L1603(I2C(0)).fill(9), onled.NCP5008(1, 2), light.fade("red", 9)
print([name for name in sys.modules if "viper" in name])
"""
    lazy = "import builtins\nbuiltins.ptr8 = builtins.ptr32 = None"  # as good as Python 3.14
    assert run(lazy + START + program) == "[]\n"


@pytest.mark.parametrize("board, code", [("pico", 110), ("esp32", 116)])
def test_a_stuck_bus_has_the_boards_errno_whatever_the_computers_is(board, code):
    program = f"""
import errno
errno.ETIMEDOUT = 10060
import onled_sim
onled_sim.install(board={board!r})
import errno, machine
bus = machine.I2C(0)
bus.fail(0, "stuck")
try:
    bus.writeto(9, b"")
except OSError as error:
    print(error.errno == errno.ETIMEDOUT, error)
"""
    assert run(program) == f"True [Errno {code}] ETIMEDOUT\n"


def test_uninstall_puts_back_all_that_install_replaced():
    program = """
import asyncio, builtins, gc, sys, time
import onled_sim
spaces = [vars(each) for each in (asyncio, asyncio.events, builtins, gc, sys, time)]
before = [dict(space) for space in spaces]
onled_sim.uninstall()
for board in ("pico", "esp32"):
    onled_sim.install(board=board)
    onled_sim.install(chip := onled_sim.NCP5623(), board=board)
    import machine, micropython, onled, uasyncio
    onled.Light(onled.NCP5623(machine.I2C(0))).pulse()
    onled.animation.attach()
    onled_sim.uninstall()
    left = {"machine", "micropython", "neopixel", "utime", "ujson"} & set(sys.modules)
    print(before == [dict(space) for space in spaces], left, onled_sim.clock.alarms)
"""
    assert run(program) == "True set() []\n" * 2
