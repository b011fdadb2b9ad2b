"""The benchmark's workloads, on a Pico. Each gives the mean CPU time of one call, in us."""

import gc
from time import sleep_ms, ticks_diff, ticks_us

from machine import I2C, Pin, Timer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

try:
    import onled
except ImportError:  # the single files are timed on a board without it
    pass

i2c = I2C(0, sda=Pin(4), scl=Pin(5), freq=400_000)
cs, clock = Pin(14, Pin.OUT, value=1), Pin(15, Pin.OUT, value=1)

SEVENS = [7] * 20
GREYS = [10, 200] * 10
FADE = [round(n * 255 / 99) for n in range(100)]
FRAMES = [bytes(range(1, 17)), bytes(range(21, 37))] * 5
WALLS = [frame * 8 for frame in FRAMES[:4]]


def timer(statement: str) -> "Any":
    """A function of (d, values) that times a loop over `statement`, with no call in between."""
    names = dict(globals())
    exec(
        "def timed(d, values):\n"
        " start = ticks_us()\n"
        " for x in values:\n"
        "  %s\n"
        " return ticks_diff(ticks_us(), start) / len(values)" % statement,
        names,
    )
    return names["timed"]


def warmed(statement: str, d: "Any", values: "Sequence[object]") -> "Any":
    """A function that times `statement` for each of `values`, after a run to fill the caches."""
    timed = timer(statement)
    timed(d, values[-2:])
    gc.collect()
    return lambda: timed(d, values)


def one_of_each() -> "list[Any]":
    return [onled.NCP5623(i2c), onled.CAT3626(i2c), onled.N64L1603(i2c), onled.NCP5008(cs, clock)]


def wall() -> "Any":
    return onled.Chain(*[onled.N64L1603(i2c, 0x68 + n) for n in range(8)])


def driver(module: str, chip: str, statement: str, values: "Sequence[object]") -> "Any":
    """`module` has the chip's class: it is onled, plain, or the single file."""
    wires = (cs, clock) if chip == "NCP5008" else (i2c,)
    return warmed(statement, getattr(__import__(module), chip)(*wires), values)


def chain() -> "Any":
    return warmed("d.write(x)", wall(), WALLS)


def updates(count: int, gap_ms: int, module: str = "onled") -> float:
    update, ticks, total = __import__(module).animation.update, ticks_us, 0
    gc.collect()
    for _ in range(count):
        sleep_ms(gap_ms)
        start = ticks()
        update()
        end = ticks()
        total += ticks_diff(end, start)
    return total / count


def breathing(update: "Any", rest: "Any") -> "tuple[float, float]":
    """The us and the bytes of garbage for an update, on the steep part of a 1200 ms breath."""
    total, ticks = 0, ticks_us
    rest()
    sleep_ms(240)
    gc.collect()
    gc.disable()
    before = gc.mem_alloc()
    for _ in range(15):
        sleep_ms(20)
        start = ticks()
        update()
        end = ticks()
        total += ticks_diff(end, start)
        rest()
    garbage = gc.mem_alloc() - before
    gc.enable()
    return total / 15, garbage / 15


def pulse(module: str = "onled", chip: str = "onled") -> "Any":
    """Fifteen updates on the steep part of a white pulse, where each changes every channel."""
    light = __import__(module).Light(__import__(chip).NCP5623(i2c))

    def run() -> float:
        light.pulse(1200)
        sleep_ms(240)
        return updates(15, 20, module)

    return run


def restart(module: str) -> "Any":
    """The time that a frame takes from the program with a chain, less that on a periodic timer."""
    library = __import__(module)
    driver = onled.NCP5623(i2c) if module == "onled" else __import__("ncp5623").NCP5623(i2c)
    library.Light(driver).blink(60_000, 60_000)

    def stolen(timer: "Timer | None") -> int:
        library.animation.attach(timer)
        sleep_ms(50)
        gap, start = 0, ticks_us()
        last = start
        while ticks_diff(last, start) < 45_000:
            now = ticks_us()
            gap, last = max(gap, ticks_diff(now, last)), now
        library.animation.detach()
        return gap

    return lambda: stolen(None) - stolen(Timer(-1))


def glide() -> "Any":
    light = onled.Light(onled.NCP5623(i2c))
    light.on()
    light.brightness(100, 400)
    return lambda: updates(10, 20)


def lights(count: int) -> "list[Any]":
    driver = wall() if count > 16 else onled.N64L1603(i2c)
    return [onled.Light(driver, i, gamma=False) for i in range(count)]


def pulses(count: int) -> "Any":
    """Four updates of `count` lights, each on a dimmer's channel and each changing."""
    for light in lights(count):
        light.play([(250, 700, 0), (5, 700, 0)], times=None)
    return lambda: updates(4, 20)


def group() -> "Any":
    """The same for one light that has all of a dimmer's channels."""
    light = onled.Light(onled.N64L1603(i2c), gamma=False, mono=True)
    light.play([(250, 700, 0), (5, 700, 0)], times=None)
    return lambda: updates(4, 20)


def dimmed() -> "Any":
    """The same for sixteen lights on a Dimmer."""
    dimmer = onled.Dimmer(onled.N64L1603(i2c))
    dimmer.brightness(200)
    for i in range(16):
        onled.Light(dimmer, i, gamma=False).play([(250, 700, 0), (5, 700, 0)], times=None)
    return lambda: updates(4, 20)


def alert(end: bool) -> "Any":
    """A group's alert over sixteen lights that pulse: its start, or else its last update."""
    leds = onled.N64L1603(i2c)
    for i in range(16):
        onled.Light(leds, i).pulse()
    panel, timed = onled.Light(leds, mono=True), timer("d.blink(x, x, times=1)")
    sleep_ms(500)

    def run() -> float:
        us: float = timed(panel, [50])
        return updates(1, 120) if end else us

    return run


def glides(start: bool) -> "Any":
    """A glide on each of 128 lit lights: starting them all, or else an update."""
    every, timed = lights(128), timer("x.brightness(9, 3000)")
    for light in every:
        light.on()

    def run() -> float:
        us: float = timed(None, every) * len(every)
        return us if start else updates(1, 20)

    return run


def new_laps() -> "Any":
    """The update in which 128 lights all begin a new lap, and all change."""
    for light in lights(128):
        light.play([(250, 100, 0), (5, 100, 0)], times=None, phase=0)
    onled.animation.update()
    return lambda: updates(1, 230)


def start(others: int) -> "Any":
    """Starting a pulse while `others` run."""
    light, *rest = lights(128)
    for other in rest[:others]:
        other.pulse()
    return warmed("d.pulse(x, value=200)", light, [1000, 3000] * 4)


def again() -> "Any":
    """Asking again for the pulse that runs."""
    return warmed("d.pulse(2000, value=x)", onled.Light(onled.NCP5623(i2c)), ["orange"] * 8)


def steady(by_name: bool) -> "Any":
    """`set`, where each call changes every channel."""
    colours = ["white", "olive"] if by_name else [0xFFFFFF, 0x808000]
    return warmed("d.set(x)", onled.Light(onled.NCP5623(i2c)), colours * 4)


def idle() -> "Any":
    """Updates while a blink holds, and while the chip blinks."""
    onled.Light(onled.NCP5623(i2c)).blink(60_000, 60_000)
    onled.Light(onled.N64L1603(i2c), 0).blink()
    return lambda: updates(30, 20)
