"""What is loaded when, with the library found through the current directory."""

import shutil

import pytest

from tools import LIB, unix
from tools.onled_cli import library

START = """
import os, sys
import onled_sim as sim
sim.install(sim.NCP5623(), sim.CAT3626(), sim.N64L1603())
os.chdir(FOLDER)
sys.path.insert(0, "")
import onled
bus = sim.I2C()
loaded = lambda: sorted(name for name in sys.modules if name.startswith("onled."))
"""

USE = """
def use():
    d = MAKE
    d[:1] = [5]
    for name in ("verify", "read", "reset", "wake"):
        getattr(d, name, d.show)()
    if hasattr(d, "ramp"):
        d.ramp(3, 100)
    try:
        d.fill(256)
    except ValueError:
        d.deinit()
"""

MAKE = {
    "NCP5623": "onled.NCP5623(bus)",
    "CAT3626": "onled.CAT3626(bus, enable=7)",
    "N64L1603": "onled.N64L1603(bus, reset=8, keep=True)",
    "NCP5008": "onled.NCP5008(1, 2)",
    "NCP5008Local": "onled.NCP5008Local(1)",
}


@pytest.fixture
def run(tmp_path):
    def run(code, chips=()):
        (tmp_path / "onled").mkdir(exist_ok=True)
        for name in library.for_chips(chips or library.CHIPS):
            (tmp_path / f"{name}.py").write_bytes(library.source(name))
        shutil.copytree(LIB / "onled_sim", tmp_path / "sim" / "onled_sim", dirs_exist_ok=True)
        start = START.replace("FOLDER", repr(str(tmp_path)))
        return unix.output("-c", start + code, path=[tmp_path / "sim"])

    return run


@pytest.mark.parametrize("name", MAKE)
def test_a_class_brings_all_that_its_calls_errors_and_deinit_need(run, name):
    code = f"onled.{name}\nbefore = loaded()\nos.rename('onled', 'gone')\nuse()\nuse()\n"
    assert run(USE.replace("MAKE", MAKE[name]) + code + "print(loaded() == before)") == "True\n"


def test_no_verb_of_a_light_opens_a_file(run):
    code = """
light = onled.Light(onled.N64L1603(bus), 0, 1, 2)
onled.animation
before = loaded()
os.rename("onled", "gone")
onled.animation.attach(sim.Timer())
light.blink(value="red"); light.pulse(times=1); light.play([("#123", 5, 5)]); light.fade(0, 5)
light.brightness(9); light.toggle(); light.stop()
print(loaded() == before)
"""
    assert run(code) == "True\n"


def test_what_loads_on_first_use_is_found_after_a_chdir(run):
    code = "os.chdir('/')\nd = onled.N64L1603(bus)\nd.blink(0, 500)\nd.pin(1)\n"
    assert (
        run(code + "print(all('/lib/' not in sys.modules[m].__file__ for m in loaded()))")[0] == "T"
    )


def test_import_star_gives_every_name(run):
    printed = run("from onled import *\nprint(NCP5008Local, Driver, Light, animation.update)")
    assert printed.count("<class") == 3


def test_importing_loads_nothing_and_a_driver_loads_no_light(run):
    printed = run("print(loaded()); onled.NCP5623(bus); print(*loaded())", ["ncp5623"])
    assert printed == "[]\nonled._check onled.driver onled.ncp5623\n"


def test_hsv_and_kelvin_load_only_for_those_who_import_them(run):
    code = "onled.Light(onled.NCP5623(bus)).set('red')\nprint('onled.color' in loaded())"
    assert run(code + "\nprint(onled.color.hsv(240))") == "False\n255\n"


def test_a_callback_that_asks_for_a_class_during_its_import_is_told_why(run):
    code = """
import micropython
seen = []
def ask(_):
    if "onled.lights" in sys.modules:
        try:
            seen.append(onled.Light)
        except ImportError as error:
            seen.append(error)
    else:
        micropython.schedule(ask, None)
micropython.schedule(ask, None)
print(onled.Light, *seen)
"""
    assert run(code).startswith("<class 'Light'> onled.Light is still being imported")


def test_where_there_is_an_emitter_the_short_cuts_load():
    if unix.run("-c", "@micropython.viper\ndef f(): 0").returncode:
        pytest.skip("this Unix port has no native emitter")
    code = "import sys, onled_sim as sim; sim.install(sim.N64L1603()); import onled\n"
    code += "onled.Light(onled.N64L1603(sim.I2C()), 0).pulse(); print(*sys.modules)"
    assert {"onled._lanes_viper", "onled._pack_viper"} <= set(unix.output("-c", code).split())


TRY = "try:\n onled.%s\nexcept ImportError as error:\n print(error)"


@pytest.mark.parametrize("file, name", [("ncp5623", "FineNCP5623"), ("onled_light", "animation")])
def test_a_file_that_is_missing_or_of_another_release_is_named_with_the_cure(run, file, name):
    needs = f"onled needs {file}.py of release {library.version()}, but "
    printed = run(f"os.remove('{file}.py')\n" + TRY % name)
    assert printed == needs + "it is missing: run `onled install`\n"
    printed = run(f"open('{file}.py', 'w').close()\n" + TRY % name)
    assert printed == needs + f"{file}.py hides it: delete that, and run `onled install`\n"
    assert "a folder of that name hides it" in run(f"os.mkdir('{file}')\n" + TRY % name)


def test_a_module_of_the_package_is_no_attribute_until_it_is_imported(run):
    assert run("print(hasattr(onled, 'ncp5623'), hasattr(onled.color, 'parse'))") == "False False\n"
