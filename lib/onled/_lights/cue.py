"""A cue: what one light wants shown, and the level that this gives each of its channels."""

from micropython import const

from .effect import CURVE, Effect

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    Place = tuple[int, int, int]  # a channel, its byte's shift in a value, and its share of white

# The kinds of note.
FADING = const(1)  # the base's first fade takes the channel from its own level
KEPT = const(2)  # the base does not show on the channel: the light has it only to dim it

_WHOLE = const(1024)  # as in Effect.origin_left

_NO_EFFECT = Effect()  # shared by all that have no alert, or no glide


class Note:
    """The own level of a channel that is unlike its light's value.

    It showed `level` at `brightness`, which is exact even off the gamma curve. `part` is the byte
    of a value that comes nearest, and is above 255 if the light was too dim to show that level.
    """

    def __init__(self, kind: int, level: int, brightness: int, part: int) -> None:
        self.kind, self.level, self.brightness, self.part = kind, level, brightness, part


class Cue:
    """An alert, a base, a brightness with its glide, and the `places` in each scene.

    A base that is over stands for its last value. Others read a cue, and only it changes itself.
    """

    def __init__(
        self, places: "dict[Any, list[Place]]", gamma: bool, floor: int, on_chip: bool
    ) -> None:
        self.places, self.gamma, self.on_chip = places, gamma, on_chip
        self.floor, self.brightness = floor, 255
        self.base = self._steady = Effect()
        self.alert = self.glide = _NO_EFFECT
        self.size = sum(map(len, places.values()))  # its channels. Of those:
        self.owns = 0  # so many have its base,
        self.covers = 0  # and so many its alert
        self.has_gaps = False  # it has lost a channel since its base began
        self._hides_effect = False  # its base was running when its alert began, or was last paused

    def alerting(self) -> bool:
        """Whether its alert runs."""
        return self.covers > 0 and self.alert.runs()

    def base_runs(self) -> bool:
        """Whether its base does."""
        return self.owns > 0 and self.base.runs()

    def base_is_awaited(self) -> bool:
        """Whether it runs, or has ended under its own alert, which a `wait` for it sits out."""
        return self.base_runs() or (self._hides_effect and self.alerting())

    def is_alone(self) -> bool:
        """Whether its alert covers all its channels, and no other light is under it."""
        for scene in self.places:
            if not scene.alerts.is_alone(self, self.places[scene]):
                return False
        return True

    # These four have no branch, and nor has the layer's step that follows each. So no Ctrl-C can
    # come between the two, and leave a count wrong.

    def gain_channel(self) -> None:
        """Its base is given one."""
        self.owns += 1

    def lose_channel(self) -> None:
        """Its base loses one."""
        self.owns, self.has_gaps = self.owns - 1, True

    def gain_cover(self) -> None:
        """Its alert covers one more."""
        self.covers += 1

    def lose_cover(self) -> None:
        """Its alert covers one less."""
        self.covers -= 1

    # The base

    def begin_base(self, base: Effect) -> None:
        """Run `base`, for which it has claimed all its channels."""
        self.base, self.has_gaps = base, False

    def settle(self, value: int) -> None:
        """Have a steady `value` for a base, for which it has claimed all its channels."""
        self._steady.end(value)
        self.base, self.has_gaps = self._steady, False

    def advance_base(self, ms: int, unseen: bool) -> None:
        """Bring it to the time `ms`. One that runs `unseen` is a blink on the chip, and so lit."""
        self.base.advance(ms)
        if unseen and self.base.runs():
            self.base.stand_for(self.base.steps[0])

    def stand_for(self, value: int) -> None:
        """Have the base stand for `value`, until it is advanced."""
        self.base.stand_for(value)

    def end_base(self) -> None:
        """End the base where it is."""
        self.base.end(self.base.value())
        self._hides_effect = False

    def rest_at(self, value: int) -> None:
        """Have the base be over, and stand for `value`."""
        self.base.end(value)

    # The alert

    def begin_alert(self, alert: Effect) -> None:
        """Run `alert`, for which it has covered all its channels."""
        self.alert, self._hides_effect = alert, self.base.runs()

    def advance_alert(self, ms: int) -> None:
        """Bring it to the time `ms`."""
        self.alert.advance(ms)

    def end_alert(self) -> None:
        """End the alert. The next update shows what was under it."""
        self.alert.end(self.alert.value())
        self.alert = _NO_EFFECT

    def freeze_alert(self) -> None:
        """End the alert, and the base too: the light stays as it shows."""
        if self.alert.runs():
            value = self.alert.value()
            for scene in self.places:
                scene.keep_alert(self, value)
            self.rest_at(value)
            self.end_alert()

    def abort_alert(self) -> None:
        """End the alert, as its driver has taken a channel. Other lights under it show again."""
        if self.alert.runs():
            self.freeze_alert() if self.is_alone() else self.end_alert()

    def pause(self, paused: bool, ms: int) -> None:
        """Stop the time of the effects and the glide at `ms`, or let it go on from there."""
        if self.glide.runs():
            self.glide.pause(paused, ms)
            self.brightness = self.glide.value()
        self.alert.pause(paused, ms)
        self.base.pause(paused, ms)
        self._hides_effect = self.base.runs()

    # The glide, which is a fade of the brightness

    def start_glide(self, glide: Effect) -> None:
        """Have updates move the brightness along `glide`."""
        for scene in self.places:
            scene.add_glide(self)
        self.glide = glide

    def move_glide(self, ms: int) -> None:
        """Draw the light at its brightness for the time `ms`."""
        if self.glide is _NO_EFFECT:
            return
        self.glide.advance(ms)
        before, self.brightness = self.brightness, self.glide.value()
        try:
            if self.brightness != before:
                for scene in self.places:
                    scene.draw(self)
        except:
            self.brightness = before  # so that the next update draws it again
            raise

    def set_brightness(self, level: int) -> None:
        """End any glide, and stay at `level`."""
        self.glide, self.brightness = _NO_EFFECT, level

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

    # Notes

    def note_level(
        self, kind: int, level: int, place: "Place", value: "int | None"
    ) -> "Note | None":
        """For a channel at a `level` that is not the base's. None if `value` gives that too."""
        _, shift, share = place
        if value is not None:
            wanted = value >> shift & 255
            # At a brightness of 0 any part is dark, and a dark channel must stay so above that.
            if level == self.level(wanted, share, self.brightness) and (level or not wanted):
                return None
        part = self.part_for(level, share, 255) * 255 // (self.brightness or 255)
        return Note(kind, level, self.brightness, part)

    def note_own_level(
        self, kind: int, level: int, place: "Place", value: int, old: "Note | None"
    ) -> "Note | None":
        """For a channel that the base has at `level`. Its part is finer, and outlasts dimming."""
        _, shift, share = place
        part = self.base_part(old, shift)
        if old and part == old.part and old.brightness:
            return Note(kind, old.level, old.brightness, part)
        if part == value >> shift & 255 and level == self.level(part, share, self.brightness):
            return None
        return Note(kind, level, self.brightness, part)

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

    def base_level(self, note: "Note | None", place: "Place") -> int:
        """The same as a level."""
        _, shift, share = place
        part = self.base_part(note, shift)
        if note and part == note.part and (note.kind != FADING or self.base.origin_left()):
            return self.noted_level(note, share)
        return self.level(part, share, self.brightness)
