"""Fades, blinks and pulses for any LED driver. This one file is all they need.

    from machine import I2C, Pin
    from ncp5623 import NCP5623
    from onled_light import Light, animation

    light = Light(NCP5623(I2C(0, sda=Pin(4), scl=Pin(5))))
    light.pulse(value="orange")
    animation.attach()

A driver is any object with `driver[i] = level`, `color(r, g, b)` or `fill(level)`. Your program and
its callbacks may call a light, on one thread. While a timer is attached, call the driver yourself
only inside `with animation.hold():`. All times are in ms.

The onled package has the rest: threads, lights that share channels, glides, `phase`, `pause`,
`wait`, `state`, blinks on the chip, and more ways to write a colour. Use one or the other.

From onled 0.6.0. Copyright (c) 2026 The onled authors. MIT licence.
"""

from time import ticks_ms

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any

    from machine import Timer

    Value = int | str | Sequence[int]

_FRAME_MS = const(20)
_LONGEST_MS = const(1000)  # of a wait
_STILL = const(1001)  # as a wait: nothing moves
_ALIVE_MS = const(3 * _FRAME_MS)  # a timer that has fired this lately is alive
_PATIENCE_MS = const(250)  # how late `run` and the timer still show a step that was due
_DAY_MS = const(86_400_000)
_TICKS = const(0x3FFFFFFF)  # times wrap here
_MOST = const(0x1FFFFFFF)  # times, and ms in a lap
_MOST_STEPS = const(500_000)

_NAMES = const(
    " black:000000 silver:c0c0c0 gray:808080 white:ffffff maroon:800000 red:ff0000 purple:800080"
    " fuchsia:ff00ff green:008000 lime:00ff00 olive:808000 yellow:ffff00 navy:000080 blue:0000ff"
    " teal:008080 aqua:00ffff orange:ffa500 cyan:00ffff magenta:ff00ff grey:808080 pink:ffc0cb"
    " off:000000"
)

