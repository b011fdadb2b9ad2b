"""The single files, as source and in CPython."""

import ast
import json
import os
import re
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
with_onled_light = pytest.mark.parametrize("name", library.SINGLES)


def tree(name):
    return ast.parse((LIB / f"{name}.py").read_text())


def public_calls(name):
    (kind,) = [node for node in tree(name).body if isinstance(node, ast.ClassDef)]
    assert not kind.bases
    names = [node.name for node in kind.body if isinstance(node, ast.FunctionDef)]
    return {call for call in names if call[0] != "_" or call[1] == "_"} - {"__init__"}


def misfits(name, paths):
    """Those of `paths` whose calls in that file would not fit the package."""
    printed = subprocess.check_output(
        [sys.executable, ROOT / "tests_host/project/interface.py"],
        input=" ".join(f"{module}:{path}" for path in paths for module in (name, "onled")),
        env={**os.environ, "PYTHONPATH": str(LIB)},
        text=True,
    )
    found = by_name(printed)
    return [p for p in paths if not still_fits(found[f"{name}:{p}"], found[f"onled:{p}"])]


@each
def test_its_signatures_are_a_subset_of_the_packages(name):
    assert public_calls(name) == {"fill", "off", *CALLS[name].split()}
    kind = name.upper()
    assert misfits(name, [kind, *[f"{kind}.{call}" for call in public_calls(name)]]) == []


def test_so_are_onled_lights():
    calls = {
        node.name: [call.name for call in node.body if re.match("[a-z]", getattr(call, "name", ""))]
        for node in tree("onled_light").body
        if isinstance(node, ast.ClassDef)
    }
    light = "set on off toggle value brightness fade blink pulse play stop cancel busy alerting"
    animation = "update run attach detach hold error is_moving reset"
    assert (calls["Light"], calls["_Animation"]) == (light.split(), animation.split())
    paths = [f"Light.{call}" for call in light.split()]
    paths += [f"animation.{call}" for call in animation.split()]
    assert misfits("onled_light", paths) == []


@with_onled_light
def test_it_imports_only_the_firmwares_modules(name):
    for node in tree(name).body:
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert getattr(node, "module", node.names[0].name) in ("micropython", "time")


@with_onled_light
def test_its_docstring_has_the_version_the_licence_and_an_example_that_lights_it(name, tmp_path):
    text = ast.get_docstring(tree(name), clean=False)
    assert f"From onled {library.version()}. {COPYRIGHT}. MIT licence." in text
    assert ("MORE VOLTAGE" in text) == (name == "ncp5008") and ("STRING OPEN" in text) == (
        name == "ncp5008"
    )
    example = "\n".join(line for line in text.splitlines() if line.startswith("    "))
    chip = name if name in CALLS else "ncp5623"
    for needed in (name, chip):
        (tmp_path / f"{needed}.py").write_bytes(library.single_file(needed))
    status, lines, errors = run(tmp_path, textwrap.dedent(example), "--seconds=1.2")
    figures = lines[-1].removeprefix(chip.upper())
    assert (status, errors) == (0, "") and set(figures) & set("123456789") and figures != lines[-1]


def test_the_packages_lists_of_files_have_none_of_them():
    urls = json.loads((ROOT / "package.json").read_text())["urls"]
    assert all(path.startswith("onled/") for path, _ in urls) and list(library.CHIPS) == list(CALLS)


@with_onled_light
def test_its_stub_is_not_stale(name):
    assert packages.stub_of(name).read_text() == packages.stub(name), "run `make packages`"
