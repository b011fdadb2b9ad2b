"""The kernel: an effect's value at a moment, and a layer's levels from its effects."""

import sys

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any as object  # Viper's name for anything from Python

    import micropython
    from _mpy_shed._mpy_builtins import ptr8, ptr32
elif sys.implementation.name != "micropython":
    raise ImportError  # only MicroPython has Viper, so the fallback runs

# The words of an effect, which effect.py describes.
_LAPS = const(0)
_COUNTED = const(1)
_EASED = const(2)
_PAUSED = const(3)
_START = const(4)
_LAP_MS = const(5)
_ORIGIN = const(6)
_LAST = const(7)
_SEEN = const(8)
_VALUE = const(9)
_WAIT = const(10)
_STEP_END = const(11)
_ORIGIN_LEFT = const(12)
_STEPS = const(13)

# A layer's slots and their states, which layer.py describes, and the marks in scene.py.
_STATE = const(0)
_SHIFT = const(1)
_BRIGHTNESS = const(2)
_SHARE = const(3)
_GAMMA = const(4)
_FLOOR = const(5)
_NOTE = const(6)
_OWN_LEVEL = const(7)
_OWN_PART = const(8)
_LEVEL = const(10)
_HIDDEN = const(11)
_UNDER = const(12)
_QUIET = const(13)
_SLOT = const(14)
_AT_REST = const(0)
_BASE = const(1)
_OWED = const(3)
_UNSENT = const(0)
_DRAWN = const(1)
_AS_THEY_ARE = const(-1)
_FADING = const(1)  # a kind of note, from cue.py

# Waits, in ms, and three that are no times.
_REDRAW = const(0)  # a slot is _OWED
_FRAME_MS = const(20)
_LONGEST_MS = const(1000)
_STILL = const(1001)  # an effect is paused
_NOTHING = const(1002)  # there is no effect

# Gamma 2.2, except that only 0 is dark.
CURVE = (
    b"\x00\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01"
    b"\x01\x01\x01\x02\x02\x02\x02\x02\x02\x02\x03\x03\x03\x03\x03\x04\x04\x04\x04\x05\x05\x05"
    b"\x05\x06\x06\x06\x06\x07\x07\x07\x08\x08\x08\x09\x09\x09\x0a\x0a\x0b\x0b\x0b\x0c\x0c\x0d"
    b"\x0d\x0d\x0e\x0e\x0f\x0f\x10\x10\x11\x11\x12\x12\x13\x13\x14\x14\x15\x16\x16\x17\x17\x18"
    b"\x19\x19\x1a\x1a\x1b\x1c\x1c\x1d\x1e\x1e\x1f\x20\x21\x21\x22\x23\x23\x24\x25\x26\x27\x27"
    b"\x28\x29\x2a\x2b\x2b\x2c\x2d\x2e\x2f\x30\x31\x31\x32\x33\x34\x35\x36\x37\x38\x39\x3a\x3b"
    b"\x3c\x3d\x3e\x3f\x40\x41\x42\x43\x44\x45\x46\x47\x49\x4a\x4b\x4c\x4d\x4e\x4f\x51\x52\x53"
    b"\x54\x55\x57\x58\x59\x5a\x5b\x5d\x5e\x5f\x61\x62\x63\x64\x66\x67\x69\x6a\x6b\x6d\x6e\x6f"
    b"\x71\x72\x74\x75\x77\x78\x79\x7b\x7c\x7e\x7f\x81\x82\x84\x85\x87\x89\x8a\x8c\x8d\x8f\x91"
    b"\x92\x94\x95\x97\x99\x9a\x9c\x9e\x9f\xa1\xa3\xa5\xa6\xa8\xaa\xac\xad\xaf\xb1\xb3\xb5\xb6"
    b"\xb8\xba\xbc\xbe\xc0\xc2\xc4\xc5\xc7\xc9\xcb\xcd\xcf\xd1\xd3\xd5\xd7\xd9\xdb\xdd\xdf\xe1"
    b"\xe3\xe5\xe7\xea\xec\xee\xf0\xf2\xf4\xf6\xf8\xfb\xfd\xff"
)


