"""Runs lights with the Viper short cut beside lights without it, on a board or in the Unix port."""

import random
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_TIMES = (0, 1, 20, 333, 5000, 86_400_000)
_LIGHTS: "Any" = (
    ((0,), {"floor": 123}),
    ((1, 2, 3), {"balance": (255, 99, 7)}),
    ((2, 3, 4), {"mono": True, "gamma": False}),
)


def compare(calls: int) -> int:
    """Raises at the first difference. Returns the number of updates in which a lane was open."""
    from onled import Chain, Driver, Light

    class Row(Driver):
        def _flush(self, levels: bytearray, everything: int) -> None:
            self.shown = bytes(levels)

    file: Any = sys.modules["onled_light"]
    now = [0x3FFFFF00]  # a clock of our own, which stands still between calls, and soon wraps
    file.ticks_ms = sys.modules["onled._track"].ticks_ms = lambda: now[0]  # type: ignore[attr-defined]
    sides: list[Any] = []
    for _ in range(2):
        rows = Row(3), Row(2)
        wall = Chain(*rows)
        wall.show()
        sides.append((rows, [Light(wall, *each, **settings) for each, settings in _LIGHTS]))
        sys.modules["onled._chip"].Lanes = None  # type: ignore[attr-defined]
    random.seed(2026)
    pick, used = random.choice, 0
    for _ in range(calls):
        n, call = random.randrange(3), _some_call()
        value = random.getrandbits(24 if n == 1 else 8)
        for _, lights in sides:
            call(lights[n], value)
        for _ in range(3):
            ms = pick((0, 7, 20, 20, 150, 3000))
            now[0] = now[0] + ms & 0x3FFFFFFF
            file.animation.enter(file._update, None, pick((0, 250)))
            seen = [
                ([row.shown for row in rows], [(each.value(), each.busy()) for each in lights])
                for rows, lights in sides
            ]
            if seen[0] != seen[1]:
                raise RuntimeError("they differ: %r" % seen)
            used += any(sides[0][0][0].animator.lanes.in_use)
    return used


def _some_call() -> "Any":
    pick = random.choice
    a, b = pick(_TIMES), pick(_TIMES[2:])
    times, alert = pick((None, None, 1, 3)), pick((0, 0, 0, 1))
    return pick(
        (
            lambda light, value: light.fade(value, a),
            lambda light, value: light.pulse(b, value=value, times=times, alert=alert),
            lambda light, value: light.play([(value, a, b), (9, b, 0)], times=times, alert=alert),
            lambda light, value: light.blink(a, b, value=value, times=times),
            lambda light, value: light.brightness(value & 255),
            lambda light, value: light.cancel(),
        )
    )
