"""The layer of alerts. An alert covers channels, and takes none.

What lies under it keeps its owner and its time: the kernel goes on drawing that out of sight. A
channel has one alert at most, and an alert that has lost all its channels ends.

Each change first makes the channel owed. If it is cut short, the scene then finishes or undoes it.
"""

from micropython import const

from .layer import Layer

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from .cue import Cue, Place


class Alerts(Layer):
    """Which cue's alert covers each channel of `bases`."""

    def __init__(self, bases: Layer, marks: bytearray) -> None:
        super().__init__(len(bases.cues), marks)
        self._bases = bases

    def cover(self, cue: "Cue", place: "Place", under: int) -> None:
        """Put the cue's alert over that channel, whose level is `under`, in place of any other."""
        i = place[0]
        self.owe(i)
        self._bases.hide(i, under, self._bases.cues[i] is cue)
        if self.cues[i] is not cue:
            self._drop(i)
            cue.gain_cover()
        self.give(cue, place, None, False)

    def uncover(self, i: int) -> None:
        """End the cover of channel `i`. Its level stays, until something else is drawn there."""
        self.owe(i)
        self._drop(i)
        self._bases.reveal(i)
        self.rest(i)

    def draw(self, cue: "Cue", places: "list[Place]") -> None:
        """Have the kernel draw the cue's alert anew. If that is over, its channels are owed."""
        if cue.alert.runs():
            self.fill(cue, places, cue.alert)
            return
        for i, _, _ in places:
            if self.cues[i] is cue:
                self.owe(i)

    def covers_any(self, places: "list[Place]") -> bool:
        """Whether any alert is over any of `places`."""
        for i, _, _ in places:
            if self.cues[i]:
                return True
        return False

    def is_alone(self, cue: "Cue", places: "list[Place]") -> bool:
        """Whether the cue's alert covers all its `places`, and no other light is under it."""
        for i, _, _ in places:
            owner = self._bases.cues[i]
            if self.cues[i] is not cue or (owner and owner is not cue):
                return False
        return True

    def _drop(self, i: int) -> None:
        cue = self.cues[i]
        if cue:
            cue.lose_cover()
            self.clear(i)
            if not cue.covers:
                cue.end_alert()
