"""What someone with no clone, make or git gets from pip."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from tools.onled_cli import library

PROGRAM = Path(__file__).with_name("typed_program.txt").read_text()


@pytest.fixture
def onled(wheel_scripts, tmp_path):
    def run(*arguments):
        command = [wheel_scripts / "onled", *arguments]
        environment = {"PATH": str(wheel_scripts)}
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )

    return run


def test_the_demo_runs_in_cpython_from_any_folder(onled):
    result = onled("demo")
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.startswith("showing 4 of 4 chips\n") and "\x1b" not in result.stdout
    for name in ("NCP5623", "CAT3626", "N64L1603", "NCP5008"):
        assert len({line for line in result.stdout.splitlines() if line.startswith(name)}) > 2


def test_it_runs_a_users_program_from_any_folder(onled, tmp_path):
    (tmp_path / "main.py").write_text(
        "import onled, wiring\nonled.NCP5623(wiring.i2c).color(255, 0, 0)\n"
    )
    result = onled("run", "main.py", "--board", "esp32")
    assert (result.returncode, result.stdout) == (0, "NCP5623  15.0  0.0  0.0 mA\n")


def test_it_has_a_version_help_and_advice_in_its_own_spelling(onled):
    assert onled("--version").stdout == f"onled {library.version()}\n"
    assert all(name in onled().stdout for name in ("demo", "run", "check", "install", "flash"))
    assert all(name in onled("flash", "--help").stdout for name in ("--port", "--board", "--force"))
    for arguments, words in (
        (["flash"], "--board must be one of pico,"),
        (["install", "--chips", "ncp5623,ws2812"], "--chips must be among"),
        (["doctor", "--port", "no-such-port"], "serial ports seen"),
    ):
        result = onled(*arguments)
        assert result.returncode == 1 and words in result.stderr and result.stderr.count("\n") == 1


def test_the_wheel_holds_no_benchmark_proof_or_emulator(wheel_scripts):
    (record,) = wheel_scripts.parent.rglob("onled-*.dist-info/RECORD")
    assert "onled_cli/boards/main.py" in record.read_text()
    assert not re.search("bench|proof|emulator|tools|test", record.read_text())


@pytest.mark.parametrize(
    "checker", [("mypy", "--strict", "--python-executable"), ("pyright", "--pythonpath")], ids=min
)
def test_a_checker_passes_a_users_right_lines_and_refuses_the_wrong(
    checker, wheel_scripts, tmp_path
):
    (tmp_path / "main.py").write_text(PROGRAM)
    command = [sys.executable, "-m", *checker, wheel_scripts / "python", "main.py"]
    printed = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    refused = {int(line) for line in re.findall(r"main\.py:(\d+)\S* (?:- )?error", printed)}
    wrong = {n for n, line in enumerate(PROGRAM.splitlines(), 1) if line.endswith("# wrong")}
    assert refused == wrong and wrong, printed


def test_pip_takes_a_git_url_too(source_tree, tmp_path):
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init", "-q"], ["add", "."], ["commit", "-qm", "test"]):
        subprocess.run([*git, *arguments], cwd=source_tree, check=True)
    options = ["-q", "--no-deps", "--no-build-isolation", "--target", tmp_path]
    url = f"git+{source_tree.as_uri()}"
    subprocess.run([sys.executable, "-m", "pip", "install", *options, url], check=True)
    command = [sys.executable, "-m", "onled_cli", "--version"]
    assert library.version() in subprocess.check_output(command, cwd=tmp_path, text=True)


def test_the_demo_ends_quietly_when_its_reader_has_had_enough(wheel_scripts):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([wheel_scripts / "onled", "demo"], env={"PATH": ""}, **pipes) as demo:
        demo.stdout.readline()
        demo.stdout.close()
        assert demo.stderr.read() == b""
