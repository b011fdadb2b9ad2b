"""What the host tests and the device tests share."""

import shutil
import subprocess
import sys
import venv

import pytest

from tools import ROOT


@pytest.fixture(scope="session")
def source_tree(tmp_path_factory):
    """A copy of what a wheel is built from, so that building leaves nothing in the clone."""
    copy = tmp_path_factory.mktemp("source")
    for name in ("lib", "tools", "boards"):
        leftovers = shutil.ignore_patterns("__pycache__", "*.egg-info")
        shutil.copytree(ROOT / name, copy / name, ignore=leftovers)
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, copy)
    return copy


@pytest.fixture(scope="session")
def wheel_scripts(source_tree, tmp_path_factory):
    """The scripts folder of a new environment that has the wheel, and what that asks for."""
    folder = tmp_path_factory.mktemp("wheel")
    pip = [sys.executable, "-m", "pip", "-q", "--disable-pip-version-check"]
    options = ["--no-deps", "--no-build-isolation", "-w", folder]
    subprocess.run([*pip, "wheel", *options, source_tree], check=True)
    venv.create(folder / "env")
    scripts = folder / "env" / ("Scripts" if sys.platform == "win32" else "bin")
    install = ["--python", folder / "env", "install", "-c", ROOT / "requirements" / "run.txt"]
    subprocess.run([*pip, *install, f"{next(folder.glob('*.whl'))}[compiler]"], check=True)
    return scripts
