"""A stand-in for machine.Pin."""

import sys

from . import clock, firmware
from .records import Record

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

_CALL_NS = 1000  # no board changes a pin faster than this from Python

numbered: "dict[object, Pin]" = {}
_calls = 0


class Irq:
    """What `Pin.irq` returns."""

    handler: "Callable[[Pin], object] | None" = None
    _trigger = _edge = 0

    def trigger(self, new: "int | None" = None) -> int:
        firmware.integers(new)
        old, self._trigger = self._trigger, self._trigger if new is None else new
        return old

    def flags(self) -> int:
        return self._edge

    def on_edge(self, pin: "Pin", edge: int) -> None:
        if self.handler and self._trigger & edge:
            self._edge = edge
            clock.call_back(self.handler, pin)


class _PinsByName:
    def __getattr__(self, name: str) -> "Pin":
        if firmware.port == "esp32" or not (name == "LED" or name.startswith("GP")):
            raise AttributeError(name)
        return Pin(name)


class Pin:
    """One wire. As on a board, `Pin(5)` is the same object each time; `Pin()` is a new one.

    `edges` records each new level. An input reads what `drive` gave it, or else its pull. An ADC
    reads `analog`, from 0 to 1. `pixels` is what a NeoPixel last wrote.
    """

    IN = 0
    OUT = 1
    OPEN_DRAIN = 2
    PULL_UP = 1
    PULL_DOWN = 2
    IRQ_FALLING = 4
    IRQ_RISING = 8
    board = cpu = _PinsByName()

    def __new__(cls, id: object = None, *args: "Any", **kwargs: "Any") -> "Pin":
        if isinstance(id, Pin):
            return id
        id = _gpio_of(id) if firmware.mcu and id is not None else id
        if isinstance(id, int) and id not in firmware.gpios:
            raise ValueError("invalid pin")
        pin = numbered.get(id)
        if pin is None:
            pin = object.__new__(cls)
            pin.create(id)
            if id is not None:
                numbered[id] = pin
        return pin

    def create(self, id: object) -> None:
        """A new wire: `__init__` runs again for an old one."""
        self.id = id
        self.outside = self._level = 0
        self._driven, self.analog = False, 0.0
        # The watchers that have come since the program's last use.
        self._unused: list[Callable[[int, float], None]] = []
        self.power_on()

    def power_on(self) -> bool:
        """Forget the program, and the watchers that saw it. Says whether any other is left."""
        self.mode = Pin.IN
        self.edges = Record("b")
        self.pwm: Any = None  # while a PWM drives the wire
        self.inverted = False  # by a PWM. An ESP32-C6 goes on doing that to what the pin is set to.
        self._held = False
        self.read_as = ""  # "digital" or "analog", once the program has made it an input
        self.pixels: list[tuple[int, ...]] | None = None
        self._pull: int | None = None
        self._latch, self.interrupt = 0, Irq()
        self._watchers, self._unused = self._unused, []
        if self._watchers:
            self.settle()
        return bool(self._watchers)

    def __init__(
        self,
        id: object = None,
        mode: "int | None" = -1,
        pull: "int | None" = -1,
        *,
        value: object = None,
        hold: object = None,
        drive: "int | None" = None,
        alt: "int | None" = None,
    ) -> None:
        if (mode, pull, value, hold, drive, alt) != (-1, -1, None, None, None, None):
            self.init(mode, pull, value=value, hold=hold, drive=drive, alt=alt)

    def __repr__(self) -> str:
        # On a real board, a driver that could read our number would drive the real GPIO.
        if not firmware.mcu or self.id is None or sys.platform in ("rp2", "esp32"):
            return "SimPin(%r)" % (self.id,)
        if firmware.port == "esp32":
            return "Pin(%s)" % self.id
        mode = ("IN", "OUT", "OPEN_DRAIN", "ALT")[self.mode]
        pull = ("", ", pull=PULL_UP", ", pull=PULL_DOWN", "")[self._pull or 0]
        return "Pin(GPIO%s, mode=%s%s)" % (self.id, mode, pull)

    def init(
        self,
        mode: "int | None" = -1,
        pull: "int | None" = -1,
        *,
        value: object = None,
        hold: object = None,
        drive: "int | None" = None,
        alt: "int | None" = None,
    ) -> None:
        firmware.only_on("esp32", hold, drive)
        firmware.only_on("rp2", alt)
        firmware.integers(mode, pull, drive, alt)
        if mode in (Pin.OUT, Pin.OPEN_DRAIN):
            self.check_output()
        if value is not None:
            self._latch = int(bool(value))
        if mode not in (-1, None):
            self.mode, self.pwm = mode, None
            self.read_as = (self.read_as or "digital") if mode == Pin.IN else ""
        if pull != -1:
            self._pull = pull
        self._unused.clear()
        self._held &= hold is None
        self.settle()
        self._held |= bool(hold)

    def value(self, level: object = None) -> "Any":
        if level is None:
            return self._level
        self._latch = int(bool(level))
        self._unused.clear()
        self.settle()
        return None

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    def toggle(self) -> None:
        self.value(not self._latch)

    def irq(self, *given: "Any", **named: "Any") -> "Irq":
        """Call `handler(pin)` at each edge that `trigger` names. With neither, change nothing."""
        flag = "hard" if firmware.port == "rp2" else "wake"
        firmware.only_named(named, "handler", "trigger", flag)
        named.update(zip(("handler", "trigger"), given))
        if named:
            self.interrupt.handler = named.get("handler")
            self.interrupt.trigger(named.get("trigger", Pin.IRQ_FALLING | Pin.IRQ_RISING))
        if self.interrupt.handler and self.mode == Pin.IN:
            self.read_as = self.read_as or "digital"
        return self.interrupt

    def check_output(self) -> None:
        """Raise if the board can only read it."""
        only_reads = firmware.mcu and self.id in firmware.facts().input_only
        firmware.refuse(only_reads, "pin can only be input")

    def watch(self, watcher: "Callable[[int, float], None]") -> None:
        """Call `watcher(level, time_ns)` at each edge."""
        self._watchers.append(watcher)
        self._unused.append(watcher)

    def drive(self, level: int, time_ns: "float | None" = None) -> None:
        """Set `outside`: what a resistor, a button or an emulated board does to the wire."""
        self.outside, self._driven = level, True
        self.settle(time_ns)

    def settle(self, time_ns: "float | None" = None) -> None:
        """Take the level that the strongest of the wire's drivers gives it now."""
        global _calls
        _calls += 1
        if self._held:
            return
        if self.pwm:
            level = self.pwm.level
        elif self.mode == Pin.OUT or (self.mode == Pin.OPEN_DRAIN and not self._latch):
            level = self._latch ^ (self.inverted and firmware.mcu == "ESP32C6")
        else:
            level = (
                int(self._pull == Pin.PULL_UP) if self._pull and not self._driven else self.outside
            )
        if level != self._level:
            self._level = level
            self.edges.append(level)
            if time_ns is None:
                time_ns = clock.now_us() * 1000 + _calls * _CALL_NS
            for watcher in self._watchers:
                watcher(level, time_ns)
            self.interrupt.on_edge(self, Pin.IRQ_RISING if level else Pin.IRQ_FALLING)


