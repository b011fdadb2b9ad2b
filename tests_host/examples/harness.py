"""Runs a program in the Unix port, on a simulated board whose clock is frozen if it can be."""

from tools import unix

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
if "\\nwhile " in EXAMPLE:
    at(30_001, enough)
exec(BEFORE)
try:
    exec(EXAMPLE, names)
except (KeyboardInterrupt, SystemExit):
    pass
exec(AFTER)
chips = rgb, pairs, dimmer, backlight
assert not [rule for chip in chips for rule in chip.violations]
assert "onled_sim" in EXAMPLE or "PWM" in EXAMPLE or \\
    rgb.traffic or pairs.traffic or dimmer.traffic or backlight.duty()
"""


def run_on(mcu, folder, code, before="", after=""):
    given = code, before, after, mcu, str(folder)
    unix.output("-c", f"EXAMPLE, BEFORE, AFTER, MCU, FOLDER = {given!r}{HARNESS}")
