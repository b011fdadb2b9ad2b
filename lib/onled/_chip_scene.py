"""The scene of a chip that can blink by itself, and whose channels may become pins."""

from micropython import const

from ._scene import Scene, shade

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from ._scene import Owner

# A slot, as in _scene.py.
_BRIGHTNESS = const(2)
_GAMMA = const(4)
_PART = const(5)
_SLOT = const(7)
_FRESH = const(1)
_LIVE = const(2)
_ON_CHIP = const(16)
_FRESH_DUE = const(8)  # as a mode: what a light asks for goes through `_stage`


class ChipScene(Scene):
    """For a driver with `try_blink`. It may have `blink_ms`, `blink` and `is_pin` too."""

    def __init__(self, driver: "Any") -> None:
        super().__init__(driver)
        self._blink_ms = getattr(driver, "blink_ms", lambda _: 0)
        self._is_pin = getattr(driver, "is_pin", lambda _: False)
        self._ours = bytearray(len(driver))  # whether the channel's blink is a light's
        # The period and duty of the driver's own blink, while an alert covers it.
        self._covered: list[tuple[int, int] | None] = [None] * len(driver)

    def claim(
        self, i: int, owner: "Owner", shift: int, brightness: int, share: int, gamma: bool
    ) -> None:
        """As Scene.claim."""
        if not owner.alerting():
            self._covered[i] = None
        elif self._blink_ms(i) and not self._ours[i]:
            self._covered[i] = self._blink_ms(i), self.driver[i]
        super().claim(i, owner, shift, brightness, share, gamma)

    def vet(self, i: int) -> None:
        """Raise if channel `i` cannot be lit at all."""
        if self._is_pin(i):
            self.driver.vet(i, 0)

    def level(self, i: int) -> int:
        """As Scene.level. A blink counts as lit."""
        level = super().level(i)
        return 255 if level > 0 and self._blink_ms(i) else level

    def _review(self) -> None:
        super()._review()
        self._mode |= _FRESH_DUE
        for i in range(len(self._owners)):
            owner, flags = self._owners[i], self._slots[i * _SLOT]
            if not owner or not flags or flags & _FRESH:
                continue
            blinks = self._blink_ms(i)
            if self._is_pin(i) or (blinks and not self._ours[i]):  # the driver has taken it
                self._give_up(i)
            elif self._ours[i] and not blinks and hasattr(self.driver, "blink_ms"):
                for _, channel, _, _ in owner.places:  # it was set or reset: the blink goes on
                    self.renew(channel, owner)

    def _give_up(self, i: int) -> None:
        owner = self._owners[i]
        self._owners[i], self._slots[i * _SLOT], self._ours[i] = None, 0, False
        if owner:
            owner.end()

    def _stage(self, i: int) -> None:
        owner, covered = self._owners[i], self._covered[i]
        if not owner or self._is_pin(i):
            self._give_up(i)
        elif covered and not owner.alerting():
            self._covered[i] = None
            self.driver.blink(i, covered[0], covered[1])
        else:
            super()._stage(i)
            self._ours[i] = False
            for _, channel, _, _ in owner.places:
                if channel > i:
                    return
            self._offer(owner)  # all its channels are staged now, and hold no rate

    def _offer(self, owner: "Owner") -> None:
        """Hand `owner`'s blink to the chip, if it is at full brightness and the chip takes it."""
        blink, slots = owner.chip_blink(), self._slots
        if not blink:
            return
        lit, on_ms, off_ms = blink
        for _, i, shift, share in owner.places:
            slot = i * _SLOT
            level = shade(
                lit >> shift & 255, slots[slot + _BRIGHTNESS], share, slots[slot + _GAMMA]
            )
            if level and not (level == 255 and self.driver.try_blink(i, on_ms, off_ms)):
                for _, channel, _, _ in owner.places:
                    super()._stage(channel)
                    self._ours[channel] = False
                return
            self._ours[i] = level != 0
        for _, i, shift, _ in owner.places:
            slots[i * _SLOT] = slots[i * _SLOT] & ~_LIVE | _ON_CHIP
            slots[i * _SLOT + _PART] = lit >> shift & 255
