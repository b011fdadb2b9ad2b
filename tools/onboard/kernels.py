"""Runs the render kernel beside its twin, on a board or in the Unix port."""

import random
from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_TIMES = (0, 0, 1, 20, 333, 5000, 600_000, 86_400_000)


def _effect(now: int) -> "array[int]":
    from onled._effect import Effect

    pick = random.choice
    steps = [(random.getrandbits(24), pick(_TIMES), pick(_TIMES)) for _ in range(pick((1, 2)))]
    steps.append((random.getrandbits(24), pick(_TIMES), 1))
    numbers = Effect(pick(("pulse", "play")), steps, pick((None, 0, 1, 3)), 0x8040C0).numbers
    numbers[1] = now + pick((0, 5, -7)) & 0x3FFFFFFF  # its start
    numbers[7], numbers[8] = random.random() < 0.1, now  # paused, and since when
    return numbers


def compare(scenes: int, seed: int = 2026) -> int:
    """Raises at the first difference. Returns the number of passes that changed a level."""
    from onled._render import render as twin
    from onled._render_viper import render

    random.seed(seed)
    changes = 0
    for _ in range(scenes):
        now = random.choice((0x3FFFFF00, random.getrandbits(30)))
        layers = [[_effect(now), _effect(now)] for _ in range(3)]
        slots = bytearray()
        for shift in (0, 8, 16):
            slots.extend(bytes([3, shift] + [random.getrandbits(n) for n in (8, 8, 1, 8, 8)]))
        copies = [[array("i", numbers) for numbers in pair] for pair in layers]
        first: Any = 3, layers, slots, bytearray(3)
        second: Any = 3, copies, bytearray(slots), bytearray(3)
        for _ in range(10):
            mode = random.choice((3, 3, 11, 1, 7))
            result = render(first, now, mode)
            if (result, first) != (twin(second, now, mode), second):
                raise RuntimeError("they differ: %r and %r" % (first, second))
            changes += result & 7 != 0
            now = now + random.randint(0, random.choice(_TIMES[2:])) & 0x3FFFFFFF
            slots[0] = second[2][0] = slots[0] | random.getrandbits(1)
    return changes
