"""A light: one channel, or three as a colour, with effects that do not block.

status = Light(NCP5623(i2c))
status.pulse(value="orange")
animation.attach(Timer())
"""

from time import ticks_ms

from micropython import const

from ._check import check
from .animation import _drop_resting, _Effect, _flags, _moving

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Coroutine, Iterable, Sequence, Set
    from typing import Any

    from .driver import Driver
    from .animation import _Step

    Value = int | str | Sequence[int]

_IDLE_MS = const(1000)
_DAY_MS = const(86_400_000)

_GAMMA = bytes([max(round(255 * (i / 255) ** 2.2), min(i, 1)) for i in range(256)])


class Light:
    """One channel of `driver`, or three as red, green and blue. With none, the whole driver.

    Values are what the eye sees: 0..255 for one channel; for three, (r, g, b), 0xRRGGBB,
    "#ff8000", "#F80" or a name such as "orange". `onled.animation` moves the effects.
    """

    _made: bool  # on the class, once there has been a light
    _driver: "Driver"
    _channels: "list[int]"  # blue first, as it is a value's lowest byte
    _places: "Set[object]"  # names the channels, alike through a Chain and through its members
    _levels: "Any"  # `[channel] = level` stages it
    _curve: "Sequence[int]"
    _brightness: int
    _on: int
    # What was asked for: an effect, and the value once all effects are over.
    _effect: "_Effect | None"
    _rest: int
    # What _tick has made of that.
    _running: "_Effect | None"
    _value: int
    _ticks: int
    _on_chip: bool
    _due: "list[object]"  # holds whether the driver has something staged to show

    def __init__(self, driver: "Driver", *channels: int, gamma: bool = True) -> None:
        from ._light_start import start

        start(self, driver, channels, _GAMMA if check("gamma", gamma, 0, 1) else range(256))

    def set(self, value: "Value") -> None:
        """End any effect and show `value`."""
        value = self._parse("value", value)
        self._start(None, value, value)

    def on(self) -> None:
        """Show the last lit value: at first, full white."""
        self.set(self._on)

    def off(self) -> None:
        """Go dark."""
        self.set(0)

    def toggle(self) -> None:
        """Go dark if lit, and light if dark."""
        self.set(0 if self.value() else self._on)

    def value(self, value: "Value | None" = None) -> "Any":
        """What it shows now, before brightness and gamma. With an argument, this is `set`."""
        if value is not None:
            return self.set(value)
        if not self._running:
            import onled._sharing  # unlike `from`, this form allocates nothing once it is loaded

            onled._sharing.adopt(self)
        return self._value

    def brightness(self, level: "int | None" = None) -> "int | None":
        """Dims the light, 0..255, without changing its value or its effect."""
        if level is None:
            return self._brightness
        self.value()
        self._brightness = check("level", level, 0, 255)
        self._start(self._running, self._rest, 0)
        return None

    def fade(self, value: "Value", ms: int) -> None:
        """Fade from what it shows now to `value`."""
        value = self._parse("value", value)
        effect = check("ms", ms, 0, _DAY_MS) and _Effect([(value, ms, 0)], 1, self.value(), False)
        self._start(effect or None, value, value)

    def blink(
        self,
        on_ms: int = 500,
        off_ms: int = 500,
        *,
        value: "Value | None" = None,
        times: "int | None" = None,
    ) -> None:
        """Blink `times` times and go back to what was there before, or blink for ever."""
        lit = self._parse("value", self._on if value is None else value)
        on_ms, off_ms = check("on_ms", on_ms, 0, _DAY_MS), check("off_ms", off_ms, 0, _DAY_MS)
        self._repeat([(lit, 0, on_ms), (0, 0, off_ms)], times, False)

    def pulse(
        self,
        period_ms: int = 2000,
        *,
        value: "Value | None" = None,
        low: "Value" = 0,
        times: "int | None" = None,
    ) -> None:
        """Breathe between `low` and `value`. `times` is as for `blink`."""
        lit = self._parse("value", self._on if value is None else value)
        rise = check("period_ms", period_ms, 2, _DAY_MS) // 2
        self._repeat([(lit, rise, 0), (self._parse("low", low), period_ms - rise, 0)], times, True)

    def play(self, steps: "Iterable[tuple[Value, int, int]]", *, times: "int | None" = 1) -> None:
        """Go through steps of (value, fade_ms, hold_ms), and stay at the last."""
        from ._script import play

        play(self, steps, times)

    def stop(self) -> None:
        """End any effect and hold where it is."""
        self.set(self.value())

    def busy(self) -> bool:
        """Whether an effect runs."""
        return self._running is not None

    def wait(self) -> "Coroutine[Any, Any, None]":
        """Await this: it moves all lights until this one's effect ends or is replaced."""
        from ._background import wait

        return wait(self)

    def _parse(self, name: str, value: "Any") -> "Any":
        if len(self._channels) == 1:
            return check(name, value, 0, 255)
        if isinstance(value, int) and not value >> 24:
            return value
        from .color import _parse

        return _parse(name, value)

    def _repeat(self, steps: "list[_Step]", times: "int | None", eased: bool) -> None:
        """Start a blink or a pulse. A counted one only covers what was there."""
        effect = _Effect(steps, times, steps[1][0], eased)
        if times:
            import onled._sharing

            onled._sharing.cover(self, effect)
        self._start(effect, self._rest, 0 if times else steps[0][0])

    def _start(self, effect: "_Effect | None", rest: int, lit: int) -> None:
        """Show `effect` and then `rest`. `lit`, unless it is 0, is what `on` shows from now on."""
        old, old_rest = self._running, self._rest
        if effect and old and effect.key == old.key and old.at(ticks_ms()) >= 0:
            effect, rest = old, old_rest
        if len(_moving) > (self in _moving):  # other lights are moving
            import onled._sharing

            onled._sharing.make_way(self)
        self._effect = self._running = effect
        self._rest = rest
        self._due[0] = True
        _moving.add(self)
        try:
            self._tick(ticks_ms(), True)
        except ValueError:  # the driver refuses: go back to what we showed
            self._effect, self._rest = old, old_rest
            self._tick(ticks_ms(), True)
            raise
        self._on = lit or self._on
        for flag in _flags:
            flag.set()
        self._driver.show()
        self._due[0] = False
        _drop_resting()

    def _tick(self, now: "Any", fresh: bool) -> int:
        """Stage the value for the time `now`. Returns the ms until it may change again."""
        self._ticks = ticks = self._ticks + 1 & 0xFFFF
        effect = None if getattr(self._driver, "retired", False) else self._effect
        while effect is not None and (value := effect.at(now)) < 0:
            effect = effect.after
        if effect is None:
            value = self._rest
        if fresh or effect is not self._running:
            fresh = True
            self._running = effect
            self._on_chip = False
            if effect and hasattr(self._driver, "try_blink"):
                import onled._chip_blink

                self._on_chip = onled._chip_blink.offer(self, effect)
        if (value != self._value or fresh) and not self._on_chip:
            self._due[0] = True
            rest = value
            for channel in self._channels:
                # Rounded up, and then through a curve that keeps 1 lit: only 0 is dark.
                self._levels[channel] = self._curve[((rest & 255) * self._brightness + 254) // 255]
                rest >>= 8
            self._value = value
        if self._ticks != ticks:  # a callback ticked in the meantime, and we may have undone it
            return self._tick(ticks_ms(), True)
        return _IDLE_MS if effect is None or self._on_chip else effect.wait