@micropython.viper
def advance(effect: ptr32, now: int, patience: int):  # type: ignore[no-untyped-def]
    """Bring `effect` to the time `now`.

    If its next step began less than `patience` ms ago, it goes only as far as that beginning. So a
    step that is shorter than a frame still gets one.
    """
    effect[_SEEN] = now
    if effect[_PAUSED] or not effect[_LAPS]:
        return
    first_fade = effect[_ORIGIN_LEFT]
    effect[_ORIGIN_LEFT] = 0
    ticks = 0x3FFF  # frozen Armv6-M code may misread a constant of over 16 bits, so this is built
    ticks = ticks << 16 | 0xFFFF
    t = now - effect[_START] & ticks
    late = t - effect[_STEP_END]
    if late > 0 and late < patience:
        now -= late
        t -= late

    if t >= effect[_LAP_MS]:  # move the start up, so that `t` stays small
        laps = t // effect[_LAP_MS]
        if effect[_COUNTED]:
            laps = laps if laps < effect[_LAPS] else effect[_LAPS]
            effect[_LAPS] = effect[_LAPS] - laps
        t -= laps * effect[_LAP_MS]
        effect[_START] = now - t & ticks
        effect[_VALUE] = effect[_LAST]
        effect[_ORIGIN] = effect[_LAST]
        first_fade = 0
        if not effect[_LAPS]:
            return

    origin = target = effect[_ORIGIN]
    step = began = ends = fade = 0
    while ends <= t:
        origin = target
        target = effect[step + _STEPS]
        fade = effect[step + (_STEPS + 1)]
        began = ends
        ends += fade + effect[step + (_STEPS + 2)]
        step += 3
    effect[_STEP_END] = ends
    if t - began >= fade:
        effect[_VALUE] = target
        effect[_WAIT] = ends - t if ends - t < _LONGEST_MS else _LONGEST_MS
        return

    t -= began
    while fade >> 20:  # keeps an hour-long fade within 30 bits
        fade >>= 1
        t >>= 1
    far = (t << 10) // fade  # in 1024ths
    if effect[_EASED]:
        far = far * far * (1536 - far) >> 19  # 3x^2 - 2x^3
    if first_fade and step == 3:
        effect[_ORIGIN_LEFT] = 1024 - far
    value = shift = 0
    while origin | target:  # red, green and blue, each by itself
        value |= (origin & 255) * (1024 - far) + (target & 255) * far + 512 >> 10 << shift
        origin >>= 8
        target >>= 8
        shift += 8
    effect[_VALUE] = value
    effect[_WAIT] = _FRAME_MS


@micropython.viper
def render(layer: object, levels: ptr8, now: object, patience: object) -> int:
    """Advance the effect of each channel that is not at rest, and store the channel's level.

    `layer` is the count of channels, their effects, their slots and the marks. Returns the wait.
    If `now` is _AS_THEY_ARE, no effect is advanced.
    """
    count, effects, slots, all_marks = layer
    table = ptr8(slots)
    marks = ptr8(all_marks)
    curve = ptr8(CURVE)
    ms = int(now)
    end = int(count)
    soonest = _NOTHING
    slot = i = 0
    while i < end:
        state = table[slot + _STATE]
        if state == _OWED:
            soonest = _REDRAW
        elif state:
            numbers = effects[i]
            effect = ptr32(numbers)
            if effect[_SEEN] != ms and ms != _AS_THEY_ARE:  # three channels may share it
                advance(numbers, now, patience)
            if effect[_LAPS]:
                wait = _STILL if effect[_PAUSED] or table[slot + _QUIET] else effect[_WAIT]
                soonest = wait if wait < soonest else soonest
            elif state == _BASE:
                table[slot + _STATE] = _AT_REST
            else:
                table[slot + _STATE] = _OWED
                soonest = _REDRAW

            # This is Cue.base_level, without its calls and its divisions.
            shift = table[slot + _SHIFT]
            part = effect[_VALUE] >> shift & 255
            own = -1
            note = table[slot + _NOTE]
            if note:
                left = effect[_ORIGIN_LEFT] if note == _FADING else 1024
                if left:
                    own = table[slot + _OWN_PART] | table[slot + (_OWN_PART + 1)] << 8
                    part = effect[_STEPS] >> shift & 255
                    part = own * left + part * (1024 - left) + 512 >> 10
            level = part * table[slot + _BRIGHTNESS]
            level = (level + 255) * 257 >> 16 if level < 255 * 255 else 255
            floor = table[slot + _FLOOR]
            if floor and level:
                level = floor + ((level * (255 - floor) + 255) * 257 >> 16)
            if table[slot + _GAMMA]:
                level = curve[level]
            level = (level * table[slot + _SHARE] + 255) * 257 >> 16
            if part == own:
                level = table[slot + _OWN_LEVEL]
            table[slot + _LEVEL] = level
            if table[slot + _HIDDEN]:
                table[slot + _UNDER] = level
            else:
                marks[i + _DRAWN] = 1
                if level != levels[i]:
                    levels[i] = level
                    marks[_UNSENT] = 1
        i += 1
        slot += _SLOT
    return soonest
