"""A cue: what one light wants shown, and the level that this gives each of its channels."""

from micropython import const

from .effect import CURVE, Effect

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    Place = tuple[int, int, int]  # a channel, its byte's shift in a value, and its share of white

# The kinds of note. Each is left alone by more of the light's effects than the one before.
FADING = const(1)  # the base's first fade takes the channel from its own level
KEPT = const(2)  # only an alert shows on the channel
APART = const(3)  # no effect does: the light has it only to dim it

_WHOLE = const(1024)  # as in Effect.origin_left

_NO_GLIDE = Effect()  # shared by all that have none

# Each cue whose glide runs, and some whose glide has ended. Emptying a list would allocate.
gliding: "dict[Cue, None]" = {}


class Note:
    """The own level of a channel that is unlike its light's value.

    It showed `level` at `brightness`, which is exact even off the gamma curve. `part` is the byte
    of a value that comes nearest, and is above 255 if the light was too dim to show that level.
    """

    def __init__(self, kind: int, level: int, brightness: int, part: int) -> None:
        self.kind, self.level, self.brightness, self.part = kind, level, brightness, part


class Cue:
    """An alert over a base, a brightness with its glide, and the `places` in each scene.

    A base that is over stands for its last value.
    """

    def __init__(
        self, places: "dict[Any, list[Place]]", gamma: bool, floor: int, on_chip: bool
    ) -> None:
        self.places, self.gamma, self.on_chip = places, gamma, on_chip
        self.floor, self.brightness = floor, 255
        self.alert = self.base = Effect()
        self.glide = _NO_GLIDE
        self.held = 0  # how many of its channels it has
        self.has_gaps = False  # it has lost a channel since its base began

    def top(self) -> Effect:
        """The effect that shows."""
        return self.alert if self.alert.runs() else self.base

    def end(self) -> None:
        """End the alert and the base, and stay at what shows."""
        value = self.top().value()
        if self.alert.runs():
            for scene in self.places:
                scene.forget_covered(self)
        self.base.end(value)
        self.alert.end(value)

    # The glide, which is a fade of the brightness

    def start_glide(self, glide: Effect) -> None:
        """Have updates move the brightness along `glide`."""
        for cue in list(gliding):
            if not cue.glide.runs():
                del gliding[cue]
        gliding[self], self.glide = None, glide

    def move_glide(self, ms: int) -> None:
        """Draw the light at its brightness for the time `ms`."""
        if self.glide is _NO_GLIDE:
            return
        self.glide.advance(ms)
        before, self.brightness = self.brightness, self.glide.value()
        try:
            if self.brightness != before:
                for scene in self.places:
                    scene.active = True
                    scene.draw(self)
        except:
            self.brightness = before  # so that the next update draws it again
            raise

    def hold_brightness(self, level: int) -> None:
        """End any glide, and stay at `level`."""
        self.glide, self.brightness = _NO_GLIDE, level

    # Levels

    def level(self, part: int, share: int, brightness: int) -> int:
        """The driver's level for `part`, one byte of a value. It rounds up: only a 0 is dark."""
        level = (part * brightness + 254) // 255
        if level > 255:
            level = 255
        if self.floor and level:
            level = self.floor + (level * (255 - self.floor) + 254) // 255
        return ((CURVE[level] if self.gamma else level) * share + 254) // 255

    def part_for(self, level: int, share: int, brightness: int) -> int:
        """The reverse: the least part that gives `level`, or 255 if none does."""
        part, bit = 0, 128
        while bit and level:
            if self.level(part + bit - 1, share, brightness) < level:
                part += bit
            bit >>= 1
        return part

    def noted_level(self, note: Note, share: int) -> int:
        """The own level of a channel, scaled to the brightness, and never the wrong way."""
        if self.brightness == note.brightness:
            return note.level
        level = self.level(note.part, share, self.brightness)
        return (
            min(level, note.level) if self.brightness < note.brightness else max(level, note.level)
        )

    def base_part(self, note: "Note | None", shift: int) -> int:
        """Where the base has a channel, as the kernel works it out."""
        base = self.base
        if note:
            left = base.origin_left() if note.kind == FADING else _WHOLE
            if left:
                target = base.steps[0] >> shift & 255
                return (note.part * left + target * (_WHOLE - left) + _WHOLE // 2) // _WHOLE
        return base.value() >> shift & 255

    def base_level(self, note: "Note | None", shift: int, share: int) -> int:
        """The same as a level."""
        part = self.base_part(note, shift)
        if note and part == note.part and (note.kind != FADING or self.base.origin_left()):
            return self.noted_level(note, share)
        return self.level(part, share, self.brightness)
