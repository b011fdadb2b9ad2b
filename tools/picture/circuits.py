"""The values in the wiring diagrams. The tests check them, and run each page's example on them."""

from typing import NamedTuple

LOGIC_V = 3.3
PULL_UP = 2200  # ohms, on every line whose high is 0.7 of the chip's supply


class Circuit(NamedTuple):
    """`pull_ups` has the ohms from each of the microcontroller's lines to LOGIC_V."""

    supply_v: tuple[float, float]
    pull_ups: dict[str, int]
    set_ohms: int = 0  # rset or rref
    colours: tuple[str, ...] = ()  # on outputs 1, 2 and 3
    clamp_v: float = 0
    clock_ohms: int = 0  # in series, to slow its edges


_BUS = {"SDA": PULL_UP, "SCL": PULL_UP}
NCP5623 = Circuit((3.3, 5.5), _BUS, 48_000, ("red", "green", "blue"))
CAT3626 = Circuit((3, 4.4), {**_BUS, "EN": 33_000})
N64L1603 = Circuit((2.3, 4.4), {**_BUS, "RESET": PULL_UP})
NCP5008 = Circuit((3.3, 4.4), {"CS": PULL_UP}, 100_000, clamp_v=13, clock_ohms=680)


def kilohms(ohms: int) -> str:
    return f"{ohms / 1000:g} kΩ"
