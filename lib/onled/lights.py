"""A light: channels that show one level or one colour, with effects that do not block.

status = Light(NCP5623(i2c))
status.pulse(value="orange")
animation.attach()

This is onled_light's Light, with the calls that that leaves out, on channels that lights share.
"""

import gc

from micropython import const

from . import animation as _  # noqa: F401  # now, because a wall of lights leaves no room to load it
from ._lock import door  # which also checks the file

# isort: split
import onled_light
from onled_light import FRAME_MS, READ, animation, check, check_ms, color, must_be

from ._effect import Effect
from ._track import SharedTrack

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any, overload

    Value = int | str | bytes | bytearray | Sequence[int]

_COLLECT_EVERY = const(4)  # lights

_made = 0  # lights, so far
_latest: "tuple[object, int]" = ("off", 0)  # text and colour, because a loop gives the same again


class Light(onled_light.Light):
    """One channel of `driver`, or three as red, green and blue. With none, the whole driver.

    Values are what the eye sees: 0..255 for one channel; for three, (r, g, b), 0xRRGGBB,
    "#ff8000" or a name such as "orange". `balance` is the levels that make white on this LED.
    With `mono=True` any number of channels show one level, and with False, in threes, one colour.
    `floor` spreads the levels 1..255 over those above it, for LEDs whose lowest ones look alike.
    `on_chip=False` keeps blinks in software. `onled.animation` moves the effects.
    """

    _kind = SharedTrack

    def __init__(
        self,
        driver: "Any",
        *channels: int,
        gamma: bool = True,
        balance: "Value" = (255, 255, 255),
        on_chip: bool = True,
        mono: "bool | None" = None,
        floor: int = 0,
    ) -> None:
        global _made
        _made += 1
        if not _made % _COLLECT_EVERY:  # or the garbage between a wall's lights leaves only crumbs
            gc.collect()
        self._on_chip = check("on_chip", on_chip, False, True)
        white = _respell(balance)
        super().__init__(driver, *channels, gamma=gamma, balance=white, mono=mono, floor=floor)

    def __repr__(self) -> str:
        track = self._track
        text = ("%d" if track.mono else "#%06x") % self.value()
        if track.has_alert() or track.has_base():
            effect = track.top()
            text += (", in a " if effect.moves() else ", paused in a ") + effect.name
        for chip in track.chips:
            row = [wire.channel.i for wire in track.wires if wire.channel.chip is chip]
            text += ", on %s of %r" % (row, chip.driver)
        return "<%s %s>" % (type(self).__name__, text)

    def brightness(self, level: "int | None" = None, ms: float = 0) -> "Any":
        """Dims the light, 0..255, and leaves its value and effect alone. With `ms`, it glides."""
        ms = check_ms("ms", ms)
        if not ms:
            return super().brightness(level)
        glide = Effect("fade", 1, [check("level", level, 0, 255), ms, 0])
        return door(SharedTrack.glide_to, self._track, glide)

    if TYPE_CHECKING:

        @overload  # type: ignore[no-overload-impl, override]
        def value(self, value: None = None) -> int: ...
        @overload
        def value(self, value: Value) -> None: ...

    if TYPE_CHECKING:

        @overload
        def state(self, saved: None = None) -> tuple[bool, int, int]: ...
        @overload
        def state(self, saved: Sequence[Any]) -> None: ...

    def state(self, saved: "Sequence[Any] | None" = None) -> "Any":
        """What was asked for, as (lit, value, brightness). With an argument, go straight there."""
        if saved is None:
            return door(SharedTrack.state, self._track, None, READ)
        right_type = isinstance(saved, (tuple, list))
        if not right_type or len(saved) != 3:
            raise must_be("state", "(lit, value, brightness)", saved, right_type)
        lit, value = check("lit", saved[0], False, True), self._parse("value", saved[1])
        if not value:
            raise must_be("value", "what on() shows, which is never dark", saved[1], True)
        state = lit, value, check("brightness", saved[2], 0, 255)
        return door(SharedTrack.restore, self._track, state)

    def blink(
        self,
        on_ms: float = 500,
        off_ms: float = 500,
        *,
        value: "Value | None" = None,
        times: "int | None" = None,
        phase: "float | None" = None,
        alert: bool = False,
    ) -> None:
        """Blink `times` times and go back to what was there before, or blink for ever.

        `phase` locks an endless effect to a clock that all lights share, late by that part of its
        period, 0 to 1. With `alert` and no end it is an alarm, which stays on top until `cancel`.
        """
        self._start(_with_phase(self._blink(on_ms, off_ms, value, times, alert), phase))

    def pulse(
        self,
        period_ms: float = 2000,
        *,
        value: "Value | None" = None,
        low: "Value" = 0,
        times: "int | None" = None,
        phase: "float | None" = None,
        alert: bool = False,
    ) -> None:
        """Breathe between `low` and `value`. The rest is as for `blink`."""
        self._start(_with_phase(self._pulse(period_ms, value, low, times, alert), phase))

    def play(
        self,
        steps: "Iterable[tuple[Value, float, float]]",
        *,
        times: "int | None" = 1,
        phase: "float | None" = None,
        alert: bool = False,
    ) -> None:
        """Go through steps of (value, fade_ms, hold_ms), and stay at the last.

        With `alert`, go back to what was there before. The rest is as for `blink`.
        """
        self._start(_with_phase(self._play(steps, times, alert), phase))

    def pause(self) -> None:
        """Hold the effect and the glide where they are. The light stays busy."""
        door(SharedTrack.pause, self._track, True)

    def resume(self) -> None:
        """Go on from where `pause` held it."""
        door(SharedTrack.pause, self._track, False)

    async def wait(self) -> None:
        """Move all lights until this one's effect ends or is replaced, and no glide runs.

        An alert neither ends nor replaces an effect.
        """
        import asyncio

        track = self._track
        effect = track.base if track.alarm() and track.has_base() else track.top()
        while self.busy():
            ms = animation.update()
            if effect is track.base:  # once that is over, we sit out an alert that has an end
                waits = effect.name and (track.has_base() or not track.alarm())
            else:
                waits = effect is track.alert and track.has_alert()
            if not (self.busy() and (waits or track.glide.laps)):
                return
            await asyncio.sleep_ms(min(ms, FRAME_MS))

    def _connect(self) -> None:
        door(SharedTrack.connect, self._track, self._on_chip, READ)  # a callback needs it at once
        super()._connect()

    def _parse(self, name: str, value: "Any") -> int:
        """As the file's, once `value` is in a spelling that that takes."""
        global _latest
        if self._track.mono or isinstance(value, int):
            return onled_light.Light._parse(self, name, value)
        text, found = _latest
        if value is not text:
            found = color(name, _respell(value))
            if isinstance(value, str):
                _latest = value, found
        return found


