"""A named board takes and refuses what its firmware does. A device test asks the firmware."""

import ast
import os
import subprocess
import sys

import pytest

from onled_sim.hardware import BOARDS, port_of
from tests_host.running import run
from tests_host.simulator.answers import ASK, MCUS, ROWS, differences
from tools import LIB

# Only `onled run` knows which files are the program's, and so keeps Python's modules from them.
OF_THE_BOARD = [r for r in ROWS if r["RP2040"] != "ImportError" and "import os" not in r["code"]]


@pytest.mark.parametrize("mcu", MCUS)
def test_install_gives_each_answer(mcu):
    code = f"""{ASK}import onled_sim
def anew(code):
    onled_sim.install(port={port_of(mcu)!r}, mcu={mcu!r})
    return ask(code)
print([anew(code) for code in {[row["code"] for row in OF_THE_BOARD]}])"""
    names = {**os.environ, "PYTHONPATH": str(LIB)}
    printed = subprocess.check_output([sys.executable, "-c", code], env=names, text=True)
    assert differences(OF_THE_BOARD, mcu, ast.literal_eval(printed)) == []


@pytest.mark.parametrize("mcu", MCUS)
def test_so_does_onled_run(mcu, tmp_path):
    board = next(name for name in BOARDS if BOARDS[name].mcu == mcu)
    program = f"""{ASK}import machine
names = lambda: dict(globals())
def anew(code):
    machine.PWM(4).deinit()
    return ask(code)
print([anew(code) for code in {[row["code"] for row in ROWS]}])
machine.reset()"""
    printed = run(tmp_path, program, "--board", board)[1]
    printed = next(line for line in printed if line.startswith("["))
    assert differences(ROWS, mcu, ast.literal_eval(printed)) == []
