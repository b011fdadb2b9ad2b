"""The single files, as source and in CPython."""

import ast
import textwrap

import pytest

from tests_host.running import run
from tools import LIB, ROOT, packages
from tools.onled_cli import library

COPYRIGHT = (ROOT / "LICENSE").read_text().splitlines()[2]
each = pytest.mark.parametrize("name", library.SINGLES)


def tree(name):
    return ast.parse((LIB / f"{name}.py").read_text())


@each
def test_it_imports_only_the_firmwares_modules(name):
    for node in tree(name).body:
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert getattr(node, "module", node.names[0].name) in ("micropython", "sys", "time")


@each
def test_its_docstring_has_the_version_the_licence_and_an_example_that_lights_it(name, tmp_path):
    text = ast.get_docstring(tree(name), clean=False)
    assert f"From onled. {COPYRIGHT}. MIT licence." in text
    assert f'__version__ = "{library.version()}"' in library.source(name).decode()
    assert ("MORE VOLTAGE" in text) == (name == "ncp5008") and ("STRING OPEN" in text) == (
        name == "ncp5008"
    )
    example = "\n".join(line for line in text.splitlines() if line.startswith("    "))
    chip = name if name in library.CHIPS else "ncp5623"
    for needed in (name, chip):
        (tmp_path / f"{needed}.py").write_bytes(library.source(needed))
    status, lines, errors = run(tmp_path, textwrap.dedent(example), "--seconds=1.2")
    figures = lines[-1].removeprefix(chip.upper())
    assert (status, errors) == (0, "") and set(figures) & set("123456789") and figures != lines[-1]


@each
def test_its_stub_is_not_stale(name):
    assert packages.stub_of(name).read_text() == packages.stub(name), "run `make packages`"
