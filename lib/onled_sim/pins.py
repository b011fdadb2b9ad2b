"""A stand-in for machine.Pin."""

from . import clock, firmware
from .records import Record

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, overload

_CALL_NS = 1000  # no board changes a pin faster than this from Python

numbered: "dict[object, Pin]" = {}
_calls = 0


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
        self._latch = self._trigger = 0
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
        return "SimPin(%r)" % (self.id,)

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
            if mode != Pin.IN or not self.read_as:
                self.read_as = "digital" * (mode == Pin.IN)
        if pull != -1:
            self._pull = pull
        self._unused.clear()
        self._held &= hold is None
        self.settle()
        self._held |= bool(hold)

    if TYPE_CHECKING:

        @overload
        def value(self, level: None = None) -> int: ...
        @overload
        def value(self, level: object) -> Any: ...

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

    def irq(
        self,
        handler: "Callable[[Pin], object] | None" = None,
        trigger: int = IRQ_FALLING | IRQ_RISING,
        *flags: object,
        **more: object,
    ) -> None:
        """Call `handler(pin)` at each edge that `trigger` names."""
        firmware.only_named(more, "hard" if firmware.port == "rp2" else "wake")
        firmware.integers(trigger)
        self._handler, self._trigger = handler, trigger if handler else 0
        if handler and self.mode == Pin.IN:
            self.read_as = self.read_as or "digital"

    def interrupts(self) -> bool:
        """Whether it has a handler."""
        return self._trigger != 0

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
            if self._trigger & (Pin.IRQ_RISING if level else Pin.IRQ_FALLING) and self._handler:
                clock.call_back(self._handler, self)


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
        digits = "25" if id == "LED" else id[2:] if id.startswith("GP") else ""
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
    return any([pin.interrupts() for pin in list(numbered.values())])


def new_board() -> None:
    """Numbered pins are new ones from now on, but for those that a model has just been put on."""
    for id, pin in list(numbered.items()):
        if not pin.power_on():
            del numbered[id]


def soft_reset() -> None:
    for pin in numbered.values():
        pin.irq(None)
