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
    from ._n64_rates import Rates
    from ._pack import burst, pack
    from ._pins import PinLike
    from .driver import Levels
else:
    try:
        from ._pack_viper import burst, pack
    except Exception:  # no native emitter, or a .mpy for another processor
        from ._pack import burst, pack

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

# Table 11's selectors. A channel's role is 0, or _FIXED and the selector that it is held at.
_ON = const(1)
_BLINK0 = const(2)
_FIXED = const(4)
_BLINKS = const(_FIXED | _BLINK0)  # the roles from here up are blinks, and those below are pins
_LENT = const(8)  # added to the role of a light's blink, which gives up its rate to any other call

_SHORTEST_MS = const(7)  # Table 9
_LONGEST_MS = const(1684)
_BOTH_BYTES = const(0xFFFF)
_ENODEV = const(19)
_BYTES = (bytes, bytearray)


class N64L1603(I2CDriver):
    """Sixteen channels: 0 is off, 255 steady, the rest 152 Hz PWM.

    `reset` is the RESET pin. `keep=True` adopts what the chip shows instead of going dark.
    Clocks, an ADC and the MPU6050 answer at 0x68 too, and writes harm them, so `identify` first
    refuses a chip that reads as one of those.
    """

    def __init__(
        self,
        i2c: "I2C",
        address: int = 0x68,
        *,
        reset: "PinLike | int | None" = None,
        keep: bool = False,
        identify: bool = True,
    ) -> None:
        super().__init__(16, i2c, address, 0x68, 0x6F)
        check_flag("keep", keep)
        check_flag("identify", identify)
        self._roles = bytearray(16)
        self._rates: Rates | None = None  # until the first blink
        self._watchers: tuple[Callable[[int, bool], None], ...] = ()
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
                self._assign(i, _BLINKS + rate, duty)
            else:
                self._levels[i] = duty - (duty > 128)
        if held[_PSCA] or held[_PSCB] or any(self._roles):
            self.load_blinks()
        unlike = [n for n in range(_PSCA, _REGISTERS - 1) if held[n] != held[n + 1]]
        if not unlike and self._selector(0) < _BLINK0:  # channel 0 does not show its duty
            held[_PWM0] = self._wanted[_PWM0] = held[_PWM0] ^ 0x80
            self._put(_PWM0)
        self._increment = self._find_increment(unlike[0] if unlike else _PSCB)
        self._stale = False  # we know all that the chip holds

    def _find_increment(self, register: int) -> int:
        """The auto-increment flag, whose bit the datasheet's text does not give, or 0.

        If `register` differs from the next, only the right flag reads back both.
        """
        first, second = self._sent[register : register + 2]
        for flag in (0x80, 0x40, 0x20):
            if self._read(flag | register, _BOTH_BYTES) == first | second << 8 and first != second:
                return flag
        return 0

    # Levels

    def vet(self, i: int, level: int) -> int:
        """Raise if `stage` would. Returns `i` counted from the front."""
        i = I2CDriver.vet(self, i, level)
        if self.is_pin(i):
            raise ValueError("channel %d is a pin: release() it first" % i)
        if self._lacks_rate(i, level) and not self.load_blinks().lent(self._roles, i):
            raise self.load_blinks().refusal(self._roles, i)
        return i

    def _lacks_rate(self, i: int, level: int) -> bool:
        rates = self._rates
        return rates is not None and 0 < level < 255 and not rates.can_dim(self._roles, i)

    def stage(self, i: int, level: int) -> None:
        """Set channel `i` without sending anything. This ends its blink."""
        if self._roles == self._dark:
            I2CDriver.stage(self, i, level)
        else:
            i = self.vet(i, level)
            if self._lacks_rate(i, level):
                self._recall(i)
            self._assign(i, 0, level)

    def write(self, levels: "Levels") -> None:
        """Set every channel that is not a pin. This ends all blinks."""
        if not (isinstance(levels, _BYTES) and len(levels) == 16):
            check_levels(levels, 16)
            for i in range(16):
                self._scratch[i] = levels[i]
            levels = self._scratch
        if self._roles == self._dark:
            pack_into("16s", self._levels, 0, levels)  # copies without allocating; a slice does not
        else:
            for i in range(16):
                if not self.is_pin(i):
                    self._assign(i, 0, levels[i])
        self.show()

    def fill(self, level: int) -> None:
        """Set every channel that is not a pin to one level. This ends all blinks."""
        check("level", level, 0, 255)
        for i in range(16):
            self._scratch[i] = level
        self.write(self._scratch)

    def direct_levels(self) -> "bytearray | None":
        """Where a good level for a channel with no role may be stored, if anywhere."""
        if self._rates and not self._rates.can_dim(self._roles):
            return None
        return self._levels if type(self).stage is N64L1603.stage else None

    # Blinks

    def blink(self, i: int, period_ms: int, duty: int = 128) -> None:
        """Let the chip blink channel `i`, lit for `duty`/256 of the time, until it is set again."""
        i, rates, roles = self.vet(i, 0), self.load_blinks(), self._roles
        check("period_ms", period_ms, _SHORTEST_MS, _LONGEST_MS)
        check("duty", duty, 0, 255)
        dimming = False
        for other in range(16):
            dimming |= other != i and not roles[other] and 0 < self._levels[other] < 255
        role = rates.claim(roles, i, period_ms, dimming)
        if not role and self._recall(i):
            role = rates.claim(roles, i, period_ms, dimming)
        if not role:
            raise rates.refusal(roles, i)
        self._assign(i, role, duty)
        self.show()

    def try_blink(self, i: int, on_ms: int, off_ms: int) -> bool:
        """Stage a blink if the chip can keep both times to 2% and still dim. Say whether it can."""
        i, rates = self.vet(i, 0), self.load_blinks()
        ms = check("on_ms", on_ms, 0, 86_400_000) + check("off_ms", off_ms, 0, 86_400_000)
        if not (on_ms and off_ms and _SHORTEST_MS <= ms <= _LONGEST_MS):
            return False
        duty = (on_ms * 256 + ms // 2) // ms
        ms = rates.nearest_ms(on_ms, off_ms, duty)
        role = ms and rates.claim(self._roles, i, ms, True)
        if role:
            self._assign(i, role, duty)
        return role != 0

    def mark_as_lent(self, i: int) -> None:
        """Channel `i`'s blink is a light's, which can go on in software if its rate is needed."""
        if self._roles[i] >= _BLINKS:
            self._roles[i] |= _LENT

    def _recall(self, i: int) -> bool:
        """End the lent blinks, if that frees a rate for channel `i`. Says whether it does."""
        lent = self.load_blinks().lent(self._roles, i)
        for other in range(16):
            if lent and self._roles[other] == lent:
                self._assign(other, 0, 0)
        return lent != 0

    def watch_roles(self, watcher: "Callable[[int, bool], None]") -> None:
        """Call `watcher(i, taken)` as channel `i` is taken for a blink or a pin, or let go."""
        self._watchers += (watcher,)

    def blink_ms(self, i: int) -> int:
        """The period of channel `i`'s blink, or 0 if it has none."""
        role = self._roles[i]
        return self.load_blinks().period_ms(role & 1) if role >= _BLINKS else 0

    def load_blinks(self) -> "Rates":
        """Load what blinks need now, so that none has to open a file."""
        if self._rates is None:
            from ._n64_rates import Rates

            self._rates = Rates(self._wanted[_PSCA], self._wanted[_PSCB])
        return self._rates

    # Pins

    def pin(self, i: int, value: "int | None" = 1) -> "ChannelPin":
        """Claim channel `i` as an open-drain GPIO. `value=None` leaves it as it is."""
        from ._n64_pin import ChannelPin

        self._check_in_use()
        i = self._channel(i)
        value = self._selector(i) != _ON if value is None else check("value", value, 0, 1)
        pin = ChannelPin(i, value, self._sense, self._drive)
        self._assign(i, _FIXED | (not value), 0)
        self.show()
        return pin

    def is_pin(self, i: int) -> bool:
        """Whether channel `i` is claimed as a GPIO."""
        return _FIXED <= self._roles[i] < _BLINKS

    def read(self) -> int:
        """The levels on all sixteen outputs: bit 0 is channel 0."""
        return self._get(_INPUT0) | self._get(_INPUT1) << 8

    def _sense(self, i: int) -> int:
        return self._get(_INPUT0 + (i >> 3)) >> (i & 7) & 1

    def _drive(self, i: int, high: "int | None") -> None:
        if self.is_pin(i):
            self._assign(i, 0 if high is None else _FIXED | (not high), 0)
        elif high is not None:
            raise RuntimeError("channel %d was released: claim it again with pin()" % i)
        self.show()

    # The chip as a whole

    def verify(self) -> bool:
        """Read the chip back: True if it holds what was sent."""
        return self._holds(self._sent, _PSCA, _BOTH_BYTES)

    def reset(self) -> None:
        """Back to the power-on state: dark, with no blinks and no pins."""
        self._check_in_use()
        for i in range(16):
            self._assign(i, 0, 0)
        if self._rates:
            self._rates.clear()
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

    def _assign(self, i: int, role: int, level: int) -> None:
        was = self._roles[i]
        self._roles[i], self._levels[i] = role, level
        if role >= _BLINKS or role >> 1 != was >> 1:  # which leaves out a pin's new level
            for watcher in self._watchers:
                watcher(i, role != 0)

    def _selector(self, i: int) -> int:
        return self._sent[_LS0 + i // 4] >> i % 4 * 2 & 3

    def _flush(self, levels: bytearray, everything: int) -> None:
        frame, roles, dim = self._frame, self._roles, _BLINK0
        if self._asleep:
            dim = 0
            if self.retired:
                pack_into("16s", roles, 0, b"")  # which releases the pins
        elif self._rates is not None:
            dim = self._rates.apply(roles, self._wanted)
        pack(levels, roles, self._wanted, dim)
        result = burst(self._wanted, self._sent, frame, everything)
        length, changed, first = result & 31, result >> 5, frame[0]
        rest = changed & changed - 1  # all but the first
        # Registers go in rising order, so a prescaler and a duty arrive before their selector.
        # One channel changes one register, or two of different kinds: those go singly.
        if self._increment and (rest & rest - 1 or (rest and _one_kind(first, first + length - 1))):
            frame[0] = first | self._increment
            self._write(self._bursts[length], length + 1)
            return
        for register in range(first, first + length):
            if changed >> register & 1:
                self._put(register)

    def _put(self, register: int) -> None:
        self._frame[0], self._frame[1] = register, self._sent[register]
        self._write(self._bursts[1], 2)

    def _get(self, register: int) -> int:
        return self._read(register, _BOTH_BYTES) & 0xFF


def _one_kind(first: int, last: int) -> bool:
    """Whether two registers are both duties or both selectors."""
    return first >= _LS0 or (first >= _PWM0 and last < _LS0)
