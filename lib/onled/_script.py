"""Checks the steps given to Light.play."""

from micropython import const

from ._check import check, must_be
from .animation import _Effect

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from .light import Light

_DAY_MS = const(86_400_000)


def play(light: "Light", steps: "Any", times: "int | None") -> None:
    """See Light.play."""
    right_type = True
    try:
        triples = [(value, fade, hold) for value, fade, hold in steps]
    except (TypeError, ValueError) as error:
        triples, right_type = [], isinstance(error, ValueError)
    if not triples:
        raise must_be("steps", "one or more (value, fade_ms, hold_ms)", steps, right_type)
    parsed, lit = [], 0
    for value, fade, hold in triples:
        value = light._parse("value", value)
        lit = value or lit
        parsed.append(
            (value, check("fade_ms", fade, 0, _DAY_MS), check("hold_ms", hold, 0, _DAY_MS))
        )
    light._start(_Effect(parsed, times, light.value(), False), parsed[-1][0], lit)
