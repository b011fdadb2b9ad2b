"""A scene: which light's cue has which channel of one driver, and the drawing of them all."""

from micropython import const

from . import gate
from .cue import APART, KEPT, Note, gliding
from .effect import render

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from .cue import Cue, Place

# A scene's table, which it shares with the kernel, is a flag and then a slot for each channel.
_UNSENT = const(0)  # there are levels that the chip has yet to take
_SLOTS = const(1)

# The bytes of a slot.
_STATE = const(0)
_SHIFT = const(1)
_BRIGHTNESS = const(2)
_SHARE = const(3)
_GAMMA = const(4)
_DRAWN = const(5)  # the kernel has worked out its level
_FLOOR = const(6)
_NOTE = const(7)  # the kind of its note, if that shows, and else 0. Then:
_OWN_LEVEL = const(8)  # this is its level at the light's brightness,
_OWN_PART = const(9)  # and these two bytes its part, the low one first
_LEVEL = const(11)  # that the kernel last worked out
_SLOT = const(12)

# Its states.
_AT_REST = const(0)  # the kernel leaves it alone
_BASE = const(1)  # the kernel draws it, and once the effect is over, puts it to rest
_ALERT = const(2)  # the kernel draws it, and once the effect is over, makes it _OWED
_OWED = const(3)  # `draw` must fill the slot in anew. This outlasts a call that is cut short.

