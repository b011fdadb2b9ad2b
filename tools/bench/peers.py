"""jled and picozero, each breathing on PWM pins, and onled doing the same."""

import importlib.metadata
from pathlib import Path
from typing import NamedTuple

from .. import BOARDS
from ..onled_cli import library
from .programs import Program

PACKAGES = {"jled": "circuitpython-jled", "picozero": "picozero"}


class Breather(NamedTuple):
    """`update` is what moves it on by a frame, and `rest` what must follow that, untimed."""

    program: Program
    update: str
    rest: str = "int"


def _package(*pins: int) -> Breather:
    example = (BOARDS / "examples" / "pwm_pins.py").read_text()
    driver = example[example.index("from machine") : example.index("\nLight(")]
    start = f"{driver}d = Light(PWMPins{pins}); d.pulse(1200)"
    return Breather(Program(start), "onled.animation.update")


def _onled_light(call: str, *pins: int) -> Breather:
    start = f"""
class Led:
    def __init__(self, *pins):
        self.pwms = [machine.PWM(Pin(pin), freq=1000, duty_u16=0) for pin in pins]
    def {call}
d = onled_light.Light(Led{pins}); d.pulse(1200)
"""
    return Breather(Program(start, imports="onled_light, machine"), "onled_light.animation.update")


_FILL = "fill(self, level): self.pwms[0].duty_u16(level * 257)"
_COLOR = """color(self, r, g, b):
        red, green, blue = self.pwms
        red.duty_u16(r * 257); green.duty_u16(g * 257); blue.duty_u16(b * 257)"""
# jled's own PWM class passes `duty`, which an RP2 does not take.
_JLED = """
class Hal:
    def __init__(self, pin): self.pwm = machine.PWM(Pin(pin), freq=1000, duty_u16=0)
    def analog_write(self, duty): self.pwm.duty_u16(duty * 257)
d = jled.JLed(hal=Hal(16)).breathe(1200).forever(); d.update()
"""
# picozero moves only from its own timer. We call what that calls, and stop the timer.
_PICOZERO = "d = picozero.RGBLED(16, 17, 18); d.pulse(0.6, ((0, 0, 0), (1, 1, 1)), fps=50)"
_HALT = "d._value_changer._timer.deinit"

MATCHES = {  # the peer, then onled_light, and then the package
    "jled": (
        "one pin",
        Breather(Program(_JLED, imports="jled, machine"), "d.update"),
        _onled_light(_FILL, 16),
        _package(16),
    ),
    "picozero": (
        "three pins",
        Breather(
            Program(_PICOZERO, f"{_HALT}()", imports="picozero"),
            "d._value_changer._set_value",
            _HALT,
        ),
        _onled_light(_COLOR, 16, 17, 18),
        _package(16, 17, 18),
    ),
}


def version(name: str) -> str:
    return importlib.metadata.version(PACKAGES[name])


def files() -> dict[str, bytes]:
    """Both packages, compiled as `onled install` compiles ours."""
    return {
        f"/lib/{file.with_suffix('.mpy')}": library.compile_file(Path(str(file.locate())), None)
        for name, package in PACKAGES.items()
        for file in importlib.metadata.files(package) or []
        if file.parts[0] == name and file.suffix == ".py"
    }
