"""`port` and `board` are the board at PORT=, else an emulated Pico. `wires` is always emulated."""

import pytest

from tools import ToolError, firmware, setting
from tools.breadboard import Breadboard, installed
from tools.emulator import Pico
from tools.onled_cli import library
from tools.onled_cli.board import connect
from tools.onled_cli.install import Installer
from tools.onled_cli.wiring import Choice

# What the tests write over, besides the library. It has another name while they run.
PUT_ASIDE = ["/boot.py", "/main.py", "/wiring.py", "/onled", "/onled.py", "/lib/onled_sim"]
_TIDY = f"""
import os
def exists(path):
    try:
        return os.stat(path)
    except OSError:
        return None
def remove(path):
    if exists(path) and exists(path)[0] & 0x4000:
        for name in os.listdir(path):
            remove(path + "/" + name)
        os.rmdir(path)
    elif exists(path):
        os.remove(path)
def put_back():
    remove("/tests-elsewhere")  # the folder that a test moves to
    if exists("/tests-running"):  # also those of a run that was cut off
        for path in {PUT_ASIDE}:
            remove(path)
        os.remove("/tests-running")
    for path in {PUT_ASIDE}:
        if exists(path + ".kept") and not exists(path):
            os.rename(path + ".kept", path)
def put_aside():
    for path in {PUT_ASIDE}:
        if exists(path):
            os.rename(path, path + ".kept")
    open("/tests-running", "w").close()
"""


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    """So that the copies of what a test replaces on a board go nowhere near the clone."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def image():
    if setting("PORT"):
        pytest.skip("this test needs the emulator's view of the wires, and PORT= names a board")
    return firmware.image() or pytest.skip(firmware.MISSING)


@pytest.fixture
def start_pico(image):
    """Starts a Pico that has the given files, with all four chips on its wires."""
    running = []

    def start(files=None, image=image, **pins):
        wires = Breadboard(Pico(image, files), **pins)
        running.append(wires.pico.__enter__())
        return wires

    yield start
    for pico in running:
        pico.__exit__()


@pytest.fixture
def wires(start_pico, image):
    return start_pico(installed(image))


@pytest.fixture(scope="session")
def attached():
    """The port of the board at PORT=, which has had the library installed."""
    with connect(setting("PORT")) as board:
        board.run(_TIDY + "put_back()")
        Installer(board, library.MODULES).apply()
    return setting("PORT")


@pytest.fixture
def port(request):
    """Of a board that has the library."""
    if setting("PORT"):
        return request.getfixturevalue("attached")
    return request.getfixturevalue("wires").pico.port


@pytest.fixture
def board_name():
    if not setting("PORT"):
        return "pico"
    return setting("BOARD") or pytest.skip("this test needs BOARD=")


@pytest.fixture
def not_frozen(request):
    """For the tests of installing."""
    if setting("PORT"):
        with connect(setting("PORT")) as board:
            frozen = board.frozen(library.NAMES)
    else:
        frozen = firmware.has_onled(request.getfixturevalue("image"))
    if frozen:
        pytest.skip("this firmware has onled frozen in, so nothing is installed on it")


def may_light_a_backlight():
    """Only its owner knows whether a real one has its string, and whether that can take step 7."""
    if "://" not in (setting("PORT") or "://") and setting("FORCE") != "1":
        pytest.skip("this drives CS and CLOCK up to step 7: read docs/ncp5008.md, and add FORCE=1")


@pytest.fixture
def spare_port(port, not_frozen):
    """As `port`, with the user's files out of the way until the test is over."""
    if not setting("PORT"):
        yield port
        return
    with connect(port) as board:
        board.run(_TIDY + "put_aside()")
    yield port
    with connect(port) as board:
        board.run(_TIDY + "put_back()")
        Installer(board, library.MODULES).apply()


@pytest.fixture
def show_port(request):
    """As `spare_port`, for the tests that start the show."""
    may_light_a_backlight()
    return request.getfixturevalue("spare_port")


@pytest.fixture
def board(port):
    """At its raw REPL, with `make(name)` defined from its wiring, and `timer(n)` for its port."""
    with connect(port) as board:
        choice = Choice(setting("BOARD") if setting("PORT") else "pico")
        board.run(f"wiring = {{}}\nexec({choice.source(board).decode()!r}, wiring)")
        if not board.value("'chips' in wiring"):
            raise ToolError("the board has no wiring.py: name one with BOARD=")
        board.run(
            """
import machine, onled, sys, time
make = lambda name: getattr(onled, name)(**wiring["chips"][name])
def timer(n):
    if sys.platform == "rp2":
        return machine.Timer(-1)
    try:  # a C3's second timer is 2 on 1.23, and 1 since
        if n and machine.Timer(2) is not machine.Timer(0):
            return machine.Timer(2)
    except ValueError:
        pass
    return machine.Timer(n)
"""
        )
        yield board


@pytest.fixture
def driver(board):
    """Makes `d` on the board, or skips the test if that chip is absent."""

    def make(name):
        if not board.value(f"{name!r} in wiring['chips']"):
            pytest.skip(f"the wiring has no {name}")
        if name == "NCP5008":
            may_light_a_backlight()
        if board.run(f"try:\n d = make({name!r})\nexcept OSError:\n print('absent')"):
            pytest.skip(f"no {name} answers")

    yield make
    board.run("if 'd' in globals(): d.deinit()")
