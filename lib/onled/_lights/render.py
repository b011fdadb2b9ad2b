"""Generated from render_viper.py by `make twins`: read and edit that."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any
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
_FADING = const(1)
_REDRAW = const(0)
_FRAME_MS = const(20)
_LONGEST_MS = const(1000)
_STILL = const(1001)
_NOTHING = const(1002)
CURVE = b"\x00\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x02\x02\x02\x02\x02\x02\x02\x03\x03\x03\x03\x03\x04\x04\x04\x04\x05\x05\x05\x05\x06\x06\x06\x06\x07\x07\x07\x08\x08\x08\t\t\t\n\n\x0b\x0b\x0b\x0c\x0c\r\r\r\x0e\x0e\x0f\x0f\x10\x10\x11\x11\x12\x12\x13\x13\x14\x14\x15\x16\x16\x17\x17\x18\x19\x19\x1a\x1a\x1b\x1c\x1c\x1d\x1e\x1e\x1f !!\"##$%&''()*++,-./01123456789:;<=>?@ABCDEFGIJKLMNOQRSTUWXYZ[]^_abcdfgijkmnoqrtuwxy{|~\x7f\x81\x82\x84\x85\x87\x89\x8a\x8c\x8d\x8f\x91\x92\x94\x95\x97\x99\x9a\x9c\x9e\x9f\xa1\xa3\xa5\xa6\xa8\xaa\xac\xad\xaf\xb1\xb3\xb5\xb6\xb8\xba\xbc\xbe\xc0\xc2\xc4\xc5\xc7\xc9\xcb\xcd\xcf\xd1\xd3\xd5\xd7\xd9\xdb\xdd\xdf\xe1\xe3\xe5\xe7\xea\xec\xee\xf0\xf2\xf4\xf6\xf8\xfb\xfd\xff"


def advance(effect: "Any", now: int, patience: int) -> None:
    effect[_SEEN] = now
    if effect[_PAUSED] or not effect[_LAPS]:
        return
    first_fade = effect[_ORIGIN_LEFT]
    effect[_ORIGIN_LEFT] = 0
    ticks = 16383
    ticks = ticks << 16 | 65535
    t = now - effect[_START] & ticks
    late = t - effect[_STEP_END]
    if late > 0 and late < patience:
        now -= late
        t -= late
    if t >= effect[_LAP_MS]:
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
    while fade >> 20:
        fade >>= 1
        t >>= 1
    far = (t << 10) // fade
    if effect[_EASED]:
        far = far * far * (1536 - far) >> 19
    if first_fade and step == 3:
        effect[_ORIGIN_LEFT] = 1024 - far
    value = shift = 0
    while origin | target:
        value |= (origin & 255) * (1024 - far) + (target & 255) * far + 512 >> 10 << shift
        origin >>= 8
        target >>= 8
        shift += 8
    effect[_VALUE] = value
    effect[_WAIT] = _FRAME_MS


def render(layer: "Any", levels: "Any", now: "Any", patience: "Any") -> int:
    count, effects, slots, all_marks = layer
    table = slots
    marks = all_marks
    curve = CURVE
    ms = now
    end = count
    soonest = _NOTHING
    slot = i = 0
    while i < end:
        state = table[slot + _STATE]
        if state == _OWED:
            soonest = _REDRAW
        elif state:
            numbers = effects[i]
            effect = numbers
            if effect[_SEEN] != ms and ms != _AS_THEY_ARE:
                advance(numbers, now, patience)
            if effect[_LAPS]:
                wait = _STILL if effect[_PAUSED] or table[slot + _QUIET] else effect[_WAIT]
                soonest = wait if wait < soonest else soonest
            elif state == _BASE:
                table[slot + _STATE] = _AT_REST
            else:
                table[slot + _STATE] = _OWED
                soonest = _REDRAW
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
