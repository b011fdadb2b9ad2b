"""A light: one channel, or three as a colour, with effects that do not block.

status = Light(NCP5623(i2c))
status.pulse(value="orange")
animation.attach(Timer(-1))  # on an ESP32, Timer(0)
"""

from micropython import const

from ._check import check, check_flag, must_be
from ._effect import Effect
from ._scene import Scene
from ._track import Track
from .animation import update
from .color import parse

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any, overload

    from ._effect import Step
    from ._track import Place
    from .color import Color as Value
    from .driver import Driver

_FRAME_MS = const(20)
_DAY_MS = const(86_400_000)
_MOST = const(0x1FFFFFFF)  # times, and ms in a lap: half the range of ticks_ms, or six days


class Light:
    """One channel of `driver`, or three as red, green and blue. With none, the whole driver.

    Values are what the eye sees: 0..255 for one channel; for three, (r, g, b), 0xRRGGBB,
    "#ff8000" or a name such as "orange". `balance` is the levels that make white on this LED.
    `on_chip=False` keeps blinks in software. `onled.animation` moves the effects.
    """

    def __init__(
        self,
        driver: "Driver",
        *channels: int,
        gamma: bool = True,
        balance: "Value" = (255, 255, 255),
        on_chip: bool = True,
    ) -> None:
        gamma, on_chip = check_flag("gamma", gamma), check_flag("on_chip", on_chip)
        white, wires = parse(balance, "balance"), _locate(driver, channels)
        if len(wires) == 1 and white != 0xFFFFFF:
            raise ValueError("balance is for three channels: for one, use brightness()")
        places: list[Place] = []
        for chip, i in reversed(wires):  # blue first, as it is a value's lowest byte
            shift = 8 * len(places)
            places.append((_scene_of(chip, on_chip), i, shift, white >> shift & 255))
        self._track = Track(places, gamma, on_chip)
        self._on = (1 << 8 * len(places)) - 1

    def __repr__(self) -> str:
        track, effect = self._track, self._track.effect()
        text = ("#%06x" if len(track.places) == 3 else "%d") % self.value()
        if effect:
            text += (", paused in a " if effect.paused() else ", in a ") + effect.kind
        for scene in reversed(track.scenes):
            channels = [place[1] for place in reversed(track.places) if place[0] is scene]
            text += ", on %s of %r" % (channels, scene.driver)
        return "<%s %s>" % (type(self).__name__, text)

    def set(self, value: "Value") -> None:
        """End any effect and show `value`."""
        value = self._parse("value", value)
        self._start(None, value)

    def on(self) -> None:
        """Show the last lit value: at first, full white."""
        self.set(self._on)

    def off(self) -> None:
        """Go dark."""
        self.set(0)

    def toggle(self) -> None:
        """Go dark if lit, and light if dark."""
        self.set(0 if self.value() else self._on)

    if TYPE_CHECKING:

        @overload
        def value(self, value: None = None) -> int: ...
        @overload
        def value(self, value: Value) -> None: ...

    def value(self, value: "Value | None" = None) -> "int | None":
        """What it shows now, before brightness, gamma and balance. With an argument, `set`."""
        if value is None:
            return self._track.value()
        self.set(value)
        return None

    if TYPE_CHECKING:

        @overload
        def brightness(self, level: None = None) -> int: ...
        @overload
        def brightness(self, level: int) -> None: ...

    def brightness(self, level: "int | None" = None) -> "int | None":
        """Dims the light, 0..255, without changing its value or its effect."""
        track = self._track
        if level is None:
            return track.brightness
        check("level", level, 0, 255)
        self._on = track.adopt() or self._on
        old, track.brightness = track.brightness, level
        try:
            track.refresh()
        except ValueError:  # the driver refuses
            track.brightness = old
            track.refresh()
            raise
        return None

    def fade(self, value: "Value", ms: float) -> None:
        """Fade from what it shows now to `value`."""
        value, ms = self._parse("value", value), _time("ms", ms)
        self._start(Effect("fade", [(value, ms, 0)], 1, self.value()) if ms else None, value)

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
        lit = self._on if value is None else self._parse("value", value)
        steps = [(lit, 0, _time("on_ms", on_ms)), (0, 0, _time("off_ms", off_ms))]
        _check_laps("on_ms + off_ms", steps, times, phase)
        self._start(Effect("blink", steps, times, 0, phase), 0 if times else lit)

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
        lit = self._on if value is None else self._parse("value", value)
        low, ms = self._parse("low", low), _time("period_ms", period_ms, 2)
        steps = [(lit, ms // 2, 0), (low, ms - ms // 2, 0)]
        _check_laps("period_ms", steps, times, phase)
        self._start(Effect("pulse", steps, times, low, phase), 0 if times else lit)

    def play(
        self,
        steps: "Iterable[tuple[Value, float, float]]",
        *,
        times: "int | None" = 1,
        phase: "float | None" = None,
    ) -> None:
        """Go through steps of (value, fade_ms, hold_ms), and stay at the last."""
        right_type = True
        try:
            triples = [(value, fade, hold) for value, fade, hold in steps]
        except (TypeError, ValueError) as error:
            triples, right_type = [], isinstance(error, ValueError)
        if not triples:
            raise must_be("steps", "one or more (value, fade_ms, hold_ms)", steps, right_type)
        parsed, lit = [], 0
        for value, fade, hold in triples:
            value = self._parse("value", value)
            parsed.append((value, _time("fade_ms", fade), _time("hold_ms", hold)))
            lit = value or lit
        _check_laps("the sum of fade_ms and hold_ms", parsed, times, phase)
        self._start(Effect("play", parsed, times, self.value(), phase), lit)

    def stop(self) -> None:
        """End any effect and hold where it is."""
        self._track.set(self.value())

    def pause(self) -> None:
        """Hold the effect where it is. The light stays busy."""
        self._track.pause(True)

    def resume(self) -> None:
        """Go on from where `pause` held it."""
        self._track.pause(False)

    def busy(self) -> bool:
        """Whether an effect runs."""
        return self._track.effect() is not None

    async def wait(self) -> None:
        """Move all lights until this one's effect ends or is replaced."""
        import asyncio

        track, effect = self._track, self._track.effect()
        while effect and track.will_end(effect):
            ms = update()
            if track.will_end(effect):
                await asyncio.sleep_ms(min(ms, _FRAME_MS))

    def _parse(self, name: str, value: "Any") -> int:
        return (
            parse(value, name) if len(self._track.places) == 3 else int(check(name, value, 0, 255))
        )

    def _start(self, effect: "Effect | None", lit: int) -> None:
        """Run `effect`, or else show `lit`. Unless that is 0, `on` shows it from now on."""
        track = self._track
        if effect or lit:
            for scene, i, _, _ in track.places:
                scene.vet(i)
        old = self._on
        self._on = lit or track.adopt() or old
        try:
            track.start(effect) if effect else track.set(lit)
        except ValueError:  # the driver refuses
            self._on = old
            raise


def _locate(driver: "Any", channels: "tuple[int, ...]") -> "list[tuple[Any, int]]":
    """The driver and its own number for each channel: a light goes past a Chain to its members."""
    if not hasattr(driver, "stage") or isinstance(driver, type):
        raise must_be("driver", "an onled driver", driver, False)
    count, wires = len(driver), []
    for i in channels or range(count):
        driver[i]  # raises for a bad channel
        wire = driver.locate(i) if getattr(driver, "transparent", False) else (driver, i % count)
        if wire not in wires:
            wires.append(wire)
    if len(wires) not in (1, 3) or len(wires) != (len(channels) or count):
        raise must_be("channels", "1 or 3 different ones of 0..%d" % (count - 1), channels, True)
    return wires


def _scene_of(driver: "Any", on_chip: bool) -> Scene:
    scene: Scene | None = getattr(driver, "animator", None)
    if not scene or scene.driver is not driver:  # a wrapper may pass on its driver's attributes
        if hasattr(driver, "try_blink"):
            from ._chip_scene import ChipScene

            scene = ChipScene(driver)
        else:
            scene = Scene(driver)
        driver.animator = scene
    if on_chip and hasattr(driver, "load_blinks"):
        driver.load_blinks()
    scene.take_over()
    return scene


def _time(name: str, ms: float, least: int = 0) -> int:
    number = isinstance(ms, (int, float))
    if number and least <= ms <= _DAY_MS:
        return round(ms)
    raise must_be(name, "%d..%d ms" % (least, _DAY_MS), ms, number)


def _check_laps(name: str, steps: "list[Step]", times: "int | None", phase: "float | None") -> None:
    check(name, sum([fade + hold for _, fade, hold in steps]), 1, _MOST)
    if times is not None:
        check("times", times, 1, _MOST)
    if phase is not None:
        check("phase", phase, 0, 1, "periods")
        if times:
            raise ValueError("phase is for an endless effect: pass times=None")
