"""`onled run`, with no terminal."""

import signal
import subprocess
import sys

import pytest

from tests_host.running import COMMAND, NAMES, run
from tools import ROOT

START = """\
import time
from machine import I2C, PWM, Pin, SoftI2C, Timer
from onled import *
i2c = I2C(0, sda=Pin(4), scl=Pin(5))
"""
LIGHT = START + "light = Light(NCP5623(i2c))\n"
RED, BLUE = "NCP5623  15.0  0.0  0.0 mA", "NCP5623   0.0  0.0 15.0 mA"


def test_it_ends_with_the_program_and_shows_only_the_chips_that_were_used(tmp_path):
    program = LIGHT + "print(__name__, i2c.scan(), end='')\nlight.set('red')\n"
    assert run(tmp_path, program) == (0, ["__main__ [56, 102, 104]", RED], "")
    assert [file.name for file in tmp_path.iterdir()] == ["main.py"]


def test_each_chip_is_on_any_bus_and_wired_as_its_driver_says(tmp_path):
    program = """
NCP5623(i2c, 0x39, order="BGR", rset=96_000, step=30).color(255, 0, 0)
NCP5623(SoftI2C(Pin(1), Pin(2)), 0x39).color(0, 0, 255)
pairs = CAT3626(I2C(1, sda=Pin(6), scl=Pin(7)), enable=9)
pairs.fill(255)
pairs.sleep()
N64L1603(i2c, 0x6B, reset=Pin(10))[1] = 255
NCP5009(cs=Pin(20), clock=21).step(3)
NCP5008Local(22).fill(255)
PWM(Pin(18), duty_u16=16384)
"""
    assert run(tmp_path, START + program)[:2] == (
        0,
        [
            RED + "  at 0x39 on I2C 0",
            BLUE + "  at 0x39 on SDA 2",
            "CAT3626   0.0  0.0  0.0 mA",
            "N64L1603   0 100" + "   0" * 14 + " %",
            "NCP5009  step 3",
            "NCP5008  100 %",
            "PWM 18    25 %",
        ],
    )


def test_the_board_gives_its_wiring_and_its_ports_ways(tmp_path):
    program = "import sys, machine, wiring\nprint(sys.platform, wiring.i2c)\nmachine.Timer(-1)"
    status, (line,), _ = run(tmp_path, program)
    assert status == 0 and line.startswith("rp2") and "sda=4" in line
    status, (line,), errors = run(tmp_path, program, "--board", "esp32")
    assert status == 1 and line.startswith("esp32") and "sda=21" in line
    assert "invalid Timer number" in errors


def test_modules_and_files_beside_it_come_first_whatever_their_names(tmp_path):
    names = ["wiring", "secrets", "display", "rows", "tools", "signal", "lib/helper", "lib/queue"]
    (tmp_path / "lib").mkdir()
    for name in names:
        (tmp_path / f"{name}.py").write_text("mine = open('data.txt').read()")
    (tmp_path / "data.txt").write_text("yes")
    program = "".join(f"print(__import__({name.split('/')[-1]!r}).mine)\n" for name in names)
    program += "print(input())"
    assert run(tmp_path, program, typed="yes\n") == (0, ["yes"] * (len(names) + 1), "")
    assert not list(tmp_path.rglob("__pycache__"))


@pytest.mark.parametrize(
    "rest",
    [
        "",
        "while True: pass",
        "while light.busy(): pass",
        "time.sleep(0.5)\nanimation.detach()",
        "while True:\n try: time.sleep_ms(50)\n except: pass",
        "import asyncio\nasyncio.run(asyncio.sleep(0.5))\nanimation.detach()",
    ],
)
def test_a_timer_moves_the_lights_whatever_the_program_does(tmp_path, rest):
    program = LIGHT + "animation.attach()\nlight.fade('blue', 200)\n" + rest
    status, lines, errors = run(tmp_path, program, "--seconds", "2")
    assert (status, lines[-1], errors) == (0, BLUE, "")


def test_an_endless_effect_goes_on_until_the_seconds_are_up(tmp_path):
    program = LIGHT + "animation.attach()\nlight.pulse(1900)\nprint('last line')"
    status, lines, _ = run(tmp_path, program, "--seconds", "2.5", pictures=True)
    assert status == 0 and lines[0] == "last line" and len(set(lines[1:])) >= 2


