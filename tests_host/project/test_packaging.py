"""The package files, the zips, the manifest and the version."""

import json
import subprocess
import tomllib
import zipfile
from pathlib import Path
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement

from tools import LIB, ROOT, dist, packages
from tools.onled_cli import library


@pytest.mark.parametrize("name, package", packages.FILES.items())
def test_a_package_file_lists_exactly_what_is_in_lib(name, package):
    urls = json.loads((ROOT / name).read_text())["urls"]
    names = [file.relative_to(LIB).as_posix() for file in (LIB / package).rglob("*.py")]
    names += [file.name for file in LIB.glob("*.py") if package == "onled"]
    expected = [[name, f"lib/{name}"] for name in names if "cpython" not in name]
    assert sorted(urls) == sorted(expected), "run `make packages`"
    assert urls[-1][0] == f"{package}/__init__.py"  # so half an upgrade has the old version
    assert json.loads((ROOT / name).read_text())["version"] == library.version()


def test_the_version_is_the_same_wherever_it_is_written():
    found = subprocess.run(
        ["git", "grep", "-lF", f'"{library.version()}"'], cwd=ROOT, capture_output=True, text=True
    )
    files = [f"lib/{name}.py" for name in (library.INIT, *library.SINGLES)]
    assert set(found.stdout.split()) == {*files, *packages.FILES}
    assert f"\n## {library.version()}\n" in (ROOT / "CHANGELOG.md").read_text()


def test_dist_has_a_zip_for_each_architecture_and_one_of_source(tmp_path):
    kinds = {}
    for path in dist.build(tmp_path):
        with zipfile.ZipFile(path) as archive:
            names = [name for name in archive.namelist() if name != "LICENSE"]
            assert sorted(name.split(".")[0] for name in names) == sorted(library.MODULES)
            routine = archive.read(next(name for name in names if "_pulse_viper" in name))
        kinds[path.stem.split("-")[-1]] = routine[2] >> 2 if routine[:2] == b"M\x06" else None
    assert kinds == {"armv6m": 4, "armv7emsp": 7, "xtensawin": 10, "rv32imc": 11, "source": None}


@pytest.mark.parametrize(
    "system, machine, needed",
    [
        ("win32", "ARM64", False),
        ("linux", "riscv64", False),
        ("win32", "AMD64", True),
        ("darwin", "arm64", True),
        ("linux", "x86_64", True),
        ("linux", "aarch64", True),
    ],
)
def test_mpy_cross_is_asked_for_only_where_it_has_a_wheel(system, machine, needed):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    pinned = (ROOT / "requirements" / "run.txt").read_text().splitlines()

    def asks(lines):
        host = {"sys_platform": system, "platform_machine": machine}
        return any(Requirement(n).marker.evaluate(host) for n in lines if n.startswith("mpy-cross"))

    assert asks(pinned) == needed
    assert asks(project["dependencies"] + project["optional-dependencies"]["compiler"]) == needed
    assert not (system == "linux" and asks(project["dependencies"]))  # it may be an Alpine


@pytest.mark.parametrize("given", [{}, {"viper": False}])
def test_the_manifest_freezes_the_library_with_or_without_viper(given, monkeypatch):
    frozen, options = [], SimpleNamespace()
    options.defaults = lambda **defaults: vars(options).update(defaults, **given)
    names = {  # with no `metadata`, because a build fails if a second library calls that
        "options": options,
        "module": lambda name, base_path: frozen.append(Path(base_path, name).resolve()),
    }
    monkeypatch.chdir(ROOT)  # as `include` does
    exec((ROOT / "manifest.py").read_text(), names)
    files = {*LIB.glob("*.py"), *LIB.glob("onled/*.py")}
    viper = {file for file in files if "@micropython.viper" in file.read_text()}
    assert files - set(frozen) == (viper if given else set())
    names_in_c = {"_".join(file.relative_to(LIB).parts) for file in frozen}  # as mpy-tool.py has it
    assert len(names_in_c) == len(frozen)
