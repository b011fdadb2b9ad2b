"""The demo and `onled run`, as a terminal shows them."""

import contextlib
import fcntl
import os
import pty
import struct
import sys
import termios

import pyte
import pytest

from tools import ROOT

NAMES = ["showing", "", "NCP5623", "", "CAT3626", "", "N64L1603", "", "NCP5008"]


def screens(columns, ctrl_c_after=None, command=("demo",)):
    """The screen after each whole frame and at the end, and the exit code."""
    pid, terminal = pty.fork()
    if not pid:
        fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
        os.chdir(ROOT)
        names = {k: v for k, v in os.environ.items() if k not in ("NO_COLOR", "COLUMNS")}
        os.execve(sys.executable, [sys.executable, "-m", "tools.cli", *command], names)
    printed = b""
    with contextlib.suppress(OSError):  # which is how a terminal ends
        while more := os.read(terminal, 4096):
            printed += more
            if ctrl_c_after and printed.count(b"NCP5008") >= ctrl_c_after:
                ctrl_c_after = os.write(terminal, b"\x03") and None
    os.close(terminal)
    screen, seen = pyte.Screen(columns, 24), []
    stream = pyte.ByteStream(screen)
    for frame in printed.split(b"\x1b[?7h"):
        stream.feed(frame + b"\x1b[?7h")
        colours = [screen.buffer[2][x].bg for x in range(columns)]
        seen.append((list(screen.display), colours))
    return seen, os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])


def first_words(rows):
    return [row.replace("^C", "").partition(" ")[0] for row in rows]


@pytest.mark.parametrize("columns", [40, 60, 80, 100])
def test_each_chip_has_one_row_that_fits_and_ctrl_c_ends_it_quietly(columns):
    seen, code = screens(columns, ctrl_c_after=45)
    for rows, colours in seen[:44]:
        assert first_words(rows) == NAMES + [""] * 15 and not "".join(rows[9:]).strip()
        assert rows[2].rstrip().endswith("mA") == (columns >= 60) and colours[-1] == "default"
    assert len({colours[10] for _, colours in seen}) > 5
    assert code == 130 and not "".join(seen[-1][0][9:]).replace("^C", "").strip()


def test_it_ends_by_itself():
    seen, code = screens(80)
    assert (code, first_words(seen[-1][0])) == (0, NAMES + [""] * 15)


def test_what_a_program_prints_scrolls_above_its_leds(tmp_path):
    (tmp_path / "main.py").write_text(
        "import onled, time, wiring\nonled.NCP5623(wiring.i2c).color(255, 0, 0)\n"
        "onled.CAT3626(wiring.i2c)\nfor n in range(40):\n"
        "    print('line', end=' ')\n    time.sleep_ms(15)\n    print(n)\n"
    )
    seen, code = screens(80, command=("run", str(tmp_path / "main.py")))
    for rows, _ in seen:
        words = [word for word in first_words(rows) if word]
        count = words.count("line")
        assert words[count:] in ([], ["NCP5623"], ["NCP5623", "CAT3626"])
    assert sum("CAT3626" in first_words(rows) for rows, _ in seen) > 10
    last = [row.rstrip() for row in seen[-1][0]]
    assert last[:19] == [f"line {n}" for n in range(21, 40)] and code == 0
    assert first_words(last[19:]) == ["", "NCP5623", "", "CAT3626", ""]