@pytest.mark.parametrize("last", ["", "light.pulse(); light.pause()", "light.brightness(9, 300)"])
def test_on_an_esp32_it_ends_when_nothing_moves_though_the_timer_goes_on(tmp_path, last):
    program = LIGHT + "animation.attach()\nlight.set('red')\nlight.fade('blue', 200)\n" + last
    status, lines, errors = run(tmp_path, program, "--board", "esp32")
    blue = {"": "15.0", "light.brightness(9, 300)": "0.5"}.get(last, "0.0")
    assert (status, lines[-1].split()[1:4], errors) == (0, ["0.0", "0.0", blue], "")


def test_with_nothing_to_move_it_an_effect_stays_at_its_start(tmp_path):
    status, lines, errors = run(tmp_path, LIGHT + "light.blink(value='red')")
    assert (status, lines, errors.count("\n")) == (0, [RED], 1) and "animation.attach()" in errors
    ended = LIGHT + "light.pulse()\ntime.sleep_ms(50)\nlight.off()"
    assert "animation.attach()" in run(tmp_path, ended)[2]


def test_an_effect_that_the_chip_or_an_update_moves_gets_no_such_line(tmp_path):
    for rest in ("Light(N64L1603(i2c), 0).blink()", "light.pulse()\nanimation.update()"):
        assert run(tmp_path, LIGHT + rest)[::2] == (0, "")