def _with_phase(effect: Effect, phase: "Any") -> Effect:
    if phase is not None:
        right_type = isinstance(phase, (int, float))
        if effect.times or not (right_type and 0 <= phase <= 1):
            raise must_be("phase", "0..1, with times=None", phase, right_type)
        effect.phase = phase
    return effect


def _respell(value: "Any") -> "Any":
    """A colour in one of the spellings that onled_light takes, if it is in any of ours."""
    if isinstance(value, (bytes, bytearray, memoryview)):
        text = "".join(map(chr, value))
        is_text = len(value) != 3 or text.lower() in ("red", "off")
        return _respell(text) if is_text else list(value)
    if not isinstance(value, str):
        return value
    text = value.strip().lower()
    if len(text) == 4 and text[0] == "#":
        return "#" + text[1] * 2 + text[2] * 2 + text[3] * 2
    digits = text[2:] if text.startswith("0x") else text
    if len(digits) == 6 and not digits.strip("0123456789abcdef"):
        return "#" + digits
    if text.isalpha():
        return text
    digits = text[4:-1] if text.startswith("rgb(") and text.endswith(")") else text
    parts = [part.strip() for part in digits.split("," if "," in digits else None)]
    if len(parts) == 3 and all(parts) and not "".join(parts).strip("0123456789"):
        return list(map(int, parts))
    return text
