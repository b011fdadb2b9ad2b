"""Each single file alone on a board, copied there as a user would."""

import functools
import http.server
import re
import subprocess
import sys
import threading
from itertools import pairwise

import pytest

from tests_device.conftest import may_light_a_backlight
from tests_device.making import MPREMOTE, make
from tools import LIB, ROOT, setting
from tools.onled_cli import library
from tools.onled_cli.board import connect
from tools.onled_cli.install import Installer
from tools.onled_cli.wiring import Choice
from tools.proof import targets, timing

IN_ROOT = [f"/{name}.py" for name in library.SINGLES]
USE = {
    "ncp5623": "d.color(255, 80, 0); d.current(2); assert d.ramp(20, 50) == 64 and d.busy()",
    "cat3626": "d.color(255, 80, 0); assert d.pair_current(1) == 6.5",
    "n64l1603": "d.write(bytes(16)); d[1] = 255; d.blink(0, 500); assert not d.read() & 2",
    "ncp5008": "d.step(2)",
}
SHOWN = {
    "ncp5623": lambda wires: wires.rgb.pwm == [31, 10, 0],
    "cat3626": lambda wires: wires.pairs.milliamps() == [20, 20, 6.5, 6.5, 0, 0],
    "n64l1603": lambda wires: wires.dimmers[0].duty()[:3] == [0.5, 1, 0],
    "ncp5008": lambda wires: wires.backlight.step == 2,
}
ALONE = """
import micropython, sys
sys.path.remove("/lib")  # where a board that has had other tests has the package
d = getattr(__import__(NAME), NAME.upper())(**wiring["chips"][NAME.upper()])
def locked():
    micropython.heap_lock()
    try:
        d.fill(40)
        d.off()
    finally:
        micropython.heap_unlock()
locked()
"""


def mpremote(port, *arguments):
    command = [sys.executable, "-c", MPREMOTE, "connect", port, *arguments]
    subprocess.run(command, cwd=ROOT, check=True)


@pytest.fixture
def bare(request):
    """A port and, if it is the emulated Pico's, its wires. That one has no onled."""
    if not setting("PORT"):
        wires = request.getfixturevalue("start_pico")()
        yield wires.pico.port, wires
        return
    with connect(setting("PORT")) as board:
        if board.survey(IN_ROOT):
            pytest.skip("the board has a single file of its own, which this would write over")
    yield setting("PORT"), None
    with connect(setting("PORT")) as board:
        for path in board.survey(IN_ROOT):
            board.transport.fs_rmfile(path)


def start(board, name, board_name):
    board.run(f"wiring = {{}}\nexec({Choice(board_name).source(board).decode()!r}, wiring)")
    if name == "ncp5008":
        may_light_a_backlight()
        if not board.value("sys.implementation._mpy >> 10"):
            pytest.skip("this firmware has no native emitter")
    absent = f"{name.upper()!r} not in wiring['chips']"
    if address := {"ncp5623": 0x38, "cat3626": 0x66, "n64l1603": 0x68}.get(name):
        absent += f" or {address} not in wiring['i2c'].scan()"
    if board.value(absent):
        pytest.skip(f"the board has no {name.upper()}")
    board.run(f"NAME = {name!r}{ALONE}")


@pytest.mark.parametrize("name", USE)
def test_it_runs_alone_and_sets_levels_with_the_heap_locked(bare, board_name, name):
    port, wires = bare
    mpremote(port, "cp", f"lib/{name}.py", ":")
    with connect(port) as board:
        start(board, name, board_name)
        board.run(USE[name])
        assert "onled" not in board.value("list(sys.modules)")
        assert not wires or (SHOWN[name](wires) and not wires.violations())
        board.run("d.off()")


