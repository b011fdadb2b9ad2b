"""What the lights on one driver share: its channels, and one `show` for all that they drew."""

from micropython import const

from onled_light import FRAME_MS, STILL, animation, failed, movers

from ._channel import Channel

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

try:
    from ._lanes_viper import Lanes
except Exception:  # no Viper here, or a .mpy for another processor: each track then moves itself
    Lanes = None  # type: ignore[assignment, misc]

_chips: "list[Chip]" = []  # each that is needed, and some that were


class Chip:
    """For `driver`, which is a Driver."""

    _kind: "Any" = Channel

    def __init__(self, driver: "Any") -> None:
        self.driver, self.drivers = driver, (driver.as_given(),)
        self.channels: dict[int, Channel] = {}  # those that any light has a wire to
        self.tracks: list[Any] = []  # as onled_light's, for the lights whose first chip this is
        self.levels = driver.direct_levels()  # where a level may go with no call, if anywhere
        self.lanes: Any = Lanes(len(driver)) if Lanes is not None and self.levels else None
        self.noticed = False  # the driver has had a call that we have yet to catch up with
        self.changed = False  # a light on it has been marked
        self.owed = False  # the driver has levels that it has yet to send
        self.active = False  # updates must come here

    def channel(self, i: int) -> Channel:
        """The one for channel `i`."""
        return self.channels.get(i) or self.channels.setdefault(i, self._kind(self, i))

    def vet(self, wires: "list[Any]", value: int, brightness: int, moves: bool) -> None:
        """Raise now, if it could not show `value` on those of `wires` that are ours."""

    def lend(self, wires: "list[Any]", blink: "Any") -> bool:
        """Have the chip do an endless `blink` on `wires`, if it can. Says whether it does."""
        return False

    def notice(self, taken: "int | None") -> None:
        """The driver calls this after its `deinit`, or as its own blinks and pins change.

        It has not come through `enter`, so it may have interrupted us. Until we have caught up, all
        levels go the slow way.
        """
        self.levels, self.noticed, self.active = None, True, True
        animation.enter(Chip._catch_up, self)

    def follow_driver(self) -> None:
        """Have every light here work out what it has, and look where levels may go now."""
        for i in self.channels:
            self.channels[i].mark()
        self.levels = self.driver.direct_levels()

    def wake(self) -> None:
        """Have updates come here."""
        if self not in _chips:
            needed = [chip for chip in _chips if chip.is_needed()] + [self]
            movers[1:] = [chip.tracks for chip in needed] + [_chips]  # chips send after all drew
            _chips[:] = needed
        self.active = True
        animation.wake()

    def is_needed(self) -> bool:
        """Whether it must stay among the `_chips`."""
        for channel in self.channels.values():
            for wire in channel.owner, channel.cover:
                if wire is not None and wire.track.busy():
                    return True
        return self.active or any([track.busy() for track in self.tracks])

    def move(self, ms: int, patience: int) -> int:
        """For an update, once the tracks have moved."""
        if self.noticed:
            self._catch_up(None)
        wait = soonest = STILL
        while True:
            if self.changed:
                wait = min(wait, self._redraw())
            if self.lanes is not None:
                soonest = self.lanes.move(self, ms, patience)
            if not self.changed:  # or else an effect has ended in its lane
                break
        if soonest < wait:
            wait = soonest
        if self.owed:
            self._show()
        self.active = wait != STILL
        return wait

    def send(self) -> None:
        """For a call, once its track has drawn. An update mends a failure."""
        try:
            if self.changed:
                self._redraw()
            if self.owed:
                self._show()
        except:  # a bus fault or Ctrl-C
            self.wake()
            raise

    def meets(self, track: object) -> bool:
        """As Track.meets, which its tracks answer for themselves."""
        return False

    def end(self) -> None:
        """Write no more."""
        self.owed = self.active = False

    def _catch_up(self, _: None) -> None:
        self.follow_driver()
        self.noticed = False
        if self.changed:
            self.wake()

    def _redraw(self) -> int:
        """Have the marked lights draw anew. Returns the wait until they need an update."""
        wait = STILL
        while self.changed:
            try:
                self.changed = False  # first, because a light may mark another
                for i in self.channels:
                    channel = self.channels[i]
                    if _refresh(channel.owner) | _refresh(channel.cover):
                        wait = FRAME_MS
            except:
                self.changed = True
                raise
        return wait

    def _show(self) -> None:
        if failed and id(self.drivers[0]) in failed:
            raise failed[id(self.drivers[0])]
        if self.levels or not self.driver.retired:
            self.driver.show()
        self.owed = False


def _refresh(wire: "Any") -> bool:
    if wire is None or not wire.track.changed:
        return False
    wire.track.draw()
    return bool(wire.track.active)


def send_all(chips: "list[Chip]") -> None:
    """One chip's bus fault is raised after all are served."""
    fault = None
    for chip in chips:
        try:
            chip.send()
        except OSError as error:
            failed[id(chip.drivers[0])], fault = error, fault or error
    if fault:
        raise fault
