"""Runs in the Unix port: the real NCP5008 driver, told that it is on some microcontroller."""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class _Names:
    def __init__(self, **names: object) -> None:
        for name, value in names.items():
            setattr(self, name, value)


class Pin:
    """Has the repr that it is given, and counts its use."""

    OUT = 1

    def __init__(self, text: str) -> None:
        self._text = text
        self.writes = 0

    def __repr__(self) -> str:
        return self._text

    def init(self, mode: int, value: int) -> None:
        pass

    def value(self, level: int) -> None:
        self.writes += 1


class Board:
    """Stands in for `sys`, `machine` and the Viper routine. `calls` has each frame's arguments."""

    def __init__(
        self,
        machine: str,
        version: "tuple[int, int, int]" = (1, 25, 0),
        platform: str = "",
        mpy: int = 0,
    ) -> None:
        self.hz = 125_000_000
        self.calls: list[tuple[list[int], int, int]] = []
        modules: Any = sys.modules
        for name in [name for name in modules if name.split(".")[0] == "onled"]:
            del modules[name]
        import onled

        # The routine's module as plain Python, so that its `tune` works on any host.
        routine: dict[str, Any] = {"const": int, "ptr32": None}
        with open(onled.__file__.replace("__init__", "_pulse_viper")) as file:
            text = file.read()
        exec(text[text.index("_SENT =") :].replace("@micropython.viper", ""), routine)
        modules["onled._pulse_viper"] = _Names(send=self._send, tune=routine["tune"])
        modules["machine"] = _Names(Pin=Pin, freq=lambda: self.hz)
        implementation = _Names(_machine=machine, version=version, _mpy=mpy)
        modules["sys"] = _Names(implementation=implementation, modules=modules, platform=platform)
        self.NCP5008: Any = onled.NCP5008

    def _send(self, pulses: int, hz: int, plan: "Any") -> bool:
        if hz != plan[1]:
            return False
        self.calls.append((list(plan), pulses, hz))
        plan[0] = pulses
        return True


def plans(machine: str, cs: str, clock: str, top_mhz: int) -> "list[tuple[list[int], int]]":
    """The plan that one driver sends with at each clock, as the clock rises under it."""
    board = Board(machine)
    driver = board.NCP5008(Pin(cs), Pin(clock))
    board.calls.clear()
    for mhz in range(1, top_mhz + 1):
        board.hz = mhz * 1_000_000
        driver.step(7)
    return [(plan, hz) for plan, _, hz in board.calls]
