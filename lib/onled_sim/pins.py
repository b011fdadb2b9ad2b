"""A stand-in for machine.Pin."""

from . import clock, firmware
from .records import Record

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, overload

_CALL_NS = 1000  # no board changes a pin faster than this from Python

_numbered: "dict[object, Pin]" = {}
_calls = 0


class Pin:
    """One wire. As on a board, `Pin(5)` is the same object each time; `Pin()` is a new one.

    `edges` records each new level. An input reads what `drive` gave it, or else its pull.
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
        if isinstance(id, int) and id not in firmware.GPIOS.get(firmware.mcu or "", range(49)):
            raise ValueError("invalid pin")
        pin = _numbered.get(id)
        if pin is None:
            pin = object.__new__(cls)
            pin.create(id)
            if id is not None:
                _numbered[id] = pin
        return pin

    def create(self, id: object) -> None:
        """A new wire: `__init__` runs again for an old one."""
        self.id = id
        self.outside = self._level = 0
        self._driven = False
        self._unused: list[
            Callable[[int, float], None]
        ] = []  # watchers since the program's last use
        self.power_on()

    def power_on(self) -> bool:
        """Forget the program, and the watchers that saw it. Says whether any other is left."""
        self.mode = Pin.IN
        self.edges = Record("b")
        self.pwm: Any = None  # while a PWM drives the wire
        self.inverted = False  # by a PWM. An ESP32-C6 goes on doing that to what the pin is set to.
        self._held = False
        self._pull: int | None = None
        self._latch = self._trigger = 0
        self._watchers, self._unused = self._unused, []
        if self._watchers:
            self.settle()
        return bool(self._watchers)

    def __init__(
        self, id: object = None, mode: int = -1, pull: "int | None" = -1, *, value: object = None
    ) -> None:
        if mode != -1 or pull != -1 or value is not None:
            self.init(mode, pull, value=value)

    def __repr__(self) -> str:
        return "SimPin(%r)" % (self.id,)

    def init(
        self, mode: int = -1, pull: "int | None" = -1, *, value: object = None, hold: object = None
    ) -> None:
        if value is not None:
            self._latch = int(bool(value))
        if mode != -1:
            self.mode, self.pwm = mode, None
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
        **_: object,
    ) -> None:
        """Call `handler(pin)` at each edge that `trigger` names."""
        self._handler, self._trigger = handler, trigger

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


def new_board() -> None:
    """Numbered pins are new ones from now on, but for those that a model has just been put on."""
    for id, pin in list(_numbered.items()):
        if not pin.power_on():
            del _numbered[id]


def soft_reset() -> None:
    for pin in _numbered.values():
        pin.irq(None)
