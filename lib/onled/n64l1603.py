"""n64l1603.py's N64L1603, with every driver's calls, bursts, a second blink rate and GPIO.

leds = N64L1603(i2c)
leds.write(bytes(range(0, 256, 16)))
leds.blink(0, 1000)  # goes on with no CPU
button = leds.pin(15)
"""

from struct import pack_into
from time import sleep_us

from micropython import const

from . import need
from ._check import check, check_flag
from ._pins import as_pin, drive
from .driver import Driver

need("n64l1603")
import n64l1603  # noqa: E402
from n64l1603 import INPUT0, LS0, ON, PSCA, PSCB, PWM0, RATE_A, REGISTERS  # noqa: E402

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any, overload

    from machine import I2C

    from ._n64_pin import ChannelPin
    from ._n64_roles import Roles
    from ._pins import PinLike
    from .driver import Levels

    pack: Any
    next_burst: Any

try:
    from ._pack_viper import next_burst, pack
except Exception:  # no Viper here, or a .mpy for another processor
    pack = None

_EIO = const(5)
_POWER_ON = bytes(4) + b"\x80" * 16 + bytes(4)  # Tables 9 to 11


class N64L1603(n64l1603.N64L1603, Driver):
    """Sixteen channels: 0 is off, 255 steady, the rest 152 Hz PWM.

    `reset` is the RESET pin. `keep=True` adopts what the chip shows instead of going dark.
    Clocks, an ADC and the MPU6050 answer at 0x68 too, and writes harm them, so `identify` first
    refuses a chip that reads as one of those. With `burst=False`, registers go one at a time.
    """

    def __init__(
        self,
        i2c: "I2C",
        address: int = 0x68,
        *,
        reset: "PinLike | int | None" = None,
        keep: bool = False,
        identify: bool = True,
        burst: bool = True,
    ) -> None:
        self._keep, self._burst = check_flag("keep", keep), check_flag("burst", burst)
        self._roles: Roles | None = None  # until the first blink, pin or light
        self._dark = bytearray(16)  # as `_held` is with no roles
        self._run = bytearray(1 + REGISTERS - PSCA)
        self._bursts = []  # a view of that frame for each length, because making one allocates
        whole = memoryview(self._run)
        for length in range(len(whole)):
            self._bursts.append(whole[: length + 1])
        self._reset = None if reset is None else as_pin("reset", reset)
        if self._reset is not None:
            drive(self._reset, 1)
        self._store = self._store  # type: ignore[method-assign]  # quicker to find
        super().__init__(i2c, address, identify=identify)

    if TYPE_CHECKING:  # Pyright would keep the file's types

        @overload  # type: ignore[no-overload-impl]
        def __getitem__(self, i: int) -> int: ...
        @overload
        def __getitem__(self, i: slice) -> list[int]: ...
        @overload  # type: ignore[no-overload-impl]
        def __setitem__(self, i: int, level: int) -> None: ...
        @overload
        def __setitem__(self, i: slice, level: Levels) -> None: ...

    else:
        __getitem__, __setitem__ = Driver.__getitem__, Driver.__setitem__  # which take slices

    wake, _rest = Driver.wake, Driver._rest  # as the file's, but they know of `deinit`

    def _start(self) -> None:
        self._wanted[:], self._increment = _POWER_ON, 0
        if self._keep:
            self._adopt()
            return
        super()._darken(True)  # before the rates change
        self._put(PSCB, True)
        self._put(PWM0, True)
        self._increment = self._find_increment(PSCB)
        self.show()

    def _adopt(self) -> None:
        held = self._sent
        for register in range(PSCA, REGISTERS):
            held[register] = self._wanted[register] = self._get(register)
        for i in range(16):
            selector, duty = self._selector(i), held[PWM0 + i]
            # Equal periods share a rate, which frees the other.
            rate = 0 if held[PSCA] == held[PSCB] else selector & 1
            if selector < RATE_A:
                self._levels[i] = 255 if selector == ON else 0
            elif held[PSCA + rate] or duty == 128:  # no level rounds to 128: keep it as a blink
                self.roles().adopt_blink(i, rate, duty)
            else:
                self._levels[i] = duty - 1 if duty > 128 else duty
        if held[PSCA] or held[PSCB]:  # a driver with no roles takes both rates to be 152 Hz
            self.roles()
        unlike = [n for n in range(PSCA, REGISTERS - 1) if held[n] != held[n + 1]]
        if self._burst and not unlike and self._selector(0) < RATE_A:  # its duty does not show
            self._wanted[PWM0] ^= 0x80
            self._put(PWM0, True)
        self._increment = self._find_increment(unlike[0] if unlike else PSCB)
        self._stale = False  # we know all that the chip holds

    def _find_increment(self, register: int) -> int:
        """The auto-increment flag, whose bit the datasheet's text does not give, or 0.

        If `register` differs from the next, only the right flag reads back both.
        """
        first, second = self._sent[register : register + 2]
        for flag in (0x80, 0x40, 0x20) if self._burst else ():
            if self._read(flag | register) == first | second << 8 and first != second:
                return flag
        return 0

    # Levels

    def vet(self, i: int, level: int) -> int:
        """Raise if `stage` would. Returns `i` counted from the front."""
        i = Driver.vet(self, i, level)
        if self._roles:
            self._roles.vet(i, level)
        return i

    def stage(self, i: int, level: int) -> None:
        """Set channel `i` without sending anything. This ends its blink."""
        if self._held == self._dark:
            Driver.stage(self, i, level)
            return
        i, roles = self.vet(i, level), self.roles()
        if not self._held[i] and not roles.lacks_rate(i, level):
            self._levels[i] = level
            return
        self._tell()
        roles.make_room(i, level)
        roles.free(i, level)
        self._tell()

    def _store(self, levels: bytearray) -> None:
        """The file's would end the pins too, and takes ten times as long."""
        if self._held == self._dark:
            pack_into("16s", self._levels, 0, levels)  # copies without allocating; a slice does not
        else:
            self._store_beside_roles(levels)

    def _store_beside_roles(self, levels: bytearray) -> None:
        roles = self.roles()
        ends_blinks = roles.any_blinks()
        if ends_blinks:
            self._tell()
        for i in range(16):
            if not roles.is_pin(i):
                roles.free(i, levels[i])
        if ends_blinks:
            self._tell()

    def direct_levels(self) -> "bytearray | None":
        """Where a good level for a channel with no role may be stored, if anywhere."""
        return None if self._roles and not self._roles.can_dim() else Driver.direct_levels(self)

    # Blinks

    def _blink(self, i: int, period_ms: int, duty: int) -> None:
        """The file's knows only one rate."""
        self.vet(i, 0)
        self.check_in_use()
        self._tell()
        self.roles().blink(i, period_ms, duty)
        self._tell(i)

    def try_blink(self, i: int, on_ms: int, off_ms: int) -> bool:
        """Stage a blink if the chip can keep both times to 2% and still dim. Say whether it can."""
        i, roles = self.vet(i, 0), self.roles()
        check("on_ms", on_ms, 0, 86_400_000)
        check("off_ms", off_ms, 0, 86_400_000)
        self.check_in_use()
        self._tell()
        staged = roles.try_blink(i, on_ms, off_ms, lent=False)
        if staged:
            self._tell(i)
        return staged

    def roles(self) -> "Roles":
        """Where lights meet the blinks and the pins.

        We `_tell` them after the user changes those, with the channel that has become a blink or a
        pin. We do so before too, so that a call with no stack for that changes nothing.
        """
        if self._roles is None:
            from ._n64_roles import Roles

            roles = Roles(self._levels, self._held, self._wanted[PSCA], self._wanted[PSCB])
            if self._roles is None:  # or else a callback has come during the import
                self._roles = roles
        return self._roles

    # Pins

    def pin(self, i: int, value: "int | None" = 1) -> "ChannelPin":
        """Claim channel `i` as an open-drain GPIO. `value=None` leaves it as it is."""
        from ._n64_pin import ChannelPin

        self.check_in_use()
        i = self._channel(i)
        value = self._selector(i) != ON if value is None else check("value", value, 0, 1)
        pin = ChannelPin(i, value, self._sense, self._drive)
        self._tell()
        self.roles().set_pin(i, value)
        self._tell(i)
        self.show()
        return pin

    def is_pin(self, i: int) -> bool:
        """Whether channel `i` is a GPIO, which takes no level."""
        return self._held[i] != 0 and self.roles().is_pin(i)

    def _sense(self, i: int) -> int:
        return self._get(INPUT0 + (i >> 3)) >> (i & 7) & 1

    def _drive(self, i: int, high: "int | None") -> None:
        roles = self.roles()
        if not roles.is_pin(i):
            if high is not None:
                raise RuntimeError("channel %d was released: claim it again with pin()" % i)
        elif high is None:
            roles.free(i, 0)
        else:
            roles.set_pin(i, high)
        self.show()

    # The chip as a whole

    def verify(self) -> bool:
        """Read the chip back: True if it holds what was sent."""
        for register in range(PSCA, REGISTERS):
            value = self._sent[register]
            if self._get(register) != value == self._sent[register]:  # a callback may change it
                return False
        return True

    def reset(self) -> None:
        """Back to the power-on state: dark, with no blinks and no pins."""
        self.check_in_use()
        self._tell()
        if self._roles:
            self._roles.clear()
        self._clear()
        self._tell()
        if self._reset is None:
            self.show()  # dark before the duties change
            self.invalidate()
        else:
            if self._sending:  # we are a callback, and a flush may yet write what it prepared
                self.invalidate()
            self._reset.value(0)
            self._reset.value(1)
            sleep_us(1)  # Table 5: 400 ns to reset
        pack_into("24s", self._wanted, 0, _POWER_ON)
        pack_into("24s", self._sent, 0, _POWER_ON)
        self.show()

    def _selector(self, i: int) -> int:
        return self._sent[LS0 + i // 4] >> i % 4 * 2 & 3

    def _where(self) -> str:
        return " at %#x" % self._address

    # Sending

    def _darken(self, everything: int) -> None:
        if self.retired:
            pack_into("16s", self._held, 0, b"")  # which releases the pins
        if everything and not self._again:  # after a fault, `verify` must find the rest right too
            self._flush(self._levels, True)
        else:
            n64l1603.N64L1603._darken(self, everything)

    def _flush(self, levels: bytearray, everything: int) -> None:
        """The file's sends no bursts, and knows only of the levels that its own calls set."""
        if self._roles is not None:
            self._dim = self._roles.apply(self._wanted)
        if pack is None:
            result = self._prepare(everything)
        else:
            pack(self._levels, self._held, self._wanted, 0 if self._asleep else self._dim)
            result = next_burst(self._wanted, self._sent, self._run, everything)
        if result:
            self._send(result >> 5, result & 31)

    def _prepare(self, everything: int) -> int:
        """What `pack` and `next_burst` do, where there is no Viper."""
        for i in range(16):
            self._pack(i)
        changed = first = length = 0
        for register in range(PSCA, REGISTERS):
            value = self._wanted[register]
            if everything or value != self._sent[register]:
                first = self._run[0] = first or register
                self._sent[register], length = value, register - first + 1
                changed |= 1 << register
            if first:
                self._run[register - first + 1] = value
        return changed << 5 | length

    def _send(self, changed: int, length: int) -> None:
        """Registers go in rising order, so a prescaler and a duty arrive before their selector."""
        first = self._run[0]
        last = first + length - 1
        # One channel changes one register, or two of different kinds: those go singly.
        if self._increment and length > 1:
            if changed != 1 << first | 1 << last or _one_kind(first, last):
                self._run[0] = first | self._increment
                acks = self._i2c.writeto(self._address, self._bursts[length])
                if acks != length + 1 and acks is not None:
                    raise OSError(_EIO)
                return
        while first <= last:  # with `for`, this function's frame would be on the heap
            if changed >> first & 1:
                self._put(first, True)
            first += 1

    def _get(self, register: int) -> int:
        return self._read(register) & 0xFF


def _one_kind(first: int, last: int) -> bool:
    """Whether two registers are both duties or both selectors."""
    return first >= LS0 or (first >= PWM0 and last < LS0)
