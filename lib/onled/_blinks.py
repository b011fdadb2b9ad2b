"""Lights on an N64L1603, which can blink by itself, and whose channels may become pins.

A blink of the driver's own counts as a level above 255, which holds its period and its duty. So an
alert covers it, and gives it back, as it does any level.
"""

from micropython import const

from onled_light import animation

from ._channel import Channel
from ._chip import Chip

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

_NO_RATE = ValueError("the chip's two rates are in use, so none is left for dimming")


class BlinkingChannel(Channel):
    """The driver's `roles` say whether it is a pin, or blinks for the user or for a light."""

    def read(self) -> int:
        """As Channel.read. A light's blink counts as lit."""
        roles, level = self.chip.roles, Channel.read(self)
        if not roles.held[self.i]:
            return level
        return 255 if roles.is_lent(self.i) else roles.period_ms(self.i) << 8 | level

    def put(self, level: int, anyway: bool = False) -> None:
        """As Channel.put. This ends any blink, and leaves a pin alone."""
        chip, roles, i = self.chip, self.chip.roles, self.i
        if chip.levels and level < 256 and not roles.held[i]:
            Channel.put(self, level)
        elif not (roles.is_pin(i) or chip.taken[i] or chip.driver.retired):
            chip.owed = chip.active = True
            roles.free(i, 0)
            self._blink(level) if level > 255 else self._dim(level)
            chip.count_rates()

    def _blink(self, level: int) -> None:
        try:
            self.chip.mark_lent()  # which may have to give up their rate
            self.chip.roles.blink(self.i, level >> 8, level & 255)
        except ValueError as refusal:  # its rate was taken meanwhile
            animation.fault = refusal

    def _dim(self, level: int) -> None:
        roles = self.chip.roles
        if roles.lacks_rate(self.i, level):
            self.chip.mark_lent()
            if not roles.make_room(self.i, level):
                animation.fault, level = _NO_RATE, 255 if level > 127 else 0
        roles.free(self.i, level)


class BlinkingChip(Chip):
    """It changes the driver's `roles` directly. The driver tells it only of the user's calls."""

    _kind = BlinkingChannel

    def __init__(self, driver: "Any") -> None:
        self.roles = driver.roles()
        self.taken = bytearray(16)  # each that the user has made a blink or a pin, lately
        super().__init__(driver)

    def vet(self, wires: "list[Any]", value: int, brightness: int, moves: bool) -> None:
        """It refuses a pin that would be lit or move, and a level that it has no rate for."""
        if not any(self.roles.held):
            return
        ours = [wire for wire in wires if wire.channel.chip is self]
        frees_a_rate = any([self.roles.period_ms(wire.channel.i) for wire in ours])
        for wire in ours:
            level = wire.track.level(value >> wire.shift & 255, wire.shift, wire.dimmed(brightness))
            if (level or moves) and (self.roles.is_pin(wire.channel.i) or not frees_a_rate):
                self.driver.vet(wire.channel.i, level)

    def lend(self, wires: "list[Any]", blink: "Any") -> bool:
        """It does if each channel is dark or full, and it can keep the times and still dim."""
        lit, _, on_ms, _, _, off_ms = blink.steps
        for wire in wires:
            if self.taken[wire.channel.i] or 0 < wire.level_of(lit >> wire.shift & 255) < 255:
                return False
        for wire in (
            wires if self.roles.can_dim() else ()
        ):  # its own last blink must not be in the way
            if self.roles.is_lent(wire.channel.i):
                self.roles.free(wire.channel.i, 0)
        for wire in wires:
            if not wire.level_of(lit >> wire.shift & 255):
                wire.channel.put(0)
            elif not self.roles.try_blink(wire.channel.i, on_ms, off_ms, True):
                return False
            self.owed = self.active = True
        return True

    def notice(self, taken: "int | None") -> None:
        """As Chip.notice."""
        if taken is not None:
            self.taken[taken] = True
        Chip.notice(self, taken)

    def follow_driver(self) -> None:
        """As Chip.follow_driver. A channel that the user took ends its effect and its alert."""
        Chip.follow_driver(self)
        for i in range(16):
            if self.taken[i]:
                if i in self.channels:
                    self._surrender(self.channels[i])
                self.taken[i] = False

    def count_rates(self) -> None:
        """Levels may go straight to the driver only while it has a rate for dimming."""
        levels = self.driver.direct_levels()
        if bool(levels) != bool(self.levels):
            Chip.follow_driver(self)

    def mark_lent(self) -> None:
        """Have each light whose blink is on the chip see whether it still is."""
        for i in self.channels:
            if self.roles.is_lent(i):
                self.channels[i].mark()

    def _surrender(self, channel: Channel) -> None:
        owner, cover = channel.owner, channel.cover
        channel.level = channel.read()
        if owner is not None:
            owner.track.give_up(owner)
        if cover is not None and channel.alarm() is None:
            cover.track.alert.laps, channel.cover = 0, None
