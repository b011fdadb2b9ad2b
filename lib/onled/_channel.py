"""Where lights meet: a channel knows which light has it, and which light's alert covers it."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any


class Channel:
    """Channel `i` of `chip`, in two layers. Each layer has a light's Wire to it, or None."""

    def __init__(self, chip: "Any", i: int) -> None:
        self.chip, self.i = chip, i
        self.cover: Any = None  # whose alert shows
        self.owner: Any = None  # who has it under that
        self.level = 0  # that it has under that, unless the owner's effect moves it
        self.alarms: tuple[Any, ...] = ()  # that have come to it, the newest first

    def get(self, under: bool) -> int:
        """The level that it shows, or has `under` any alert. At rest, only the driver knows."""
        cover, owner = self.cover, self.owner
        if cover is not None and not under:
            return cover.alert_level()  # type: ignore[no-any-return]
        if owner is not None and owner.follows:
            return owner.level()  # type: ignore[no-any-return]
        return self.read() if cover is None else self.level

    def read(self) -> int:
        """The level that the driver has."""
        return self.chip.driver[self.i]  # type: ignore[no-any-return]

    def put(self, level: int, anyway: bool = False) -> None:
        """Give the driver `level`. One that we cannot see into may be given it `anyway`."""
        chip, i = self.chip, self.i
        levels = chip.levels
        if levels:
            if levels[i] != level:
                chip.owed = chip.active = True
                levels[i] = level
        elif (anyway or level != chip.driver[i]) and not chip.driver.retired:
            chip.owed = chip.active = True
            chip.driver.stage(i, level)

    def keeper(self) -> "Any":
        """Its owner, or None if the driver has been given another level since."""
        owner = self.owner
        if owner is None or owner.follows or self.cover is not None or self.read() == self.level:
            return owner
        return None

    def is_moved(self) -> "Any":
        """Whether an effect of its owner's has it."""
        owner = self.owner
        return owner is not None and owner.follows and owner.track.has_base()

    def alarm(self) -> "Any":
        """The newest alarm on it that still runs, or None."""
        for wire in self.alarms:
            if wire.track.alarm():
                return wire
        return None

    def give(self, owner: "Any") -> None:
        """Change who has it."""
        old = self.owner
        if owner is not old:
            self.mark()
            if old is not None:
                old.follows = False
            self.owner = owner

    def cover_with(self, wire: "Any", is_alarm: bool) -> None:
        """Show the alert of `wire` in place of any other. Only an alarm goes over an alarm."""
        if is_alarm:
            older = [each for each in self.alarms if each is not wire and each.track.alarm()]
            self.alarms = tuple([wire] + older)
        elif self.alarm() is not None:
            return
        self.mark()
        self.owner, self.level = self.keeper(), self.get(True)
        self.cover = wire

    def uncover(self) -> None:
        """Take any alert off it, and show what was under that. An alarm stays, or comes back."""
        if self.cover is None:
            return
        alarm = self.alarm()
        if alarm is not self.cover:
            self.mark()
            if alarm is None:
                self.put(self.get(True), True)
            else:
                alarm.track.mark()
            self.cover = alarm

    def mark(self) -> None:
        """It is about to change, so have each light with an effect on it work out what it has."""
        cover, owner = self.cover, self.owner
        if cover is not None:
            cover.track.mark()
        if owner is not None and owner.follows:
            owner.track.mark()
