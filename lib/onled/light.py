"""A light: channels that show one level or one colour, with effects that do not block.

status = Light(NCP5623(i2c))
status.pulse(value="orange")
animation.attach()

Each call checks its arguments here, and then passes the gate to the light's track.
"""

from micropython import const

from ._check import check, check_driver, check_flag, must_be
from ._lights import gate
from ._lights.colors import parse
from ._lights.cue import Cue
from ._lights.scene import Scene
from ._lights.track import Request, Track
from .animation import update

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any, overload

    from ._lights.colors import Color as Value
    from ._lights.cue import Place
    from ._lights.track import State
    from .driver import Driver

_FRAME_MS = const(20)
_DAY_MS = const(86_400_000)
_MOST = const(0x1FFFFFFF)  # times, and ms in a lap: half the range of ticks_ms, or six days
_MOST_STEPS = const(500_000)  # of a script: more than 32 MiB of heap have ever held
_STEP = const("(value, fade_ms, hold_ms)")
_ENDLESS = const("steps must be fewer than %d: is it endless?")


class Light:
    """One channel of `driver`, or three as red, green and blue. With none, the whole driver.

    Values are what the eye sees: 0..255 for one channel; for three, (r, g, b), 0xRRGGBB,
    "#ff8000" or a name such as "orange". `balance` is the levels that make white on this LED.
    With `mono=True` any number of channels show one level, and with False, in threes, one colour.
    `floor` spreads the levels 1..255 over those above it, for LEDs whose lowest ones look alike.
    `on_chip=False` keeps blinks in software. `onled.animation` moves the effects.
    """

    def __init__(
        self,
        driver: "Driver",
        *channels: int,
        gamma: bool = True,
        balance: "Value" = (255, 255, 255),
        on_chip: bool = True,
        mono: "bool | None" = None,
        floor: int = 0,
    ) -> None:
        gamma, on_chip = check_flag("gamma", gamma), check_flag("on_chip", on_chip)
        white, wires = parse(balance, "balance"), _locate(driver, channels)
        mono = _is_mono(mono, len(wires), driver)
        if mono and white != 0xFFFFFF:
            raise ValueError("balance is for three channels: for one level, use brightness()")
        if check("floor", floor, 0, 254) and not mono:
            raise ValueError("floor is for a light of one level, and this one is a colour")
        places: dict[Scene, list[Place]] = {}
        shift, self._bits = 0, 8 if mono else 24
        scene = None
        for chip, i in wires:
            shift = (shift - 8) % self._bits  # red is a value's highest byte
            if scene is None or scene.driver is not chip:
                scene = gate.run_now(_scene_of, chip)
            places.setdefault(scene, []).append((i, shift, white >> shift & 255))
        for scene in places:
            gate.run_or_queue(Scene.take_over, scene)
        on_chip = on_chip and len(places) == 1  # two chips' blinks would drift
        self._track = Track(Cue(places, gamma, floor, on_chip), (1 << self._bits) - 1)

    def __repr__(self) -> str:
        effect = gate.run_now(Track.running, self._track)
        text = ("%d" if self._bits == 8 else "#%06x") % self.value()
        if effect:
            text += (", paused in a " if effect.paused() else ", in a ") + effect.kind
        for scene, places in self._track.cue.places.items():
            text += ", on %s of %r" % ([place[0] for place in places], scene.driver)
        return "<%s %s>" % (type(self).__name__, text)

    def set(self, value: "Value") -> None:
        """End any effect and show `value`."""
        gate.run_or_queue(Track.set, self._track, self._parse("value", value))

    def on(self, ms: float = 0) -> None:
        """Show the last lit value, at first full white. With `ms`, fade to it."""
        self._fade(None, ms)

    def off(self, ms: float = 0) -> None:
        """Go dark. With `ms`, fade out."""
        self._fade(0, ms)

    def toggle(self, ms: float = 0) -> None:
        """`off` if it is lit once fades, scripts and alerts have ended, and else `on`."""
        gate.run_or_queue(Track.toggle, self._track, _time("ms", ms))

    if TYPE_CHECKING:

        @overload
        def value(self, value: None = None) -> int: ...
        @overload
        def value(self, value: Value) -> None: ...

    def value(self, value: "Value | None" = None) -> "Any":
        """What it shows now, before brightness, gamma and balance. With an argument, `set`."""
        return gate.run_now(Track.value, self._track) if value is None else self.set(value)

    if TYPE_CHECKING:

        @overload
        def brightness(self, level: None = None) -> int: ...
        @overload
        def brightness(self, level: int, ms: float = 0) -> None: ...

    def brightness(self, level: "int | None" = None, ms: float = 0) -> "Any":
        """Dims the light, 0..255, and leaves its value and effect alone. With `ms`, it glides."""
        if level is None and ms == 0:
            return self._track.cue.brightness
        level, ms = check("level", level, 0, 255), _time("ms", ms)  # type: ignore[type-var]
        if ms:
            return gate.run_or_queue(Track.glide_to, self._track, (level, ms, 0))
        return gate.run_or_queue(Track.dim, self._track, level)

    if TYPE_CHECKING:

        @overload
        def state(self, saved: None = None) -> State: ...
        @overload
        def state(self, saved: Sequence[Any]) -> None: ...

    def state(self, saved: "Sequence[Any] | None" = None) -> "Any":
        """What was asked for, as (lit, value, brightness). With an argument, go straight there."""
        if saved is None:
            return gate.run_now(Track.state, self._track)
        sequence = isinstance(saved, (tuple, list))
        if not sequence or len(saved) != 3:
            raise must_be("state", "(lit, value, brightness)", saved, sequence)
        lit, value = check_flag("lit", saved[0]), self._parse("value", saved[1])
        if not value:
            raise must_be("value", "what on() shows, which is never dark", saved[1], True)
        state = lit, value, check("brightness", saved[2], 0, 255)
        return gate.run_or_queue(Track.restore, self._track, state)

    def fade(self, value: "Value", ms: float) -> None:
        """Fade from what it shows now to `value`."""
        self._fade(self._parse("value", value), ms)

    def blink(
        self,
        on_ms: float = 500,
        off_ms: float = 500,
        *,
        value: "Value | None" = None,
        times: "int | None" = None,
        phase: "float | None" = None,
    ) -> None:
        """Blink `times` times and go back to what was there before, or blink for ever.

        `phase` locks an endless effect to a clock that all lights share, late by that part of its
        period, 0 to 1.
        """
        lit = None if value is None else self._parse("value", value)
        steps = lit, 0, _time("on_ms", on_ms), 0, 0, _time("off_ms", off_ms)
        if not steps[2] + steps[5]:
            raise ValueError(
                "on_ms + off_ms must be 1..%d, not %r + %r: times are in ms, not in seconds"
                % (2 * _DAY_MS, on_ms, off_ms)
            )
        self._start(times is not None, "blink", times, phase, steps)

    def pulse(
        self,
        period_ms: float = 2000,
        *,
        value: "Value | None" = None,
        low: "Value" = 0,
        times: "int | None" = None,
        phase: "float | None" = None,
    ) -> None:
        """Breathe between `low` and `value`. `times` and `phase` are as for `blink`."""
        lit = None if value is None else self._parse("value", value)
        ms = _time("period_ms", period_ms, 2)
        steps = lit, ms // 2, 0, self._parse("low", low), ms - ms // 2, 0
        self._start(times is not None, "pulse", times, phase, steps)

    def play(
        self,
        steps: "Iterable[tuple[Value, float, float]]",
        *,
        times: "int | None" = 1,
        phase: "float | None" = None,
        alert: bool = False,
    ) -> None:
        """Go through steps of (value, fade_ms, hold_ms), and stay at the last.

        With `alert`, go back to what was there before.
        """
        if check_flag("alert", alert) and times is None:
            raise must_be("times", "a count, because an alert has to end", times, True)
        self._start(alert, "play", times, phase, self._read_script(steps))

    def stop(self) -> None:
        """End any effect and glide, and hold where it is."""
        gate.run_or_queue(Track.stop, self._track)

    def cancel(self) -> None:
        """End an alert, if one runs, and show what was under it."""
        gate.run_or_queue(Track.cancel, self._track)

    def pause(self) -> None:
        """Hold the effect and the glide where they are. The light stays busy."""
        gate.run_or_queue(Track.pause, self._track, True)

    def resume(self) -> None:
        """Go on from where `pause` held it."""
        gate.run_or_queue(Track.pause, self._track, False)

    def busy(self) -> bool:
        """Whether an effect or a glide runs."""
        return gate.run_now(Track.running, self._track) is not None or self._track.cue.glide.runs()

    def alerting(self) -> bool:
        """Whether an alert of this light runs, paused or not."""
        alerting: bool = gate.run_now(Track.alerting, self._track)
        return alerting

    async def wait(self) -> None:
        """Move all lights until this one's effect ends or is replaced, and no glide runs.

        An alert neither ends nor replaces an effect.
        """
        import asyncio

        effect, cue = gate.run_now(Track.running, self._track), self._track.cue
        while effect or cue.glide.runs():
            ms = update()
            if effect and not gate.run_now(Track.still_runs, self._track, effect):
                effect = None
            if effect or (self.busy() and cue.glide.runs()):  # `busy` notices a driver's deinit
                await asyncio.sleep_ms(min(ms, _FRAME_MS))

    def _parse(self, name: str, value: "Any") -> int:
        if self._bits == 8:
            return int(check(name, value, 0, 255))  # True becomes 1
        return parse(value, name)

    def _read_script(self, steps: "Any") -> "tuple[int, ...]":
        numbers: list[int] = []
        lap = count = 0
        try:
            each = iter(steps)
        except TypeError:
            raise must_be("steps", "one or more " + _STEP, steps, False)
        try:
            for step in each:
                value, fade, hold = self._read_step(step, count)
                numbers.extend((value, fade, hold))
                lap, count = lap + fade + hold, count + 1
                if count > _MOST_STEPS:
                    raise ValueError(_ENDLESS % count)
        except MemoryError:  # which is where an endless generator ends on a board
            if isinstance(steps, (list, tuple)):
                raise
            numbers.clear()  # to make room for the error
            raise ValueError(_ENDLESS % count)
        if not count:
            raise must_be("steps", "one or more " + _STEP, steps, True)
        check("the sum of fade_ms and hold_ms", lap, 1, _MOST)
        return tuple(numbers)

    def _read_step(self, step: "Any", n: int) -> "tuple[int, int, int]":
        try:
            value, fade, hold = step
        except (TypeError, ValueError) as error:
            raise must_be("steps[%d]" % n, _STEP, step, isinstance(error, ValueError))
        fade, hold = _time("fade_ms", fade), _time("hold_ms", hold)
        return self._parse("value", value), fade, hold

    def _fade(self, value: "int | None", ms: float) -> None:
        ms = _time("ms", ms)
        if ms:
            self._start(False, "fade", 1, None, (value, ms, 0))
        else:
            gate.run_or_queue(Track.set, self._track, value)

    def _start(
        self, alert: bool, kind: str, times: "int | None", phase: "float | None", steps: object
    ) -> None:
        if times is not None:
            check("times", times, 1, _MOST)
        if phase is not None:
            check("phase", phase, 0, 1, "periods")
            if times:
                raise ValueError("phase is for an endless effect: pass times=None")
        gate.run_or_queue(Track.start, self._track, Request(alert, kind, times, phase, steps))