class Signal:
    """As machine.Signal: a pin, or the arguments of one, whose `on` may be low."""

    def __init__(self, pin: "Any", *given: "Any", invert: bool = False, **named: "Any") -> None:
        self._pin = pin if hasattr(pin, "value") and not given else Pin(pin, *given, **named)
        self._invert = bool(invert)

    def value(self, level: object = None) -> "Any":
        if level is None:
            return self._pin.value() ^ self._invert
        return self._pin.value(bool(level) ^ self._invert)

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)


def _gpio_of(id: object) -> object:
    """The number of a named board's pin."""
    if firmware.port == "rp2" and isinstance(id, str):
        digits = "25" if id == "LED" else id.replace("GPIO", "GP")[2:] if id[:2] == "GP" else ""
        id = int(digits) if digits.isdigit() else id
    facts = firmware.facts()
    # Some firmware takes a pin of the flash, and then crashes.
    firmware.refuse(id in facts.flash, "invalid pin: GPIO %r is the flash's" % (id,))
    absent = not isinstance(id, int) or id not in firmware.gpios or id in facts.kept
    firmware.refuse(absent, "invalid pin")
    return id


def equip(rp2: bool, esp32: bool) -> None:
    """Give Pin what only these ports have."""
    firmware.equip(Pin, rp2, high=Pin.on, low=Pin.off, ALT=3)
    firmware.equip(Pin, esp32, WAKE_LOW=Pin.IRQ_FALLING, WAKE_HIGH=Pin.IRQ_RISING)
    firmware.equip(Pin, esp32, DRIVE_0=0, DRIVE_1=1, DRIVE_2=2, DRIVE_3=3)


def any_interrupts() -> bool:
    return any([pin.interrupt.handler for pin in list(numbered.values())])


def new_board() -> None:
    """Numbered pins are new ones from now on, but for those that a model has just been put on."""
    for id, pin in list(numbered.items()):
        if not pin.power_on():
            del numbered[id]


def soft_reset() -> None:
    for pin in numbered.values():
        pin.irq(None)
