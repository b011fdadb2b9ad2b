"""The single files, as source and in CPython."""

import ast
import json
import os
import subprocess
import sys
import textwrap

import pytest

from tests_host.project.test_released import by_name, still_fits
from tests_host.running import run
from tools import LIB, ROOT, packages
from tools.onled_cli import library

CALLS = {
    "ncp5623": "color step current ramp busy sleep wake",
    "cat3626": "color pair_current outputs sleep wake",
    "n64l1603": "__len__ __getitem__ __iter__ __setitem__ write blink read sleep wake",
    "ncp5008": "step",
}
COPYRIGHT = (ROOT / "LICENSE").read_text().splitlines()[2]
each = pytest.mark.parametrize("name", CALLS)


def tree(name):
    return ast.parse((LIB / f"{name}.py").read_text())


def public_calls(name):
    (kind,) = [node for node in tree(name).body if isinstance(node, ast.ClassDef)]
    assert not kind.bases
    names = [node.name for node in kind.body if isinstance(node, ast.FunctionDef)]
    return {call for call in names if call[0] != "_" or call[1] == "_"} - {"__init__"}


@each
def test_its_signatures_are_a_subset_of_the_packages(name):
    assert public_calls(name) == {"fill", "off", *CALLS[name].split()}
    paths = [name.upper(), *[f"{name.upper()}.{call}" for call in public_calls(name)]]
    printed = subprocess.check_output(
        [sys.executable, ROOT / "tests_host/project/interface.py"],
        input=" ".join(f"{module}:{path}" for path in paths for module in (name, "onled")),
        env={**os.environ, "PYTHONPATH": str(LIB)},
        text=True,
    )
    found = by_name(printed)
    assert [p for p in paths if not still_fits(found[f"{name}:{p}"], found[f"onled:{p}"])] == []


@each
def test_it_imports_only_the_firmwares_modules(name):
    for node in tree(name).body:
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert getattr(node, "module", node.names[0].name) in ("micropython", "time")


@each
def test_its_docstring_has_the_version_the_licence_and_an_example_that_lights_it(name, tmp_path):
    text = ast.get_docstring(tree(name), clean=False)
    assert f"From onled {library.version()}. {COPYRIGHT}. MIT licence." in text
    assert ("MORE VOLTAGE" in text) == (name == "ncp5008") and ("STRING OPEN" in text) == (
        name == "ncp5008"
    )
    example = "\n".join(line for line in text.splitlines() if line.startswith("    "))
    (tmp_path / f"{name}.py").write_bytes((LIB / f"{name}.py").read_bytes())
    status, lines, errors = run(tmp_path, textwrap.dedent(example))
    figures = lines[-1].removeprefix(name.upper())
    assert (status, errors) == (0, "") and set(figures) & set("123456789") and figures != lines[-1]


def test_the_packages_lists_of_files_have_none_of_them():
    urls = json.loads((ROOT / "package.json").read_text())["urls"]
    assert all(path.startswith("onled/") for path, _ in urls) and list(library.CHIPS) == list(CALLS)


@each
def test_its_stub_is_not_stale(name):
    assert packages.stub_of(name).read_text() == packages.stub(name), "run `make packages`"
