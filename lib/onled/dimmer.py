"""One brightness over all the channels of any driver.

night = Dimmer(N64L1603(i2c))
Light(night, 0).on()
night.brightness(30)
"""

from micropython import const

from ._check import check, check_levels
from ._plain import as_driver
from .driver import Driver

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any, overload

    from .driver import Levels

_GAMMA = 2.2  # as a light's


class Dimmer(Driver):
    """The channels of `driver`, with the levels that they have. It scales them on their way down.

    It passes on whatever it is asked for, and no more. So other channels may be the driver's pins
    or blinks, and one that the driver has been given since is no longer dimmed. Lights go past it
    to the driver, and dim themselves by its `master`.
    """

    def __init__(self, driver: "Any") -> None:
        self._driver = driver = as_driver(driver)
        super().__init__(len(driver))
        for i in range(len(driver)):
            self._levels[i] = driver[i]
        self._given = bytearray(self._levels)  # what each of our levels last went down as
        self.master = self._top = 255  # our brightness, and what a level of 255 goes down as
        self.lights: Any = None  # the Night that lights on us share

    def __iter__(self) -> "Iterator[int]":
        return (self[i] for i in range(len(self)))

    def __getitem__(self, i: "Any") -> "Any":
        if isinstance(i, slice):
            return list(self)[i]
        i = self._channel(i)
        level = self._driver[i]
        asked = self.asked(i, level) if self.lights is None else self.lights.asked(i, False)
        return level if asked is None else asked

    if TYPE_CHECKING:

        @overload
        def brightness(self, level: None = None) -> int: ...
        @overload
        def brightness(self, level: int) -> None: ...

    def brightness(self, level: "int | None" = None) -> "Any":
        """Dims all channels, 0..255. It follows the eye, and only 0 is dark."""
        if level is None:
            return self.master
        level = int(check("level", level, 0, 255))
        if self.lights is not None:
            return self.lights.dim(level)
        self.turn_to(level)
        return self.show()

    def stage(self, i: int, level: int) -> None:
        """Set channel `i` without sending anything."""
        i = self.vet(i, level)
        given = self._scale(level)
        self._driver.stage(i, given)
        self._levels[i], self._given[i] = level, given
        if self.lights is not None:
            self.lights.release(i)

    def write(self, levels: "Levels") -> None:
        """Set every channel that is not a pin."""
        check_levels(levels, len(self))
        for i in range(len(self)):
            self._levels[i], self._given[i] = levels[i], self._scale(levels[i])
            if self.lights is not None:
                self.lights.release(i)
        self._driver.write(self._given)

    def fill(self, level: int) -> None:
        """Set every channel that is not a pin to one level."""
        check("level", level, 0, 255)
        for i in range(len(self)):
            self._levels[i] = level
        self.write(self._levels)

    def show(self) -> None:
        """Send what is pending."""
        try:
            self.rescale()
        finally:
            self._driver.show()

    def sleep(self) -> None:
        """Put the driver to sleep."""
        self._driver.sleep()

    def wake(self) -> None:
        """Wake the driver."""
        self._driver.wake()

    def deinit(self) -> None:
        """Deinit the driver."""
        self._driver.deinit()

    # Where chains, other dimmers and lights meet it.

    @property
    def retired(self) -> bool:  # type: ignore[override]
        """Whether the driver has had its `deinit`."""
        return self._driver.retired

    def vet(self, i: int, level: int) -> int:
        """Raise if `stage` would. Returns `i` counted from the front."""
        i = Driver.vet(self, i, level)
        self._driver.vet(i, self._scale(level))
        return i

    def is_pin(self, i: int) -> bool:
        """Whether channel `i` is a GPIO, which takes no level."""
        return self._driver.is_pin(i)

    def passes_to(self, i: int) -> "tuple[Driver, int]":
        """As a Driver's."""
        return self._driver, i

    def asked(self, i: int, level: int) -> "int | None":
        """The level that we were asked for, if that is how channel `i` came to have `level`."""
        return self._levels[i] if level == self._given[i] and not self.is_pin(i) else None

    def forget(self, i: int) -> None:
        """Someone else has channel `i`."""
        self._levels[i] = self._given[i] = 0

    def turn_to(self, level: int) -> None:
        """Take the brightness `level`. `rescale` then applies it."""
        top = max(round(255 * (level / 255) ** _GAMMA), 1) if level else 0
        self.master, self._top = level, top

    def rescale(self) -> None:
        """Stage our levels anew. One that the driver refuses is raised after all are served."""
        refusal = None
        for i in range(len(self)):
            if self._scale(self._levels[i]) != self._given[i]:
                try:
                    level = self.asked(i, self._driver[i])
                    self.forget(i) if level is None else self.stage(i, level)
                except ValueError as error:  # it needs a rate which the chip lacks
                    refusal = refusal or error
        if refusal:
            raise refusal

    def _scale(self, level: int) -> int:
        return (level * self._top + 254) // 255  # which rounds up, so that only 0 is dark

    def _where(self) -> str:
        return " at %d" % self.master

    def _flush(self, levels: bytearray, everything: int) -> None:
        """Nothing: the driver does all the sending."""