def _locate(driver: "Any", channels: "tuple[int, ...]") -> "list[tuple[Any, int]]":
    """The driver and its own number for each channel: a light goes past a Chain to its members."""
    check_driver("driver", driver, " (or keep it, and use `from onled_light import Light`)")
    count, wires = len(driver), []
    given, through = bytearray(count), getattr(driver, "transparent", False)
    for i in channels or range(count):
        driver[i]  # raises for a bad channel
        if given[i]:
            raise must_be("channels", "different ones of 0..%d" % (count - 1), channels, True)
        given[i] = True
        wires.append(driver.locate(i) if through else (driver, i % count))
    return wires


def _is_mono(mono: "bool | None", count: int, driver: "Driver") -> bool:
    if mono is None:
        if count in (1, 3):
            return count == 1
    elif check_flag("mono", mono) or not count % 3:
        return bool(mono)
    raise ValueError(
        "channels must be 1 or 3 of 0..%d, not %d. With mono=True any number show one level, and"
        " with False each three one colour" % (len(driver) - 1, count)
    )


def _scene_of(driver: "Any", _: None) -> Scene:
    scene: Scene | None = getattr(driver, "animator", None)
    if not scene or scene.driver is not driver:  # a wrapper may pass on its driver's attributes
        if hasattr(driver, "try_blink"):
            from ._lights.chip_scene import ChipScene

            scene = ChipScene(driver)
        else:
            scene = Scene(driver)
        driver.animator = scene
    return scene


def _time(name: str, ms: float, low: int = 0) -> int:
    number = isinstance(ms, int) or isinstance(ms, float)
    if number and low <= ms <= _DAY_MS:
        return round(ms)
    raise must_be(name, "%d..%d ms" % (low, _DAY_MS), ms, number)
