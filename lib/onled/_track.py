"""A track whose channels other lights, and the driver, may use too.

A call looks at what its channels have, takes or covers them, and lets onled_light's track make the
change. Nothing else is kept in step by hand. Whoever touches a channel marks the lights on it, and
each then draws anew, which ends the effects that have lost their channels. That may be repeated at
any time, and so it also mends a call that was cut short.
"""

from micropython import const

from onled_light import STILL, Track, animation, tracks

from ._chip import send_all
from ._effect import Effect
from ._route import reaches, wires_for

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    def ticks_ms() -> int: ...  # the stubs' type for ticks takes no sums

else:
    from time import ticks_ms


class SharedTrack(Track):
    """It has a Wire for each of its channels."""

    kind = Effect
    nothing = Effect("", 0, ())

    def __init__(self, *settings: "Any") -> None:
        super().__init__(*settings)
        self.glide = self.nothing  # a fade of the brightness
        self.on_chip = False  # it may hand a blink to its chip,
        self.lent = False  # and has
        self.changed = False  # it has been marked, and has yet to draw
        self.wires: Any = ()
        self.chips: Any = ()
        self.lanes: Any = ()  # one for each chip, unless any has none

    def connect(self, on_chip: bool) -> None:
        """Find its channels. A wall has many lights, so we keep tuples, which are the smallest."""
        self.wires, self.drivers = tuple(wires_for(self)), ()
        for wire in self.wires:
            if wire.channel.chip not in self.chips:
                self.chips += (wire.channel.chip,)
                self.drivers += wire.channel.chip.drivers
        self.group = self.chips[0].tracks  # one list for a wall would need a large free block
        self.on_chip = on_chip and len(self.chips) == 1  # two chips' blinks would drift
        if all([chip.lanes is not None for chip in self.chips]):
            self.lanes = tuple([chip.lanes.make(self, chip) for chip in self.chips])

    # Answers. A callback may ask for these in the middle of a call, so they change nothing.

    def has_base(self) -> "Any":
        """Whether its base runs. An endless one needs all of its channels, and another any."""
        if not (self.base.laps and self.changed):
            return self.base.laps
        least = 1 if self.base.times else len(self.wires)
        return self._count_followers() >= least and not self._is_retired()

    def has_alert(self) -> "Any":
        """Whether its alert runs. That needs any of its channels, but an alarm can wait."""
        if not (self.alert.laps and self.changed):
            return self.alert.laps
        return (not self.alert.times or self._count_covers()) and not self._is_retired()

    def top(self) -> "Any":
        """As Track.top."""
        return self.alert if self.has_alert() else self.base

    def busy(self, _: None = None) -> bool:
        """Whether an effect or a glide runs."""
        glides = self.glide.laps and not self._is_retired()
        return bool(self.has_base() or self.has_alert() or glides)

    def value(self, _: None = None) -> "Any":
        """What shows. That may be another light's alert, or at rest whatever was left there."""
        if self.has_alert():
            return self.alert.value
        return self.base.value if self.has_base() and not self._is_covered() else self._read(False)

    def state(self, _: None) -> "tuple[bool, int, int]":
        """Whether it is lit once all has ended that will, what `on` shows, and the brightness."""
        brightness = self.glide.final() if self.glide.laps else self.brightness
        return bool(self._is_lit()), self._left_by_others() or self.on, brightness

    def meets(self, other: Track) -> bool:
        """As Track.meets, past any Chain and Dimmer. `other` is onled_light's."""
        return Track.meets(self, other) or reaches(other, self.wires)

    # Calls

    def set(self, value: "int | None") -> None:
        """As Track.set."""
        if not value:
            self._look()
        shown = self.on if value is None else value
        self._vet(shown, self.brightness, False, shown)
        self._touch()
        for wire in self.wires:
            wire.channel.give(wire)
            wire.follow(None)
            wire.channel.uncover()
        Track.set(self, value)

    def restore(self, state: "tuple[bool, int, int]") -> None:
        """Go straight to `state`."""
        lit, on, brightness = state
        self._vet(on if lit else 0, brightness, False, lit)
        self._look()
        self.glide, self.on, self.brightness = self.nothing, on, brightness
        self.set(on if lit else 0)

    def start(self, effect: Effect) -> None:
        """As Track.start."""
        self._look()
        Track.start(self, effect)

    def stop(self, only_ours: object) -> None:
        """End any effect and glide. Each channel stays as it shows, and what ran on it loses it."""
        self._look()
        self._touch()
        for wire in self.wires:
            if wire.channel.owner is wire or wire.channel.cover is wire or not only_ours:
                wire.hold()
        self.glide = self.alert = self.nothing
        self._end_base()
        self.base.value = self._read(True)
        self._show()

    def pause(self, paused: bool) -> None:
        """Stop the time of the effects and the glide, or let it go on. An alarm goes on anyway."""
        if self.busy():
            ms, self.lent = ticks_ms(), False
            self.move(ms, 0)
            self._touch()
            for effect in self.base, self.glide, self.nothing if self.alarm() else self.alert:
                effect.pause(paused and effect.laps, ms)
            self._show()

    def dim(self, level: int, glide: "Effect | None" = None) -> None:
        """As Track.dim. It scales each channel that no effect moves, from its own level."""
        self._look()
        if not self.busy():
            self._vet(self.base.value, level, False, False)
        self._touch()
        for wire in self.wires:
            if not (wire.follows or wire.channel.is_moved()) and wire.channel.get(True) < 256:
                wire.take(True)
        self.glide = glide or self.nothing
        Track.dim(self, level)

    def glide_to(self, glide: Effect) -> None:
        """Have updates move the brightness along the fade `glide`."""
        ms, level = ticks_ms(), glide.final()
        is_dark = not (
            level > self.brightness or self.has_base() or self.has_alert() or self._read(True)
        )
        if level == self.brightness or is_dark:  # if dark, so that the next `on` does not flash
            self.dim(level)
        elif not glide.repeats(self.glide, ms):
            if self.busy():
                self.move(ms, 0)
            glide.begin(self.glide, self.brightness, ms)
            self.dim(self.brightness, glide)

    def end(self) -> None:
        """As Track.end, with the glide."""
        self.mark()
        self._end_base()
        self.glide = self.alert = self.nothing
        for wire in self.wires:
            if wire.channel.cover is wire:
                wire.channel.mark()
                wire.channel.cover = wire.channel.alarm()
        self.active = False

    def give_up(self, wire: "Any") -> None:
        """The driver has taken the channel of `wire` for itself, which ends any base on that."""
        if wire.follows:
            self._end_base()
        wire.channel.owner = None
        if not self.base.laps:
            self.base.value = self._read(True)  # or `on` would take the gap for a new colour

    def _end_base(self) -> None:
        """End the base, with each channel where it is."""
        for wire in self.wires:
            wire.rest()
            if self.lent and wire.channel.owner is wire and wire.channel.cover is None:
                wire.channel.put(wire.channel.level)
        self.base.laps, self.lent = 0, False

    # Drawing

    def mark(self) -> None:
        """Someone is about to change one of its channels, so its chips must have it draw anew."""
        self.changed = True
        self._close_lanes()
        for chip in self.chips:
            chip.changed = chip.active = True

    def wake(self) -> None:
        """As Track.wake, with its chips."""
        for chip in self.chips:
            chip.wake()
        Track.wake(self)

    def move(self, ms: int, patience: int) -> int:
        """As Track.move, which we cannot call: we draw each channel, and its chip sends later."""
        if self.changed:
            self._review()
        wait: int = STILL if self.lent else self.base.advance(ms, patience)
        if self.alert.laps:
            over = self.alert.advance(ms, patience)
            if self.alert.laps and (over < wait or self._count_covers() == len(self.wires)):
                wait = over
        before = self.brightness
        if self.glide.laps:
            over = self.glide.advance(ms, 0)
            wait = min(wait, over)
            self.brightness = self.glide.value
            self.changed = self.changed or not self.glide.laps  # a blink may now go to the chip
        self._close_lanes()
        self.draw(self.brightness != before)
        return STILL if self.lent else wait

    def draw(self, glides: bool = False) -> None:
        """Give its channels their levels. If it `glides`, it has those at rest back too."""
        is_new = self.changed or self.lent
        try:
            has_effect = self.base.laps | self.alert.laps | self.glide.laps
            if is_new and has_effect:
                self._review()
            self.changed = False  # first, because a channel may mark us again
            self.lent = is_new and has_effect and self._lend()
            for wire in () if self.lent else self.wires:
                wire.draw(is_new, glides)
            self.active = has_effect and self._needs_updates(is_new)
        except:  # a Ctrl-C, or too little stack
            self.changed = self.active = True
            raise

    def _touch(self) -> None:
        """It is about to change. If that is cut short, the next update has it draw."""
        self.changed = self.active = True
        self._close_lanes()

    def _review(self) -> None:
        """End what has lost its channels or its driver."""
        if self.base.laps and not self.has_base():
            self._end_base()
        if self.alert.laps and not self.has_alert():
            self.alert.laps = 0
        if self.glide.laps and self._is_retired():
            self.glide.laps = 0

    def _lend(self) -> bool:
        """Leave an endless blink to the chip, if that can do it. Says whether it did."""
        base = self.base
        if not (self.on_chip and base.name == "blink" and base.moves() and base.phase is None):
            return False
        if self.glide.laps or self._is_covered() or not self.chips[0].lend(self.wires, base):
            return False
        base.value = base.steps[0]  # which stands for the blink
        return True

    def _needs_updates(self, is_new: bool) -> bool:
        """Whether it has an effect that we cannot leave to its chips."""
        base, alert = self.base, self.alert
        if self.lent or not (base.laps | alert.laps | self.glide.laps):
            return False
        if not (base.moves() or alert.moves() or self.glide.moves()):
            return True  # paused: any update gives it its channels back, but it asks for none
        if is_new:
            animation.wake()
        if self.changed or self.glide.laps or (base.laps and alert.laps) or not self.lanes:
            return True
        return not self._open_lanes(base if base.laps else alert)

    def _open_lanes(self, effect: Effect) -> bool:
        """Leave `effect` to the short cut of all its chips, or of none. Says which."""
        for lane in self.lanes:
            if not lane.open(effect):
                self._close_lanes()
                return False
        return True

    def _close_lanes(self) -> None:
        for lane in self.lanes:
            lane.close()

    def _show(self) -> None:
        """As Track._show, but lights of our own kind keep their other channels."""
        try:
            for other in tracks:  # which are onled_light's own
                if self.meets(other):
                    other.end()
            if self.glide.laps:
                self.wake()
            self._touch()
            self.draw()
            send_all(self.chips)
        except:  # a bus fault or Ctrl-C
            self.wake()
            raise

    # The parts of Track's calls

    def _is_lit(self) -> "Any":
        return self.base.final() if self.has_base() else self._read(True)

    def _runs(self, effect: Effect, old: "Any", ms: int) -> "Any":
        """Asking again takes back any channel that the effect has lost, but not from an alarm."""
        if not effect.repeats(old, ms):
            return False
        count = self._count_covers() if effect.alert else self._count_followers()
        return count == len(self.wires) or (effect.alert and not effect.times)

    def _catch_up(self, effect: Effect, ms: int) -> None:
        """A fade also starts from where other lights' effects on its channels are by now."""
        moved = []
        for wire in self.wires if effect.steps[1] and effect.name != "pulse" else ():
            for other in wire.channel.owner, wire.channel.cover:
                if other is not None and other is not wire and other.track not in moved:
                    moved.append(other.track)
                    other.track.move(ms, 0)
        if self.alert.laps or self.glide.laps:
            self.move(ms, 0)
        elif not self.lent:
            self.base.advance(ms, 0)
        self._touch()

    def _begin(self, effect: Effect, old: "Any", again: bool, ms: int) -> None:
        lights = effect.name != "fade" or effect.steps[0] != 0
        if effect.alert:
            effect.begin(old, self.value(), ms)
            self._vet(effect.value, self.brightness, True, lights)
            for wire in self.wires:
                wire.channel.cover_with(wire, not effect.times)
            return
        under = again or self._is_under_alarm()
        origin = self.value() if not under else old.value if old.laps else self._read(True)
        has_all = self._count_followers() == len(self.wires)
        keeps_time = effect.begin(old if has_all else self.nothing, origin, ms)
        self._vet(effect.value, self.brightness, True, lights)
        for wire in self.wires:
            if not keeps_time:
                wire.take(again and wire.channel.owner is wire)
                wire.follow(effect.origin if effect.left() else None)
            elif not again:
                wire.channel.uncover()

    # What its channels have

    def _look(self) -> None:
        """At rest, take what other lights and the driver have left for our own last value."""
        if self.changed:
            self.draw()
        if not self.base.laps:
            left = self._read(True)
            if left != self.base.value and self._is_settled():
                self.base.value, self.on = left, left or self.on

    def _left_by_others(self) -> int:
        """The value that `_look` would take, or 0."""
        left = 0 if self.has_base() else self._read(True)
        return left if left != self.base.value and self._is_settled() else 0

    def _read(self, under: bool) -> int:
        """What the channels show, or have `under` any alert. A group's value is the brightest."""
        value = 0
        for wire in self.wires:
            most = value >> wire.shift & 255
            value += min(wire.read(under, most), 255) - most << wire.shift
        return value

    def _is_settled(self) -> bool:
        """Whether no other light moves its channels, and those of a mono group are all alike."""
        first = None
        for wire in self.wires:
            owner = wire.channel.keeper()
            if owner is not None and owner is not wire:
                if wire.channel.is_moved() or owner.track.glide.laps:
                    return False
            level = wire.asked(True) or wire.channel.get(True)
            if self.mono and first is not None and level != first:
                return False
            first = level
        return True

    def _count_followers(self) -> int:
        count = 0
        for wire in self.wires:
            count += wire.follows
        return count

    def _count_covers(self) -> int:
        count = 0
        for wire in self.wires:
            count += wire.channel.cover is wire
        return count

    def _is_covered(self) -> bool:
        for wire in self.wires:
            if wire.channel.cover is not None:
                return True
        return False

    def _is_under_alarm(self) -> bool:
        for wire in self.wires:
            if wire.channel.alarm() is not None:
                return True
        return False

    def _is_retired(self) -> bool:
        for chip in self.chips:
            if chip.levels is None and chip.driver.retired:
                return True
        return False

    def _vet(self, value: int, brightness: int, moves: bool, lights: object) -> None:
        """Raise now if the chips could not show `value`, with which an effect `moves` off.

        After a `deinit`, they refuse a call that `lights` anything.
        """
        for chip in self.chips:
            if lights and chip.levels is None:
                chip.driver.check_in_use()
            chip.vet(self.wires, value, brightness, moves)