@pytest.mark.parametrize("loop", ["", "try:\n while True: pass\nfinally:\n light.set('blue')"])
def test_ctrl_c_ends_it_quietly_with_the_last_picture(tmp_path, loop):
    (tmp_path / "main.py").write_text(
        LIGHT + "animation.attach()\nlight.blink(9e6, 1, value='red')\n" + loop
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    command = [*COMMAND, tmp_path / "main.py", "--seconds", "30"]
    with subprocess.Popen(command, env=NAMES, **pipes) as child:
        while (line := child.stdout.readline()) != RED + "\n":
            assert line
        child.send_signal(signal.SIGINT)
        assert (child.wait(60), child.stderr.read()) == (130, "")
        assert (line + child.stdout.read()).splitlines()[-1] == (BLUE if loop else RED)


@pytest.mark.parametrize(
    "program",
    [
        """
import _thread
def second_core():
    while not done: animation.update()
done = False
_thread.start_new_thread(second_core, ())
for _ in range(100):
    light.blink(5, 5)
    light.set("red")
light.fade("blue", 100)
while light.busy(): time.sleep_ms(5)
done = True
""",
        """
import uasyncio as asyncio, _thread
asyncio.create_task(animation.run())
_thread.start_new_thread(lambda: (time.sleep(0.1), light.fade("blue", 100)), ())
async def main():
    while light.value() != 255: await asyncio.sleep_ms(500)
asyncio.get_event_loop().run_until_complete(main())
""",
        """
import utime, ujson, gc, sys
light.set(input() + ujson.loads('""') * const(1) * gc.mem_free())
utime.sleep_ms(1)
sys.exit()
""",
    ],
    ids=["threads", "asyncio", "dialect"],
)
def test_micropythons_ways_work(tmp_path, program):
    status, lines, errors = run(tmp_path, LIGHT + program, typed="blue\n")
    assert (status, lines[-1], errors) == (0, BLUE, "")


def test_a_broken_rule_is_named_once_when_it_happens_and_fails_the_run(tmp_path):
    program = START + "rgb = NCP5623(i2c, step=30)\nfor n in range(3):\n rgb.fill(255)\n"
    program += " rgb.off()\n __import__('sys').stderr.write('pass %d\\n' % n)\n"
    status, _, errors = run(tmp_path, program)
    rule = "a datasheet rule of the NCP5623 at 0x38 on I2C 0 is broken: more than the pump can give"
    assert (status, errors) == (1, f"onled: main.py, line 7: {rule}\npass 0\npass 1\npass 2\n")


@pytest.mark.parametrize(
    "call",
    [
        "fail()",
        "Timer(-1, period=5, callback=fail)",
        "__import__('_thread').start_new_thread(fail, ())",
        "import asyncio\nasync def task(): fail()\nkept = asyncio.create_task(task())\n"
        "asyncio.run(asyncio.sleep(0.1))",
    ],
    ids=["program", "timer", "thread", "task"],
)
def test_a_traceback_shows_the_users_line_once_and_fails_the_run(tmp_path, call):
    program = LIGHT + "light.set('red')\ndef fail(*_):\n    light.set('mauve')\n" + call
    status, lines, errors = run(tmp_path, program, "--seconds", "1")
    assert (status, lines[-1]) == (1, RED) and errors.count("Traceback") == 1
    assert "main.py\", line 8, in fail\n    light.set('mauve')" in errors
    assert "ValueError: value must be" in errors and str(ROOT) not in errors


def test_a_fault_that_the_program_handles_is_no_failure(tmp_path):
    program = "import asyncio\nasync def task(): 1 / 0\nasync def main():\n try:\n"
    program += "  await asyncio.create_task(task())\n except ZeroDivisionError:\n"
    program += "  await asyncio.sleep_ms(50)\nasyncio.run(main())\n"
    assert run(tmp_path, program) == (0, [], "")
    assert run(tmp_path, "import sys\nsys.exit(3)") == (3, [], "")


@pytest.mark.parametrize(
    "codec, cause",
    [
        ("utf-8-sig", "byte-order mark"),
        ("utf-16", "UTF-16"),
        ("utf-16-le", "UTF-16"),
        ("utf-16-be", "UTF-16"),
        ("cp1252", ""),
    ],
)
def test_a_file_runs_as_editors_save_it_and_what_a_board_would_refuse_is_named(
    tmp_path, codec, cause
):
    folder = tmp_path / "my lamps"
    folder.mkdir()
    program = (LIGHT + "light.set('red')  # at 20 °C").replace("\n", "\r\n").encode(codec)
    status, lines, errors = run(folder, program, name="night light.py")
    assert (status, lines) == ((1, []) if cause == "UTF-16" else (0, [RED]))
    assert errors.count("\n") == bool(cause) and cause in errors


@pytest.mark.parametrize(
    "program, words",
    [
        (None, "cannot read"),
        (b"M\x06\x00\x1f", "is not Python source"),
        ("import network\nnetwork.WLAN()", "line 2: only a real board has the module network"),
        ("from umqtt.simple import MQTTClient as C\nC()", "only a real board has the module umqtt"),
        ("import helpr", "there is no module helpr"),
        ("import esp32", "there is no module esp32"),
        ("from machine import SPI\nSPI(0)", "line 2: only a real board has machine.SPI"),
        ("from machine import mem32\nmem32[0]", "line 2: only a real board has machine.mem32"),
        ("from machine import SPY", "the simulated board has no machine.SPY"),
        ("import usocket\nusocket.socket()", "only a real board has the module usocket"),
        ("import asyncio\nasyncio.start_server(print, '', 80)", "has the module socket"),
        ("import framebuf\nclass Screen(framebuf.FrameBuffer): pass", "has the module framebuf"),
        ("from typing import Any", "main.py, line 1: there is no module typing"),
        ("import machine\nmachine.UART(0)", "line 2: the simulated board has no machine.UART"),
    ],
)
def test_what_is_missing_gets_one_line(tmp_path, program, words):
    status, lines, errors = run(tmp_path, program)
    assert (status, lines, errors.count("\n")) == (1, [], 1) and words in errors


def test_a_syntax_error_shows_its_line(tmp_path):
    status, _, errors = run(tmp_path, "print(1)\nif True print(2)\n")
    assert status == 1 and 'main.py", line 2' in errors and str(ROOT) not in errors


def test_a_deep_sleep_ends_the_run_with_the_leds_as_they_are(tmp_path):
    program = LIGHT + "light.set('red')\n__import__('machine').deepsleep(1000)\nlight.off()"
    status, lines, errors = run(tmp_path, program)
    assert (status, lines) == (0, [RED]) and "machine.deepsleep" in errors


def test_make_run_takes_a_file_a_board_and_seconds(tmp_path):
    (tmp_path / "my main.py").write_text(
        "import sys\nfrom machine import *\nprint(sys.platform, Pin(3)(), Pin(4)())\nwhile 1: pass"
    )
    settings = [f"FILE={tmp_path / 'my main.py'}", "BOARD=esp32c3", "SECONDS=1", "INPUT=3=1 4=1"]
    command = ["make", "--no-print-directory", "run", *settings]
    assert subprocess.check_output(command, cwd=ROOT, timeout=120) == b"esp32 1 1\n"


def test_an_error_in_a_main_py_in_the_clones_root_shows_the_users_lines_alone(tmp_path):
    (tmp_path / "tools").symlink_to(ROOT / "tools")
    (tmp_path / "main.py").write_text("1 / 0")
    command = [sys.executable, "-m", "tools", "run"]
    names = {**NAMES, "PYTHONPATH": "", "FILE": "main.py"}
    errors = subprocess.run(command, cwd=tmp_path, env=names, capture_output=True, text=True).stderr
    assert errors.count('File "') == 1 and 'main.py", line 1' in errors


def test_timers_go_on_after_a_ctrl_c_that_a_busy_loop_catches(tmp_path):
    (tmp_path / "main.py").write_text(
        LIGHT + "animation.attach()\ntry:\n print('spinning')\n while True: pass\n"
        "except KeyboardInterrupt:\n light.fade('blue', 200)\nwhile light.busy(): pass\n"
    )
    command = [*COMMAND, tmp_path / "main.py", "--seconds", "20"]
    with subprocess.Popen(command, env=NAMES, stdout=subprocess.PIPE, text=True) as child:
        assert child.stdout.readline() == "spinning\n"
        child.send_signal(signal.SIGINT)
        assert (child.stdout.read().splitlines()[-1], child.wait(60)) == (BLUE, 130)


def test_boot_py_runs_before_a_main_py_and_no_other_file(tmp_path):
    (tmp_path / "boot.py").write_text("early = 'booted'")
    assert run(tmp_path, "print(early)") == (0, ["booted"], "")
    assert "NameError" in run(tmp_path, "print(early)", name="other.py")[2]


def test_the_programs_folder_is_the_root_of_its_files(tmp_path):
    program = """
import os
os.mkdir("/data")
os.chdir("data")
with open("../../../new.txt", "w") as file: file.write("a\\r\\n")
os.rename("/new.txt", "old.txt")
print(os.getcwd(), os.listdir("/"), os.stat("/data/old.txt")[6], [*os.ilistdir()][0][:2])
"""
    assert run(tmp_path, program) == (0, ["/data ['data', 'main.py'] 3 ('old.txt', 32768)"], "")
    assert (tmp_path / "data" / "old.txt").read_bytes() == b"a\r\n"


def test_packages_relative_imports_and_sys_path_work_as_on_a_board(tmp_path):
    files = {
        "lib/pack/__init__.py": "from .a import x",
        "lib/pack/a.py": "from . import b\nx = b.x",
    }
    files |= {"lib/pack/b.py": "x = 1", "more/far.py": "x = 2", "bare/c.py": "import typing"}
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True, parents=True)
        (tmp_path / name).write_text(text)
    program = "import sys, pack.b\nsys.path.append('/more')\nfrom far import *\n"
    program += "print(pack.x, pack.b.__name__, x, 'far' in sys.modules)\nfrom bare import c"
    status, lines, errors = run(tmp_path, program)
    assert (status, lines) == (1, ["1 pack.b 2 True"]) and "c.py, line 1: there is no" in errors


