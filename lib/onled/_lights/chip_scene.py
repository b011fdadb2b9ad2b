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
from .cue import APART
from .scene import Scene

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from .cue import Cue

_SOFT = const(0)
_ON_CHIP = const(1)
_COVERED = const(2)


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
            may_lack_rate = self._levels or self._stale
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

    def claim(self, cue: "Cue", kind: int, value: "int | None", alert: bool) -> None:
        """As Scene.claim. This ends the driver's blinks on its channels, and leaves out pins."""
        Scene.claim(self, cue, kind, value, alert)
        roles = self._roles
        for i, _, _ in cue.places[self]:
            if not (roles and (roles.held[i] or self._states[i]) and self._cues[i] is cue):
                continue
            if roles.is_pin(i):
                self._let_go(i)
            elif self._states[i] == _COVERED:
                if not alert and kind != APART:
                    self._states[i] = _SOFT
            elif self._states[i] == _SOFT and (period_ms := roles.period_ms(i)):
                covered = period_ms, self.driver[i]
                self._end_blink(i)
                if alert:
                    self._states[i], self._covered[i] = _COVERED, covered

    def draw(self, cue: "Cue") -> None:
        """As Scene.draw. A blink may then go to the chip."""
        for i, _, _ in cue.places[self]:
            if self._states[i] == _SOFT or self._cues[i] is not cue:
                continue
            if self._states[i] == _ON_CHIP:
                self._take_back(i)
            elif not cue.alert.runs():
                self._uncover(i)
        Scene.draw(self, cue)
        if cue.base.kind == "blink" and cue.on_chip and not cue.alert.runs():
            self._offer(cue)

    def stage(self, i: int, level: int) -> bool:
        """As Scene.stage. Lights' blinks give up their rate for it, and a refusal is remembered."""
        if self._no_rate:  # each refusal would leave garbage
            level = 255 if level > 127 else 0
        elif self._roles and self._roles.make_room(i, level):
            self._stale = True
        taken = Scene.stage(self, i, level)
        if not taken:
            self._no_rate = True
        return taken

    def level(self, i: int, uncovered: bool = False) -> int:
        """As Scene.level. A blink counts as lit."""
        if self._states[i] == _ON_CHIP:
            return 255
        level = Scene.level(self, i, uncovered)
        return 255 if level and self._blink_ms(i) else level

    def busy(self, i: int) -> bool:
        """As Scene.busy. The driver's own blink counts."""
        return Scene.busy(self, i) or self._blink_ms(i) != 0

    def _offer(self, cue: "Cue") -> None:
        """Hand an endless blink to the chip, if it is at full brightness and the chip takes it."""
        blink = cue.base
        if blink.phase is not None or blink.paused() or not blink.runs():
            return
        lit, _, on_ms, _, _, off_ms = blink.steps
        places = cue.places[self]
        for _, shift, share in places:
            if 0 < cue.level(lit >> shift & 255, share, cue.brightness) < 255:
                return
        for i, shift, share in places:
            if not (lit >> shift & 255 and share and cue.brightness):
                self.driver.stage(i, 0)
            elif self._try_blink(i, on_ms, off_ms):
                self._states[i] = _ON_CHIP
                self._stale = True
            else:
                for other, _, _ in places:  # all its channels blink on the chip, or none
                    if self._states[other] == _ON_CHIP:
                        self._take_back(other)
                Scene.draw(self, cue)
                return
            self._rest(i)
        blink.stand_for(lit)

    def _try_blink(self, i: int, on_ms: int, off_ms: int) -> "Any":
        if self._roles:
            return self.driver.lend_blink(i, on_ms, off_ms)
        return self.driver.try_blink(i, on_ms, off_ms)

    def _take_back(self, i: int) -> None:
        self._rest(i, owed=True)
        self._end_blink(i)
        self._states[i] = _SOFT

    def _end_blink(self, i: int) -> None:
        self._stale = True
        if self._roles:
            self._roles.free(i, 0)  # or the driver would take `stage` for a call of the user's
        self.driver.stage(i, 0)

    def _uncover(self, i: int) -> None:
        period_ms, duty = self._covered[i]
        try:
            self._roles.blink(i, period_ms, duty)
        except ValueError as refusal:  # its rate was taken meanwhile
            gate.fault = refusal
            self._states[i] = _SOFT
        else:
            self._states[i] = _SOFT
            self.release(i)

    def _review(self) -> None:
        self._no_rate = False
        super()._review()
        for i in range(len(self._states)):
            cue = self._cues[i]
            if cue and self._states[i] == _ON_CHIP:
                if not cue.base.runs() or (self._roles and not self._blink_ms(i)):
                    self.draw(cue)

    def _blink_ms(self, i: int) -> int:
        return self._roles.period_ms(i) if self._roles else 0

    # The driver is outside the gate, and what it has done cannot wait in the queue: the update that
    # a callback's `blink` has interrupted must not go on to write over it.

    def _on_users_call(self, taken: "int | None") -> None:
        gate.run_now(ChipScene._catch_up, self, taken)

    def _catch_up(self, taken: "int | None") -> None:
        self._stale = True
        if taken is not None:
            self._give_up(taken)
        if self.active or any(self._states):
            self.ask_for_update()

    def _give_up(self, i: int) -> None:
        cue = self._let_go(i)
        self._states[i] = _SOFT
        if not cue:
            return
        cue.end()
        if self._roles.is_pin(i):  # its light must not take the gap for a new colour
            shifts = [shift for places in cue.places.values() for _, shift, _ in places]
            for channel, shift, _ in cue.places[self]:
                if channel == i and shifts.count(shift) == 1:  # a group has others that show it
                    cue.base.stand_for(cue.base.value() & ~(255 << shift))
