"""The make targets, and the tools behind them."""

import hashlib
import os
import re
import subprocess
import sys

import pytest

from tools import ROOT, ToolError, firmware
from tools.bench import host, waveform


def make(*arguments):
    command = ["make", "--no-print-directory", "PORT=", "BOARD=", "CHIPS=", *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)


def test_help_lists_every_target():
    targets = re.search(r"\.PHONY: (.*)", (ROOT / "Makefile").read_text())[1].split()
    assert sorted(line.split()[1] for line in make("help").stdout.splitlines()) == sorted(targets)


def test_uv_names_a_python_for_the_test_tools(tmp_path):
    """Which make needs when `python3` is too new for them."""
    (tmp_path / "find.mk").write_text("find:\n\t@$(UV) find --system '$(TEST_PYTHONS)'\n")
    path = f"PATH={sys.base_prefix}/bin:{os.environ['PATH']}"  # so that there is one to find
    python = make("-f", "Makefile", "-f", tmp_path / "find.mk", path, "find").stdout.strip()
    ask = [python, "-c", "import sys; print(sys.version_info.minor)"]
    assert 11 <= int(subprocess.check_output(ask)) <= 14


@pytest.mark.parametrize(
    "arguments, words",
    [
        (["flash"], "BOARD must be one of pico,"),
        (["flash", "BOARD=uno"], "not 'uno'"),
        (["check", "SDA=4"], "give both SDA and SCL"),
        (["doctor", "BOARD=pico", "CS=5"], "CS=5 is also pico's pin for SCL"),
        (["run"], "make run FILE=main.py"),
        (["run", "FILE=README.md", "SECONDS=soon"], "SECONDS must be a number"),
        (["install", "CHIPS=ws2812"], "not 'ws2812'"),
        (["install", "SINGLE=ncp5009"], "not 'ncp5009'"),
        (["install", "SINGLE=ncp5623", "CHIPS=ncp5623"], "not both"),
        (["flash", "BOARD=pico", "PORT=no-such-port"], "cannot open no-such-port"),
    ],
)
def test_a_mistake_is_one_line(arguments, words):
    result = make(*arguments)
    ours = [line for line in result.stderr.splitlines() if not line.startswith("make")]
    assert result.returncode and len(ours) == 1 and words in ours[0]


def test_an_image_is_known_to_have_onled_even_where_the_name_spans_two_blocks(tmp_path):
    for name, frozen in ((b"onled/__init__.py\0", True), (b"other/__init__.py\0", False)):
        flash = (bytes(250) + name).ljust(512)
        blocks = [(bytes(32) + flash[at : at + 256]).ljust(512) for at in (0, 256)]
        (tmp_path / "image.uf2").write_bytes(b"".join(blocks))
        assert firmware.has_onled(tmp_path / "image.uf2") is frozen


def test_a_firmware_image_is_kept_only_if_it_is_the_right_one(tmp_path):
    served, kept = tmp_path / "served", tmp_path / "build" / "kept.uf2"
    with pytest.raises(ToolError, match="cannot download"):
        firmware.download(served.as_uri(), "", kept)
    served.write_bytes(b"image")
    with pytest.raises(ToolError, match="not the image"):
        firmware.download(served.as_uri(), firmware.IMAGES["1.25"][1], kept)
    assert not kept.exists()
    firmware.download(served.as_uri(), hashlib.sha256(b"image").hexdigest(), kept)
    assert kept.read_bytes() == b"image"


def test_the_benchmarks_vcd_file_holds_the_frames_edges(tmp_path):
    waveform.save_vcd(host.edges(), tmp_path / "frame.vcd")
    changes = re.findall(r"^#\d+\n([01].)$", (tmp_path / "frame.vcd").read_text(), re.MULTILINE)
    assert changes == ["0!", *['0"', '1"'] * 7, "1!"]
