"""Fades, blinks and pulses for any LED driver. This one file is all they need.

    from machine import I2C, Pin
    from ncp5623 import NCP5623
    from onled_light import Light, animation

    light = Light(NCP5623(I2C(0, sda=Pin(4), scl=Pin(5))))
    light.pulse(value="orange")
    animation.attach()

A driver is any object with `driver[i] = level`, `color(r, g, b)` or `fill(level)`. Your program and
its callbacks may call a light, on one thread. All times are in ms.

A `Light` checks its arguments, and passes them through `enter` to its `Track`. That keeps an
`Effect`, and writes its value to the driver. `animation` moves all tracks on, perhaps from a timer.
The onled package builds on these classes, and adds threads, lights that share channels, and more.

From onled. Copyright (c) 2026 The onled authors. MIT licence.
"""

import sys

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from typing import Any

    from machine import Timer

    Value = int | str | Sequence[int]

    def ticks_ms() -> int: ...  # the stubs' type for ticks takes no sums

else:
    from time import ticks_ms


__version__ = "0.7.0"

FRAME_MS = const(20)
STILL = const(1001)  # as a wait: nothing moves
TICKS = const(0x3FFFFFFF)  # times wrap here
_LONGEST_MS = const(1000)  # of a wait
_PATIENCE_MS = const(250)  # how late `run` and the timer still show a step that was due
_DAY_MS = const(86_400_000)
_MOST = const(0x1FFFFFFF)  # times, and ms in a lap
_MOST_STEPS = const(500_000)
_MOST_QUEUED = const(64)
_STEP = const("(value, fade_ms, hold_ms)")

# Why someone comes to `enter`.
CHANGE = const(0)
READ = const(1)  # the package's: for an answer, which a callback needs at once
_UPDATE = const(2)
FRAME = const(3)  # the timer's update

_NAMES = const(
    " black:000000 silver:c0c0c0 gray:808080 white:ffffff maroon:800000 red:ff0000 purple:800080"
    " fuchsia:ff00ff green:008000 lime:00ff00 olive:808000 yellow:ffff00 navy:000080 blue:0000ff"
    " teal:008080 aqua:00ffff orange:ffa500 cyan:00ffff magenta:ff00ff grey:808080 pink:ffc0cb"
    " off:000000"
)

