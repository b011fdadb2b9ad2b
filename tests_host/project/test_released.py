"""Programs written against a release keep working. released.txt holds each call that one had."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tools import LIB, ROOT

HERE = Path(__file__).parent
TARGETS = "help demo test lint test-device bench flash install doctor dist firmware packages"
TARGETS += " picture clean run check quick"
VARIABLES = "ARGS BOARD CHIPS FORCE MICROPYTHON PICO_UF2 PORT PYTHON FILE SECONDS SDA SCL CS CLOCK"
VARIABLES += " INPUT SINGLE COMPILED"


def still_fits(released, present):
    """Whether every call that fitted the parameters `released` means the same to `present`."""
    (old, old_named), (new, new_named) = [
        [part.split() for part in f" {text} ".partition(" * ")[::2]] for text in (released, present)
    ]
    added = new[len(old) :] + [word for word in new_named if word not in old_named]
    kept = len(new) >= len(old) and set(old_named) <= set(new_named)
    kept &= all(was in (now, now.partition("=")[0]) for was, now in zip(old, new, strict=False))
    return kept and all("=" in word for word in added)


def by_name(text):
    return dict(line.partition(" ")[::2] for line in text.splitlines())


def test_each_released_module_class_and_call_is_there_with_its_parameters():
    released = by_name((HERE / "released.txt").read_text())
    printed = subprocess.check_output(
        [sys.executable, HERE / "interface.py"],
        input=" ".join(released),
        env={**os.environ, "PYTHONPATH": str(LIB)},
        text=True,
    )
    present = by_name(printed)
    assert [name for name in released if not still_fits(released[name], present[name])] == []


@pytest.mark.parametrize(
    "present, fits",
    [
        ("a b=1 d=2 * e=3 c=0", True),
        ("a=None b=1 * c=0", True),
        ("a b * c=0", False),
        ("a b=2 * c=0", False),
        ("b=1 a * c=0", False),
        ("a b=1", False),
        ("a * b=1 c=0", False),
        ("a b=1 * c=0 needed", False),
    ],
)
def test_only_added_defaults_and_parameters_with_them_still_fit(present, fits):
    assert still_fits("a b=1 * c=0", present) is fits


def test_each_released_make_target_and_variable_is_there():
    makefile = (ROOT / "Makefile").read_text()
    assert set(TARGETS.split()) <= set(re.findall(r"^([a-z-]+):.*##", makefile, re.MULTILINE))
    passed_on = re.search(r"^export (.*)", makefile, re.MULTILINE)[1].split()
    assert set(VARIABLES.split()) <= {*passed_on, *re.findall(r"\$\((\w+)\)", makefile)}
