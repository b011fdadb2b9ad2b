"""Runs the render kernel beside its twin, on a board or in the Unix port."""

import random
from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_TIMES = (0, 0, 1, 20, 333, 5000, 600_000, 86_400_000)


def _effect(now: int) -> "array[int]":
    from onled._lights.effect import Effect

    pick, steps = random.choice, []
    for hold in [pick(_TIMES) for _ in range(pick((1, 2)))] + [1]:
        steps += [random.getrandbits(pick((8, 24))), pick(_TIMES), hold]
    began = now - pick((0, 5, 700)) & 0x3FFFFFFF
    effect = Effect(
        pick(("pulse", "play")), pick((None, None, 1, 3)), None, tuple(steps), 0x8040C0, began
    )
    effect.pause(random.random() < 0.1, now)
    return effect.numbers


def compare(scenes: int, seed: int = 2026) -> int:
    """Raises at the first difference. Returns the number of passes that changed a level."""
    from onled._lights.render import render as twin
    from onled._lights.render_viper import render

    random.seed(seed)
    changes = 0
    for _ in range(scenes):
        now = random.choice((0x3FFFFF00, random.getrandbits(30)))
        effects, table = [_effect(now) for _ in range(3)], bytearray()
        for shift in (0, 8, 16):
            look = [random.getrandbits(bits) for bits in (8, 8, 1)] + [random.choice((0, 123, 254))]
            note = [random.getrandbits(bits) for bits in (2, 8, 8, random.choice((1, 7)))]
            note[0] = random.choice((0, note[0]))
            cover = random.choice(([0, 0, 0],) * 6 + ([1, 0, 0], [1, 0, 1]))
            table.extend(bytes([random.randint(1, 2), shift] + look + note + [0] + cover))
        marks, copies = bytearray(4), [array("i", each) for each in effects]
        first: Any = 3, effects, table, marks, bytearray(3)
        second: Any = 3, copies, bytearray(table), bytearray(4), bytearray(3)
        for _ in range(10):
            patience = random.choice((0, 250))
            waits = (
                render(first[:4], first[4], now, patience),
                twin(second[:4], second[4], now, patience),
            )
            if (waits[0], first) != (waits[1], second):
                raise RuntimeError("they differ: %r and %r" % (first, second))
            changes += marks[0]
            marks[0] = second[3][0] = 0
            now = now + random.randint(0, random.choice(_TIMES[2:])) & 0x3FFFFFFF
    return changes
