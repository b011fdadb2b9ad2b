"""A short cut for the common frame, in Viper. Without it, the levels are the same.

A light that only goes along one step of one effect needs no choices. So it leaves that step's
numbers in a lane, and its chip moves all lanes in one call. Marking the light closes its lane.
"""

import sys
from array import array

from micropython import const

from onled_light import CURVE, TICKS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    import micropython
    from _mpy_shed._mpy_builtins import ptr8, ptr32
elif sys.implementation.name != "micropython":
    raise ImportError  # only MicroPython has Viper

_FRAME_MS = const(20)  # these three are onled_light's, which Viper would have to look up
_LONGEST_MS = const(1000)
_STILL = const(1001)

# The words of a lane. First comes its step,
_AT = const(0)  # when the effect itself was last advanced
_BEGAN = const(1)
_FADE = const(2)
_LENGTH = const(3)
_FROM = const(4)
_TO = const(5)
_EASED = const(6)
# then its light's settings,
_FLOOR = const(7)
_GAMMA = const(8)
_BALANCE = const(9)
_END = const(10)  # of the words in use
# and then for each channel, its number, its shift and its brightness.
_CHANNELS = const(11)


class Lane:
    """For `wires`, which are all that `track` has to one chip."""

    def __init__(self, track: "Any", wires: "list[Any]") -> None:
        self.track, self.wires, self.effect = track, wires, track.base
        self.words = words = array("i", [0] * (_CHANNELS + 3 * len(wires)))
        words[_FLOOR], words[_GAMMA], words[_BALANCE] = track.floor, track.gamma, track.balance
        self._lanes = wires[0].channel.chip.lanes
        self._slot = -1  # while it is open, the first channel in which it shows

    def open(self, effect: "Any") -> bool:
        """Go along `effect`, in the channels where that shows. Says whether it can."""
        words, end = self.words, _CHANNELS
        for wire in self.wires:
            channel = wire.channel
            if not effect.alert and wire.follows and wire.own is not None:
                return False
            is_base = wire.follows and channel.cover is None
            if channel.cover is wire if effect.alert else is_base:
                words[end], words[end + 1] = channel.i, wire.shift
                words[end + 2] = wire.dimmed(self.track.brightness)
                end += 3
        if end == _CHANNELS or not channel.chip.levels:
            return False
        self.effect, words[_END], words[_EASED] = effect, end, effect.name == "pulse"
        self._load_step()
        self._slot = slot = words[_CHANNELS]
        self._lanes.lanes[slot], self._lanes.in_use[slot] = self, True
        channel.chip.active = True
        return True

    def close(self) -> None:
        """The light moves itself again."""
        if self._slot >= 0:
            self._lanes.in_use[self._slot], self._slot = False, -1

    def turn(self, ms: int, patience: int) -> int:
        """Leave this frame to the effect, which finds the next step. Returns the wait."""
        wait: int = self.effect.advance(ms, patience)
        if self.effect.laps:
            self._load_step()
        else:
            self.track.mark()
        return wait

    def _load_step(self) -> None:
        effect, words = self.effect, self.words
        steps, n = effect.steps, effect.next
        words[_AT], words[_FADE] = effect.at, steps[n - 2]
        words[_LENGTH] = length = steps[n - 2] + steps[n - 1]
        words[_BEGAN] = effect.start - TICKS - 1 + effect.end - length & TICKS  # below 2**30
        words[_FROM], words[_TO] = effect.origin if n == 3 else steps[n - 6], steps[n - 3]


class Lanes:
    """Those that are open on a chip with `count` channels. No two show in the same channel."""

    def __init__(self, count: int) -> None:
        self.lanes: list[Any] = [None] * count
        self.in_use = bytearray(count)

    def make(self, track: "Any", chip: object) -> Lane:
        """A lane for the wires of `track` that go to our `chip`."""
        wires = [wire for wire in track.wires if wire.channel.chip is chip]
        return Lane(track, track.wires if len(track.chips) == 1 else wires)

    @micropython.viper
    def move(self, chip, ms: int, patience: int) -> int:  # type: ignore[no-untyped-def]  # noqa: ANN001
        """Effect.advance, Track.level and Channel.put in one. Returns the soonest wait."""
        ticks = 0x3FFF  # frozen Armv6-M code may misread a constant of over 16 bits
        ticks = ticks << 16 | 0xFFFF
        lanes = self.lanes
        in_use = ptr8(self.in_use)
        curve = ptr8(CURVE)
        direct = chip.levels
        if not direct:  # the chip is about to mark every light
            return _STILL
        levels = ptr8(direct)
        soonest = _STILL
        changed = 0
        for slot in range(int(len(lanes))):  # noqa: RUF046  # Viper's `len` is an object
            if not in_use[slot]:
                continue
            lane = lanes[slot]
            words = ptr32(lane.words)
            t = ms - words[_BEGAN] & ticks
            if t >= words[_LENGTH] or ms & ticks == words[_AT]:
                if changed:  # first, because a Ctrl-C may land in `turn`
                    chip.owed = True
                wait = int(lane.turn(ms, patience))
                if not (in_use[slot] and chip.levels):
                    continue
                value = int(lane.effect.value)
            else:
                span = words[_FADE]
                value = words[_TO]
                wait = words[_LENGTH] - t if words[_LENGTH] - t < _LONGEST_MS else _LONGEST_MS
                if t < span:
                    while span >> 20:
                        span >>= 1
                        t >>= 1
                    far = (t << 10) // span
                    if words[_EASED]:
                        far = far * far * (1536 - far) >> 19
                    a = words[_FROM]
                    b = value
                    value = shift = 0
                    while a | b:
                        value |= (a & 255) * (1024 - far) + (b & 255) * far + 512 >> 10 << shift
                        a >>= 8
                        b >>= 8
                        shift += 8
                    wait = _FRAME_MS
                lane.effect.value = value
            if wait < soonest:
                soonest = wait
            n = _CHANNELS - 1  # each index is a sum: some releases corrupt a lone variable
            while n + 1 < words[_END]:
                shift = words[n + 2]
                # (x + 255) * 257 >> 16 is x / 255, rounded up.
                level = ((value >> shift & 255) * words[n + 3] + 255) * 257 >> 16
                if words[_FLOOR] and level:
                    level = words[_FLOOR] + ((level * (255 - words[_FLOOR]) + 255) * 257 >> 16)
                if words[_GAMMA]:
                    level = curve[level]
                level = (level * (words[_BALANCE] >> shift & 255) + 255) * 257 >> 16
                if levels[words[n + 1]] != level:
                    levels[words[n + 1]] = level
                    changed = 1
                n += 3
        if changed:
            chip.owed = True
        return soonest
