"""A scene's levels at one moment, from its effects."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any as object  # Viper's name for anything from Python

    import micropython
    from _mpy_shed._mpy_builtins import ptr8, ptr32

# The words of an effect, which _effect.py describes.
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

# The bytes of a channel's slot, its flags, and the modes and results, which _scene.py describes.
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

# Gamma 2.2, except that only 0 is dark.
_CURVE = (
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


def shade(part: int, brightness: int, share: int, gamma: int) -> int:
    """The level for one byte of a value. It rounds up, so that only a 0 among these is dark."""
    level = (part * brightness + 254) // 255
    return ((_CURVE[level] if gamma else level) * share + 254) // 255


@micropython.viper
def render(tables: object, now: int, mode: int) -> int:
    """Bring up to `now` each channel that has one of the flags _FRESH and _LIVE in `mode`.

    `tables` are count, layers, slots and levels. A channel's layers are two effects, and the first
    that is not over shows. A new level is stored. With _DUE in `mode` it is flagged so instead, and
    with _FRESH_DUE that of a fresh channel is. An alert's end makes a channel fresh.
    Returns the ms until a change, shifted left by three, with _STORED and _DUE if they happened.
    """
    count, layers, all_slots, all_levels = tables
    slots = ptr8(all_slots)
    levels = ptr8(all_levels)
    curve = ptr8(_CURVE)
    # Frozen Armv6-M code may misread a constant of over 16 bits, so this one is built.
    ticks = 0x3FFF
    ticks = ticks << 16 | 0xFFFF
    soonest = _NOTHING
    result = i = slot = 0
    end = int(count)
    while i < end:
        if slots[slot] & mode & (_FRESH | _LIVE):
            # The flags go before the effects are read, so a callback's new ones are never missed.
            flags = slots[slot]
            slots[slot] = flags & _DUE | _LIVE
            pair = layers[i]
            layer = laps = t = 0
            while layer < 2 and not laps:
                effect = ptr32(pair[layer])
                layer += 1
                if effect[_LAPS]:
                    at = effect[_PAUSED_AT] if effect[_PAUSED] else now
                    laps = effect[_LAPS]
                    t = at - effect[_START] & ticks
                    if t > ticks - 60_000:  # a callback began it after our caller read the clock
                        t = 0
                    elif t >= effect[_LAP_MS]:  # move the start up, so that `t` stays small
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
                        while fade >> 20:  # keeps an hour-long fade within 30 bits
                            fade >>= 1
                            t >>= 1
                        far = (t << 10) // fade  # in 1024ths
                        if effect[_EASED]:
                            far = far * far * (1536 - far) >> 19  # 3x^2 - 2x^3
                        part = (part * (1024 - far) + target * far + 512) >> 10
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
                # This is `shade`, without its call and its divisions.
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
