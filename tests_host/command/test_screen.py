"""The demo and `onled run`, as a terminal shows them."""

import contextlib
import fcntl
import os
import pty
import struct
import sys
import termios
from typing import NamedTuple

import pyte
import pytest

from tests_host.running import NAMES as ENVIRONMENT
from tools import ROOT

NAMES = ["showing", "NCP5623", "", "CAT3626", "", "N64L1603", "", "NCP5008"]


class Seen(NamedTuple):
    frames: list  # the screen's rows, and the colours along its third, after each whole frame
    code: int
    printed: bytes
    echoes: bool  # whether the terminal was left as it was found


def watch(columns, command=("demo",), typed=(), colours="truecolor"):
    """`typed` has pairs of a word and keys, which are typed once the word has been printed."""
    pid, terminal = pty.fork()
    if not pid:
        fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
        os.chdir(ROOT)
        names = {**ENVIRONMENT, "COLORTERM": colours}
        os.execve(sys.executable, [sys.executable, "-m", "tools.onled_cli", *command], names)
    printed, typed = b"", list(typed)
    with contextlib.suppress(OSError):  # which is how a terminal ends
        while more := os.read(terminal, 4096):
            printed += more
            if typed and printed.count(typed[0][0]) >= (typed[0][2:] or [1])[0]:
                os.write(terminal, typed.pop(0)[1])
    echoes = termios.tcgetattr(terminal)[3] & termios.ECHO != 0
    os.close(terminal)
    screen, frames = pyte.Screen(columns, 24), []
    stream = pyte.ByteStream(screen)
    for frame in printed.split(b"\x1b[?7h"):
        stream.feed(frame + b"\x1b[?7h")
        frames.append((list(screen.display), [screen.buffer[2][x].bg for x in range(columns)]))
    return Seen(frames, os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]), printed, echoes)


def program(folder, text):
    start = "import onled, sys, time, wiring\nfrom machine import ADC, Pin\n"
    (folder / "main.py").write_text(start + text)
    return "run", str(folder / "main.py"), "--seconds", "30"


def first_words(rows):
    return [row.replace("^C", "").partition(" ")[0] for row in rows]


@pytest.mark.parametrize("columns", [40, 60, 80, 100])
def test_each_chip_has_one_row_that_fits_and_ctrl_c_ends_it_quietly(columns):
    seen = watch(columns, typed=[(b"NCP5008", b"\x03", 45)])
    shown = [frame for frame in seen.frames if frame[0][0].startswith("showing 4 of 4")][4:40]
    for rows, colours in shown:
        assert first_words(rows) == ["showing", "", *NAMES[1:]] + [""] * 15
        assert rows[2].rstrip().endswith("mA") == (columns >= 60) and colours[-1] == "default"
        assert not "".join(rows[9:]).strip()
    assert len(shown) > 30 and len({colours[10] for _, colours in shown}) > 5
    assert seen.code == 130 and not "".join(seen.frames[-1][0][10:]).strip()


def test_the_demo_ends_by_itself_and_takes_the_backlight_to_its_top():
    seen = watch(80)
    assert (seen.code, first_words(seen.frames[-1][0])) == (
        0,
        ["showing", "", *NAMES[1:]] + [""] * 15,
    )
    assert b"step 7" in seen.printed


def test_what_a_program_prints_scrolls_above_its_leds(tmp_path):
    text = "onled.NCP5623(wiring.i2c).color(255, 0, 0)\nonled.CAT3626(wiring.i2c)\n"
    text += "for n in range(40):\n print('line', end=' ')\n time.sleep_ms(15)\n print(n)\n"
    seen = watch(80, program(tmp_path, text))
    for rows, _ in seen.frames:
        words = [word for word in first_words(rows) if word]
        count = words.count("line")
        assert words[count:] in ([], ["NCP5623"], ["NCP5623", "CAT3626"])
    assert sum("CAT3626" in first_words(rows) for rows, _ in seen.frames) > 10
    last = [row.rstrip() for row in seen.frames[-1][0]]
    assert last[:19] == [f"line {n}" for n in range(21, 40)] and seen.code == 0
    assert first_words(last[19:]) == ["", "NCP5623", "", "CAT3626", ""]


def test_enter_leaves_no_frozen_row(tmp_path):
    text = "onled.NCP5623(wiring.i2c)\ntime.sleep(1.5)"
    seen = watch(80, program(tmp_path, text), [(b"NCP5623", b"\r", n) for n in (3, 9)])
    assert first_words(seen.frames[-1][0]).count("NCP5623") == 1


def test_a_label_is_whole_at_80_columns(tmp_path):
    text = "onled.NCP5623(wiring.i2c)\nonled.NCP5623(wiring.i2c, 0x39)"
    rows = watch(80, program(tmp_path, text)).frames[-1][0]
    assert any(row.rstrip().endswith("0.0 mA  at 0x39 on I2C 0") for row in rows)


def test_a_terminal_that_claims_no_24_bit_colour_gets_256(tmp_path):
    text = "onled.NCP5623(wiring.i2c).color(255, 0, 0)"
    printed = watch(80, program(tmp_path, text), colours="").printed
    assert b"\x1b[48;5;196m" in printed and b"48;2;" not in printed


def test_each_input_gets_a_key_which_its_row_shows(tmp_path):
    text = """
button, knob = Pin(13, Pin.IN, Pin.PULL_UP), ADC(26)
far = onled.N64L1603(wiring.i2c).pin(15)
while button(): pass
while not button(): pass
print("let go")
while knob.read_u16() < 16000 or far(): time.sleep_ms(1)
time.sleep_ms(400)
print("turned", far())
"""
    seen = watch(80, program(tmp_path, text), [(b"key c", b"a"), (b"let go", b"bbC")])
    screens = ["\n".join(" ".join(row.split()) for row in rows) for rows, _ in seen.frames]
    assert any("GPIO 13 0 key a presses" in screen for screen in screens)
    assert any("GPIO 26 25% key b up" in s and "0x68:15 0 key c" in s for s in screens)
    assert (seen.code, seen.echoes) == (0, True) and "turned 0" in screens[-1]


@pytest.mark.parametrize(
    "read", ["input('ready')", "(sys.stdin, print('ready'))[0].readline().strip()"]
)
def test_a_program_that_reads_the_keyboard_has_it_to_itself(tmp_path, read):
    text = "button = Pin(13, Pin.IN)\ntime.sleep_ms(200)\n"
    text += f"print({read} * 2 + str(button()))"
    seen = watch(80, program(tmp_path, text), [(b"ready", b"aA\r")])
    assert b"aAaA0" in seen.printed and (seen.code, seen.echoes) == (0, True)
