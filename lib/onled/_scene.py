"""A scene: which light has which channel of one driver, and the rendering of them all."""

from micropython import const

from ._effect import now

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, Protocol

    from ._effect import Step
    from ._render import render
    from ._render import shade as shade

    class Owner(Protocol):
        """What a scene needs of a light's track."""

        layers: Any
        places: Any

        def end(self) -> None: ...
        def alerting(self) -> bool: ...
        def chip_blink(self) -> Step | None: ...

else:
    try:
        from ._render_viper import render, shade
    except Exception:  # no native emitter, or a .mpy for another processor
        from ._render import render, shade  # noqa: F401

# A channel's slot is a byte of flags, and then these.
_SHIFT = const(1)  # of the channel's byte in a value
_BRIGHTNESS = const(2)
_SHARE = const(3)  # of white
_GAMMA = const(4)
_PART = const(5)  # the byte that it shows
_LEVEL = const(6)  # which is this to the driver
_SLOT = const(7)

# The flags. The kernel has one more, to notice an alert's end.
_FRESH = const(1)  # its light has asked for something: set the level even if it is no new one
_LIVE = const(2)  # an effect runs on it
_DUE = const(4)  # _LEVEL has yet to go through the driver's `stage`

_STORED = const(1)  # in the kernel's result: it has changed a level in the driver itself
_FRAME_MS = const(20)
_NOTHING = const(1002)  # as a wait: there is no effect. 1001 is one that needs no updates.

# Every scene that is active, and some that were. A callback may add to it during a loop over it,
# so nothing is ever taken out: a newcomer takes the place of one that rests.
scenes: "list[Scene]" = []
listeners: "list[Callable[[], object]]" = []  # each is called when a scene needs an update soon


class Scene:
    """The lights of `driver`, which needs only `len`, `[i]`, `stage` and `show`."""

    def __init__(self, driver: "Any") -> None:
        self.driver = driver
        self.active = False  # it has an effect, or a level that its chip has yet to take
        # A wrapper may pass on its driver's attributes, so those count only if its class has them.
        self.chip_key = driver.chip_key if hasattr(type(driver), "chip_key") else None
        count = len(driver)
        self._owners: list[Owner | None] = [None] * count
        self._slots = bytearray(count * _SLOT)
        self._tables: list[Any] = [count, [None] * count, self._slots, self._slots]  # see `render`
        self.owed = 0  # true once a pass has failed, until one succeeds
        self._mode = 0
        self._moving = self._again = False
        self._noticed = True
        self._show = driver.show
        self.move = self.move  # type: ignore[method-assign]  # quicker to find

    def claim(
        self, i: int, owner: "Owner", shift: int, brightness: int, share: int, gamma: bool
    ) -> None:
        """Give channel `i` to `owner`, to be shown at the next `refresh`."""
        old, slots, slot = self._owners[i], self._slots, i * _SLOT
        if old and old is not owner:
            old.end()
        self._owners[i], self._tables[1][i] = owner, owner.layers
        slots[slot + _SHIFT], slots[slot + _BRIGHTNESS] = shift, brightness
        slots[slot + _SHARE], slots[slot + _GAMMA] = share, gamma
        slots[slot] |= _FRESH
        self._noticed |= getattr(self.driver, "retired", False)

    def renew(self, i: int, owner: "Owner") -> None:
        """Have channel `i` staged again, if `owner` still has it."""
        if self._owners[i] is owner:
            self._slots[i * _SLOT] |= _FRESH

    def vet(self, i: int) -> None:
        """Raise if channel `i` cannot be lit at all."""

    def part(self, i: int) -> int:
        """The byte of a value that channel `i` was last rendered from."""
        return self._slots[i * _SLOT + _PART]

    def level(self, i: int) -> int:
        """What the driver has for channel `i`, or -1 if a new level is on its way there."""
        return -1 if self._slots[i * _SLOT] & (_FRESH | _DUE) else self.driver[i]

    def refresh(self) -> None:
        """Show the channels that were claimed, and see that updates come if any are needed."""
        wait = 0
        try:
            wait = self.move(now(), _FRESH)
        finally:
            if wait != _NOTHING:
                self._enlist()

    def move(self, ms: int, which: int = _FRESH | _LIVE) -> int:
        """Show the effects as they are at the time `ms`. Returns the wait until they change."""
        if self._moving:  # we are a callback: the pass that we interrupted will do our work
            self._again = True
            return _FRAME_MS
        self._moving = True
        try:
            if self._noticed:
                self._review()
            # One more local would put this function's frame on the heap, which takes 27 us.
            ms = render(self._tables, ms, which | self._mode)
            if (ms | self.owed) & _DUE:
                self._stage_all(which)
            elif ms & _STORED:
                self._show()
            self.active = ms >> 3 != _NOTHING
            self.owed = self._moving = False
        except:  # a fault or Ctrl-C. Naming a class would be a branch, where more could land.
            self.owed = _DUE
            self._moving = False
            raise
        if self._again:
            self._again = False
            self.refresh()
            return _FRAME_MS
        return ms >> 3

    def end(self) -> None:
        """End every effect where it is."""
        for owner in self._owners:
            if owner:
                owner.end()

    def take_over(self) -> None:
        """End the effects of any other driver for our chip, and undo what they wrote to it."""
        key = self.chip_key
        for n, other in enumerate(scenes):
            if other is not self and key is not None and key == other.chip_key:
                other.end()
                self.driver.invalidate()
                scenes[n], self.owed = self, _DUE
                self._enlist()

    def notice(self) -> None:
        """The driver has had its deinit, or a channel has gained or lost a role."""
        self._noticed = True
        if self.driver.retired:
            self.end()
        if self.active:
            self._enlist()

    def _review(self) -> None:
        self._noticed = False
        driver = self.driver
        if getattr(driver, "retired", False):
            self.end()
        levels = driver.direct_levels() if hasattr(type(driver), "direct_levels") else None
        self._tables[3], self._mode = levels or self._slots, 0 if levels else _DUE

    def _stage_all(self, which: int) -> None:
        slots, refusal = self._slots, None
        for i in range(len(self._owners)):
            if slots[i * _SLOT] & _DUE:
                try:
                    self._stage(i)
                except ValueError as error:
                    refusal = refusal or error
                slots[i * _SLOT] &= ~_DUE
        if which & _LIVE or not refusal:  # a light that is refused takes back the rest of its call
            self._show()
        if refusal:
            raise refusal

    def _stage(self, i: int) -> None:
        self.driver.stage(i, self._slots[i * _SLOT + _LEVEL])

    def _enlist(self) -> None:
        self.active = True
        if self not in scenes:
            n = 0
            while n < len(scenes) and scenes[n].active:
                n += 1
            if n == len(scenes):
                scenes.append(self)
            else:
                old, scenes[n] = scenes[n], self
                if old.active:  # a callback has just given it an effect
                    scenes.append(old)
        for listener in listeners:
            listener()
