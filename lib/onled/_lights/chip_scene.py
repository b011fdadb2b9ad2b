"""The scene of a chip that can blink by itself, and whose channels may become pins.

Each channel is in one of three states:

    _SOFT ──► _ON_CHIP   `_offer`: the chip takes a light's blink
    _ON_CHIP ──► _SOFT   `_take_back`: the light is drawn anew, or an alert covers it. `_review` has
                         that done if the blink has ended, or the driver has dropped it.
    _SOFT ──► _COVERED   `cover`: an alert begins over a blink of the driver's own
    _COVERED ──► _SOFT   `_restore`: the alert is over, and that blink is back
                         `claim`: a light wants something else, and that blink is forgotten
    any ──► _SOFT        `_give_up`: the driver's own `blink` or `pin` has taken the channel
"""

from micropython import const

from . import gate
from .scene import Scene

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from .cue import Cue

_SOFT = const(0)
_ON_CHIP = const(1)
_COVERED = const(2)

_UNSENT = const(0)  # a mark, from scene.py


class ChipScene(Scene):
    """For a driver with `try_blink`. One that has `watch_roles` has all that an N64L1603 has."""

    def __init__(self, driver: "Any") -> None:
        super().__init__(driver)
        self._states = bytearray(len(driver))
        self._covered = [(0, 0)] * len(driver)  # the period and duty of a _COVERED blink
        self._no_rate = False  # the driver has refused to dim, and no role has changed since
        self._roles: Any = None
        if hasattr(driver, "watch_roles"):
            self._roles = driver.watch_roles(self._on_users_call)

    def vet(self, cue: "Cue", value: int, brightness: int, busy: bool) -> None:
        """As Scene.vet. The chip refuses a pin that would be lit, and a level with no rate."""
        if self._roles:
            places = cue.places[self]
            may_lack_rate = self._levels or self._review_owed
            if may_lack_rate and len(places) > 1:
                for i, _, _ in places:
                    if self._blink_ms(i):  # which is about to end, and may free one
                        may_lack_rate = False
            for i, shift, share in places:
                if may_lack_rate or (self._roles.held[i] and self._roles.is_pin(i)):
                    level = cue.level(value >> shift & 255, share, brightness)
                    if level or busy:
                        self.driver.vet(i, level)
        Scene.vet(self, cue, value, brightness, busy)

    def claim(self, cue: "Cue", reach: int, kind: int, value: "int | None") -> None:
        """As Scene.claim. This ends the driver's blinks on its channels, and leaves out pins."""
        Scene.claim(self, cue, reach, kind, value)
        roles = self._roles
        for i, _, _ in cue.places[self]:
            if not (roles and (roles.held[i] or self._states[i]) and self.owns(cue, i)):
                continue
            if roles.is_pin(i):
                self._disown(i)
            elif self._states[i] == _COVERED and not self.alerts.cues[i]:
                self._states[i] = _SOFT
            elif self._states[i] == _SOFT and roles.period_ms(i):
                self._end_blink(i)

    def cover(self, cue: "Cue") -> None:
        """As Scene.cover. The blinks under it leave the chip until it is over."""
        for i, _, _ in cue.places[self]:
            if self._states[i] == _ON_CHIP:
                self._take_back(i)
            elif period_ms := self._blink_ms(i):
                self._review_owed = True  # which brings it back, should this be cut short
                self._covered[i], self._states[i] = (period_ms, self.driver[i]), _COVERED
                self._end_blink(i)
        Scene.cover(self, cue)

    def draw(self, cue: "Cue") -> None:
        """As Scene.draw. A blink may then go to the chip."""
        for i, _, _ in cue.places[self]:
            if self._states[i] == _ON_CHIP and self.owns(cue, i):
                self._take_back(i)
        Scene.draw(self, cue)
        if cue.base.kind == "blink" and cue.on_chip:
            self._offer(cue)

    def stage(self, i: int, level: int) -> bool:
        """As Scene.stage. Lights' blinks give up their rate for it, and a refusal is remembered."""
        if self._no_rate:  # each refusal would leave garbage
            level = 255 if level > 127 else 0
        elif self._roles and self._roles.make_room(i, level):
            self._review_owed = True
        taken = Scene.stage(self, i, level)
        if not taken:
            self._no_rate = True
        return taken

    def level(self, i: int, under: bool) -> int:
        """As Scene.level. A blink counts as lit."""
        if self._states[i] == _ON_CHIP:
            return 255
        if under and self._states[i] == _COVERED:
            return 255 if self._covered[i][1] else 0
        level = Scene.level(self, i, under)
        return 255 if level and self._blink_ms(i) else level

    def busy(self, i: int) -> bool:
        """As Scene.busy. The driver's own blink counts."""
        return Scene.busy(self, i) or self._states[i] == _COVERED or self._blink_ms(i) != 0

    def _offer(self, cue: "Cue") -> None:
        """Hand an endless blink to the chip, if it is in sight, at full, and the chip takes it."""
        blink, places = cue.base, cue.places[self]
        if blink.phase is not None or blink.paused() or not blink.runs():
            return
        if self.alerts.covers_any(places):
            return
        lit, _, on_ms, _, _, off_ms = blink.steps
        for _, shift, share in places:
            if 0 < cue.level(lit >> shift & 255, share, cue.brightness) < 255:
                return
        for i, shift, share in places:
            if not (lit >> shift & 255 and share and cue.brightness):
                self.driver.stage(i, 0)
            elif self._try_blink(i, on_ms, off_ms):
                self._states[i] = _ON_CHIP
                self._review_owed = True
            else:
                for other, _, _ in places:  # all its channels blink on the chip, or none
                    if self._states[other] == _ON_CHIP:
                        self._take_back(other)
                Scene.draw(self, cue)
                return
            self._rest(i)
        cue.stand_for(lit)

    def _try_blink(self, i: int, on_ms: int, off_ms: int) -> "Any":
        if self._roles:
            return self.driver.lend_blink(i, on_ms, off_ms)
        return self.driver.try_blink(i, on_ms, off_ms)

    def _take_back(self, i: int) -> None:
        self._bases.owe(i)
        self._end_blink(i)
        self._states[i] = _SOFT

    def _end_blink(self, i: int) -> None:
        self._review_owed = True
        if self._roles:
            self._roles.free(i, 0)  # or the driver would take `stage` for a call of the user's
        self.driver.stage(i, 0)

    def _show_what_is_under(self, i: int) -> None:
        owner = self._bases.cues[i]
        if owner and owner.base.kind == "blink" and owner.base.runs():
            self._bases.owe(i)  # so that it is offered to the chip again
        super()._show_what_is_under(i)

    def _restore(self, i: int) -> None:
        period_ms, duty = self._covered[i]
        try:
            self._roles.blink(i, period_ms, duty)
        except ValueError as refusal:  # its rate was taken meanwhile
            gate.fault = refusal
        else:
            self._review_owed = True  # because it may have taken the rate that dims
            self._marks[_UNSENT] = True
            self._release(i)
        self._states[i] = _SOFT

    def _review(self) -> None:
        self._no_rate = False
        super()._review()
        for i in range(len(self._states)):
            if self._states[i] == _COVERED and not self.alerts.cues[i]:
                self._restore(i)
            elif self._states[i] == _ON_CHIP and (cue := self._bases.cues[i]):
                if not cue.base.runs() or (self._roles and not self._blink_ms(i)):
                    self.draw(cue)

    def _blink_ms(self, i: int) -> int:
        return self._roles.period_ms(i) if self._roles and self._roles.held[i] else 0

    # The driver is outside the gate, and what it has done cannot wait in the queue: the update that
    # a callback's `blink` has interrupted must not go on to write over it.

    def _on_users_call(self, taken: "int | None") -> None:
        gate.run_now(ChipScene._catch_up, self, taken)

    def _catch_up(self, taken: "int | None") -> None:
        self._review_owed = True
        if taken is not None:
            self._give_up(taken)
        if self.active or any(self._states):
            self.ask_for_update()

    def _give_up(self, i: int) -> None:
        if over := self.alerts.cues[i]:
            over.abort_alert()
            self.alerts.uncover(i)
        cue = self._disown(i)
        self._states[i] = _SOFT
        if not cue:
            return
        cue.end_base()
        if self._roles.is_pin(i):  # its light must not take the gap for a new colour
            shifts = [shift for places in cue.places.values() for _, shift, _ in places]
            for channel, shift, _ in cue.places[self]:
                if channel == i and shifts.count(shift) == 1:  # a group has others that show it
                    cue.stand_for(cue.base.value() & ~(255 << shift))
