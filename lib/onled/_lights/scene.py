"""A scene: which light has which channel of one driver, and the drawing of them all."""

from micropython import const

from . import gate
from .alerts import Alerts
from .cue import KEPT
from .effect import render
from .layer import Layer

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .cue import Cue, Note, Place

# How far a claim reaches.
ALL = const(0)  # every channel of the light, which it also uncovers
UNDER = const(1)  # the same, but this and those below leave the alerts alone
IDLE = const(2)  # those on which no effect runs
OWN = const(3)  # those that the light has already

# A scene's marks, which the kernel sets.
_UNSENT = const(0)  # there are levels that the chip has yet to take
_DRAWN = const(1)  # from here on, for each channel: the canvas has a level for it

# Two waits from the kernel that are no times, and a time for it that is none.
_REDRAW = const(0)  # a slot is owed
_NOTHING = const(1002)  # there is no effect
_AS_THEY_ARE = const(-1)
_FRAME_MS = const(20)  # the wait while a glide moves

scenes: "list[Scene]" = []  # each that is active or has an effect, and some that have stopped
listeners: "list[Callable[[], object]]" = []  # each is called when a scene needs an update soon


class Scene:
    """The lights of `driver`, which needs only `len`, `[i]`, `stage` and `show`."""

    def __init__(self, driver: "Any") -> None:
        self.driver = driver
        self.active = False  # updates must come here
        # A wrapper may pass on its driver's attributes, so those count only if its class has them.
        self.chip_key = driver.chip_key if hasattr(type(driver), "chip_key") else None
        if not hasattr(driver, "retired"):
            driver.retired = False
        self._marks = bytearray(_DRAWN + len(driver))
        self._bases = Layer(len(driver), self._marks)
        self.alerts = Alerts(self._bases, self._marks)
        # Each cue whose glide runs, and some whose glide has ended. Emptying a list would allocate.
        self.gliding: dict[Cue, None] = {}
        self._has_alerts = False  # or it had until the last update
        self._canvas: bytearray | None = None  # where the kernel stores levels
        self._levels: bytearray | None = None  # the same, unless that is the driver's own
        self._review_owed = True  # something has changed that `_review` must see to
        self.move = self.move  # type: ignore[method-assign]  # quicker to find, as in Driver

    # For a light's calls: `vet`, `claim` or `cover`, the change to the cue, `draw` and `send`.

    def vet(self, cue: "Cue", value: int, brightness: int, busy: bool) -> None:
        """Raise now, if `cue` could not show `value`. `busy` is whether that begins an effect."""
        if busy:
            self.ask_for_update()  # which may run out of memory

    def claim(self, cue: "Cue", reach: int, kind: int, value: "int | None") -> None:
        """Give `cue` its channels. Each that is unlike `value` gets a note of `kind`, if not 0.

        With None for a value, the cue's base goes on.
        """
        for place in cue.places[self]:
            i = place[0]
            if (reach == IDLE and self.busy(i)) or (reach == OWN and not self.owns(cue, i)):
                continue
            note = self._note(cue, place, kind, value, reach != ALL) if kind else None
            self._take(cue, place, note)
            if reach == ALL and self.alerts.cues[i]:
                self.alerts.uncover(i)

    def cover(self, cue: "Cue") -> None:
        """Put the alert that `cue` is about to begin over all its channels."""
        self._has_alerts = True
        for place in cue.places[self]:
            self.alerts.cover(cue, place, self.level(place[0], True))

    def keep_alert(self, cue: "Cue", value: int) -> None:
        """The alert of `cue` stays at `value` for good, so the cue takes what that covers."""
        for place in cue.places[self]:
            i = place[0]
            if self.alerts.cues[i] is cue:
                self._take(cue, place, None)
                self.alerts.uncover(i)
            elif self.owns(cue, i):
                self._take(cue, place, self._note(cue, place, KEPT, value, True))

    def draw(self, cue: "Cue") -> None:
        """Have the kernel draw `cue` anew, on the channels that it has or covers."""
        self.active = self._marks[_UNSENT] = True
        self._bases.fill(cue, cue.places[self], cue.base)
        if cue.covers:
            self.alerts.draw(cue, cue.places[self])

    def send(self) -> None:
        """Show what was drawn, and see that updates come if any are needed."""
        try:
            self.active = self.move(_AS_THEY_ARE, 0) != _NOTHING or self._review_owed
            self.driver.show()
            self._marks[_UNSENT] = False
        finally:
            if self.active or self._marks[_UNSENT]:
                self.ask_for_update()

    def advance(self, cue: "Cue", ms: int) -> None:
        """Bring whatever runs on the channels of `cue` to the time `ms`, and send nothing."""
        for i, _, _ in cue.places[self]:
            if owner := self._bases.cues[i]:
                owner.advance_base(ms, self._bases.rests(i))
            if over := self.alerts.cues[i]:
                over.advance_alert(ms)
        self.move(_AS_THEY_ARE, 0)

    def add_glide(self, cue: "Cue") -> None:
        """Have updates move the glide that `cue` is about to begin."""
        if len(self.gliding) > 2 * len(self.driver):
            self.gliding = {each: None for each in self.gliding if each.glide.runs()}
        self.gliding[cue] = None

    def take_over(self, _: None) -> None:
        """End the effects of any other driver for our chip, and undo what they wrote to it."""
        for other in scenes[:]:
            if other is not self and self.chip_key is not None and self.chip_key == other.chip_key:
                other.end()
                self.driver.invalidate()
                self._marks[_UNSENT] = True
                self.ask_for_update()
                scenes.remove(other)

    def ask_for_update(self) -> None:
        """See that an update comes here soon."""
        self.active = True
        if self not in scenes:
            scenes[:] = list(filter(Scene.needs_updates, scenes)) + [self]
        for listener in listeners:
            listener()

    # What a channel has

    def owns(self, cue: "Cue", i: int) -> bool:
        """Whether the base of channel `i` is that cue's."""
        return self._bases.cues[i] is cue

    def has_base_value(self, cue: "Cue", i: int, under: bool) -> bool:
        """A quick look: whether `level` is sure to be that of the cue's base."""
        bases = self._bases
        if bases.cues[i] is not cue or bases.notes[i] or self._levels or not self._canvas:
            return False
        return (under or not self.alerts.cues[i]) and bases.is_as_drawn(i, self._canvas)

    def level(self, i: int, under: bool) -> int:
        """What channel `i` shows, or if `under`, what it has under any alert."""
        layer = self._bases
        if self.alerts.cues[i]:
            if under:
                return layer.hidden_level(i) or 0
            layer = self.alerts
        if self._canvas and not layer.rests(i):
            return self._canvas[i]  # a driver of the user's may not give back what it was given
        level: int = self.driver[i]
        return level

    def busy(self, i: int) -> bool:
        """Whether an effect runs on channel `i`, under any alert."""
        cue, note = self._bases.cues[i], self._bases.notes[i]
        return cue is not None and cue.base.runs() and not (note and note.kind == KEPT)

    def _note(
        self, cue: "Cue", place: "Place", kind: int, value: "int | None", under: bool
    ) -> "Note | None":
        """What a channel that is being claimed must remember of its own level, if anything."""
        i = place[0]
        ours, old = self.owns(cue, i), self._bases.notes[i]
        if ours and value is None:
            return old
        if value == cue.base.value() and self.has_base_value(cue, i, under):
            return None
        level = self.level(i, under)
        if ours and value is not None and level == cue.base_level(old, place):
            return cue.note_own_level(kind, level, place, value, old)
        return cue.note_level(kind, level, place, value)

    def _take(self, cue: "Cue", place: "Place", note: "Note | None") -> None:
        i = place[0]
        if self._bases.cues[i] is not cue:
            self._release(i)
            cue.gain_channel()
        self._bases.give(cue, place, note, self.alerts.cues[i] is cue)

    def _release(self, i: int) -> None:
        """Take channel `i` from any light. An effect with an end goes on to it on the others."""
        cue = self._disown(i)
        if cue and (cue.base.times is None or not cue.owns):
            cue.end_base()

    def _disown(self, i: int) -> "Cue | None":
        """Leave channel `i` as it is, with no light. Returns the cue that had it."""
        cue = self._bases.cues[i]
        self._rest(i)
        if cue:
            self._review_owed = True
            cue.lose_channel()
            self._bases.clear(i)
        return cue

    def _rest(self, i: int) -> None:
        self._bases.rest(i)
        self._marks[_DRAWN + i] = False

    # For updates

    def needs_updates(self) -> bool:
        """Whether it does now, or may later with no call on a light."""
        if self.active or self.driver.retired:
            return self.active
        return bool(self.gliding) or any(map(self.busy, range(len(self.driver))))

    def move_glides(self, ms: int) -> int:
        """Draw each gliding light for the time `ms`. Returns the wait until they change."""
        wait, any_runs = _NOTHING, False
        for cue in self.gliding:
            cue.move_glide(ms)
            if cue.glide.runs():
                any_runs = True
                if not cue.glide.paused():
                    wait = _FRAME_MS
        if not any_runs:
            self.gliding.clear()
        return wait

    def move(self, ms: int, patience: int) -> int:
        """Show the effects as they are at the time `ms`. Returns the wait until they change.

        With _AS_THEY_ARE for a time, it only hands their levels to the driver.
        """
        if self.driver.retired:  # by deinit: let it go, even if its chip never took its last levels
            self.end()
            self.active = self._review_owed = self._marks[_UNSENT] = False
            return _NOTHING
        while True:
            if self._review_owed:
                self._try_review()
            wait = render(self._bases.drawing, self._canvas, ms, patience)
            if self._has_alerts:
                wait = min(wait, self._move_alerts(ms, patience))
            if self._levels:
                self._write(self._levels)
            if wait == _REDRAW:
                self._review_owed = True
            elif not self._review_owed:
                break
        if ms != _AS_THEY_ARE:
            if self._marks[_UNSENT]:
                self.driver.show()
                self._marks[_UNSENT] = False
            self.active = wait != _NOTHING or self._review_owed
        return wait

    def stop(self) -> None:
        """End every effect and glide, so that each channel stays as it shows."""
        for cue in self.alerts.cues:
            if cue:
                cue.freeze_alert()
        self.end()

    def end(self) -> None:
        """End every effect and glide, because the driver can show them no more."""
        self.active = self._review_owed = True
        for cue in self.alerts.cues:
            if cue:
                cue.abort_alert()
        for cue in self._bases.cues:
            if cue:
                cue.end_base()
        for cue in self.gliding:
            cue.set_brightness(cue.brightness)

    def _move_alerts(self, ms: int, patience: int) -> int:
        wait: int = render(self.alerts.drawing, self._canvas, ms, patience)
        self._has_alerts = wait != _NOTHING
        return wait

    def _try_review(self) -> None:
        try:
            self._review_owed = False  # first, because a callback may set it during the review
            self._review()
        except:
            self._review_owed = True
            raise

    def _review(self) -> None:
        """Find where the kernel may store levels, and see to the slots that are owed."""
        driver = self.driver
        direct = driver.direct_levels() if hasattr(type(driver), "direct_levels") else None
        # A canvas of our own goes on from the driver's, of which some levels may be marked.
        levels = None if direct else self._levels or bytearray(self._canvas or len(driver))
        self._levels, self._canvas = levels, direct or levels
        i = self.alerts.next_owed(0) if self._has_alerts else None
        while i is not None:
            cue = self.alerts.cues[i]
            self.draw(cue) if cue and cue.alert.runs() else self._show_what_is_under(i)
            i = self.alerts.next_owed(i + 1)
        i = self._bases.next_owed(0)
        while i is not None:
            cue = self._bases.cues[i]
            self.draw(cue) if cue else self._rest(i)
            i = self._bases.next_owed(i + 1)

    def _show_what_is_under(self, i: int) -> None:
        level = self._bases.hidden_level(i)
        if self._canvas and level is not None:
            self._marks[_UNSENT] = self._marks[_DRAWN + i] = True
            self._canvas[i] = level
        self.alerts.uncover(i)

    def _write(self, levels: bytearray) -> None:
        """Pass on what the kernel has drawn, to a driver that must hear of it through `stage`."""
        marks = self._marks
        for i in range(len(levels)):
            if marks[_DRAWN + i]:
                if marks[_UNSENT] or self.driver[i] != levels[i]:
                    marks[_UNSENT] = True
                    self.stage(i, levels[i])
                marks[_DRAWN + i] = False

    def stage(self, i: int, level: int) -> bool:
        """Says whether the driver took `level`. If not, it gets the nearer of dark and full."""
        try:
            self.driver.stage(i, level)
            return True
        except ValueError as refusal:  # it needs a rate which the chip lacks
            gate.fault = refusal
            self.driver.stage(i, 255 if level > 127 else 0)
            return False
