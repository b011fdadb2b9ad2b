import json
import shutil
import subprocess
import sys
import zipfile

import pytest

from tools import LIB, ONBOARD, ROOT, ToolError, dist, library, packages, twins, unix

PROGRAM = """
import onled_sim
chip = onled_sim.NCP5623()
onled_sim.install(chip)
from machine import I2C
import onled, pathlib, importlib.metadata
onled.Light(onled.NCP5623(I2C(0))).set("red")
typed = pathlib.Path(onled.__file__).with_name("py.typed").exists()
print(chip.pwm, typed, importlib.metadata.version("onled"), "site" in onled.__file__)
"""


@pytest.mark.parametrize("name, package", packages.FILES.items())
def test_a_package_file_lists_exactly_what_is_in_lib(name, package):
    urls = json.loads((ROOT / name).read_text())["urls"]
    expected = [
        [f"{package}/{f.name}", f"lib/{package}/{f.name}"]
        for f in (LIB / package).glob("*.py")
        if "cpython" not in f.name
    ]
    assert sorted(urls) == sorted(expected), "run `make packages`"


@pytest.mark.parametrize("kernel", twins.KERNELS, ids=lambda path: path.stem)
def test_a_kernels_twin_is_not_stale(kernel):
    assert twins.twin_of(kernel).read_text() == twins.text(kernel), "run `make twins`"


def test_the_version_stands_in_one_place():
    found = subprocess.run(
        ["git", "grep", "-lF", f'"{library.version()}"'], cwd=ROOT, capture_output=True, text=True
    )
    assert found.stdout.split() == ["lib/onled/__init__.py"]


def test_dist_has_a_zip_for_each_architecture_and_one_of_source(tmp_path):
    kinds = {}
    for path in dist.build(tmp_path):
        with zipfile.ZipFile(path) as archive:
            names = [name for name in archive.namelist() if name != "LICENSE"]
            assert sorted(name[6:].split(".")[0] for name in names) == library.modules()
            routine = archive.read(next(name for name in names if "_pulse_viper" in name))
        kinds[path.stem.split("-")[-1]] = routine[2] >> 2 if routine[:2] == b"M\x06" else None
    assert kinds == {"armv6m": 4, "armv7emsp": 7, "xtensawin": 10, "rv32imc": 11, "source": None}


@pytest.mark.parametrize(
    "mpy, kind, driver, routine",
    [
        (0x1306, ".mpy for armv6m", "ncp5008.mpy", "_pulse_viper.mpy"),
        (0x1F06, ".mpy for armv7emsp", "ncp5008.mpy", "_pulse_viper.mpy"),
        (0x2B06, ".mpy for xtensawin", "ncp5008.mpy", "_pulse_viper.mpy"),
        (0x32F06, ".mpy for rv32imc", "ncp5008.mpy", "_pulse_viper.mpy"),  # with extension flags
        (0x0306, ".mpy for any processor", "ncp5008.mpy", "_pulse_viper.py"),
        (0x1206, "source", "ncp5008.py", "_pulse_viper.py"),
        (0x1007, "source", "ncp5008.py", "_pulse_viper.py"),
        (0, "source", "ncp5008.py", "_pulse_viper.py"),
    ],
)
def test_a_board_gets_mpy_files_only_where_they_fit(mpy, kind, driver, routine):
    name, files = library.files_for(mpy)
    assert name == kind and {driver, routine} <= set(files)


@pytest.mark.parametrize(
    "chip, use",
    [
        ("NCP5623", "d.ramp(3, 100)"),
        ("CAT3626", "d.verify()"),
        ("N64L1603", "d.blink(0, 500); d.pin(1).value(); d.reset()"),
        ("NCP5008", "d.deinit()"),
    ],
)
def test_one_chips_modules_are_enough_for_it_and_hold_no_other_chip(chip, use, tmp_path):
    modules = library.modules([chip])
    assert [name for name in modules if name[0] != "_"] == sorted(["driver", chip.lower()])
    (tmp_path / "onled").mkdir()
    for name in modules:
        shutil.copy(library.SOURCE / f"{name}.py", tmp_path / "onled")
    code = f"import quiet; d = quiet.make({chip!r}); d[:1] = [5]; {use}; d.fill(256)"
    assert "level must be 0..255" in unix.run("-c", code, path=[tmp_path, ONBOARD]).stdout


def test_an_unknown_chip_is_refused_with_the_known_ones():
    with pytest.raises(ToolError, match=r"cat3626.*ncp5623; not 'ncp5632'"):
        library.modules(["NCP5632"])


def test_the_manifest_freezes_the_library():
    frozen = []
    names = {
        "metadata": dict,
        "package": lambda name, base_path: frozen.append(ROOT / base_path / name),
    }
    exec((ROOT / "manifest.py").read_text(), names)
    assert frozen == [library.SOURCE]


@pytest.mark.parametrize("by_git_url", [False, True])
def test_pip_gives_cpython_the_typed_library_and_the_simulators(by_git_url, tmp_path):
    source, site = tmp_path / "clone", tmp_path / "site"
    shutil.copytree(LIB, source / "lib", ignore=shutil.ignore_patterns("__pycache__", "*.egg-info"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    if by_git_url:
        git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for arguments in (["init", "-q"], ["add", "."], ["commit", "-qm", "test"]):
            subprocess.run([*git, *arguments], cwd=source, check=True)
    what = f"git+{source.as_uri()}" if by_git_url else source
    options = ["-q", "--no-index", "--no-build-isolation", "--target", site]
    subprocess.run([sys.executable, "-m", "pip", "install", *options, what], check=True)
    printed = subprocess.check_output([sys.executable, "-c", PROGRAM], cwd=site, text=True)
    assert printed == f"[31, 0, 0] True {library.version()} True\n"
