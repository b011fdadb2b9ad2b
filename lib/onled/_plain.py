"""Makes a Driver of any LEDs that onled_light takes, such as a single file's."""

from micropython import const

from ._check import check_levels, must_be
from .driver import Driver

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from .driver import Levels

_MOST_CHANNELS = const(256)  # of LEDs that have no `len`

_built_in: "list[Plain]" = []  # for the LEDs that take no attribute, such as a dict


class Plain(Driver):
    """Sets `leds` as a `whole`, by `color` or else `fill`, or else by `leds[i] = level`.

    We never read them, and others may write to them. So a level is sent even if it is the last.
    """

    def __init__(self, leds: "Any", whole: bool) -> None:
        if whole:
            count = 3 if hasattr(leds, "color") else 1
        else:
            count = (hasattr(type(leds), "__len__") and len(leds)) or _MOST_CHANNELS
        super().__init__(count)
        self.leds, self.whole = leds, whole
        self._owed = bytearray(count)  # whether each channel has yet to be sent

    def __repr__(self) -> str:
        return repr(self.leds)

    def stage(self, i: int, level: int) -> None:
        """As a Driver's."""
        Driver.stage(self, i, level)
        self._owed[i] = True

    def write(self, levels: "Levels") -> None:
        """As a Driver's."""
        check_levels(levels, len(self))
        for i in range(len(self)):
            self.stage(i, levels[i])
        self.show()

    def sleep(self) -> None:
        """Through their own `sleep`, if they have one."""
        if hasattr(self.leds, "sleep"):
            self.leds.sleep()
        else:
            self._owe_all()
            Driver.sleep(self)

    def wake(self) -> None:
        """Through their own `wake`, if they have one."""
        self.check_in_use()
        if hasattr(self.leds, "sleep"):
            self.leds.wake()
        else:
            self._owe_all()
            Driver.wake(self)

    def as_given(self) -> "Any":
        """The LEDs."""
        return self.leds

    def direct_levels(self) -> None:
        """Nowhere, because `stage` notes what is owed."""

    def _owe_all(self) -> None:
        for i in range(len(self)):
            self._owed[i] = True

    def _flush(self, levels: bytearray, everything: int) -> None:
        owed, leds = self._owed, self.leds
        while (i := owed.find(b"\x01")) >= 0:
            try:
                owed[i] = False  # first, because a callback may set it again
                if not self.whole:
                    leds[i] = levels[i]
                elif len(levels) == 1:
                    leds.fill(levels[0])
                else:
                    owed[0] = owed[1] = owed[2] = False
                    leds.color(levels[0], levels[1], levels[2])
            except:  # a bus fault or Ctrl-C
                owed[i] = True
                raise


def as_driver(leds: "Any", whole: "bool | None" = None) -> Driver:
    """`leds` if it is a Driver, or else its one Plain. With no `len`, that is whole by default."""
    if isinstance(leds, Driver):
        return leds
    if whole is None:
        whole = not hasattr(type(leds), "__len__")
        has_call = hasattr(leds, "color") or hasattr(leds, "fill")
        if isinstance(leds, (type, list)) or not (
            has_call if whole else hasattr(leds, "__setitem__")
        ):
            raise must_be("drivers", "onled's, or LEDs that a Light takes", leds, False)
    made = getattr(leds, "onled_drivers", ())
    for plain in made or _built_in:
        if plain.leds is leds and plain.whole == whole:  # a wrapper may pass on its driver's
            return plain
    plain = Plain(leds, whole)
    try:
        leds.onled_drivers = made + (plain,)
    except AttributeError:
        _built_in.append(plain)
    return plain
