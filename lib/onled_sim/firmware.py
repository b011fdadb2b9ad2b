"""Which firmware the simulated board has, and what runs the board. `install` sets both."""

import sys

from .hardware import MCUS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any, NoReturn

    from .hardware import Mcu


class Host:
    """Where the board meets whatever runs it. This suits a test. `onled run` has its own."""

    def failed(self, error: BaseException) -> None:
        """A callback, a thread or a task has raised `error`."""
        raise error

    def restart(self, cause: str) -> "NoReturn":
        """`cause`, such as "machine.deepsleep", would restart the board."""
        raise SystemExit("%s restarts the board" % cause)

    def chips(self, bus: str, address: "int | None") -> "Sequence[Any] | None":
        """What is on `bus` as `address` is called, or None in a scan, if not what was installed."""
        return None

    def module(self, name: str) -> "Any":
        """The program's module of that name, if it has loaded one."""
        return sys.modules.get(name)


port = "rp2"
mcu: "str | None" = None  # with none, the board takes what any of them would, and more
gpios: "Sequence[int]" = range(49)
version: "tuple[int, ...]" = (1, 28)
host = Host()
refusals = 0  # of what another board might have taken


def facts() -> "Mcu":
    """Of the named microcontroller."""
    return MCUS[mcu or ""]


def esp32_before(*first_without: int) -> bool:
    """Whether this is an ESP32 whose firmware is older than that version."""
    return port == "esp32" and version[:2] < first_without


def refuse(wrong: object, text: str, kind: type = ValueError) -> None:
    """Raise if a board is named and something is `wrong` for it."""
    global refusals
    if wrong and mcu:
        refusals += 1
        raise kind(text)


def only_on(its_port: str, *arguments: object) -> None:
    """Raise if any of `arguments` was given, and the named board is of the other port."""
    given = any([argument is not None for argument in arguments])
    refuse(given and port != its_port, "extra keyword arguments given", TypeError)


def only_named(given: "Iterable[str]", *names: str) -> None:
    """Raise if a board is named, and any of the keywords `given` is not among `names`."""
    refuse(any([name not in names for name in given]), "extra keyword arguments given", TypeError)


def integers(*values: object) -> None:
    """Raise if a board is named and any of `values` is not an int. None was left out."""
    for value in values:
        if mcu and not (value is None or isinstance(value, int)):
            raise TypeError("can't convert %s to int" % type(value).__name__)


def equip(target: object, wanted: object, **names: object) -> None:
    """Give `target` these attributes, or take them away."""
    for name, value in names.items():
        setattr(target, name, value)
        if not wanted:
            delattr(target, name)
