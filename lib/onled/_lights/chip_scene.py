"""The scene of a chip that can blink by itself, and whose channels may become pins.

Each channel is in one of three states:

    _SOFT ──► _ON_CHIP   `_offer`: the chip takes a light's blink
    _ON_CHIP ──► _SOFT   `_take_back`: the light is drawn anew. `_review` has that done if the blink
                         has ended, or the driver has dropped it, for its `off` or for its rate.
    _SOFT ──► _COVERED   `claim`: an alert begins over a blink of the driver's own
    _COVERED ──► _SOFT   `_uncover`: the alert is over, and that blink is back
                         `claim`: the light wants something else, and that blink is forgotten
    any ──► _SOFT        `_give_up`: the driver's own `blink` or `pin` has taken the channel
"""

from micropython import const

from . import gate
from .scene import Cue, Scene

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_SOFT = const(0)
_ON_CHIP = const(1)
_COVERED = const(2)


class ChipScene(Scene):
    """For a driver with `try_blink`. One that has `watch_roles` has all that an N64L1603 has."""

    def __init__(self, driver: "Any") -> None:
        super().__init__(driver)
        self._states = bytearray(len(driver))
        self._covered = [(0, 0)] * len(driver)  # the period and duty of a _COVERED blink
        self._offering = False  # so a blink that the driver tells of is ours
        self._no_rate = False  # the driver has refused to dim, and no role has changed since
        self._has_roles = hasattr(driver, "watch_roles")
        if self._has_roles:
            driver.watch_roles(self._on_role)

    def vet(self, cue: Cue, value: int, brightness: int, busy: bool) -> None:
        """As Scene.vet. The chip refuses a pin that would be lit, and a level with no rate."""
        if self._has_roles:
            places = cue.places[self]
            may_lack_rate = self._levels or self._stale
            if may_lack_rate and len(places) > 1:
                for i, _, _ in places:
                    if self._blink_ms(i):  # which is about to end, and may free one
                        may_lack_rate = False
            for i, shift, share in places:
                if may_lack_rate or self.driver.is_pin(i):
                    level = cue.level(value >> shift, share, brightness)
                    if level or busy:
                        self.driver.vet(i, level)
        Scene.vet(self, cue, value, brightness, busy)

    def claim(self, cue: Cue) -> None:
        """As Scene.claim. This ends the blinks on its channels, and leaves out its pins."""
        for i, _, _ in cue.places[self]:
            state, period_ms = self._states[i], self._blink_ms(i)
            if state == _COVERED and not cue.alert.runs():
                self._states[i] = _SOFT
            elif state == _SOFT and period_ms:
                if cue.alert.runs():
                    self._states[i], self._covered[i] = _COVERED, (period_ms, self.driver[i])
                self.driver.stage(i, 0)
        Scene.claim(self, cue)
        for i, _, _ in cue.places[self]:
            if self._has_roles and self.driver.is_pin(i):
                self.release(i)

    def draw(self, cue: Cue) -> None:
        """As Scene.draw. A blink may then go to the chip."""
        Scene.draw(self, cue)
        for i, _, _ in cue.places[self]:
            if self._cues[i] is not cue:
                continue
            if self._states[i] == _ON_CHIP:
                self._take_back(i)
            elif self._states[i] == _COVERED and not cue.alert.runs():
                self._uncover(i)
        if cue.base.kind == "blink" and cue.on_chip and not cue.alert.runs():
            self._offer(cue)

    def stage(self, i: int, level: int) -> None:
        """As Scene.stage, but sparing each later update the garbage of another refusal."""
        before = gate.fault
        super().stage(i, (255 if level > 127 else 0) if self._no_rate else level)
        self._no_rate |= gate.fault is not before

    def level(self, i: int) -> int:
        """As Scene.level. A blink counts as lit."""
        level = super().level(i)
        return 255 if level and self._blink_ms(i) else level

    def busy(self, i: int) -> bool:
        """As Scene.busy. The driver's own blink counts."""
        return super().busy(i) or self._blink_ms(i) != 0

    def _offer(self, cue: Cue) -> None:
        """Hand an endless blink to the chip, if it is at full brightness and the chip takes it."""
        blink = cue.base
        if blink.phase is not None or blink.paused() or not blink.runs():
            return
        lit, _, on_ms, _, _, off_ms = blink.steps
        for i, shift, share in cue.places[self]:
            level = cue.level(lit >> shift, share, cue.brightness)
            if not level:
                self.driver.stage(i, 0)
            elif level < 255 or not self._try_blink(i, on_ms, off_ms):
                for other, _, _ in cue.places[self]:  # all its channels blink on the chip, or none
                    if self._states[other] == _ON_CHIP:
                        self._take_back(other)
                return
        for i, _, _ in cue.places[self]:
            self._rest(i)
        blink.stand_for(lit)

    def _try_blink(self, i: int, on_ms: int, off_ms: int) -> bool:
        try:
            self._offering = True
            if self.driver.try_blink(i, on_ms, off_ms):
                self._states[i] = _ON_CHIP
                if self._has_roles:
                    self.driver.mark_as_lent(i)
        finally:
            self._offering = False
        return self._states[i] == _ON_CHIP

    def _take_back(self, i: int) -> None:
        self._states[i] = _SOFT
        self.driver.stage(i, 0)

    def _uncover(self, i: int) -> None:
        period_ms, duty = self._covered[i]
        self._states[i] = _SOFT
        try:
            self.driver.blink(i, period_ms, duty)
        except ValueError as refusal:  # its rate was taken meanwhile
            gate.fault = refusal

    def _review(self) -> None:
        self._no_rate = False
        super()._review()
        for i in range(len(self._states)):
            cue = self._cues[i]
            if cue and self._states[i] == _ON_CHIP:
                if not cue.base.runs() or (self._has_roles and not self._blink_ms(i)):
                    self.draw(cue)

    def _blink_ms(self, i: int) -> int:
        return self.driver.blink_ms(i) if self._has_roles else 0

    # The driver is outside the gate, and what it has done cannot wait in the queue: the update that
    # a callback's `blink` has interrupted must not go on to write over it.

    def _on_role(self, i: int, taken: bool) -> None:
        gate.run_now(ChipScene._give_up if taken else ChipScene._notice, self, i)

    def _notice(self, i: int) -> None:
        self._stale = True
        if super().busy(i):
            self.ask_for_update()

    def _give_up(self, i: int) -> None:
        self._notice(i)
        if self._offering:
            return
        cue, self._states[i] = self._cues[i], _SOFT
        self.release(i)
        if cue and self.driver.is_pin(i):  # its light must not take the gap for a new colour
            shifts = [shift for places in cue.places.values() for _, shift, _ in places]
            for channel, shift, _ in cue.places[self]:
                if channel == i and shifts.count(shift) == 1:  # a group has others that show it
                    cue.base.stand_for(cue.base.value() & ~(255 << shift))
