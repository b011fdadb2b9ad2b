"""Lights on a Dimmer. They have the real channels, and multiply its brightness into their own."""

from micropython import const

from onled_light import CURVE, animation

from ._chip import send_all
from ._wire import Wire

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from ._channel import Channel


class DimmedWire(Wire):
    """It goes past `dimmers`, the outermost first. Of that one, it is channel `i`."""

    def __init__(
        self, track: "Any", channel: "Channel", shift: int, dimmers: "list[Any]", i: int
    ) -> None:
        super().__init__(track, channel, shift)
        self.dimmers, self.i = dimmers, i

    def dimmed(self, brightness: int, until: object = None) -> int:
        """As Wire.dimmed, up to the dimmer `until`. They follow the eye, if the light does not."""
        for dimmer in self.dimmers:
            if dimmer is until:
                break
            master = dimmer.master if self.track.gamma else CURVE[dimmer.master]
            brightness = (brightness * master + 254) // 255
        return brightness

    def asked(self, under: bool) -> "int | None":
        """As Wire.asked. A low dimmer would otherwise round what we read, for good."""
        return self.dimmers[0].lights.asked(self.i, under)  # type: ignore[no-any-return]


class Night:
    """Where `dimmer` meets the lights. `channels` are the real ones behind its own."""

    def __init__(self, dimmer: "Any", channels: "list[Channel]") -> None:
        self._dimmer, self._channels = dimmer, channels
        self._chips: list[Any] = []
        for channel in channels:
            if channel.chip not in self._chips:
                self._chips.append(channel.chip)

    def asked(self, i: int, under: bool) -> "int | None":
        """As Channel.get, before the dimmer. None if the level did not come through that."""
        channel, dimmer = self._channels[i], self._dimmer
        shows_alert = channel.cover is not None and not under
        wire = channel.cover if shows_alert else channel.keeper()
        if wire is None:
            level = dimmer.passes_to(i)[0][i] if channel.cover is None else channel.level
            return dimmer.asked(i, level)  # type: ignore[no-any-return]
        if not (isinstance(wire, DimmedWire) and dimmer in wire.dimmers):
            return None
        track = wire.track
        part = track.alert.value >> wire.shift & 255 if shows_alert else wire.part()
        return track.level(part, wire.shift, wire.dimmed(track.brightness, dimmer))  # type: ignore[no-any-return]

    def release(self, i: int) -> None:
        """The dimmer has been given a level. As a driver's, that takes a channel only at rest."""
        channel = self._channels[i]
        owner = channel.owner
        if owner is not None and not owner.follows and channel.cover is None:
            channel.owner = None

    def dim(self, level: int) -> None:
        """Take the dimmer to the brightness `level`."""
        animation.enter(Night._dim, self, level)

    def _dim(self, level: int) -> None:
        for chip in self._chips:
            chip.wake()  # so that an update mends the rest, if that is cut short
        for i, channel in enumerate(self._channels):
            channel.mark()
            channel.owner = channel.keeper()
            if channel.owner is not None:
                channel.owner.track.mark()
                self._dimmer.forget(i)
            elif channel.cover is not None:  # the dimmer must find its own level under the alert
                channel.put(channel.level)
        try:
            self._dimmer.turn_to(level)
            self._dimmer.rescale()
        finally:
            for channel in self._channels:
                if channel.owner is None:
                    channel.level, channel.chip.owed = channel.read(), True
            send_all(self._chips)