@pytest.mark.parametrize("line", ["Pin(34)", "Timer(0)", "PWM(4).duty(9)", "NCP5008(32, 33)"])
def test_a_refusal_says_so_if_the_board_was_taken_for_a_pico(tmp_path, line):
    assert "taken for a Pico. --board" in run(tmp_path, START + line)[2]
    status, _, errors = run(tmp_path, START + line, "--board", "pico")
    assert status == 1 and "Pico" not in errors


def test_a_pin_of_a_c3s_flash_is_refused(tmp_path):
    status, _, errors = run(tmp_path, START + "NCP5008(Pin(14), Pin(15))", "--board", "esp32c3")
    assert status == 1 and "GPIO 14 is the flash's" in errors


def test_pins_strips_and_colour_lights_get_lamps(tmp_path):
    program = """
import neopixel
Pin("LED", Pin.OUT).on()
strip = neopixel.NeoPixel(Pin(16), 2)
strip[1] = 255, 128, 0
strip.write()
strip[0] = 9, 9, 9
Light(N64L1603(i2c), 5, 4, 3).set("yellow")
class Own(Driver):
    def _flush(self, levels, everything): self.pwm.duty_u16(65535 - 257 * levels[2])
own = Own(3)
own.pwm = PWM(Pin(18))
Light(own).set("blue")
"""
    status, lines, _ = run(tmp_path, START + program)
    assert status == 0 and lines[1:] == [
        "GPIO 25  100 %",
        "Strip 16 000000 ff8000",
        "PWM 18     0 %",
        "Light 1  100 100   0 %",
        "Light 2    0   0 100 %",
    ]


def test_a_watchdog_that_is_not_fed_ends_the_run(tmp_path):
    program = "import machine, time\ndog = machine.WDT(timeout=1000)\nfor n in range(12):\n"
    program += " time.sleep_ms(100)\n dog.feed()\nprint('fed')\n"
    assert run(tmp_path, program) == (0, ["fed"], "")
    status, lines, errors = run(tmp_path, program + "while True: pass")
    assert (status, lines) == (0, ["fed"]) and "the watchdog would restart" in errors


