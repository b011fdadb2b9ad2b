import json
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement

from tools import LIB, PROBES, ROOT, ToolError, dist, packages, twins, unix
from tools.onled_cli import flash, library, wiring


@pytest.mark.parametrize("name, package", packages.FILES.items())
def test_a_package_file_lists_exactly_what_is_in_lib(name, package):
    urls = json.loads((ROOT / name).read_text())["urls"]
    names = [file.relative_to(LIB).as_posix() for file in (LIB / package).rglob("*.py")]
    expected = [[name, f"lib/{name}"] for name in names if "cpython" not in name]
    assert sorted(urls) == sorted(expected), "run `make packages`"
    assert json.loads((ROOT / name).read_text())["version"] == library.version()


@pytest.mark.parametrize("kernel", twins.KERNELS, ids=lambda path: path.stem)
def test_a_kernels_twin_is_not_stale(kernel):
    assert twins.twin_of(kernel).read_text() == twins.text(kernel), "run `make twins`"


def constants(name):
    text = (library.SOURCE / "_lights" / f"{name}.py").read_text()
    return dict(re.findall(r"^(_\w+) = const\((-?\w+)\)", text, re.MULTILINE))


def test_the_kernel_and_the_owners_of_its_records_list_the_same_fields():
    kernel, effect, scene = map(constants, ("render_viper", "effect", "scene"))
    words = list(effect.items())[: list(effect).index("_STEPS") + 1]
    assert list(kernel.items())[: len(words)] == words
    assert [int(number) for _, number in words] == list(range(len(words)))
    del scene["_ALERT"]  # which the kernel knows as the state that is left
    assert scene.items() <= kernel.items()
    animation = constants("../animation")
    assert set(kernel) <= {*effect, *scene, *animation}
    assert all(kernel[name] == animation[name] for name in kernel.keys() & animation.keys())


def test_the_version_is_written_in_one_place():
    found = subprocess.run(
        ["git", "grep", "-lF", f'"{library.version()}"'], cwd=ROOT, capture_output=True, text=True
    )
    assert set(found.stdout.split()) == {"lib/onled/__init__.py", *packages.FILES}  # generated
    assert f"pip install onled-{library.version()}-py3" in (ROOT / "README.md").read_text()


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
def test_one_chips_modules_are_enough_for_it_and_its_lights_and_hold_no_other_chip(
    chip, use, tmp_path
):
    modules = library.modules([chip])
    chips = [name for name in modules if re.search(r"\d{4}", name)]
    assert chip.lower() in chips and all(chip[:6].lower() in name for name in chips)
    assert ("_pack" in modules, "_gpio" in modules) == (chip == "N64L1603", chip == "NCP5008")
    (tmp_path / "onled" / "_lights").mkdir(parents=True)
    for name in modules:
        shutil.copy(library.SOURCE / f"{name}.py", tmp_path / "onled" / f"{name}.py")
    code = f"import quiet; d = quiet.make({chip!r}); d[:1] = [5]; {use}; "
    code += "from onled import Chain, Light; Light(Chain(d), 0).pulse(); d.fill(256)"
    assert "level must be 0..255" in unix.run("-c", code, path=[tmp_path, PROBES]).stdout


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
    lines = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    lines += (ROOT / "requirements" / "run.txt").read_text().splitlines()
    markers = [Requirement(line).marker for line in lines if line.startswith("mpy-cross")]
    host = {"sys_platform": system, "platform_machine": machine}
    assert [marker.evaluate(host) for marker in markers] == [needed] * 2


def test_with_no_mpy_cross_the_command_loads_and_a_board_gets_source():
    code = (
        "import sys; sys.modules['mpy_cross'] = None\nfrom tools.onled_cli import library, main\n"
    )
    code += "kind, files = library.files_for(0x1306); print(kind, {n.split('.')[1] for n in files})"
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True)
    assert printed == "source, because this computer has no mpy-cross {'py'}\n"


def test_an_unknown_chip_is_refused_with_the_known_ones():
    with pytest.raises(ToolError, match=r"ncp5623, cat3626.*; not 'ncp5632'"):
        library.modules(["NCP5632"])


@pytest.mark.parametrize("given", [{}, {"viper": False}])
def test_the_manifest_freezes_the_library_with_or_without_viper(given, monkeypatch):
    frozen, options = [], SimpleNamespace()
    options.defaults = lambda **defaults: vars(options).update(defaults, **given)
    names = {  # with no `metadata`, because a build fails if a second library calls that
        "options": options,
        "package": lambda name, files, base_path: frozen.extend(
            Path(base_path, name, f) for f in files
        ),
    }
    monkeypatch.chdir(ROOT)  # as `include` does
    exec((ROOT / "manifest.py").read_text(), names)
    left_out = set(library.SOURCE.rglob("*.py")) - {path.resolve() for path in frozen}
    assert left_out == (set(library.SOURCE.rglob("*_viper.py")) if given else set())


def test_flash_will_know_todays_files_and_those_of_0_1_for_its_own():
    assert packages.shipped() == flash.SHIPPED.read_text(), "run `make packages`"
    assert "450b830e80ad8cd9" in flash.SHIPPED.read_text()  # its main.py
    assert wiring.digest(b"a\r\n") == wiring.digest(b"a\n") != wiring.digest(b"b\n")