def test_the_readmes_program_runs_from_two_compiled_files_and_spares_wifis_memory(bare, board_name):
    port, wires = bare
    assert make("install", port, "SINGLE=ncp5623,onled_light")[0] == 0
    program = re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.S)[1]
    with connect(port) as board:
        board.run(f"wiring = {{}}\nexec({Choice(board_name).source(board).decode()!r}, wiring)")
        if not board.value("0x38 in wiring['i2c'].scan()"):
            pytest.skip("the board has no NCP5623")
        board.run("""
import gc, sys, time
def outside():  # what an ESP32 has left for WiFi and TLS
    esp32 = sys.platform == "esp32" and __import__("esp32")
    return esp32 and sum([heap[1] for heap in esp32.idf_heap_info(esp32.HEAP_DATA)])
data = [bytearray(1000) for _ in range(26)]
gc.collect()
before = outside()
""")
        board.run(program.replace("I2C(0, sda=Pin(4), scl=Pin(5))", "wiring['i2c']"))
        board.run("seen = {time.sleep_ms(50) or light.value() for _ in range(8)}")
        assert board.value("(len(seen) > 5, animation.error())") == (True, None)
        assert "onled" not in board.value("list(sys.modules)")
        assert not wires or (wires.rgb.pwm[0] > 0 == wires.rgb.pwm[2] and not wires.violations())
        assert board.value("before - outside()") < 1024  # the firmware's timer takes a few bytes
        board.run("animation.detach(); light.off()")


def test_the_backlights_counted_cycles_keep_the_chips_timing_at_each_top_clock(start_pico):
    """The firmware's own Pin is most of each phase, so only a firmware can be counted.

    Another processor is taken to run as many instructions, each at its quickest. On the Pico,
    those take two cycles at most, but for the few that push and pop.
    """
    wires = start_pico({"/ncp5008.py": (LIB / "ncp5008.py").read_bytes()})
    with connect(wires.pico.port) as board:
        board.run("import machine, ncp5008\nd = ncp5008.NCP5008(machine.Pin(14), machine.Pin(15))")
        for step in range(8):
            wires.edges.clear()
            board.run(f"d.step({step})")
            assert len(wires.edges) == 2 + 2 * step
            for target in targets.TARGETS:
                share = {"armv6m": 1, "armv7emsp": 0.25}.get(target.arch, 0.5)
                scale = 125 / target.top_mhz * share
                frame = [timing.Store(ns * scale, 0, 0) for ns, _, _ in wires.edges]
                assert list(timing.broken_rules(frame, target.late_ns)) == [], target.name
    assert (wires.backlight.frames, wires.violations()) == ([0, *range(8)], [])
    assert min(b[0] - a[0] for a, b in pairwise(wires.edges)) >= 170 * 8  # the manual's cycles


def test_so_does_this_boards_own_pin_at_its_top_clock(bare, board_name):
    port, _ = bare
    mpremote(port, "cp", "lib/ncp5008.py", ":")
    with connect(port) as board:
        start(board, "ncp5008", board_name)
        board.run("""
import machine, time
def frames(step, n):
    start = time.ticks_us()
    for _ in range(100):
        step(n)
    return time.ticks_diff(time.ticks_us(), start)
one, seven = [min([frames(d.step, n) for _ in range(2)]) for n in (1, 7)]
d.off()
""")
        cycles = board.value("(seven - one) / 100 / 12 * machine.freq() / 1e6")
    assert cycles / 300 * 1000 >= 200  # a phase, with an ESP32's 100 ns for a late edge


def test_mip_installs_one_by_its_path_and_onled_install_leaves_them_alone(start_pico, not_frozen):
    port = start_pico({"/cat3626.py": b"mine = 1\n"}).pico.port
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=ROOT)
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        mpremote(port, "mip", "install", f"http://127.0.0.1:{server.server_port}/lib/ncp5623.py")
        server.shutdown()
    with connect(port) as board:
        Installer(board, library.for_chips(["ncp5008"])).apply()
        assert board.read("/cat3626.py") == b"mine = 1\n"
        assert board.read("/lib/ncp5623.py") == (LIB / "ncp5623.py").read_bytes()