@pytest.mark.parametrize("board", ["pico", "esp32"])
@pytest.mark.parametrize("beside", [True, False])
def test_a_run_with_onled_light_ends_when_nothing_moves(tmp_path, board, beside):
    for name in ("ncp5623.py", "onled_light.py") * beside:
        (tmp_path / name).write_bytes((ROOT / "lib" / name).read_bytes())
    program = START + "from ncp5623 import NCP5623\nfrom onled_light import Light, animation\n"
    program += "Light(NCP5623(i2c)).fade('red', 300)\n"
    status, lines, errors = run(tmp_path, program + "animation.attach()", "--board", board)
    assert (status, lines, errors) == (0, [RED], "")
    assert "nothing moved it" in run(tmp_path, program)[2]


@pytest.mark.parametrize(
    "board, program, printed",
    [
        ("pico", "def f(x: Nothing) -> Nor: pass\ny: Never = 1\nprint(f(y))", "None"),
        ("pico", "x = 1\nif x:\n global x\ndef f():\n global x\n x = 2\nf()\nprint(x)", "2"),
        ("pico", "from machine import SPI, Pin, UART\nimport rp2\nprint(Pin.OUT)", "1"),
        ("esp32", "import esp32, network\nfrom esp32 import RMT\nprint(1)", "1"),
        ("pico", "try:\n import network\nexcept ImportError:\n print('offline')", "offline"),
        ("pico", "print(Pin(4, Pin.IN, Pin.PULL_UP))", "Pin(GPIO4, mode=IN, pull=PULL_UP)"),
        ("esp32", "print(Pin(4, Pin.IN))", "Pin(4)"),
        ("pico", "print(Pin('GP4') is Pin.board.GP4 is Pin.cpu.GPIO4 is Pin(4))", "True"),
        ("pico", "irq = Pin(4).irq(id, Pin.IRQ_RISING)\nprint(Pin(4).irq().trigger())", "8"),
        ("esp32", "import os\nprint(os.uname()[0], len(os.uname()))", "esp32 5"),
        ("pico", "import sys\nsys.stdout.buffer.write(b'ab\\n')", "ab"),
        ("pico", "print(OSError(19, 'x'), [OSError(5)])", "[Errno 19] ENODEV: x [OSError(5,)]"),
        ("pico", "try: i2c.writeto(9, b'')\nexcept OSError as e: print(e)", "[Errno 5] EIO"),
    ],
)
def test_what_is_valid_on_a_board_works(tmp_path, board, program, printed):
    assert run(tmp_path, START + program, "--board", board) == (0, [printed], "")


def test_plain_output_has_times_and_shows_a_flash_of_half_a_second(tmp_path):
    program = LIGHT + "for colour in ('off', 'red', 'off', 'blue'):\n"
    program += " light.set(colour)\n time.sleep_ms(500)"
    lines = run(tmp_path, program, pictures=True)[1]
    red, blue = [float(lines[lines.index(row) - 1].split()[1]) for row in (RED, BLUE)]
    assert 0.5 <= red < blue


def test_the_seconds_end_a_program_that_keeps_making_and_ending_pwms(tmp_path):
    program = "import sys\nsys.setswitchinterval(1e-6)\nwhile True: PWM(Pin(16)).deinit()"
    assert run(tmp_path, START + program, "--seconds", "3")[::2] == (0, "")


def test_a_file_name_that_is_too_long_gets_one_line(tmp_path):
    status, _, errors = run(tmp_path, None, name="x" * 300)
    assert (status, errors.count("\n")) == (1, 1) and "cannot read" in errors


@pytest.mark.parametrize("edit", ["", "MINE = 1\n"])
def test_the_package_builds_on_the_files_beside_the_program(tmp_path, edit):
    (tmp_path / "onled_light.py").write_text((ROOT / "lib/onled_light.py").read_text() + edit)
    program = LIGHT + "import onled_light\nlight.fade('red', 100)\nonled_light.animation.attach()\n"
    program += f"assert hasattr(onled_light, 'MINE') == {bool(edit)}"
    assert run(tmp_path, program) == (0, [RED], "")


@pytest.mark.parametrize(
    "board, there, absent",
    [("esp32", "gc.collect(), vfs, bdev", "machine"), ("pico", "machine.freq(), rp2", "gc")],
)
def test_a_program_has_the_names_that_the_firmware_leaves_it(tmp_path, board, there, absent):
    status, lines, errors = run(tmp_path, f"{there}\nprint('on')\n{absent}", "--board", board)
    assert (status, lines) == (1, ["on"]) and "NameError" in errors
