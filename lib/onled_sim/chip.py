"""What every model has."""

from .records import Record

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable


class Chip:
    """`violations` names each datasheet rule that was broken, in order."""

    _reset: "Callable[[], None]"  # each model has this

    def __init__(self) -> None:
        self.powered = True
        self._violations = Record()
        self._watchers: list[Callable[[], None]] = []
        self._reset()

    @property
    def violations(self) -> "Record | list[str]":
        return self._violations

    def watch(self, watcher: "Callable[[], None]") -> None:
        """Call `watcher()` after each byte or frame that may have changed the LEDs."""
        self._watchers.append(watcher)

    def power_off(self) -> None:
        """Go dark, forget everything and stop answering."""
        self.powered = False
        self._reset()

    def power_on(self) -> None:
        self.powered = True

    def power_cycle(self) -> None:
        self.power_off()
        self.power_on()

    def _changed(self) -> None:
        for watcher in self._watchers:
            watcher()

    def forbid(self, broken: object, rule: str) -> None:
        """Note `rule` in `violations` if it is `broken`."""
        if broken:
            self._violations.append(rule)


class I2CChip(Chip):
    """A chip on a bus, which calls `start` for each transfer and then `write` or `read`.

    `traffic` holds the bytes of each write transfer that the chip took.
    """

    _answers: "Callable[[bool], bool]"  # each model has these: whether it ACKs a read or a write,
    _take: "Callable[[int, int], None]"  # what it makes of the byte at a position in the transfer,
    _give: "Callable[[int], int]"  # and which byte it gives there

    def __init__(self, address: int) -> None:
        self.address = address
        self.traffic = Record(bytes)
        self._position = 0  # in the transfer
        super().__init__()

    def start(self, reading: bool, bus_hz: int = 400_000) -> bool:
        """The chip's address is on the bus. Returns whether it ACKs."""
        if not (self.powered and self._answers(reading)):
            return False
        self.forbid(bus_hz > 400_000, "SCL above 400 kHz")
        self._position = 0
        return True

    def write(self, byte: int) -> None:
        if not self._position:
            self.traffic.append(b"")
        self.traffic.amend(bytes([byte]))
        self._take(self._position, byte)
        self._position += 1
        self._changed()

    def read(self) -> int:
        self._position += 1
        return self._give(self._position - 1)
