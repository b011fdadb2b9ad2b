"""What a program under `onled run` or pytest can and cannot do to the computer's files."""

import os
import subprocess
import sys

import pytest

from tests_host.running import run
from tools import LIB

RESET = """
import os
def wipe(folder):
    for name, kind, *_ in list(os.ilistdir(folder)):
        try:
            if kind == 0x4000:
                wipe(f"{folder}/{name}")
                os.rmdir(f"{folder}/{name}")
            else:
                os.remove(f"{folder}/{name}")
        except OSError as error:
            print(name, error)
wipe("")
print(os.listdir("/"))
"""


def lay_out(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def kept(folder):
    copies = [path for path in (folder / ".onled-kept").rglob("*") if path.is_file()]
    return sorted(path.read_text() for path in copies)


def test_a_factory_reset_loses_nothing(tmp_path):
    folder = tmp_path / "lamp"
    safe = {"lamp/.git/HEAD": "ref", "lamp/.venv/x": "", "shared/helper.py": "x = 1"}
    lay_out(tmp_path, {**safe, "lamp/notes.txt": "mine", "lamp/data/deep/log": "old"})
    (folder / "lib").symlink_to(tmp_path / "shared")
    status, lines, errors = run(folder, program := "import helper" + RESET)
    assert (status, lines[-1], errors.count("\n")) == (0, "['.git', '.venv', 'lib']", 1)
    assert "helper.py [Errno 13] EACCES" in lines and ".onled-kept" in errors
    assert kept(folder) == sorted([program, "mine", "old"])
    assert {name: (tmp_path / name).read_text() for name in safe} == safe


@pytest.mark.parametrize(
    "line",
    [
        "open('a', 'w')",
        "open('a', 'wb+').write(b'x')",
        "open('a', 'r+').write('x')",
        "import io; io.open('/a', 'w')",
        "import uio; uio.open('/x/../a', mode='w')",
        "open('a', 'a').write('x')",
        "os.unlink('a')",
        "open('b', 'w').close(); os.rename('b', 'a')",
        "os.rename('a', 'b'); os.remove('b')",
        "open('a', 'a').write(''); open('a', 'w').write('1'); open('a', 'w').write('2')",
    ],
)
def test_each_way_of_losing_a_file_keeps_one_copy(tmp_path, line):
    (tmp_path / "a").write_text("mine")
    status, _, errors = run(tmp_path, f"import os, sys\n{line}\nsys.exit(3)")
    assert (status, kept(tmp_path), errors.count("\n")) == (3, ["mine"], 1)


def test_what_a_program_saves_is_there_next_time_and_no_copy_replaces_another(tmp_path):
    program = "n = int(open('n').read())\nopen('n', 'w').write(str((n + 1) % 3))\nprint(n)"
    (tmp_path / "n").write_text("0")
    assert [run(tmp_path, program)[1] for _ in range(5)] == [[n] for n in "01201"]
    assert kept(tmp_path) == ["0", "1", "2"]


def test_a_copy_finds_a_place_where_a_file_has_become_a_folder(tmp_path):
    (tmp_path / "a").write_text("file")
    run(tmp_path, "import os\nos.remove('a')\nos.mkdir('a')\nopen('a/b', 'w').write('inside')")
    assert run(tmp_path, "import os\nos.remove('a/b')")[0] == 0
    assert kept(tmp_path) == ["file", "inside"]


def test_reading_and_the_programs_own_files_need_no_copy(tmp_path):
    (tmp_path / "log").write_text("1")
    program = "import os\nopen('log').read()\n"
    program += "for _ in range(2): open('new', 'w').write('x')\nos.remove('new')"
    assert run(tmp_path, program) == (0, [], "") and not kept(tmp_path)


@pytest.mark.parametrize(
    "line, error",
    [
        ("open('.git/new', 'w')", "13] EACCES"),
        ("open('sub/.HG/x', 'a')", "13] EACCES"),
        ("os.mkdir('.svn')", "13] EACCES"),
        ("os.rename('.git', 'other')", "13] EACCES"),
        ("os.rename('main.py', '.git/HEAD')", "13] EACCES"),
        ("os.rename('/', 'x')", "13] EACCES"),
        ("open('link', 'w')", "13] EACCES"),
        ("open('dangling', 'w')", "13] EACCES"),
        ("os.remove('link')", "13] EACCES"),
        ("os.remove('.onled-kept/1/a')", "2] ENOENT"),
        ("os.chdir('.onled-kept')", "2] ENOENT"),
        ("open('absent')", "2] ENOENT"),
        ("open('absent', 'r+')", "2] ENOENT"),
        ("open('main.py', 'x')", "17] EEXIST"),
    ],
)
def test_what_is_refused(tmp_path, line, error):
    lay_out(tmp_path, {"lamp/.git/HEAD": "ref", "lamp/.onled-kept/1/a": "old", "far": "mine"})
    (tmp_path / "lamp/link").symlink_to(tmp_path / "far")
    (tmp_path / "lamp/dangling").symlink_to(tmp_path / "nowhere")
    program = f"import os\ntry:\n {line}\nexcept OSError as error:\n print(error)"
    assert run(tmp_path / "lamp", program) == (0, [f"[Errno {error}"], "")
    assert (tmp_path / "far").read_text() == "mine" and not (tmp_path / "nowhere").exists()


def test_a_run_may_add_16_mib_and_gets_back_what_it_removes(tmp_path):
    program = """
import os
for name in "abc":
    try:
        with open(name, "ab" if name == "a" else "w") as log:
            for _ in range(40):
                log.write("x" * 2**19)
    except OSError as error:
        print(error.errno, os.stat(name)[6] / 2**20)
    if name != "c":
        os.remove(name)
open("d", "w")
"""
    status, lines, errors = run(tmp_path, program)
    assert (status, lines) == (1, ["28 16.0"] * 3) and "OSError: 28" in errors


TEST = """
import os, onled_sim
def test_it(tmp_path, monkeypatch):
    onled_sim.install(board="pico")
    monkeypatch.syspath_prepend(os.getcwd())
    monkeypatch.chdir("board")
    import main
    assert os.listdir() == [".onled-kept"] and open(OUTSIDE).read() == "far"
"""


@pytest.mark.parametrize("os_name", ["os", "uos"])
def test_under_pytest_the_root_is_the_working_folder_and_has_the_same_guard(tmp_path, os_name):
    """The program first sees that its root is ours, so that a fault here deletes nothing."""
    outside = str(tmp_path / "far")
    program = f"import {os_name} as os\nassert os.listdir('/') == ['notes']\n"
    program += f"assert open('/notes').read() == 'mine'\ntry:\n open({outside!r}, 'w')\n"
    program += "except OSError:\n os.remove('/notes')"
    test = f"OUTSIDE = {outside!r}{TEST}"
    lay_out(tmp_path, {"far": "far", "board/notes": "mine", "main.py": program, "test_it.py": test})
    names = {**os.environ, "PYTHONPATH": str(LIB)}
    subprocess.run([sys.executable, "-m", "pytest", "-q"], cwd=tmp_path, env=names, check=True)
    assert kept(tmp_path / "board") == ["mine"]
