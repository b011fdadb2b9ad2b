"""Runs on the board for `onled doctor`. It writes nothing but the numbers of registers to read."""

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

dimmers: "list[int]" = []  # the addresses that an N64L1603 can have, which the command gives


def _viper(module: str) -> "str | None":
    """Its state, or None if its .mpy is for another processor or firmware."""
    try:
        __import__("onled." + module)
    except ImportError:
        return "not installed"
    except SyntaxError:
        return "off: this firmware has no native emitter"
    except ValueError:
        return None
    except Exception as error:  # as in a mix of releases
        return "broken (%r)" % error
    return "on"


def _pulse(chips: "Any") -> "str | None":
    for module in ("_gpio", "_pulse_viper"):  # `flash` installs only what a program needs
        if (state := _viper(module)) != "on":
            return state
    from machine import Pin

    from onled._gpio import make_plan

    if make_plan(Pin(4), Pin(5)) is None:  # naming a pin does not touch it
        return "off: onled does not know this microcontroller's GPIO registers"
    wired = chips.get("NCP5008") or chips.get("NCP5009") or {"cs": 4, "clock": 5}
    cs, clock = [Pin(pin) if isinstance(pin, int) else pin for pin in (wired["cs"], wired["clock"])]
    if make_plan(cs, clock) is None:
        return "off: %r or %r is not one of the microcontroller's own GPIOs" % (cs, clock)
    return "on"


class _ReadOnly:
    """A bus that reads, and drops every write."""

    def __init__(self, i2c: "Any") -> None:
        self.readfrom_mem_into, self.readfrom_into = i2c.readfrom_mem_into, i2c.readfrom_into

    def writeto(self, address: int, frame: bytes) -> None:
        pass


def _is_n64l1603(i2c: "Any", address: int) -> "bool | None":
    try:
        from onled.n64l1603 import N64L1603

        bus: Any = _ReadOnly(i2c)
        N64L1603(bus, address, keep=True, identify=True)
    except OSError:
        return False
    except Exception:  # it is not installed, or is from a release that cannot tell
        return None
    return True


def low_lines(i2c: "Any") -> "list[tuple[str, int]]":
    """The name and GPIO of each line that stays low. A scan of such a bus can take minutes."""
    from machine import Pin

    low = []
    for name in ("sda", "scl"):
        # Only a bus's repr tells its pins. Naming a pin does not take it from the bus.
        digits = repr(i2c).partition(name + "=")[2].replace(")", ",").split(",")[0]
        if digits.isdigit() and not any([Pin(int(digits)).value() for _ in range(20)]):
            low.append((name.upper(), int(digits)))
    return low


def survey(i2c: "Any") -> "dict[str, object]":
    """What is on the bus, if there is one."""
    low = low_lines(i2c) if i2c else []
    found = i2c.scan() if i2c and not low else []
    return {
        "low": low,
        "addresses": found if i2c else None,
        "dimmers": {at: _is_n64l1603(i2c, at) for at in found if at in dimmers},
    }


def examine(wiring: "dict[str, Any]") -> "dict[str, object]":
    """`wiring` holds the names of a wiring.py, or none."""
    i2c = wiring.get("i2c")
    facts: dict[str, object] = {
        "board": os.uname().machine if hasattr(os, "uname") else sys.implementation._machine,
        "firmware": sys.version.split("; ")[-1],
        "bus": i2c and repr(i2c),
        "survey": survey(i2c),
    }
    facts.update(onled=None, absent=False, broken=None, viper=[])
    try:
        import onled

        facts["onled"] = "%s at %s" % (onled.__version__, onled.__file__)
        facts["viper"] = [
            ("NCP5008", _pulse(wiring.get("chips", {}))),
            ("N64L1603", _viper("_pack_viper")),
            ("lights'", _viper("_lanes_viper")),
        ]
    except Exception as error:
        facts["absent"], facts["broken"] = str(error) == "no module named 'onled'", repr(error)
    return facts