# Gamma 2.2, except that only 0 is dark.
_CURVE = const(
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


_inside = False  # a call or an update is under way
_queue: "list[Any]" = []  # the changes that callbacks have asked for meanwhile
_fault: "Exception | None" = None  # the last one that had no caller to go to
_tracks: "list[_Track]" = []  # each that is active, and some that have stopped
_listeners: "list[Any]" = []  # each is called when something begins to move


def _must_be(name: str, text: str, value: object, right_type: bool) -> Exception:
    error = ValueError if right_type else TypeError
    return error("%s must be %s, not %.40r" % (name, text, value))


def _check(name: str, value: "Any", low: int, high: int) -> int:
    right_type = type(value) is int or type(value) is bool
    if right_type and low <= value <= high:
        return int(value)
    raise _must_be(name, "an int %d..%d" % (low, high), value, right_type)


def _time(name: str, value: float, low: int = 0) -> int:
    right_type = isinstance(value, int) or isinstance(value, float)
    if right_type and low <= value <= _DAY_MS:
        return round(value)
    raise _must_be(name, "%d..%d ms" % (low, _DAY_MS), value, right_type)


def _color(name: str, value: "Any") -> int:
    """As 0xRRGGBB."""
    if isinstance(value, int) and not value >> 24:
        return int(value)
    if isinstance(value, str):
        text = value.lower()
        at = _NAMES.find(" %s:" % text)
        if at >= 0 and text.isalpha():
            text = "#" + _NAMES[at + len(text) + 2 :][:6]
        if len(text) == 7 and text.rstrip("0123456789abcdef") == "#":
            return int(text[1:], 16)
    elif isinstance(value, (tuple, list)) and len(value) == 3:
        r, g, b = value
        return _check("r", r, 0, 255) << 16 | _check("g", g, 0, 255) << 8 | _check("b", b, 0, 255)
    text = "(r, g, b), 0..0xFFFFFF, '#ff8000' or a name such as orange"
    raise _must_be(name, text, value, isinstance(value, (int, str, tuple, list, bytes)))


def _channels(driver: "Any", channels: "Sequence[int]") -> "tuple[list[int], int]":
    """Each counted from the front, and a mask with a bit for each. With none, all bits are set."""
    size = len(driver) if hasattr(type(driver), "__len__") else 0
    row, mask = [], 0
    for i in channels or range(size):
        if not (isinstance(i, int) and -size <= i < (size or 256)):
            error = IndexError if isinstance(i, int) else TypeError
            raise error("channel must be 0..%d, not %.40r" % ((size or 256) - 1, i))
        i += size if i < 0 else 0
        if mask >> i & 1:
            raise _must_be("channels", "different", channels, True)
        row.append(i)
        mask |= 1 << i
    return row, mask or -1


class Light:
    """One channel of `driver`, or three as red, green and blue. With none, the whole driver.

    Values are what the eye sees: 0..255 for a level; for a colour, (r, g, b), 0xRRGGBB, "#ff8000"
    or a name. `balance` is the levels that make white on this LED. With `mono=True` any number of
    channels show one level. `floor` spreads the levels 1..255 over those above it.
    """

    def __init__(
        self,
        driver: "Any",
        *channels: int,
        gamma: bool = True,
        balance: "Value" = (255, 255, 255),
        mono: "bool | None" = None,
        floor: int = 0,
    ) -> None:
        # With no channels, we set the driver as a whole, by its `color` or its `fill`.
        row, mask = _channels(driver, channels)
        count = len(row) or (3 if hasattr(driver, "color") else 1)
        self._mono = count == 1 if mono is None else _check("mono", mono, 0, 1)
        if not self._mono and count != 3:
            raise _must_be("channels", "1 or 3, or any with mono=True", count, True)
        name = "__setitem__" if row else "fill" if self._mono else "color"
        if not hasattr(driver, name) or isinstance(driver, type):
            raise _must_be("driver", "an object with " + name, driver, False)
        white, floor = _color("balance", balance), _check("floor", floor, 0, 254)
        if (self._mono and white != 0xFFFFFF) or (floor and not self._mono):
            raise ValueError("balance is for a colour, and floor for a level")
        shares = [255] if self._mono else [white >> 16, white >> 8 & 255, white & 255]
        self._track = _Track(driver, row, mask, shares, _check("gamma", gamma, 0, 1), floor)

    def set(self, value: "Value") -> None:
        """End any effect and show `value`."""
        self.fade(value, 0)

    def on(self, ms: float = 0) -> None:
        """Show the last lit value, at first full white. With `ms`, fade to it."""
        self._fade(None, ms)

    def off(self, ms: float = 0) -> None:
        """Go dark. With `ms`, fade out."""
        self._fade(0, ms)

    def toggle(self, ms: float = 0) -> None:
        """`off` if it is lit once fades, scripts and alerts have ended, and else `on`."""
        _enter(_Track.toggle, self._track, _time("ms", ms))

    def value(self, value: "Value | None" = None) -> "Any":
        """What it shows now, before brightness, gamma and balance. With an argument, `set`."""
        return self._track.top().value if value is None else self.set(value)

    def brightness(self, level: "int | None" = None) -> "Any":
        """Dims the light, 0..255, and leaves its value and effect alone."""
        if level is None:
            return self._track.brightness
        return _enter(_Track.dim, self._track, _check("level", level, 0, 255))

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
    ) -> None:
        """Blink `times` times and go back to what was there before, or blink for ever."""
        lit = None if value is None else self._parse("value", value)
        steps = [(lit, 0, _time("on_ms", on_ms)), (0, 0, _time("off_ms", off_ms))]
        self._start(times is not None, "blink", times, steps)

    def pulse(
        self,
        period_ms: float = 2000,
        *,
        value: "Value | None" = None,
        low: "Value" = 0,
        times: "int | None" = None,
    ) -> None:
        """Breathe between `low` and `value`. `times` is as for `blink`."""
        lit = None if value is None else self._parse("value", value)
        ms = _time("period_ms", period_ms, 2)
        steps = [(lit, ms // 2, 0), (self._parse("low", low), ms - ms // 2, 0)]
        self._start(times is not None, "pulse", times, steps)

    def play(
        self,
        steps: "Iterable[tuple[Value, float, float]]",
        *,
        times: "int | None" = 1,
        alert: bool = False,
    ) -> None:
        """Go through steps of (value, fade_ms, hold_ms), and stay at the last.

        With `alert`, go back to what was there before.
        """
        if _check("alert", alert, 0, 1) and times is None:
            raise _must_be("times", "a count", times, True)
        script: list[object] = []
        for step in steps:
            right_type = isinstance(step, (tuple, list, str))
            if not right_type or len(step) != 3 or len(script) == _MOST_STEPS:
                raise _must_be("steps", "(value, fade_ms, hold_ms)", step, right_type)
            fade, hold = _time("fade_ms", step[1]), _time("hold_ms", step[2])
            script.append((self._parse("value", step[0]), fade, hold))
        self._start(alert, "play", times, script)

    def stop(self) -> None:
        """End any effect, and hold where it is."""
        _enter(_Track.stop, self._track, True)

    def cancel(self) -> None:
        """End an alert, if one runs, and show what was under it."""
        _enter(_Track.cancel, self._track, None)

    def busy(self) -> bool:
        """Whether an effect runs."""
        return self._track.top().laps != 0

    def alerting(self) -> bool:
        """Whether an alert runs."""
        return self._track.alert.laps != 0

    def _parse(self, name: str, value: "Value") -> int:
        return _check(name, value, 0, 255) if self._mono else _color(name, value)

    def _fade(self, value: "int | None", ms: float) -> None:
        ms = _time("ms", ms)
        if ms:
            self._start(False, "fade", 1, [(value, ms, 0)])
        else:
            _enter(_Track.set, self._track, value)

    def _start(self, alert: bool, name: str, times: "int | None", steps: "Any") -> None:
        if times is not None:
            _check("times", times, 1, _MOST)
        effect = _Effect(name, times, steps, alert)
        _check("the sum of the times in ms", effect.period, 1, _MOST)
        _enter(_Track.start, self._track, effect)


class _Effect:
    """Goes from `origin` through `steps` of (value, fade_ms, hold_ms), `times` times or for ever.

    `name` is its call's. One that is over stands for a steady `value`.
    """

    def __init__(self, name: str, times: "int | None", steps: "Any", alert: bool) -> None:
        self.name, self.times, self.steps, self.alert = name, times, steps, alert
        self.laps = 1 if times is None else times  # still to finish, and so 0 once it is over
        self.period = 0  # the ms of a lap
        for _, fade, hold in steps:
            self.period += fade + hold
        self.start = 0  # of this lap, or once it is over, its end
        self.origin = self.value = 0  # `value` is from when it was last advanced,
        self.end = 0  # and this is how far into the lap that step ends

    def advance(self, ms: int, patience: int) -> int:
        """Bring it to the time `ms`. Returns the wait until its value changes.

        If its next step began less than `patience` ago, it goes only as far as that beginning. So
        a step that is shorter than a frame still gets one.
        """
        t = ms - self.start & _TICKS
        if 0 < t - self.end < patience:
            ms, t = ms - (t - self.end), self.end
        if self.laps and t >= self.period:  # move the start up, so that the ticks may wrap
            laps = t // self.period
            if self.times:
                laps = min(laps, self.laps)
                self.laps -= laps
            t -= laps * self.period
            self.start = ms - t & _TICKS
            self.value = self.origin = self.steps[-1][0]
        if not self.laps:
            return _STILL
        origin, end = self.origin, 0
        for target, fade, hold in self.steps:
            end += fade + hold
            if t < end:
                break
            origin = target
        self.end = end
        if end - t <= hold:
            self.value = target
            return min(end - t, _LONGEST_MS)
        t -= end - hold - fade
        while fade >> 20:  # keeps a long fade within 30 bits, above which an int allocates
            fade, t = fade >> 1, t >> 1
        far = (t << 10) // fade  # in 1024ths
        if self.name == "pulse":
            far = far * far * (1536 - far) >> 19  # 3x^2 - 2x^3
        value = shift = 0
        while origin | target:  # red, green and blue, each by itself
            value |= (origin & 255) * (1024 - far) + (target & 255) * far + 512 >> 10 << shift
            origin, target, shift = origin >> 8, target >> 8, shift + 8
        self.value = value
        return _FRAME_MS

    def begin(self, old: "_Effect", origin: int, ms: int) -> None:
        """Begin at the time `ms`, from `origin`, or else take the place in time of `old`."""
        t = ms - old.start & _TICKS
        follows = old.laps and self.name == old.name and self.times == old.times
        if follows and self.name == "fade":  # to a new value: if that shows no jump
            for shift in range(0, 24, 8):
                jump = (self.steps[0][0] >> shift & 255) - (old.steps[0][0] >> shift & 255)
                follows = follows and abs(jump) * t // old.period <= 2
            if abs(self.period - old.period) > max(self.period, old.period) // 4:
                follows = False
        elif self.times or self.name == "play":  # which leaves an endless blink or pulse
            follows = False
        self.start, self.origin = ms, origin
        if follows:
            t = min((t * self.period + old.period // 2) // old.period, self.period - 1)
            self.start, self.origin = ms - t & _TICKS, old.origin
        if self.name == "pulse":
            self.origin = self.steps[-1][0]
        self.advance(ms, 0)


class _Track:
    """What one light has been asked for: a base, and an alert over it. `_enter` calls it.

    `shares` has each colour's share of white, or one for a level.
    """

    def __init__(
        self,
        driver: "Any",
        channels: "list[int]",
        mask: int,
        shares: "list[int]",
        gamma: int,
        floor: int,
    ) -> None:
        self.driver, self.channels, self.mask = driver, channels, mask
        self.shares, self.gamma, self.floor, self.brightness = shares, gamma, floor, 255
        self.levels = bytearray(shares)
        self.alert = self.base = self.steady = _Effect("", 0, (), False)
        self.on = (1 << 8 * len(shares)) - 1  # the last lit value
        self.shown: int | None = None  # the value that the driver took, unless that failed
        self.active = False  # updates must come here

    def top(self) -> _Effect:
        """The effect that shows."""
        return self.alert if self.alert.laps else self.base

    def set(self, value: "int | None") -> None:
        """End any effect, and show `value`. None is the last lit one."""
        self.on = value or self.on
        self.steady.value = 0 if value == 0 else self.on
        self.alert = self.base = self.steady
        self._take()

    def toggle(self, ms: int) -> None:
        """Go dark if lit, and else to the last lit value."""
        base = self.base
        lit = (not base.times or base.steps[-1][0]) if base.laps else base.value
        if ms:
            self.start(_Effect("fade", 1, [(0 if lit else None, ms, 0)], False))
        else:
            self.set(0 if lit else None)

    def dim(self, level: int) -> None:
        """Go to the brightness `level`."""
        self.brightness = level
        self._take()

    def start(self, effect: _Effect) -> None:
        """Run `effect` as the base or the alert, unless it runs already."""
        ms: Any = ticks_ms()
        steps, alert = effect.steps, effect.alert
        old = self.alert if alert else self.base
        if steps[0][0] is None:
            steps[0] = (self.on,) + steps[0][1:]
        same = effect.name == old.name and effect.times == old.times and steps == old.steps
        if same and old.laps and (not old.times or ms - old.start & _TICKS < old.laps * old.period):
            return
        self._wake()
        self.alert.advance(ms, 0)
        self.base.advance(ms, 0)
        # A loop that asks on every pass also does so just after the end. An alert then goes on.
        again = same and not alert and ms - old.start & _TICKS < _LONGEST_MS
        effect.begin(old, old.value if again else self.top().value, ms)
        if alert:
            self.alert = effect
        else:
            self.base, self.alert = effect, self.alert if again else self.steady
            for value, _, _ in steps[:1] if effect.name == "pulse" else steps:  # not its `low`
                self.on = value or self.on
        self._take()

    def stop(self, show: bool) -> None:
        """End the alert and the base where they are. Unless we `show` that, write no more."""
        self.base.value, self.base.laps = self.top().value, 0
        self.alert, self.active = self.steady, False
        if show:
            self._take()

    def cancel(self, _: None) -> None:
        """End any alert, and show what was under it."""
        if self.alert.laps:
            self.base.advance(ticks_ms(), 0)  # type: ignore[arg-type]
            self.alert = self.steady
            self._take()

    def move(self, ms: int, patience: int) -> int:
        """Show it as it is at the time `ms`. Returns the wait until that changes."""
        wait, top = self.base.advance(ms, patience), self.base
        if self.alert.laps:
            over = self.alert.advance(ms, patience)
            if self.alert.laps:
                wait, top = over, self.alert
        if top.value != self.shown:
            self._show(top.value)
        self.active = wait != _STILL
        return wait

    def _take(self) -> None:
        """End other lights' effects on our channels, and show ours. An update mends a failure."""
        try:
            self.shown = None
            for other in _tracks:
                if other is not self and other.driver is self.driver and other.mask & self.mask:
                    other.stop(False)
            self._show(self.top().value)
        except:  # a bus fault or Ctrl-C
            self._wake()
            raise

    def _show(self, value: int) -> None:
        self.shown, levels, driver = None, self.levels, self.driver
        count = len(levels)
        for n in range(count):  # each step rounds up, so that only 0 is dark
            level = ((value >> 8 * (count - 1 - n) & 255) * self.brightness + 254) // 255
            if self.floor and level:
                level = self.floor + (level * (255 - self.floor) + 254) // 255
            levels[n] = ((_CURVE[level] if self.gamma else level) * self.shares[n] + 254) // 255
        if self.channels:
            for n in range(len(self.channels)):
                driver[self.channels[n]] = levels[n % count]
        elif count == 3:
            driver.color(levels[0], levels[1], levels[2])
        else:
            driver.fill(levels[0])
        self.shown = value

    def _wake(self) -> None:
        """Have updates come here."""
        if self not in _tracks:
            _tracks[:] = [track for track in _tracks if track.active] + [self]
        self.active = True
        for listener in _listeners:
            listener()


def _enter(work: "Any", target: object, value: object) -> "Any":
    """Every change and every update comes through here, so the rest need not think of callbacks.

    One that has interrupted another leaves its work in the queue, which that one then does.
    """
    global _inside, _fault
    if _inside:
        return _queue.append((work, target, value))
    try:
        _inside = True
        while _queue:
            change = _queue.pop(0)
            try:
                change[0](change[1], change[2])
            except Exception as error:
                _fault = error
        return work and work(target, value)
    finally:
        _inside = False  # callbacks and Ctrl-C land only on a branch, so none comes before this
        if _queue:
            _enter(None, None, None)


def _update(_: None, patience: int) -> int:
    """Move every light. With `patience`, this has no caller to raise to."""
    global _fault
    ms: Any = ticks_ms()  # only now, because a callback may just have begun an effect
    soonest = _STILL
    fault = None
    for track in _tracks:
        if track.active:
            try:
                wait = track.move(ms, patience)
            except Exception as error:
                wait, fault = _FRAME_MS, fault or error
            soonest = wait if wait < soonest else soonest
    if fault:
        if not patience:
            raise fault
        _fault = fault
    return soonest


class _Animation:
    """Moves the lights: from your own loop, as an asyncio task, or from a timer.

    The timer must not harm the program around it:

    - Callbacks wait in a queue of eight, which a periodic timer fills during a long call in C. So
      where timers are virtual we use a chain: a one-shot that each firing starts again. If a full
      queue drops that firing, a slow timer's mends the chain.
    - On an ESP32 with 1.26 to 1.28, every 256th start resets a group of timers, and can stop the
      system's clock. There the timer stays on. Elsewhere it stops while nothing moves.
    - After a slow frame we skip firings, to leave the program over half of the time.
    - The firmware drops a Ctrl-C that lands in a callback, so we detach, to make way for the next.
    """

    def __init__(self) -> None:
        self._timer: Any = None  # that is attached,
        self._slow: Any = None  # and the one behind it, if it is a chain
        self._stays_on = self._started = False
        self._moving = False  # frames are wanted
        self._holds = 0  # that are open,
        self._owed = False  # and whether they have kept a frame out
        self._fired: Any = 0  # when the timer last fired, or was started
        self._ended: Any = 0  # when the last frame ended, or something began to move,
        self._rest_ms = 0  # and how long that leaves the program in peace
        self._fire = self._fire  # type: ignore[method-assign]  # or passing it on would allocate
        _listeners.append(self._wake)

    def update(self) -> int:
        """Move every light. Returns the ms until this is needed again, 1000 at most.

        If a driver fails, the other lights are served first and then its error is raised.
        """
        wait: int = _FRAME_MS if _inside or self._holds else _enter(_update, None, 0)
        return wait if wait < _STILL else _LONGEST_MS

    async def run(self) -> None:
        """Move the lights for ever, as an asyncio task. Faults go to `error`."""
        import asyncio

        flag = asyncio.ThreadSafeFlag()
        wake = flag.set
        _listeners.append(wake)
        try:
            while True:
                wait = _FRAME_MS if self._holds else _enter(_update, None, _PATIENCE_MS)
                # No longer than a frame, because another task may start an effect.
                await (flag.wait() if wait == _STILL else asyncio.sleep_ms(min(wait, _FRAME_MS)))
        finally:
            if wake in _listeners:
                _listeners.remove(wake)

    def attach(self, timer: "Timer | None" = None) -> None:
        """Move the lights from `timer`, or one that suits the board. Faults go to `error`."""
        import sys
        from time import sleep_us

        from machine import Timer
        from micropython import schedule

        slow = None
        stays_on = False
        if timer is None:
            try:
                timer, slow = Timer(), Timer()  # type: ignore[call-overload]
            except TypeError:  # this firmware has no virtual timers
                timer = Timer(0)
        elif not hasattr(timer, "deinit") or isinstance(timer, type):
            raise _must_be("timer", "a machine.Timer", timer, False)
        try:
            Timer(-1)
        except ValueError:  # an ESP32 with 1.25 to 1.28
            stays_on = sys.platform != "esp32" or sys.implementation.version[1] >= 26
        _enter(_Animation._use, self, (timer, slow, stays_on))
        for _ in range(2 * _FRAME_MS + 1):  # is it alive? After a lightsleep, that shows only soon.
            if not stays_on or _since(self._fired) <= _ALIVE_MS:
                return
            sleep_us(1000)
        try:
            schedule(self._revive, None)  # if we are a callback, a firing may wait behind us
        except RuntimeError:  # the queue is full, as a live timer would leave it
            pass

    def detach(self) -> None:
        """Stop the attached timer, if there is one."""
        _enter(_Animation._use, self, (None, None, False))

    def hold(self) -> "_Animation":
        """For `with`: until the block ends, no update runs."""
        return self

    def __enter__(self) -> None:
        self._holds += 1

    def __exit__(self, type: object, value: object, _: object) -> None:  # *args would allocate
        self._holds -= 1
        if self._owed and not (self._holds or _inside):
            _enter(_Animation._frame, self, None)

    def error(self) -> "Exception | None":
        """The last fault that had no caller to go to, or None. A timer that has stopped is one."""
        ms = min(_since(self._fired), _since(self._ended))
        if ms >= _LONGEST_MS and self._moving and not self._slow:  # a chain mends itself
            return RuntimeError("the lights' timer has stopped: call attach()")
        return _fault

    def is_moving(self) -> bool:
        """For a simulator: whether any light waits for an update."""
        active = self._moving
        for track in _tracks:
            active |= track.active
        return active

    def reset(self) -> None:
        """For a simulator: forget every effect, timer, task and fault, and write to no driver."""
        global _fault
        self.detach()
        for track in _tracks:
            track.stop(False)
        _listeners[1:], _fault = [], None

    def _use(self, value: "Any") -> None:
        if value[0] is not self._timer or not self._stays_on:
            self._stays_on = self._moving = False
            self._switch(False)
            self._timer, self._slow, self._stays_on = value
            self._rest_ms = 0
        self._wake()

    def _revive(self, _: None) -> None:
        if _since(self._fired) > _ALIVE_MS:
            self._started = False
            _enter(_Animation._switch, self, True)

    def _wake(self) -> None:
        if self._timer and not self._moving:
            self._ended, self._moving = ticks_ms(), True
        self._switch(True)

    def _switch(self, on: bool) -> None:
        if not self._timer or on == self._started or (self._stays_on and not on):
            return
        if not on:
            self._timer.deinit()
            if self._slow:
                self._slow.deinit()
        elif self._slow:
            self._slow.init(period=_LONGEST_MS, callback=self._fire)
            self._timer.init(mode=self._timer.ONE_SHOT, period=_FRAME_MS, callback=self._fire)
        else:
            self._timer.init(period=_FRAME_MS, callback=self._fire)
        self._fired, self._started = ticks_ms(), on

    def _fire(self, _: object) -> None:
        try:
            self._fired = ticks_ms()
            if self._moving:
                if self._slow:
                    self._timer.init(
                        mode=self._timer.ONE_SHOT, period=_FRAME_MS, callback=self._fire
                    )
                self._owed = True
                if not (self._holds or _inside):
                    _enter(_Animation._frame, self, None)
        except KeyboardInterrupt:
            self.detach()
            print("onled: Ctrl-C has detached the lights' timer. Press it again.")

    def _frame(self, _: None) -> None:
        self._owed, began = False, ticks_ms()
        if not self._moving or _since(self._ended) < self._rest_ms:
            return
        if self._rest_ms > 4 * _FRAME_MS:  # our firings would fill the queue during so slow a frame
            self._switch(False)
        self._moving = _update(None, _PATIENCE_MS) != _STILL
        self._ended = self._fired = ticks_ms()
        self._rest_ms = _since(began) * 5 // 4 + 1
        self._switch(self._moving)


def _since(ms: "Any") -> "Any":
    return ticks_ms() - ms & _TICKS


animation = _Animation()
