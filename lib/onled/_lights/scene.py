"""A scene: which light's cue has which channel of one driver, and the drawing of them all."""

from micropython import const

from . import gate
from .effect import CURVE, Effect, render

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    Place = tuple[int, int, int]  # a channel, its byte's shift in a value, and its share of white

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
_SLOT = const(7)

# Its states.
_AT_REST = const(0)  # the kernel leaves it alone
_BASE = const(1)  # the kernel draws it, and once the effect is over, puts it to rest
_ALERT = const(2)  # the kernel draws it, and once the effect is over, returns _UNCOVER

# Two waits from the kernel that are no times, and a time for it that is none.
_UNCOVER = const(0)
_NOTHING = const(1002)  # there is no effect
_AS_THEY_ARE = const(-1)

scenes: "list[Scene]" = []  # each that is active or has an effect, and some that have stopped
listeners: "list[Callable[[], object]]" = []  # each is called when a scene needs an update soon


class Cue:
    """What one light wants shown: an alert over a base, how brightly, and where in each scene.

    A base that is over stands for its last value.
    """

    def __init__(
        self, places: "dict[Scene, list[Place]]", gamma: bool, floor: int, on_chip: bool
    ) -> None:
        self.places, self.gamma, self.on_chip = places, gamma, on_chip
        self.floor, self.brightness = floor, 255
        self.alert = self.base = Effect()

    def top(self) -> Effect:
        """The effect that shows."""
        return self.alert if self.alert.runs() else self.base

    def level(self, value: int, share: int, brightness: int) -> int:
        """The driver's level for the lowest byte of `value`. It rounds up: only a 0 is dark."""
        level = ((value & 255) * brightness + 254) // 255
        if self.floor and level:
            level = self.floor + (level * (255 - self.floor) + 254) // 255
        return ((CURVE[level] if self.gamma else level) * share + 254) // 255

    def part_for(self, level: int, share: int) -> int:
        """The reverse: the least byte of a value that gives `level`, or 255 if none does."""
        part, bit = 0, 128
        while bit:
            if self.level(part + bit - 1, share, self.brightness) < level:
                part += bit
            bit >>= 1
        return part

    def end(self) -> None:
        """End both effects, and stay at what shows."""
        value = self.top().value()
        self.base.end(value)
        self.alert.end(value)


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
        self._table = bytearray(_SLOTS + count * _SLOT)
        self._effects: list[object] = [None] * count  # the numbers of each channel's
        self._drawing = count, self._effects, self._table  # as `render` takes it
        self._canvas: bytearray | None = None  # where the kernel stores levels
        self._levels: bytearray | None = None  # the same, unless that is the driver's own
        self._stale = True  # something has changed that `_review` must see to
        self.move = self.move  # type: ignore[method-assign]  # quicker to find, as in Driver

    # For a light's calls

    def vet(self, cue: Cue, value: int, brightness: int, busy: bool) -> None:
        """Raise now, if `cue` could not show `value`. `busy` is whether that begins an effect."""
        if busy:
            self.ask_for_update()  # which may run out of memory

    def claim(self, cue: Cue) -> None:
        """Give `cue` its channels, which ends any other light's effect on them, and draw it."""
        for i, _, _ in cue.places[self]:
            if self._cues[i] is not cue:
                self.release(i)
                self._cues[i] = cue
        self.draw(cue)

    def draw(self, cue: Cue) -> None:
        """Have the kernel draw `cue` anew, on the channels that it has."""
        effect, table = cue.top(), self._table
        for i, shift, share in cue.places[self]:
            if self._cues[i] is cue:
                slot, self._effects[i] = _SLOTS + i * _SLOT, effect.numbers
                table[slot + _SHIFT], table[slot + _SHARE] = shift, share
                table[slot + _BRIGHTNESS], table[slot + _GAMMA] = cue.brightness, cue.gamma
                table[slot + _FLOOR] = cue.floor
                table[slot + _STATE] = _BASE if effect is cue.base else _ALERT
        table[_UNSENT] = True

    def send(self) -> None:
        """Show what was drawn, and see that updates come if any are needed."""
        try:
            self.move(_AS_THEY_ARE, 0)
            self.driver.show()
            self._table[_UNSENT] = False
        finally:
            if self.active or self._table[_UNSENT]:
                self.ask_for_update()

    def advance(self, cue: Cue, ms: int) -> None:
        """Bring whatever runs on the channels of `cue` to the time `ms`, and send nothing."""
        for i, _, _ in cue.places[self]:
            if (other := self._cues[i]) is not None:
                other.alert.advance(ms)
                other.base.advance(ms)
        self.move(_AS_THEY_ARE, 0)

    def level(self, i: int) -> int:
        """What channel `i` shows."""
        level: int = self.driver[i]
        return level

    def busy(self, i: int) -> bool:
        """Whether any effect runs on channel `i`."""
        cue = self._cues[i]
        return cue is not None and cue.top().runs()

    def release(self, i: int) -> None:
        """Take channel `i` from its light, whose effect ends on all its channels."""
        cue, self._cues[i] = self._cues[i], None
        self._rest(i)
        if cue:
            cue.end()
            self._stale = True

    def take_over(self, _: None) -> None:
        """End the effects of any other driver for our chip, and undo what they wrote to it."""
        for other in scenes[:]:
            if other is not self and self.chip_key is not None and self.chip_key == other.chip_key:
                other.end()
                scenes.remove(other)
                self.driver.invalidate()
                self._table[_UNSENT] = True
                self.ask_for_update()

    def ask_for_update(self) -> None:
        """See that an update comes here soon."""
        if self not in scenes:
            scenes[:] = [
                scene
                for scene in scenes
                if scene.active or any(map(scene.busy, range(len(scene.driver))))
            ] + [self]
        self.active = True
        for listener in listeners:
            listener()

    # For updates

    def move(self, ms: int, patience: int) -> int:
        """Show the effects as they are at the time `ms`. Returns the wait until they change.

        With _AS_THEY_ARE for a time, it only hands their levels to the driver.
        """
        if self.driver.retired:  # by deinit: let it go, even if its chip never took its last levels
            self.end()
            self.active = self._table[_UNSENT] = False
            return _NOTHING
        while True:
            if self._stale:
                self._review()
            wait = render(self._drawing, self._canvas, ms, patience)
            if self._levels:
                self._write(self._levels)
            if wait == _UNCOVER:
                self._stale = True
            elif not self._stale:
                break
        if ms != _AS_THEY_ARE and self._table[_UNSENT]:
            self.driver.show()
            self._table[_UNSENT] = False
        self.active = wait != _NOTHING or self._stale
        return wait

    def end(self) -> None:
        """End every effect where it is."""
        for cue in self._cues:
            if cue:
                cue.end()
        self.active = self._stale = True

    def _review(self) -> None:
        """Find where the kernel may store levels, and uncover what an alert has ended over."""
        driver, self._stale = self.driver, False
        direct = driver.direct_levels() if hasattr(type(driver), "direct_levels") else None
        self._levels = None if direct else self._levels or bytearray(len(driver))
        self._canvas = direct or self._levels
        for i in range(len(driver)):
            if self._table[_SLOTS + i * _SLOT + _STATE] == _ALERT:
                self._rest(i)
                if cue := self._cues[i]:
                    self.draw(cue)

    def _write(self, levels: bytearray) -> None:
        """Pass on what the kernel has drawn, to a driver that must hear of it through `stage`."""
        table = self._table
        for i in range(len(levels)):
            if table[_SLOTS + i * _SLOT + _DRAWN]:
                table[_SLOTS + i * _SLOT + _DRAWN] = False
                if table[_UNSENT] or self.driver[i] != levels[i]:
                    table[_UNSENT] = True
                    self.stage(i, levels[i])

    def stage(self, i: int, level: int) -> None:
        """A level that needs a rate which the chip lacks becomes the nearer of dark and full."""
        try:
            self.driver.stage(i, level)
        except ValueError as refusal:
            gate.fault = refusal
            self.driver.stage(i, 255 if level > 127 else 0)

    def _rest(self, i: int) -> None:
        slot = _SLOTS + i * _SLOT
        self._table[slot + _STATE], self._table[slot + _DRAWN] = _AT_REST, False
