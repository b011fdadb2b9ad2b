"""What `install` gives a program under pytest, with a board's name and with none."""

import os
import subprocess
import sys

import pytest

from tools import LIB

START = """
import onled_sim
chip = onled_sim.NCP5623()
onled_sim.install(chip, {})
import _thread, gc, machine, micropython, time
from machine import I2C, Pin, SoftI2C, Timer
from onled import NCP5623, Light, animation
"""


def run(code, settings="board='pico'"):
    environment = {**os.environ, "PYTHONPATH": str(LIB)}
    command = [sys.executable, "-W", "error", "-c", START.format(settings) + code]
    result = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=60)
    return result.stdout + result.stderr


@pytest.mark.parametrize("settings", ["", "mcu='RP2040'", "board='pico2'"])
def test_what_runs_under_onled_run_runs_here(settings):
    program = """
import uasyncio, utime
NCP5623(SoftI2C(Pin(5), Pin(4))).fill(255)
machine.idle()
Timer(period=1, mode=Timer.ONE_SHOT, hard=True, callback=lambda _: print("timer"))
utime.sleep(0.01)
async def task(): print(chip.pwm, gc.mem_free() > 0, const(1))
uasyncio.create_task(task())
uasyncio.run(uasyncio.sleep_ms(1))
"""
    assert run(program, settings) == "timer\n[31, 31, 31] True 1\n"


def test_with_no_name_the_board_is_as_lenient_as_ever():
    program = """
I2C(7, sda=Pin(2), scl=Pin("anything"), freq=4e5); Timer(5, period=0.5).deinit(); Pin(34, Pin.OUT)
time.sleep_ms(1.5); time.monotonic(); machine.PWM(4).duty_u16(3); machine.freq(1234)
print(len(time.localtime()))
"""
    assert run(program, "") == "9\n"


def test_a_test_file_and_pythons_own_modules_keep_the_real_time(tmp_path):
    (tmp_path / "test_it.py").write_text("import time, logging\nprint(time.monotonic() > 0)")
    (tmp_path / "app.py").write_text("import time\nprint(hasattr(time, 'monotonic'))")
    program = f"import sys\nsys.path.append({str(tmp_path)!r})\nimport test_it, app"
    assert run(program) == "True\nFalse\n"


@pytest.mark.parametrize("board, printed", [("pico", "core1 in use\n"), ("esp32", "")])
def test_an_rp2_has_one_more_core(board, printed):
    program = """
_thread.start_new_thread(int, ())
_thread.start_new_thread(time.sleep, (9,))
try:
    _thread.start_new_thread(int, ())
except OSError as error:
    print(error)
"""
    assert run(program, f"board={board!r}") == printed


def test_on_an_esp32_the_program_takes_timer_0_from_the_lights():
    program = """
onled_sim.clock.freeze()
Light(NCP5623(I2C(0))).fade("red", 100)
animation.attach()
Timer(0).init(period=50, callback=lambda _: None)
time.sleep_ms(500)
print(chip.pwm)
"""
    assert run(program, "board='esp32'") == "[0, 0, 0]\n"


def test_a_second_i2c_of_the_same_id_sets_the_speed_of_the_first():
    program = "rgb = NCP5623(I2C(0))\nI2C(0, freq=700_000)\nrgb.fill(9)\nprint(chip.violations[0])"
    assert run(program) == "SCL above 400 kHz\n"


def test_callbacks_wait_for_enable_irq_and_for_each_other():
    program = """
onled_sim.clock.freeze()
Pin(3).irq(lambda _: print("pin"))
Timer(period=5, mode=0, callback=lambda _: (Pin(3).drive(1), time.sleep_ms(9), print("timer")))
state = machine.disable_irq()
time.sleep_ms(20)
print("main")
machine.enable_irq(state)
"""
    assert run(program) == "main\ntimer\npin\n"


def test_a_lightsleep_with_no_time_lasts_until_a_timer_if_there_is_one():
    program = """
onled_sim.clock.freeze()
machine.lightsleep()
Timer(period=70, callback=lambda _: None)
machine.lightsleep()
print(time.ticks_ms())
"""
    assert run(program) == "70\n"


@pytest.mark.parametrize("board, seconds", [("pico", 1709210096), ("esp32", 762525296)])
def test_the_rtc_sets_the_time_which_counts_from_the_ports_epoch(board, seconds):
    program = """
onled_sim.clock.freeze()
machine.RTC().datetime((2024, 2, 29, 0, 12, 34, 50, 0))
time.sleep(6)
print(time.localtime(), time.time())
"""
    assert run(program, f"board={board!r}") == f"(2024, 2, 29, 12, 34, 56, 3, 60) {seconds}\n"


def test_a_signal_may_be_active_low_and_a_deep_sleep_ends_the_program():
    program = "machine.Signal(2, Pin.OUT, invert=True).off()\nprint(Pin(2)())\nmachine.deepsleep()"
    assert run(program) == "1\nmachine.deepsleep restarts the board\n"