# Gamma 2.2, except that only 0 is dark.
CURVE = (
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


# Arguments


def must_be(name: str, text: str, value: object, right_type: bool) -> Exception:
    """The error for a bad argument, for the caller to raise."""
    error = ValueError if right_type else TypeError
    return error(("%s must be %s, not %.40r" % (name, text, value)).split("\n")[0])


def check(name: str, value: "Any", low: int, high: int) -> int:
    """Return `value` if it is an int from `low` to `high`, which for a flag is True."""
    right_type = type(value) is int or type(value) is bool
    if right_type and low <= value <= high:
        return int(value)
    text = "True or False" if high is True else "an int %d..%d" % (low, high)
    raise must_be(name, text, value, right_type)


def check_ms(name: str, value: float, low: int = 0) -> int:
    """Return `value` as an int, if it is a time."""
    right_type = isinstance(value, int) or isinstance(value, float)
    if right_type and low <= value <= _DAY_MS:
        return round(value)
    raise must_be(name, "%d..%d ms" % (low, _DAY_MS), value, right_type)


def _check_period(name: str, ms: float) -> None:
    if ms < FRAME_MS and isinstance(ms, float):
        raise must_be(name, "in ms, and this looks like seconds", ms, True)


def color(name: str, value: "Any") -> int:
    """As 0xRRGGBB."""
    if isinstance(value, int) and not value >> 24:
        return int(value)
    if isinstance(value, str):
        text = value.lower()
        at = _NAMES.find(" %s:" % text)
        if at >= 0 and text.isalpha():
            at += len(text) + 2
            return int(_NAMES[at : at + 6], 16)
        if len(text) == 7 and text.rstrip("0123456789abcdef") == "#":
            return int(text[1:], 16)
    elif isinstance(value, (tuple, list)) and len(value) == 3:
        r, g, b = value
        return check("r", r, 0, 255) << 16 | check("g", g, 0, 255) << 8 | check("b", b, 0, 255)
    text = "(r, g, b), 0..0xFFFFFF, '#ff8000' or a name such as orange"
    raise must_be(name, text, value, isinstance(value, (int, str, tuple, list, bytes)))


def _row(driver: "Any", channels: "Sequence[int]") -> "list[int]":
    """Each of `channels` counted from the front. With none, all that the driver has."""
    size = len(driver) if hasattr(type(driver), "__len__") else 0
    row, given, text = [], bytearray(size or 256), "0..%d" % ((size or 256) - 1)
    for i in channels or range(size):
        if not (isinstance(i, int) and -size <= i < len(given)):
            error = IndexError if isinstance(i, int) else TypeError
            raise error("channel must be %s, not %.40r" % (text, i))
        if given[i]:
            raise must_be("channels", "different ones of " + text, channels, True)
        given[i] = True
        row.append(i % len(given))
    return row


# Effects


class Effect:
    """Goes from `origin` through `steps`, `times` times or for ever.

    `steps` is a flat list of value, fade_ms, hold_ms, and `name` is its call's. An effect that is
    over stands for a steady `value`.
    """

    def __init__(self, name: str, times: "int | None", steps: "Any", alert: int = False) -> None:
        self.name, self.times, self.steps, self.alert = name, times, steps, alert
        self.laps = 1 if times is None else times  # still to finish, and so 0 once it is over
        self.period = 0  # the ms of a lap
        for n in range(0, len(steps), 3):
            self.period += steps[n + 1] + steps[n + 2]
        self.start = 0  # of this lap, or once it is over, its end
        self.origin = self.value = 0  # `value` is from when it was last advanced,
        self.next = self.end = 0  # these are where that step ends, in `steps` and in the lap,
        self.far = 0  # and this is how much of its fade was done, in 1024ths

    def advance(self, ms: int, patience: int) -> int:
        """Bring it to the time `ms`. Returns the wait until its value changes.

        If its next step began less than `patience` ago, it goes only as far as that beginning. So
        a step that is shorter than a frame still gets one.
        """
        if not self.laps:
            return STILL
        t = ms - self.start & TICKS
        late = t - self.end
        if late > 0 and late < patience:
            ms, t = ms - late, t - late
        if t >= self.period:  # move the start up, so that the ticks may wrap
            laps = t // self.period
            if self.times:
                laps = min(laps, self.laps)
                self.laps -= laps
            t -= laps * self.period
            self.start = ms - t & TICKS
            self.next = self.end = 0
            self.value = self.origin = self.steps[-3]
            if not self.laps:
                return STILL
        steps, n, end = self.steps, self.next, self.end
        while end <= t:
            self.end = end = end + steps[n + 1] + steps[n + 2]
            self.next = n = n + 3
        target, fade, hold = steps[n - 3], steps[n - 2], steps[n - 1]
        if end - t <= hold:
            self.value, self.far = target, 1024
            return end - t if end - t < _LONGEST_MS else _LONGEST_MS
        t -= end - hold - fade
        while fade >> 20:  # keeps a long fade within 30 bits, above which an int allocates
            fade, t = fade >> 1, t >> 1
        far = (t << 10) // fade
        if self.name == "pulse":
            far = far * far * (1536 - far) >> 19  # 3x^2 - 2x^3
        origin = self.origin if n == 3 else steps[n - 6]
        value = shift = 0
        while origin | target:  # red, green and blue, each by itself
            value |= (origin & 255) * (1024 - far) + (target & 255) * far + 512 >> 10 << shift
            origin, target, shift = origin >> 8, target >> 8, shift + 8
        self.value, self.far = value, far
        return FRAME_MS

    def rest_at(self, value: int) -> None:
        """Be over, and stand for `value` alone."""
        self.laps, self.value, self.name = 0, value, ""
        self.steps = ()

    def final(self) -> int:
        """The value that it ends with. An endless one counts as lit."""
        return (self.steps[-3] if self.times else 1) if self.laps else self.value

    def equals(self, old: "Any") -> bool:
        """Whether the same call made both."""
        return bool(self.name == old.name and self.times == old.times and self.steps == old.steps)

    resembles = equals  # whether a loop that asked for `old` would ask for this

    def repeats(self, old: "Effect", ms: int) -> "Any":
        """Whether this is `old`, and that still runs at the time `ms`."""
        runs = old.laps and (not old.times or ms - old.start & TICKS < old.laps * old.period)
        return runs and self.equals(old)

    def begin(self, old: "Any", origin: int, ms: int) -> bool:
        """Begin at the time `ms`, from `origin`, or else take the place in time of `old`.

        Says whether it took that place.
        """
        t = ms - old.start & TICKS
        alike = old.laps != 0 and self.name == old.name and self.times == old.times
        follows = bool(alike and self._follows(old, t))
        if follows:
            t = min((t * self.period + old.period // 2) // old.period, self.period - 1)
            origin, self.laps = old.origin, old.laps
        self.start = ms - t & TICKS if follows else ms
        self.origin = self.steps[-3] if self.name == "pulse" else origin
        self.advance(ms, 0)
        return follows

    def _follows(self, old: "Any", t: int) -> bool:
        """An endless blink or pulse always does. A fade does if that shows no jump, `t` ms in."""
        if self.name != "fade":
            return not (self.times or self.name == "play")
        for shift in 0, 8, 16:
            jump = (self.steps[0] >> shift & 255) - (old.steps[0] >> shift & 255)
            if abs(jump) * t // old.period > 2:
                return False
        return bool(abs(self.period - old.period) <= max(self.period, old.period) // 4)


# Tracks

tracks: "list[Any]" = []  # each that is active, and some that have stopped
movers = [tracks]  # what an update goes through. The package adds lists of its tracks and chips.
failed: "dict[int, OSError]" = {}  # by its id, each driver that has failed in this call or update


class Track:
    """What one light has been asked for: a base, and an alert over it. Only `enter` changes it.

    With no `channels`, it sets `driver` as a whole.
    """

    kind: "Any" = Effect  # of its effects
    nothing: "Any" = Effect("", 0, ())  # in place of an alert
    group = tracks  # the one of `movers` that it joins

    def __init__(
        self, driver: "Any", channels: "list[int]", mono: int, gamma: int, white: int, floor: int
    ) -> None:
        self.driver, self.channels = driver, tuple(channels)
        self.drivers: Any = (driver,)  # all that it writes to
        self.mono, self.gamma, self.balance, self.floor = mono, gamma, white, floor
        self.base, self.alert = self.kind("", 0, ()), self.nothing
        self.on = 255 if mono else 0xFFFFFF  # the last lit value
        self.brightness = 255
        self.shown: int | None = None  # the value that the driver took, unless that failed
        self.active = False  # updates must come here

    def top(self) -> "Any":
        """The effect that shows."""
        return self.alert if self.alert.laps else self.base

    def value(self, _: None = None) -> "Any":
        """What shows."""
        return self.top().value

    def busy(self, _: None = None) -> bool:
        """Whether an effect runs."""
        return bool(self.top().laps)

    def alarm(self) -> "Any":
        """Whether it has an alert with no end."""
        return self.alert.laps and not self.alert.times

    def level(self, part: int, shift: int, brightness: int) -> int:
        """The driver's level for `part`, the byte of a value at `shift`. Only 0 is dark."""
        level = (part * brightness + 254) // 255
        if level > 255:  # the package may find a channel brighter than a value could make it
            level = 255
        if self.floor and level:
            level = self.floor + (level * (255 - self.floor) + 254) // 255
        if self.gamma:
            level = CURVE[level]
        return (level * (self.balance >> shift & 255) + 254) // 255

    def take_over(self, _: None) -> None:
        """End all that writes to our chips through other drivers, and undo what it wrote."""
        for driver in self.drivers:
            key, found = _key(driver), False
            for group in movers if key else ():
                for other in group[:]:
                    for old in other.drivers:
                        if old is not driver and _key(old) == key:
                            other.end()
                            group.remove(other)
                            found = True
                            break
            if found:
                driver.invalidate()
                driver.show()

    def set(self, value: "int | None") -> None:
        """End any effect but an alarm, and show `value`. None is the last lit one."""
        self.on = value or self.on
        self.base.rest_at(0 if value == 0 else self.on)
        if not self.alarm():
            self.alert = self.nothing
        self._show()

    def toggle(self, ms: int) -> None:
        """Go dark if lit, and else to the last lit value."""
        value = 0 if self._is_lit() else None
        self.start(self.kind("fade", 1, [value, ms, 0])) if ms else self.set(value)

    def dim(self, level: int) -> None:
        """Go to the brightness `level`."""
        self.brightness = level
        self._show()

    def start(self, effect: "Any") -> None:
        """Run `effect` as the base or the alert, unless it runs already."""
        ms, old = ticks_ms(), self.alert if effect.alert else self.base
        under_alarm = effect.alert and self.alarm()
        if effect.steps[0] is None:  # `on` may have changed under an alarm, which must not
            effect.steps[0] = old.steps[0] if under_alarm else self.on
        if (under_alarm and effect.times) or self._runs(effect, old, ms):
            return
        self.wake()  # first, so that an update mends the rest if that is cut short
        self._catch_up(effect, ms)
        # A loop that asks on every pass also does so just after the end. An alert then goes on.
        is_recent = old.laps or ms - old.start & TICKS < _LONGEST_MS
        again = is_recent and not effect.alert and effect.resembles(old)
        self._begin(effect, old, again, ms)
        if effect.alert:
            self.alert = effect
        else:
            self.base, self.alert = effect, self.alert if again or self.alarm() else self.nothing
            for n in range(0, 1 if effect.name == "pulse" else len(effect.steps), 3):  # not `low`
                self.on = effect.steps[n] or self.on
        self._show()

    def stop(self, _: object) -> None:
        """End the alert and the base where they are."""
        self.end()
        self._show()

    def cancel(self, _: None) -> None:
        """End any alert, and show what was under it."""
        if self.alert.laps:
            self.base.advance(ticks_ms(), 0)
            self.alert = self.nothing
            self._show()

    def end(self) -> None:
        """End the alert and the base where they are, and write no more."""
        self.base.value, self.base.laps = self.top().value, 0
        self.alert, self.active = self.nothing, False

    def move(self, ms: int, patience: int) -> int:
        """Show it as it is at the time `ms`. Returns the wait until that changes."""
        wait: int = self.base.advance(ms, patience)
        value = self.base.value
        if self.alert.laps:
            over = self.alert.advance(ms, patience)
            if self.alert.laps:
                wait, value = over, self.alert.value
        if value != self.shown:
            self._write(value)
        self.active = wait != STILL
        return wait

    def wake(self) -> None:
        """Have updates come here."""
        if self not in self.group:
            self.group[:] = [track for track in self.group if track.active or track.busy()] + [self]
        self.active = True
        animation.wake()

    def meets(self, other: "Track") -> bool:
        """Whether `other` has any of our channels."""
        if other.driver is not self.driver:
            return False
        for i in self.channels:
            if i in other.channels:
                return True
        return not (self.channels and other.channels)

    # The parts of the calls above, which the package adds to.

    def _is_lit(self) -> "Any":
        return self.base.final()

    def _runs(self, effect: "Any", old: Effect, ms: int) -> "Any":
        return effect.repeats(old, ms)

    def _catch_up(self, effect: "Any", ms: int) -> None:
        self.alert.advance(ms, 0)
        self.base.advance(ms, 0)

    def _begin(self, effect: "Any", old: Effect, again: bool, ms: int) -> None:
        effect.begin(old, old.value if again or self.alarm() else self.value(), ms)

    def _show(self) -> None:
        """End other lights' effects on our channels, and show ours. An update mends a failure."""
        try:
            self.shown = None
            for group in movers:
                for other in group:
                    if other is not self and other.meets(self):
                        other.end()
            self._write(self.value())
        except:  # a bus fault or Ctrl-C
            self.wake()
            raise

    def _write(self, value: int) -> None:
        self.shown, brightness, driver = None, self.brightness, self.driver
        if failed and id(driver) in failed:
            raise failed[id(driver)]
        r = g = b = self.level(value & 255, 0, brightness)
        if not self.mono:
            r = self.level(value >> 16, 16, brightness)
            g = self.level(value >> 8 & 255, 8, brightness)
        try:
            if self.channels:
                for i in self.channels:
                    driver[i] = r
                    r, g, b = g, b, r
            elif self.mono:
                driver.fill(b)
            else:
                driver.color(r, g, b)
        except OSError as error:
            failed[id(driver)] = error
            raise
        self.shown = value


def _key(driver: "Any") -> object:
    """Equal for two drivers of one chip, or None. A wrapper may pass on its driver's attributes."""
    return None if hasattr(type(driver), "__getattr__") else getattr(driver, "chip_key", None)


# Lights


class Light:
    """One channel of `driver`, or three as red, green and blue. With none, the whole driver.

    Values are what the eye sees: 0..255 for a level; for a colour, (r, g, b), 0xRRGGBB, "#ff8000"
    or a name. `balance` is the levels that make white on this LED. With `mono=True` any number of
    channels show one level, and with False, in threes, one colour. `floor` spreads the levels
    1..255 over those above it.
    """

    _kind: "Any" = Track

    def __init__(
        self,
        driver: "Any",
        *channels: int,
        gamma: bool = True,
        balance: "Value" = (255, 255, 255),
        mono: "bool | None" = None,
        floor: int = 0,
    ) -> None:
        row = _row(driver, channels)
        count = len(row) or (3 if hasattr(driver, "color") else 1)
        is_mono = count == 1 if mono is None else check("mono", mono, False, True)
        if not is_mono and (count != 3 if mono is None else count % 3):
            text = "1 or 3, or any with mono=True, or threes with False"
            raise must_be("channels", text, count, True)
        name = "__setitem__" if row else "fill" if is_mono else "color"
        if not hasattr(driver, name) or isinstance(driver, type):
            raise must_be("driver", "an object with " + name, driver, False)
        white, floor = color("balance", balance), check("floor", floor, 0, 254)
        if white != 0xFFFFFF if is_mono else floor:
            raise ValueError("balance is for three channels, and floor for one level")
        check("gamma", gamma, False, True)
        self._track: Any = self._kind(driver, row, is_mono, gamma, white, floor)
        self._connect()

    def set(self, value: "Value") -> None:
        """End any effect and show `value`."""
        animation.enter(self._kind.set, self._track, self._parse("value", value))

    def on(self, ms: float = 0) -> None:
        """Show the last lit value, at first full white. With `ms`, fade to it."""
        self._fade(None, ms)

    def off(self, ms: float = 0) -> None:
        """Go dark. With `ms`, fade out."""
        self._fade(0, ms)

    def toggle(self, ms: float = 0) -> None:
        """`off` if it is lit once fades, scripts and alerts have ended, and else `on`."""
        animation.enter(self._kind.toggle, self._track, check_ms("ms", ms))

    def value(self, value: "Value | None" = None) -> "Any":
        """What it shows now, before brightness, gamma and balance. With an argument, `set`."""
        if value is None:
            return animation.enter(self._kind.value, self._track, None, READ)
        return self.set(value)

    def brightness(self, level: "int | None" = None) -> "Any":
        """Dims the light, 0..255, and leaves its value and effect alone."""
        if level is None:
            return self._track.brightness
        return animation.enter(self._kind.dim, self._track, check("level", level, 0, 255))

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
        alert: bool = False,
    ) -> None:
        """Blink `times` times and go back to what was there before, or blink for ever.

        With `alert` and no end it is an alarm, which stays on top until `cancel`.
        """
        self._start(self._blink(on_ms, off_ms, value, times, alert))

    def pulse(
        self,
        period_ms: float = 2000,
        *,
        value: "Value | None" = None,
        low: "Value" = 0,
        times: "int | None" = None,
        alert: bool = False,
    ) -> None:
        """Breathe between `low` and `value`. The rest is as for `blink`."""
        self._start(self._pulse(period_ms, value, low, times, alert))

    def play(
        self,
        steps: "Iterable[tuple[Value, float, float]]",
        *,
        times: "int | None" = 1,
        alert: bool = False,
    ) -> None:
        """Go through steps of (value, fade_ms, hold_ms), and stay at the last.

        With `alert`, go back to what was there before, or with no end, be an alarm.
        """
        self._start(self._play(steps, times, alert))

    def stop(self) -> None:
        """End any effect, and hold where it is."""
        animation.enter(self._kind.stop, self._track)

    def cancel(self) -> None:
        """End an alert or an alarm, if one runs, and show what was under it."""
        animation.enter(self._kind.cancel, self._track)

    def busy(self) -> bool:
        """Whether an effect runs."""
        return bool(animation.enter(self._kind.busy, self._track, None, READ))

    def alerting(self) -> bool:
        """Whether an alert or an alarm of this light runs."""
        return self.busy() and self._track.top().alert != 0

    def _connect(self) -> None:
        animation.enter(self._kind.take_over, self._track)

    def _parse(self, name: str, value: "Value") -> int:
        return check(name, value, 0, 255) if self._track.mono else color(name, value)

    def _fade(self, value: "int | None", ms: float) -> None:
        ms = check_ms("ms", ms)
        if ms:
            self._start(self._track.kind("fade", 1, [value, ms, 0]))
        else:
            animation.enter(self._kind.set, self._track, value)

    def _start(self, effect: Effect) -> None:
        animation.enter(self._kind.start, self._track, effect)

    def _blink(self, on_ms: float, off_ms: float, value: "Any", times: "Any", alert: bool) -> "Any":
        lit = None if value is None else self._parse("value", value)
        steps = [lit, 0, check_ms("on_ms", on_ms), 0, 0, check_ms("off_ms", off_ms)]
        _check_period("on_ms + off_ms", on_ms + off_ms)
        return self._effect("blink", times, steps, alert)

    def _pulse(self, ms: float, value: "Any", low: "Value", times: "Any", alert: bool) -> "Any":
        lit = None if value is None else self._parse("value", value)
        period = check_ms("period_ms", ms, 2)
        _check_period("period_ms", ms)
        steps = [lit, period // 2, 0, self._parse("low", low), period - period // 2, 0]
        return self._effect("pulse", times, steps, alert)

    def _play(self, steps: "Any", times: "int | None", alert: bool) -> "Any":
        try:
            rows = enumerate(steps)
        except TypeError:
            raise must_be("steps", "a list of " + _STEP, steps, False)
        script: list[int] = []  # flat, because a heap of many small objects is slow to allocate in
        kinds: Any = tuple, list, str
        try:
            for n, step in rows:
                right_type = isinstance(step, kinds)
                if not right_type or len(step) != 3:
                    raise must_be("steps[%d]" % n, _STEP, step, right_type)
                if n == _MOST_STEPS:
                    raise MemoryError
                script.append(self._parse("value", step[0]))
                script.append(check_ms("fade_ms", step[1]))
                script.append(check_ms("hold_ms", step[2]))
        except MemoryError:  # which on a board is where an endless generator ends
            if isinstance(steps, kinds) and len(steps) < _MOST_STEPS:
                raise
            script.clear()
            raise ValueError("steps must be fewer: is it endless?")
        if not script:
            raise must_be("steps", "a list of " + _STEP, steps, True)
        return self._effect("play", times, script, alert)

    def _effect(self, name: str, times: "int | None", steps: "Any", alert: bool) -> "Any":
        if times is not None:
            check("times", times, 1, _MOST)
        is_alert = check("alert", alert, False, True) or (times is not None and name != "play")
        effect = self._track.kind(name, times, steps, is_alert)
        check("the sum of the times in ms", effect.period, 1, _MOST)
        return effect


# The queue

_queue: "list[Any]" = []  # the changes that callbacks have asked for during another
_inside = False  # a call or an update is under way


def enter(work: "Any", target: object, value: "Any" = None, why: int = CHANGE) -> "Any":
    """Run `work(target, value)`. All that changes a track comes here, one at a time.

    So the rest need not think of callbacks. A change that has interrupted another is left in the
    queue, which that one then serves. An update is skipped then, and in a hold.
    """
    global _inside
    if why > READ and (_inside or animation.holds):
        return FRAME_MS
    if _inside:
        return work(target, value) if why else work and post(work, target, value)
    left = _MOST_QUEUED if work else value  # or callbacks could keep us here for ever
    try:
        _inside = True
        if failed and work:
            failed.clear()
        while _queue and left:
            left -= 1
            change = _queue.pop(0)
            try:
                change[0](change[1], change[2])
            except Exception as error:
                animation.fault = error
        if not left:
            animation.wake()  # the next update does the rest
        return work and work(target, value)
    finally:
        _inside = False  # callbacks and Ctrl-C land only on a branch, so none comes before this
        if _queue and (work or left):
            enter(None, None, _MOST_QUEUED if work else left)
        elif animation.owed and why <= READ:
            enter(Animation.frame, animation, None, FRAME)


def post(*change: "Any") -> "Any":
    """Leave a change for whoever is inside."""
    if len(_queue) >= _MOST_QUEUED:
        raise RuntimeError("callbacks call lights too often")
    _queue.append(change)


def _update(_: None, patience: int) -> int:
    """Move all that is active. With `patience`, this has no caller to raise to."""
    ms = ticks_ms()  # only now, because a callback may just have begun an effect
    soonest = STILL
    fault = None
    for group in movers:
        for each in group:
            if each.active:
                try:
                    wait = each.move(ms, patience)
                    if wait < soonest:
                        soonest = wait
                except Exception as error:
                    if getattr(each.driver, "retired", False):  # by the package's `deinit`
                        each.end()
                    else:
                        soonest, fault = min(soonest, FRAME_MS), fault or error
                        if isinstance(error, OSError):
                            failed[id(each.drivers[0])] = error
    if fault:
        if not patience:
            raise fault
        animation.fault = fault
    return soonest


# Timers
#
# Callbacks wait in a queue of eight, which a periodic timer fills during a long call in C. The
# program's own callbacks are then lost. Each firmware has its own way round that, in a class with
# the calls below. Only this firmware's class is defined, so the other takes no heap.
#
#   switch(on)   frames are wanted, or no longer
#   again()      it has fired, and the next frame is wanted
#   is_alive()   `attach` need not start it anew
#   is_lost()    frames have stopped, and only `attach` will bring them back
#   close()      for `detach`
#   fired        when it last fired, or a frame ended. Its owner keeps this.

_ALIVE_MS = const(3 * FRAME_MS)  # a timer that has fired this lately is alive
_SLOW_MS = const(4001)  # the period of an ESP32's timer: an odd one, by which we know it for ours
_STACK_BYTES = const(12288)  # an ESP32 thread's default holds about twelve calls
_FRAME_CALLS = const(12)  # the stack that a frame needs, with the firmware's I2C below it

# An ESP32's timer: its registers as in ESP-IDF's timer_group_reg.h, and where its object has them.
_CONFIG = const(0x00)
_UPDATE_COUNT = const(0x0C)
_ALARMLO = const(0x10)
_LOADLO = const(0x18)
_LOAD = const(0x20)
_TIMER_BYTES = const(0x24)  # of registers, for each timer in a group
_ENABLED_BIT = const(31)  # of _CONFIG
_LATCH_BIT = const(31)  # of _UPDATE_COUNT
_LATCH_US = const(50)
_GROUP_AT = const(4)  # in a Timer: the address of its group's registers,
_NUMBER_AT = const(8)  # and its number in that group

_simulated = "onled_sim" in sys.modules  # so any board may come, and we need both classes


def _since(ms: int) -> int:
    return ticks_ms() - ms & TICKS


def _has_only_hardware_timers() -> bool:
    """Whether this is an ESP32 up to 1.28."""
    if sys.platform == "esp32" or _simulated:
        try:
            __import__("machine").Timer()
        except TypeError:
            return True
    return False


def need_stack(calls: int) -> None:
    """Raise RuntimeError unless so many calls fit. On an ESP32 the end of the stack can crash."""
    if calls > 1 and sys.platform == "esp32":
        need_stack(calls - 1)


if sys.platform == "esp32":  # where a frame may land on any thread
    try:
        from _thread import stack_size

        stack_size(max(stack_size(), _STACK_BYTES))  # it can be read only by resetting it
    except ImportError:  # firmware with no threads
        pass

if _simulated or not _has_only_hardware_timers():

    class _VirtualTimer:
        """A one-shot that each firing starts again. One that was `given` is periodic.

        If a full queue drops a firing of the one-shot, a slow timer starts it again. That never
        touches it while it is armed, which could crash an ESP32 with two cores.
        """

        def __init__(self, given: "Any", fire: "Any") -> None:
            self._timer: Any = given
            self._slow: Any = None
            if not given:
                try:
                    from machine import Timer

                    self._timer, self._slow = Timer(), Timer()  # type: ignore[call-overload]
                except (ImportError, TypeError):
                    raise TypeError("on this firmware, attach() needs a machine.Timer")
            self._fire = fire
            self._mend = self._mend  # type: ignore[method-assign]  # or passing it would allocate
            self._started, self.fired = False, ticks_ms()

        def switch(self, on: bool) -> None:
            if on == self._started:
                return
            if not on:
                self._timer.deinit()
                if self._slow:
                    self._slow.deinit()
            elif self._slow:
                self._slow.init(period=_LONGEST_MS, callback=self._mend)
                self.again()
            else:
                self._timer.init(period=FRAME_MS, callback=self._fire)
            self.fired, self._started = ticks_ms(), on

        def again(self) -> None:
            if self._slow:
                self._timer.init(mode=self._timer.ONE_SHOT, period=FRAME_MS, callback=self._fire)

        def is_alive(self) -> bool:
            return not self._started or _since(self.fired) < _ALIVE_MS

        def is_lost(self) -> bool:
            return self._started and not self._slow and _since(self.fired) >= _LONGEST_MS

        def close(self) -> None:
            self.switch(False)

        def _mend(self, _: object) -> None:
            if _since(self.fired) > _ALIVE_MS:
                self._fire(None)


if _simulated or _has_only_hardware_timers():

    class _HardwareTimer:
        """An ESP32's, where from 1.26 every 256th start of a timer can stop the system's clock.

        So one slow timer stays on, and each firing moves its count to a frame before the next. If
        its registers do not answer as they should, it is periodic.
        """

        def __init__(self, given: "Any", fire: "Any") -> None:
            import machine

            self._mem: Any = machine.mem32
            self._timer: Any = given or self._find_free(machine.Timer)
            self._started, self.fired = False, ticks_ms()
            self._start(_SLOW_MS, fire)
            self._is_slow = self._count_moves()
            if not self._is_slow:
                self._start(FRAME_MS, fire)

        def switch(self, on: bool) -> None:
            if on and not self._started:
                self.fired = ticks_ms()
                self.again()
            self._started = on

        def again(self) -> None:
            if self._is_slow:
                self._hurry(FRAME_MS)

        def is_alive(self) -> bool:
            return self._is_ours() and (self._is_slow or _since(self.fired) < _LONGEST_MS)

        def is_lost(self) -> bool:
            return not self.is_alive()

        def close(self) -> None:
            if self._is_ours():
                self._timer.deinit()

        def _find_free(self, make: "Any") -> "Any":
            # Up to 1.23, a C3's timers are 0 and 2, and trying another can hang it.
            about: Any = sys.implementation
            has_two = about.version < (1, 24) and "C3" in about._machine  # noqa: SLF001
            for n in (0, 2) if has_two else (0, 2, 1, 3):
                try:
                    timer = make(n)
                except ValueError:
                    continue
                at = self._registers(timer)
                if not (at and self._mem[at + _CONFIG] >> _ENABLED_BIT):
                    return timer
            raise RuntimeError("no timer is free: use animation.run() or update()")

        def _registers(self, timer: "Any") -> "Any":
            """Where those of `timer` are, or 0 if it has never been started."""
            at = id(timer) & 0x7FFFFFFF  # `id` spoils the top bit of an address from 2**30 up
            group, n = self._mem[at + _GROUP_AT], self._mem[at + _NUMBER_AT]
            is_plausible = group >> 24 and not (group & 0xFFF or n >> 1)
            return group + _TIMER_BYTES * n if is_plausible else 0

        def _start(self, period: int, fire: "Any") -> None:
            self._timer.init(period=period, callback=fire)
            self._at: Any = None  # its registers and our alarm: sums that could allocate in a frame
            at = self._registers(self._timer)
            alarm = at and self._mem[at + _ALARMLO]
            if alarm and not alarm % period and self._mem[at + _CONFIG] >> _ENABLED_BIT:
                self._at = at + _CONFIG, at + _ALARMLO, at + _LOADLO, at + _LOAD, alarm

        def _is_ours(self) -> bool:
            """Whether it runs towards our alarm, for all we know. The program may have taken it."""
            if not self._at:
                return True
            config, alarm, _, _, ours = self._at
            return bool(self._mem[alarm] == ours and self._mem[config] >> _ENABLED_BIT)

        def _count_moves(self) -> bool:
            from time import sleep_us

            if not self._at:
                return False
            self._hurry(_SLOW_MS // 2)
            self._mem[self._registers(self._timer) + _UPDATE_COUNT] = 1 << _LATCH_BIT  # for `value`
            sleep_us(_LATCH_US)
            return bool(self._timer.value() >= _SLOW_MS // 2)

        def _hurry(self, ms: int) -> None:
            """Set its count to `ms` before the alarm, as timer_hal_set_counter_value would."""
            if self._is_ours():
                _, _, count, load, alarm = self._at
                self._mem[count] = alarm // _SLOW_MS * (_SLOW_MS - ms)
                self._mem[load] = 1
                self._mem[count] = 0  # where it starts again after the alarm


# Updates


class Animation:
    """Moves the lights: from your own loop, as an asyncio task, or from a timer.

    After a slow frame we skip the timer's firings, to leave the program over half of the time. The
    firmware drops a Ctrl-C that lands in a callback, so we detach, to make way for the next.
    """

    def __init__(self) -> None:
        self.enter: Any = enter  # the way in,
        self.holder: Any = self  # and what `hold` gives. The package puts a lock around both.
        self.holds = 0  # that are open,
        self.owed = False  # and whether they or a call have kept a frame out
        self.fault: Exception | None = None  # the last one that had no caller to go to
        self._timer: Any = None  # that is attached,
        self._given: Any = None  # and what `attach` was given for it
        self.moving = False  # frames are wanted
        self._ended = 0  # when the last frame ended,
        self._rest_ms = 0  # and how long that leaves the program in peace
        self._flags: list[Any] = []  # one for each `run`, to set when something begins to move

    def update(self) -> int:
        """Move every light. Returns the ms until this is needed again, 1000 at most.

        If a driver fails, the other lights are served first and then its error is raised.
        """
        wait: int = self.enter(_update, None, 0, _UPDATE)
        return wait if wait < STILL else _LONGEST_MS

    async def run(self) -> None:
        """Move the lights for ever, as an asyncio task. Faults go to `error`."""
        import asyncio

        flag = asyncio.ThreadSafeFlag()
        self._flags.append(flag)
        try:
            while True:
                wait = self.enter(_update, None, _PATIENCE_MS, _UPDATE)
                # No longer than a frame, because another task may start an effect.
                await (flag.wait() if wait == STILL else asyncio.sleep_ms(min(wait, FRAME_MS)))
        finally:
            if flag in self._flags:
                self._flags.remove(flag)

    def attach(self, timer: "Timer | None" = None) -> None:
        """Move the lights from `timer`, or one that suits the board. Faults go to `error`."""
        if not (timer is None or hasattr(timer, "deinit")) or isinstance(timer, type):
            raise must_be("timer", "a machine.Timer", timer, False)
        self.enter(Animation._attach, self, timer)

    def detach(self) -> None:
        """Stop the attached timer, if there is one."""
        self.enter(Animation._detach, self)

    def hold(self) -> "Any":
        """For `with`: until the block ends, no update runs."""
        return self.holder

    def __enter__(self) -> None:
        self.holds += 1

    def __exit__(self, type: object, value: object, _: object) -> None:  # *args would allocate
        self.holds -= 1
        if self.owed:
            self.enter(Animation.frame, self, None, FRAME)

    def error(self) -> "Exception | None":
        """The last fault that had no caller to go to, or None. A timer that has stopped is one."""
        timer = self._timer  # which a callback may detach
        if timer and self.moving and timer.is_lost():
            return RuntimeError("the lights' timer has stopped: call attach()")
        return self.fault

    def reset(self) -> None:
        """For a simulator: forget every effect, timer, task and fault, and write to no driver."""
        self.detach()
        for group in movers:
            for each in group:
                each.end()
            group.clear()
        self._flags[:] = _queue[:] = []
        self.fault = None

    def wake(self) -> None:
        """Something has begun to move, so start the timer and each `run`."""
        if self._timer:
            self.moving = True
            self._timer.switch(True)
        for flag in self._flags:
            flag.set()

    def frame(self, _: None) -> None:
        """The timer's update. If it was owed, it runs in a call that its faults do not concern."""
        self.owed, began = False, ticks_ms()
        if not self.moving or _since(self._ended) < self._rest_ms:
            return
        try:
            need_stack(_FRAME_CALLS)
            if self._rest_ms > 4 * FRAME_MS:  # our firings would fill the queue meanwhile
                self._timer.switch(False)
            self.moving = _update(None, _PATIENCE_MS) != STILL
            self._ended = self._timer.fired = ticks_ms()
            self._rest_ms = _since(began) * 5 // 4 + 1
        except Exception as error:
            self.fault = error
        finally:
            self._timer.switch(self.moving)

    def _attach(self, timer: "Any") -> None:
        if not (self._timer and timer is self._given and self._timer.is_alive()):
            self._detach(None)
            kind = _HardwareTimer if _has_only_hardware_timers() else _VirtualTimer
            self._timer, self._given, self._rest_ms = kind(timer, self._fire), timer, 0
            self.wake()

    def _detach(self, _: None) -> None:
        self.moving = False
        if self._timer:
            self._timer.close()
        self._timer = None

    def _fire(self, _: object) -> None:
        try:
            if timer := self._timer:
                timer.fired = ticks_ms()
                if self.moving:
                    timer.again()  # first, because the frame may have to wait
                    self.owed = True
                    self.enter(Animation.frame, self, None, FRAME)
        except KeyboardInterrupt:
            self.detach()
            text = "onled: Ctrl-C has detached the lights' timer. Press it again."
            print(*text.split())  # an ESP32 gives up its GIL to print over 20 characters
        except Exception as error:  # too little stack on this thread, or no alarm is free
            self.fault = error


animation = Animation()
