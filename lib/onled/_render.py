"""Generated from _render_viper.py by `make twins`: read and edit that."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any
_LAPS = const(0)
_START = const(1)
_ORIGIN = const(2)
_LAST = const(3)
_LAP_MS = const(4)
_TIMES = const(5)
_EASED = const(6)
_PAUSED = const(7)
_PAUSED_AT = const(8)
_STEPS = const(9)
_SHIFT = const(1)
_BRIGHTNESS = const(2)
_SHARE = const(3)
_GAMMA = const(4)
_PART = const(5)
_LEVEL = const(6)
_SLOT = const(7)
_FRESH = const(1)
_LIVE = const(2)
_DUE = const(4)
_ALERTED = const(8)
_FRESH_DUE = const(8)
_STORED = const(1)
_FRAME_MS = const(20)
_LONGEST_MS = const(1000)
_STILL = const(1001)
_NOTHING = const(1002)
_CURVE = b"\x00\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x02\x02\x02\x02\x02\x02\x02\x03\x03\x03\x03\x03\x04\x04\x04\x04\x05\x05\x05\x05\x06\x06\x06\x06\x07\x07\x07\x08\x08\x08\t\t\t\n\n\x0b\x0b\x0b\x0c\x0c\r\r\r\x0e\x0e\x0f\x0f\x10\x10\x11\x11\x12\x12\x13\x13\x14\x14\x15\x16\x16\x17\x17\x18\x19\x19\x1a\x1a\x1b\x1c\x1c\x1d\x1e\x1e\x1f !!\"##$%&''()*++,-./01123456789:;<=>?@ABCDEFGIJKLMNOQRSTUWXYZ[]^_abcdfgijkmnoqrtuwxy{|~\x7f\x81\x82\x84\x85\x87\x89\x8a\x8c\x8d\x8f\x91\x92\x94\x95\x97\x99\x9a\x9c\x9e\x9f\xa1\xa3\xa5\xa6\xa8\xaa\xac\xad\xaf\xb1\xb3\xb5\xb6\xb8\xba\xbc\xbe\xc0\xc2\xc4\xc5\xc7\xc9\xcb\xcd\xcf\xd1\xd3\xd5\xd7\xd9\xdb\xdd\xdf\xe1\xe3\xe5\xe7\xea\xec\xee\xf0\xf2\xf4\xf6\xf8\xfb\xfd\xff"


def shade(part: int, brightness: int, share: int, gamma: int) -> int:
    level = (part * brightness + 254) // 255
    return ((_CURVE[level] if gamma else level) * share + 254) // 255


def render(tables: "Any", now: int, mode: int) -> int:
    count, layers, all_slots, all_levels = tables
    slots = all_slots
    levels = all_levels
    curve = _CURVE
    ticks = 16383
    ticks = ticks << 16 | 65535
    soonest = _NOTHING
    result = i = slot = 0
    end = count
    while i < end:
        if slots[slot] & mode & (_FRESH | _LIVE):
            flags = slots[slot]
            slots[slot] = flags & _DUE | _LIVE
            pair = layers[i]
            layer = laps = t = 0
            while layer < 2 and (not laps):
                effect = pair[layer]
                layer += 1
                if effect[_LAPS]:
                    at = effect[_PAUSED_AT] if effect[_PAUSED] else now
                    laps = effect[_LAPS]
                    t = at - effect[_START] & ticks
                    if t > ticks - 60000:
                        t = 0
                    elif t >= effect[_LAP_MS]:
                        if effect[_TIMES]:
                            laps -= t // effect[_LAP_MS]
                            laps = laps if laps > 0 else 0
                        t %= effect[_LAP_MS]
                        effect[_LAPS] = laps
                        effect[_START] = at - t & ticks
                        effect[_ORIGIN] = effect[_LAST]
            if layer == 1:
                slots[slot] |= _ALERTED
            elif flags & _ALERTED:
                flags |= _FRESH
            shift = slots[slot + _SHIFT]
            part = effect[_ORIGIN] >> shift & 255
            if laps:
                step = 0
                while t >= 0:
                    target = effect[step + _STEPS] >> shift & 255
                    fade = effect[step + (_STEPS + 1)]
                    if t < fade:
                        while fade >> 20:
                            fade >>= 1
                            t >>= 1
                        far = (t << 10) // fade
                        if effect[_EASED]:
                            far = far * far * (1536 - far) >> 19
                        part = part * (1024 - far) + target * far + 512 >> 10
                        t = 0 - _FRAME_MS
                    else:
                        part = target
                        t -= fade + effect[step + (_STEPS + 2)]
                        step += 3
                wait = _STILL if effect[_PAUSED] else 0 - t if t + _LONGEST_MS > 0 else _LONGEST_MS
                soonest = wait if wait < soonest else soonest
            else:
                slots[slot] &= _FRESH | _DUE
            if part != slots[slot + _PART] or flags & _FRESH:
                level = (part * slots[slot + _BRIGHTNESS] + 255) * 257 >> 16
                if slots[slot + _GAMMA]:
                    level = curve[level]
                level = (level * slots[slot + _SHARE] + 255) * 257 >> 16
                if level != slots[slot + _LEVEL] or flags & _FRESH:
                    if mode & _DUE or (mode & _FRESH_DUE and flags & _FRESH):
                        slots[slot] |= _DUE
                        result |= _DUE
                    else:
                        levels[i] = level
                        result |= _STORED
                slots[slot + _PART] = part
                slots[slot + _LEVEL] = level
        elif slots[slot] and soonest > _STILL:
            soonest = _STILL
        i += 1
        slot += _SLOT
    return soonest << 3 | result