# Two waits from the kernel that are no times, and a time for it that is none.
_REDRAW = const(0)  # a slot is _OWED
_NOTHING = const(1002)  # there is no effect
_AS_THEY_ARE = const(-1)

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
        count = len(driver)
        self._cues: list[Cue | None] = [None] * count
        self._notes: list[Note | None] = [None] * count
        self._table = bytearray(_SLOTS + count * _SLOT)
        self._effects: list[object] = [None] * count  # the numbers of each channel's
        self._drawing = count, self._effects, self._table  # as `render` takes it
        self._canvas: bytearray | None = None  # where the kernel stores levels
        self._levels: bytearray | None = None  # the same, unless that is the driver's own
        self._stale = True  # something has changed that `_review` must see to
        self.move = self.move  # type: ignore[method-assign]  # quicker to find, as in Driver

    # For a light's calls: `vet`, `claim`, then the change to the cue, then `draw` and `send`.

    def vet(self, cue: "Cue", value: int, brightness: int, busy: bool) -> None:
        """Raise now, if `cue` could not show `value`. `busy` is whether that begins an effect."""
        if busy:
            self.ask_for_update()  # which may run out of memory

    def claim(self, cue: "Cue", kind: int, value: "int | None", alert: bool) -> None:
        """Give `cue` its channels. Each that is unlike `value` gets a note of `kind`, if not 0.

        With None for a value, the cue's base goes on. `alert` is whether one will run over it.
        A claim for APART leaves out the channels that any effect has.
        """
        for place in cue.places[self]:
            i, note = place[0], None
            if kind and not (self.shows_base(cue, i) and value == cue.base.value()):
                if kind == APART and self.busy(i):
                    continue
                note = self._note(cue, place, kind, value, alert)
            if self._cues[i] is not cue:
                self.release(i)
                self._give(cue, place)
            self._notes[i], self._table[_SLOTS + i * _SLOT + _STATE] = note, _OWED

    def draw(self, cue: "Cue") -> None:
        """Have the kernel draw `cue` anew, on the channels that it has."""
        effect, table = cue.top(), self._table
        table[_UNSENT] = True
        for i, _, share in cue.places[self]:
            if self._cues[i] is cue:
                slot, note = _SLOTS + i * _SLOT, self._notes[i]
                if note and (effect is cue.base or note.kind == APART):
                    table[slot + _OWN_LEVEL] = cue.noted_level(note, share)
                    table[slot + _OWN_PART] = note.part & 255
                    table[slot + (_OWN_PART + 1)] = note.part >> 8
                    table[slot + _NOTE] = note.kind
                else:
                    table[slot + _NOTE] = 0
                table[slot + _BRIGHTNESS], self._effects[i] = cue.brightness, effect.numbers
                table[slot + _STATE] = _BASE if effect is cue.base else _ALERT

    def send(self) -> None:
        """Show what was drawn, and see that updates come if any are needed."""
        try:
            self.active = self.move(_AS_THEY_ARE, 0) != _NOTHING or self._stale
            self.driver.show()
            self._table[_UNSENT] = False
        finally:
            if self.active or self._table[_UNSENT]:
                self.ask_for_update()

    def advance(self, cue: "Cue", ms: int) -> None:
        """Bring whatever runs on the channels of `cue` to the time `ms`, and send nothing."""
        for i, _, _ in cue.places[self]:
            if (other := self._cues[i]) is not None:
                other.alert.advance(ms)
                other.base.advance(ms)
                if not self._table[_SLOTS + i * _SLOT + _STATE] and other.base.runs():
                    other.base.stand_for(other.base.steps[0])  # a blink on the chip counts as lit
        self.move(_AS_THEY_ARE, 0)

    def release(self, i: int) -> None:
        """Take channel `i` from any light. An effect with an end goes on to it on the others."""
        cue = self._let_go(i)
        if cue and not cue.held:
            cue.end()
        elif cue and cue.base.times is None:
            cue.base.end(cue.base.value())

    def forget_covered(self, cue: "Cue") -> None:
        """The alert of `cue` ends where it is, so no channel returns to its own level."""
        for i, _, _ in cue.places[self]:
            note = self._notes[i]
            if note and note.kind != APART and self._cues[i] is cue:
                self._notes[i] = None

    def take_over(self, _: None) -> None:
        """End the effects of any other driver for our chip, and undo what they wrote to it."""
        for other in scenes[:]:
            if other is not self and self.chip_key is not None and self.chip_key == other.chip_key:
                other.end()
                self.driver.invalidate()
                self._table[_UNSENT] = True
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

    def shows_base(self, cue: "Cue", i: int) -> bool:
        """A quick look: whether channel `i` is sure to show the value of that cue's base."""
        slot = _SLOTS + i * _SLOT
        if self._cues[i] is not cue or self._notes[i] or self._levels or not self._canvas:
            return False
        return self._table[slot + _STATE] <= _BASE and self._table[slot + _LEVEL] == self._canvas[i]

    def level(self, i: int, uncovered: bool = False) -> int:
        """What channel `i` shows. If `uncovered`, that is what any alert on it has covered."""
        cue, slot, table = self._cues[i], _SLOTS + i * _SLOT, self._table
        if uncovered and cue and cue.alert.runs():
            return cue.base_level(self._notes[i], table[slot + _SHIFT], table[slot + _SHARE])
        if self._canvas and _BASE <= table[slot + _STATE] <= _ALERT:
            return self._canvas[i]  # a driver of the user's may not give back what it was given
        level: int = self.driver[i]
        return level

    def busy(self, i: int) -> bool:
        """Whether any effect runs on channel `i`."""
        cue, note = self._cues[i], self._notes[i]
        return cue is not None and cue.top().runs() and not (note and note.kind == APART)

    def _note(
        self, cue: "Cue", place: "Place", kind: int, value: "int | None", alert: bool
    ) -> "Note | None":
        """What a channel that is being claimed must remember of its own level, if anything."""
        i, shift, share = place
        ours, old = self._cues[i] is cue, self._notes[i]
        if ours and value is None:
            if old and old.kind == APART and kind == KEPT:  # the new alert covers this one too
                return Note(KEPT, old.level, old.brightness, old.part)
            return old
        level = self.level(i, alert)
        if value is not None:
            wanted = value >> shift & 255
            looks_alike = level == cue.level(wanted, share, cue.brightness)
            if ours and level == cue.base_level(old, shift, share):
                part = cue.base_part(old, shift)  # finer than the level, and it outlasts dimming
                if old and part == old.part and old.brightness:
                    return Note(kind, old.level, old.brightness, part)
                if looks_alike and part == wanted:
                    return None
                return Note(kind, level, cue.brightness, part)
            # At a brightness of 0 any part is dark, and a dark channel must stay so above that.
            if looks_alike and (level or not wanted):
                return None
        part = cue.part_for(level, share, 255) * 255 // (cue.brightness or 255)
        return Note(kind, level, cue.brightness, part)

    def _give(self, cue: "Cue", place: "Place") -> None:
        i, shift, share = place
        slot, table = _SLOTS + i * _SLOT, self._table
        table[slot + _SHIFT], table[slot + _SHARE] = shift, share
        table[slot + _GAMMA], table[slot + _FLOOR] = cue.gamma, cue.floor
        self._cues[i] = cue
        cue.held += 1

    def _let_go(self, i: int) -> "Cue | None":
        """Leave channel `i` as it is, with no light. Returns the cue that had it."""
        cue = self._cues[i]
        if cue:
            self._rest(i)
            self._cues[i] = self._notes[i] = None
            cue.held -= 1
            cue.has_gaps = self._stale = True
        return cue

    def _rest(self, i: int, owed: bool = False) -> None:
        """Keep the kernel from channel `i`: for good, or if `owed` until it is drawn anew."""
        slot = _SLOTS + i * _SLOT
        self._table[slot + _STATE] = _OWED if owed else _AT_REST
        self._table[slot + _DRAWN] = False

    # For updates

    def needs_updates(self) -> bool:
        """Whether it does now, or may later with no call on a light."""
        if self.active or self.driver.retired:
            return self.active
        for cue in gliding:
            if self in cue.places:
                return True
        return any(map(self.busy, range(len(self._cues))))

    def move(self, ms: int, patience: int) -> int:
        """Show the effects as they are at the time `ms`. Returns the wait until they change.

        With _AS_THEY_ARE for a time, it only hands their levels to the driver.
        """
        if self.driver.retired:  # by deinit: let it go, even if its chip never took its last levels
            self.end()
            self.active = self._stale = self._table[_UNSENT] = False
            return _NOTHING
        while True:
            if self._stale:
                self._freshen()
            wait = render(self._drawing, self._canvas, ms, patience)
            if self._levels:
                self._write(self._levels)
            if wait == _REDRAW:
                self._stale = True
            elif not self._stale:
                break
        if ms != _AS_THEY_ARE:
            if self._table[_UNSENT]:
                self.driver.show()
                self._table[_UNSENT] = False
            self.active = wait != _NOTHING or self._stale
        return wait

    def end(self) -> None:
        """End every effect and glide where it is."""
        self.active = self._stale = True
        for cue in self._cues:
            if cue:
                cue.end()
        for cue in gliding:
            if self in cue.places:
                cue.hold_brightness(cue.brightness)

    def _freshen(self) -> None:
        try:
            self._stale = False  # first, because a callback may set it during the review
            self._review()
        except:
            self._stale = True
            raise

    def _review(self) -> None:
        """Find where the kernel may store levels, and draw the slots that are owed."""
        driver = self.driver
        direct = driver.direct_levels() if hasattr(type(driver), "direct_levels") else None
        levels = None if direct else self._levels or bytearray(len(driver))
        self._levels, self._canvas = levels, direct or levels
        for i in range(len(driver)):
            if self._table[_SLOTS + i * _SLOT + _STATE] == _OWED:
                cue = self._cues[i]
                self.draw(cue) if cue else self._rest(i)

    def _write(self, levels: bytearray) -> None:
        """Pass on what the kernel has drawn, to a driver that must hear of it through `stage`."""
        table = self._table
        for i in range(len(levels)):
            if table[_SLOTS + i * _SLOT + _DRAWN]:
                if table[_UNSENT] or self.driver[i] != levels[i]:
                    table[_UNSENT] = True
                    self.stage(i, levels[i])
                table[_SLOTS + i * _SLOT + _DRAWN] = False

    def stage(self, i: int, level: int) -> bool:
        """Says whether the driver took `level`. If not, it gets the nearer of dark and full."""
        try:
            self.driver.stage(i, level)
            return True
        except ValueError as refusal:  # it needs a rate which the chip lacks
            gate.fault = refusal
            self.driver.stage(i, 255 if level > 127 else 0)
            return False
