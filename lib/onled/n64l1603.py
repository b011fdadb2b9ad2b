"""N64L1603: sixteen open-drain outputs with 8-bit PWM and two blink rates, on I2C.

leds = N64L1603(i2c)
leds.write(bytes(range(0, 256, 16)))
leds.blink(0, 1000)  # goes on with no CPU
button = leds.pin(15)
"""

from struct import pack_into
from time import sleep_us

from micropython import const

from ._check import check, check_flag, check_levels
from ._i2c import I2CDriver
from ._pins import as_pin, drive

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from machine import I2C

    from ._n64_pin import ChannelPin
    from ._n64_roles import Roles
    from ._pack import next_burst, pack
    from ._pins import PinLike
    from .driver import Levels
else:
    try:
        from ._pack_viper import next_burst, pack
    except Exception:  # no Viper here, or a .mpy for another processor
        from ._pack import next_burst, pack

# Table 7
_INPUT0 = const(0)
_INPUT1 = const(1)
_PSCA = const(2)
_PSCB = const(3)
_PWM0 = const(4)
_LS0 = const(20)
_LS1 = const(21)
_REGISTERS = const(24)
_POWER_ON = bytes(4) + b"\x80" * 16 + bytes(4)  # Tables 9 to 11

_ON = const(1)  # Table 11's selectors
_BLINK0 = const(2)

_SHORTEST_MS = const(7)  # Table 9
_LONGEST_MS = const(1684)
_BOTH_BYTES = const(0xFFFF)
_ENODEV = const(19)
_BYTES = (bytes, bytearray)


