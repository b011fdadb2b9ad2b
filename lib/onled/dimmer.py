"""One brightness over all the channels of any driver.

night = Dimmer(N64L1603(i2c))
Light(night, 0).on()
night.brightness(30)
"""

from micropython import const

from ._check import check, check_driver
from .driver import Driver

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, overload

_GAMMA = 2.2  # as a light's


class Dimmer(Driver):
    """The channels of `driver`, with the levels that they have. It scales them on their way down.

    It stages only those that have changed, so the others may be pins or blinks of the driver's.
    """

    def __init__(self, driver: Driver) -> None:
        check_driver("driver", driver)
        super().__init__(len(driver))
        self._driver = driver
        self._is_ours = isinstance(driver, Driver)  # or else it has only the manual's calls
        for i in range(len(driver)):
            self._levels[i] = driver[i]
        self._staged = bytearray(self._levels)  # what the driver has of us
        self._brightness = self._top = 255  # `_top` is what a level of 255 goes down as

    if TYPE_CHECKING:

        @overload
        def brightness(self, level: None = None) -> int: ...
        @overload
        def brightness(self, level: int) -> None: ...

    def brightness(self, level: "int | None" = None) -> "Any":
        """Dims all channels, 0..255. It follows the eye, and only 0 is dark."""
        if level is None:
            return self._brightness
        level = int(check("level", level, 0, 255))
        top = max(round(255 * (level / 255) ** _GAMMA), 1) if level else 0
        self._brightness, self._top = level, top
        return self.show()

    def vet(self, i: int, level: int) -> int:
        """Raise if `stage` would. Returns `i` counted from the front."""
        i = Driver.vet(self, i, level)
        if self._is_ours:
            self._driver.vet(i, (level * self._top + 254) // 255)
        return i

    def stage(self, i: int, level: int) -> None:
        """Set channel `i` without sending anything."""
        self._levels[self.vet(i, level)] = level

    def fill(self, level: int) -> None:
        """Set every channel that is not a pin to one level."""
        check("level", level, 0, 255)
        for i in range(len(self._levels)):
            self._levels[i] = level
        self.show()

    def is_pin(self, i: int) -> bool:
        """Whether channel `i` is a GPIO, which takes no level."""
        return self._is_ours and self._driver.is_pin(i)

    def direct_levels(self) -> "bytearray | None":
        """Where a good level may be stored in place of a call to `stage`, if anywhere."""
        return self._levels if type(self).stage is Dimmer.stage else None

    def sleep(self) -> None:
        """Put the driver to sleep."""
        self._driver.sleep()

    def wake(self) -> None:
        """Wake the driver."""
        self._check_in_use()
        self.show()
        self._driver.wake()

    def deinit(self) -> None:
        """Deinit the driver."""
        self.retired = True
        self._driver.deinit()

    def _where(self) -> str:
        return " at %d" % self._brightness

    def _flush(self, levels: bytearray, everything: int) -> None:
        """A level that the driver refuses is raised after all are served, and is tried again."""
        staged, top, refusal = self._staged, self._top, None
        for i in range(len(levels)):
            level = (levels[i] * top + 254) // 255  # which rounds up, so that only 0 is dark
            if level != staged[i]:
                refusal = self._pass_on(i, level) or refusal
        self._driver.show()
        if getattr(self._driver, "retired", False):
            self.retired = True  # which ends our lights' effects
        if refusal:
            raise refusal

    def _pass_on(self, i: int, level: int) -> "ValueError | None":
        if self.is_pin(i):
            self._levels[i] = self._staged[i] = 0  # as the driver has it
            return None
        try:
            self._driver.stage(i, level)
        except ValueError as refusal:  # it needs a rate which the chip lacks
            return refusal
        self._staged[i] = level
        return None
