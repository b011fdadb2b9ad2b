"""A layer: for each channel of a driver, the cue that has it, and the slot that the kernel draws.

A scene has two. The bases are below, and the alerts above them.
"""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .cue import Cue, Note, Place
    from .effect import Effect

# The bytes of a slot.
_STATE = const(0)
_SHIFT = const(1)
_BRIGHTNESS = const(2)
_SHARE = const(3)
_GAMMA = const(4)
_FLOOR = const(5)
_NOTE = const(6)  # the kind of its note, if it has one, and else 0. Then:
_OWN_LEVEL = const(7)  # this is its level at the light's brightness,
_OWN_PART = const(8)  # and these two bytes its part, the low one first
_LEVEL = const(10)  # that the kernel last worked out
_HIDDEN = const(11)  # an alert covers it. Then:
_UNDER = const(12)  # the kernel stores its level here, and not in the driver
_QUIET = const(13)  # the alert is its own light's, so its effect asks for no updates
_SLOT = const(14)

# Its states.
_AT_REST = const(0)  # the kernel leaves it alone
_BASE = const(1)  # the kernel draws it, and once the effect is over, puts it to rest
_ALERT = const(2)  # the kernel draws it, and once the effect is over, makes it _OWED
_OWED = const(3)  # the scene must see to it. This outlasts a call that is cut short.


class Layer:
    """Of `count` channels. The kernel tells in `marks` what it has drawn, as scene.py describes."""

    def __init__(self, count: int, marks: bytearray) -> None:
        self.cues: list[Cue | None] = [None] * count
        self.notes: list[Note | None] = [None] * count
        self._effects: list[object] = [None] * count  # the numbers of each channel's
        self._table = bytearray(count * _SLOT)
        self.drawing = count, self._effects, self._table, marks  # as `render` takes it

    def give(self, cue: "Cue", place: "Place", note: "Note | None", quiet: bool) -> None:
        """That channel is now the cue's, and is owed."""
        i, shift, share = place
        slot, table = i * _SLOT, self._table
        table[slot + _SHIFT], table[slot + _SHARE] = shift, share
        table[slot + _GAMMA], table[slot + _FLOOR] = cue.gamma, cue.floor
        table[slot + _STATE], table[slot + _QUIET] = _OWED, quiet
        self.cues[i], self.notes[i] = cue, note

    def clear(self, i: int) -> None:
        """Channel `i` is now no cue's."""
        self.cues[i] = self.notes[i] = None

    def fill(self, cue: "Cue", places: "list[Place]", effect: "Effect") -> None:
        """Have the kernel draw `effect`, the cue's base or its alert, wherever the cue is here."""
        state, table = _BASE if effect is cue.base else _ALERT, self._table
        for i, _, share in places:
            if self.cues[i] is cue:
                slot, note = i * _SLOT, self.notes[i]
                if note:
                    table[slot + _OWN_LEVEL] = cue.noted_level(note, share)
                    table[slot + _OWN_PART] = note.part & 255
                    table[slot + (_OWN_PART + 1)] = note.part >> 8
                table[slot + _NOTE] = note.kind if note else 0
                table[slot + _BRIGHTNESS], self._effects[i] = cue.brightness, effect.numbers
                table[slot + _STATE] = state

    def rest(self, i: int) -> None:
        """Keep the kernel from channel `i`."""
        self._table[i * _SLOT + _STATE] = _AT_REST

    def owe(self, i: int) -> None:
        """The same, until the scene has seen to it."""
        self._table[i * _SLOT + _STATE] = _OWED

    def next_owed(self, start: int) -> "int | None":
        """The first channel from `start` on that is owed."""
        for i in range(start, len(self.cues)):
            if self._table[i * _SLOT + _STATE] == _OWED:
                return i
        return None

    def rests(self, i: int) -> bool:
        """Whether the kernel leaves channel `i` alone."""
        return self._table[i * _SLOT + _STATE] == _AT_REST

    def is_as_drawn(self, i: int, canvas: bytearray) -> bool:
        """Whether channel `i` still has the level that the kernel gave it last."""
        slot, table = i * _SLOT, self._table
        level = table[slot + _UNDER] if table[slot + _HIDDEN] else canvas[i]
        return table[slot + _STATE] != _OWED and table[slot + _LEVEL] == level

    # Under an alert

    def hide(self, i: int, level: int, quiet: bool) -> None:
        """Draw channel `i` out of sight, where it starts with `level`."""
        slot, table = i * _SLOT, self._table
        table[slot + _UNDER], table[slot + _HIDDEN], table[slot + _QUIET] = level, True, quiet

    def hidden_level(self, i: int) -> "int | None":
        """What channel `i` has out of sight, or None if it is in sight."""
        slot = i * _SLOT
        return self._table[slot + _UNDER] if self._table[slot + _HIDDEN] else None

    def reveal(self, i: int) -> None:
        """Draw channel `i` in sight again."""
        slot = i * _SLOT
        self._table[slot + _HIDDEN] = self._table[slot + _QUIET] = False