class N64L1603(I2CDriver):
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
        super().__init__(16, i2c, address, 0x68, 0x6F)
        check_flag("keep", keep)
        check_flag("identify", identify)
        self._burst = check_flag("burst", burst)
        self._roles: Roles | None = None  # until the first blink, pin or light
        self._held = self._dark  # Roles.held, which with no roles is all 0 too
        self._watchers: tuple[Callable[[int | None], None], ...] = ()
        self._light_asks_for: int | None = None  # a channel, during `lend_blink`
        self._scratch = bytearray(16)
        self._wanted = bytearray(_POWER_ON)
        self._sent = bytearray(_POWER_ON)
        self._reply = bytearray(2)
        self._frame = bytearray(1 + _REGISTERS - _PSCA)
        self._bursts = []  # a view of the frame for each length, because making one allocates
        whole = memoryview(self._frame)
        for length in range(len(whole)):
            self._bursts.append(whole[: length + 1])
        self._reset = None if reset is None else as_pin("reset", reset)
        if self._reset is not None:
            drive(self._reset, 1)
        try:
            if not identify or (not self._is_adc() and self._is_this_chip() and not self._is_adc()):
                self._adopt() if keep else self._darken()
                return
        except OSError as fault:
            raise self._absent(fault)
        raise OSError(
            _ENODEV,
            "the chip at %#x is no N64L1603: it may be a DS3231, DS1307, PCF8523, MPU6050 or"
            " MCP342x, which writes would harm. identify=False skips this check" % address,
        )

    def _is_adc(self) -> bool:
        """An MCP342x takes a register's number for its configuration, so this writes nothing.

        It gives its data and then repeats its configuration, whose top bit may change. Whatever we
        give comes round again within 24 bytes, unless an input has just changed: so ask thrice.
        """
        if not hasattr(self._i2c, "readfrom_into"):
            return False
        reply = bytearray(3 + _REGISTERS)
        for _ in range(3):
            self._i2c.readfrom_into(self._address, reply)
            rest = list(reply[3:])
            repeats = not any([(byte ^ rest[0]) & 0x7F for byte in rest])
            if not repeats or all([byte in rest for byte in reply[:3]]):
                return False
        return True

    def _is_this_chip(self) -> bool:
        # With no auto-increment flag, a read repeats its register. The others move on to the next.
        for register in range(_PSCA, _REGISTERS):
            reply = self._read(register, _BOTH_BYTES)
            if reply >> 8 != reply & 0xFF:
                return False
        # Only five bits choose our register, where an MPU6050 has its identity at 0x75. Ask again
        # after a mismatch, because an earlier program's timer may be moving the LEDs.
        return any(self._get(_LS1) == self._get(0x60 | _LS1) for _ in range(3))

    def _darken(self) -> None:
        for register in (_LS0, _LS0 + 1, _LS0 + 2, _LS0 + 3, _PSCB, _PWM0):  # selectors first
            self._put(register)
        self._increment = self._find_increment(_PSCB)
        self.show()

    def _adopt(self) -> None:
        held = self._sent
        for register in range(_PSCA, _REGISTERS):
            held[register] = self._wanted[register] = self._get(register)
        for i in range(16):
            selector, duty = self._selector(i), held[_PWM0 + i]
            # Equal periods share a rate, which frees the other.
            rate = 0 if held[_PSCA] == held[_PSCB] else selector & 1
            if selector < _BLINK0:
                self._levels[i] = 255 if selector == _ON else 0
            elif held[_PSCA + rate] or duty == 128:  # no level rounds to 128: keep it as a blink
                self._load_roles().adopt_blink(i, rate, duty)
            else:
                self._levels[i] = duty - 1 if duty > 128 else duty
        if held[_PSCA] or held[_PSCB]:  # a driver with no roles takes both rates to be 152 Hz
            self._load_roles()
        unlike = [n for n in range(_PSCA, _REGISTERS - 1) if held[n] != held[n + 1]]
        if self._burst and not unlike and self._selector(0) < _BLINK0:  # its duty does not show
            held[_PWM0] = self._wanted[_PWM0] = held[_PWM0] ^ 0x80
            self._put(_PWM0)
        self._increment = self._find_increment(unlike[0] if unlike else _PSCB)
        self._stale = False  # we know all that the chip holds

    def _find_increment(self, register: int) -> int:
        """The auto-increment flag, whose bit the datasheet's text does not give, or 0.

        If `register` differs from the next, only the right flag reads back both.
        """
        first, second = self._sent[register : register + 2]
        for flag in (0x80, 0x40, 0x20) if self._burst else ():
            if self._read(flag | register, _BOTH_BYTES) == first | second << 8 and first != second:
                return flag
        return 0

    # Levels

    def vet(self, i: int, level: int) -> int:
        """Raise if `stage` would. Returns `i` counted from the front."""
        i = I2CDriver.vet(self, i, level)
        if self._roles:
            self._roles.vet(i, level)
        return i

    def stage(self, i: int, level: int) -> None:
        """Set channel `i` without sending anything. This ends its blink."""
        if self._held == self._dark:
            I2CDriver.stage(self, i, level)
            return
        i, roles = self.vet(i, level), self._load_roles()
        if not self._held[i] and not roles.lacks_rate(i, level):
            self._levels[i] = level
            return
        self._tell()
        roles.make_room(i, level)
        roles.free(i, level)
        self._tell()

    def write(self, levels: "Levels") -> None:
        """Set every channel that is not a pin. This ends all blinks."""
        if not (isinstance(levels, _BYTES) and len(levels) == 16):
            check_levels(levels, 16)
            for i in range(16):
                self._scratch[i] = levels[i]
            levels = self._scratch
        if self._held == self._dark:
            pack_into("16s", self._levels, 0, levels)  # copies without allocating; a slice does not
        else:
            self._write_beside_roles(levels)
        self.show()

    def _write_beside_roles(self, levels: "Levels") -> None:
        roles = self._load_roles()
        ends_blinks = roles.any_blinks()
        if ends_blinks:
            self._tell()
        for i in range(16):
            if not roles.is_pin(i):
                roles.free(i, levels[i])
        if ends_blinks:
            self._tell()

    def fill(self, level: int) -> None:
        """Set every channel that is not a pin to one level. This ends all blinks."""
        check("level", level, 0, 255)
        for i in range(16):
            self._scratch[i] = level
        self.write(self._scratch)

    def direct_levels(self) -> "bytearray | None":
        """Where a good level for a channel with no role may be stored, if anywhere."""
        if self._roles and not self._roles.can_dim():
            return None
        return self._levels if type(self).stage is N64L1603.stage else None

    # Blinks

    def blink(self, i: int, period_ms: int, duty: int = 128) -> None:
        """Let the chip blink channel `i`, lit for `duty`/256 of the time, until it is set again."""
        i = self.vet(i, 0)
        check("period_ms", period_ms, _SHORTEST_MS, _LONGEST_MS)
        check("duty", duty, 0, 255)
        self._tell()
        self._load_roles().blink(i, period_ms, duty)
        self._tell(i)
        self.show()

    def try_blink(self, i: int, on_ms: int, off_ms: int) -> bool:
        """Stage a blink if the chip can keep both times to 2% and still dim. Say whether it can."""
        i, roles = self.vet(i, 0), self._load_roles()
        ms = check("on_ms", on_ms, 0, 86_400_000) + check("off_ms", off_ms, 0, 86_400_000)
        if not (on_ms and off_ms and _SHORTEST_MS <= ms <= _LONGEST_MS):
            return False
        if i == self._light_asks_for:  # no call of the user's, so there is nothing to tell
            return roles.try_blink(i, on_ms, off_ms, lent=True)
        self._tell()
        staged = roles.try_blink(i, on_ms, off_ms, lent=False)
        if staged:
            self._tell(i)
        return staged

    # Where lights meet the blinks and the pins

    def watch_roles(self, watcher: "Callable[[int | None], None]") -> "Roles":
        """Call `watcher(taken)` when one of the user's calls changes the roles, and return those.

        `taken` is the channel that has become a blink or a pin, if one has.
        """
        roles = self._load_roles()
        self._watchers += (watcher,)
        return roles

    def lend_blink(self, i: int, on_ms: int, off_ms: int) -> bool:
        """`try_blink` for a light, whose blink gives up its rate to any call that needs it.

        A subclass may have its own `try_blink`, which we must go through, and which passes on no
        argument of ours. So we leave word of who asks, for as long as that call takes.
        """
        try:
            self._light_asks_for = i
            return self.try_blink(i, on_ms, off_ms)
        finally:
            self._light_asks_for = None

    def _tell(self, taken: "int | None" = None) -> None:
        """This comes before a change too, so that a call with no stack for it changes nothing."""
        for watcher in self._watchers:
            watcher(taken)

    def _load_roles(self) -> "Roles":
        if self._roles is None:
            from ._n64_roles import Roles

            roles = Roles(self._levels, self._wanted[_PSCA], self._wanted[_PSCB])
            if self._roles is None:  # or else a callback has come during the import
                self._roles, self._held = roles, roles.held
        return self._roles

    # Pins

    def pin(self, i: int, value: "int | None" = 1) -> "ChannelPin":
        """Claim channel `i` as an open-drain GPIO. `value=None` leaves it as it is."""
        from ._n64_pin import ChannelPin

        self._check_in_use()
        i = self._channel(i)
        value = self._selector(i) != _ON if value is None else check("value", value, 0, 1)
        pin = ChannelPin(i, value, self._sense, self._drive)
        self._tell()
        self._load_roles().set_pin(i, value)
        self._tell(i)
        self.show()
        return pin

    def is_pin(self, i: int) -> bool:
        """Whether channel `i` is a GPIO, which takes no level."""
        return self._held[i] != 0 and self._load_roles().is_pin(i)

    def read(self) -> int:
        """The levels on all sixteen outputs: bit 0 is channel 0."""
        return self._get(_INPUT0) | self._get(_INPUT1) << 8

    def _sense(self, i: int) -> int:
        return self._get(_INPUT0 + (i >> 3)) >> (i & 7) & 1

    def _drive(self, i: int, high: "int | None") -> None:
        roles = self._load_roles()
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
        return self._holds(self._sent, _PSCA, _BOTH_BYTES)

    def reset(self) -> None:
        """Back to the power-on state: dark, with no blinks and no pins."""
        self._check_in_use()
        self._tell()
        if self._roles:
            self._roles.clear()
        pack_into("16s", self._levels, 0, b"")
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
        return self._sent[_LS0 + i // 4] >> i % 4 * 2 & 3

    def _flush(self, levels: bytearray, everything: int) -> None:
        dim = _BLINK0
        if self._asleep:
            dim = 0
            if self.retired:
                pack_into("16s", self._held, 0, b"")  # which releases the pins
        elif self._roles is not None:
            dim = self._roles.apply(self._wanted)
        pack(levels, self._held, self._wanted, dim)
        result = next_burst(self._wanted, self._sent, self._frame, everything)
        if result:
            self._send(result >> 5, result & 31)

    def _send(self, changed: int, length: int) -> None:
        """Registers go in rising order, so a prescaler and a duty arrive before their selector."""
        first = self._frame[0]
        last = first + length - 1
        # One channel changes one register, or two of different kinds: those go singly.
        if self._increment and length > 1:
            if changed != 1 << first | 1 << last or _one_kind(first, last):
                self._frame[0] = first | self._increment
                self._write(self._bursts[length], length + 1)
                return
        while first <= last:  # with `for`, this function's frame would be on the heap
            if changed >> first & 1:
                self._put(first)
            first += 1

    def _put(self, register: int) -> None:
        self._frame[0], self._frame[1] = register, self._sent[register]
        self._write(self._bursts[1], 2)

    def _get(self, register: int) -> int:
        return self._read(register, _BOTH_BYTES) & 0xFF


def _one_kind(first: int, last: int) -> bool:
    """Whether two registers are both duties or both selectors."""
    return first >= _LS0 or (first >= _PWM0 and last < _LS0)
