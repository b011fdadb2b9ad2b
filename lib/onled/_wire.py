"""One light's use of one channel: the level that it gives it, and what it makes of another's."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from ._channel import Channel


class Wire:
    """Joins `track` to `channel`, which gets a part of each value: the byte at `shift`.

    A light has one value, but may find its channels unlike. So each wire can keep its own part.
    """

    def __init__(self, track: "Any", channel: "Channel", shift: int) -> None:
        self.track, self.channel, self.shift = track, channel, shift
        self.follows = False  # it has the channel, and the base moves that
        # What it rests at, or what the base's first fade takes it from, or else None. It is above
        # 255 if the channel was found brighter than the light could make it.
        self.own: int | None = None
        # A level may lie off the gamma curve. While its part gives `rounded`, it keeps `found`.
        self.rounded = self.found = -1

    def dimmed(self, brightness: int) -> int:
        """The light's `brightness`, with that of any Dimmer on the way."""
        return brightness

    def part(self) -> int:
        """Its byte of the light's value, under any alert."""
        base, own = self.track.base, self.own
        if own is not None:
            if not self.follows:
                return own
            if left := base.left():
                target = base.steps[0] >> self.shift & 255
                return own * left + target * (1024 - left) + 512 >> 10  # type: ignore[no-any-return]
        return base.value >> self.shift & 255  # type: ignore[no-any-return]

    def level_of(self, part: int) -> int:
        """The level that `part` gives the channel."""
        track = self.track
        return track.level(part, self.shift, self.dimmed(track.brightness))  # type: ignore[no-any-return]

    def level(self) -> int:
        """The level that it gives the channel, under any alert."""
        level = self.level_of(self.part())
        return self.found if level == self.rounded else level

    def alert_level(self) -> int:
        """The level that the light's alert gives the channel."""
        return self.level_of(self.track.alert.value >> self.shift & 255)

    def asked(self, under: bool) -> "int | None":
        """As Channel.get, but before our Dimmer, if that is how the level came. Or else None."""
        return None

    def read(self, under: bool, least: int = 0) -> int:
        """The least part, from `least` up, that gives what the channel shows or has `under`."""
        channel, track = self.channel, self.track
        if channel.cover is self and not under:
            return max(track.alert.value >> self.shift & 255, least)
        if channel.keeper() is self and (under or channel.get(False) == channel.get(True)):
            return max(self.part(), least)
        return self._invert(under, least)

    def take(self, under: bool) -> None:
        """Have the channel at rest, as it shows, or as it is `under` any alert, which stays."""
        under = under or self.channel.alarm() is not None
        self.keep(under)
        if not under:
            self.channel.uncover()

    def keep(self, under: bool) -> None:
        """Be the channel's owner, at rest at the level that it shows or has `under` any alert."""
        channel = self.channel
        part, level = self.read(under), min(channel.get(under), 255)
        is_ours = channel.owner is self and part == self.part() and level == self.level()
        channel.give(self)
        if not is_ours:
            self.rounded, self.found = self.level_of(part) or -1, level
        self.own, self.follows, channel.level = part, False, level

    def hold(self) -> None:
        """Keep the channel as it shows. Whoever showed it has it then, at rest and not gliding."""
        channel = self.channel
        alarm = channel.alarm()
        is_hidden = alarm is not None and alarm is not self  # under another light's alarm
        holder = channel.keeper() if is_hidden or channel.cover is None else channel.cover
        level = min(channel.get(is_hidden), 255)
        channel.mark()
        if holder is not None:
            holder.keep(is_hidden)
        if holder is None or (holder is not self and holder.track.glide.laps):
            channel.owner, channel.level = None, level
        if not is_hidden:
            channel.put(level)
            channel.alarms = tuple([each for each in channel.alarms if each is not self])
            channel.uncover()

    def follow(self, origin: "int | None") -> None:
        """Let the base move it. If that fades from the value `origin`, it starts at its own."""
        if origin is None or (
            self.own == origin >> self.shift & 255
            and (self.rounded < 0 or self.rounded == self.found)
        ):
            self.own, self.rounded = None, -1
        self.follows = True

    def rest(self) -> None:
        """If the base moves it, keep it where it is."""
        if self.follows:
            part, level = self.part(), self.level()
            self.own, self.follows, self.channel.level = part, False, level

    def draw(self, anyway: bool, glides: bool) -> None:
        """Give the channel its level, if that is ours to give. This may be repeated at any time."""
        channel, track = self.channel, self.track
        if channel.owner is self:
            if self.follows and self.own is not None and not track.base.left():
                self.follow(None)
            part = self.part()
            level = self.level_of(part)
            if level == self.rounded:
                level = self.found
            if channel.cover is None and (self.follows or glides or level != channel.level):
                channel.put(level, anyway)
            channel.level = level
            if not track.base.laps:
                self.own, self.follows = part, False
        if channel.cover is self:
            channel.put(self.alert_level(), anyway) if track.alert.laps else channel.uncover()

    def _invert(self, under: bool, least: int) -> int:
        track, shift = self.track, self.shift
        level, brightness = self.asked(under), track.brightness
        if level is None:
            level, brightness = self.channel.get(under), self.dimmed(brightness)
        if level <= track.level(least, shift, brightness):
            return least
        part: int = track.base.value >> shift & 255
        if level == track.level(part, shift, brightness):
            return part  # of several that give it, the one that the light had
        part, bit = 0, 128
        while bit:  # the least that gives it at full brightness
            if track.level(part + bit - 1, shift, 255) < level:
                part += bit
            bit >>= 1
        return max((part - 1) * 255 // (brightness or 255) + 1, least)
