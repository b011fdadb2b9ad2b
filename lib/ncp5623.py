"""NCP5623: an RGB LED driver on I2C. This one file is all it needs.

    from machine import I2C, Pin
    from ncp5623 import NCP5623

    rgb = NCP5623(I2C(0, sda=Pin(4), scl=Pin(5)))
    rgb.color(255, 80, 0)
    rgb.current(2)  # mA
    rgb.ramp(29, 1000)  # the chip fades up by itself

SDA and SCL must not go above the chip's supply. Step n gives 1440 V / rset / (31 - n) in each
output, and the pump 55 to 75 mA in all. White stays within that at the default step.

From onled. Copyright (c) 2026 The onled authors. MIT licence.
"""

from time import sleep_us, ticks_diff, ticks_ms

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from machine import I2C

__version__ = "0.7.0"

# Table 1. A command is one byte: three bits of register, five of value.
_SHUTDOWN = const(0x00)
_ILED = const(0x20)
_PWM1 = const(0x40)  # PWM2 and PWM3 follow
_UPWARD = const(0xA0)
_DOWNWARD = const(0xC0)
_GRADUAL = const(0xE0)  # starts a ramp, with 8 ms times its value for a step. 0 turns ramps off.
_REGISTER = const(0xE0)  # a command's three bits

_OUTPUT_MA = const(37)  # the most that one output gives,
_PUMP_MA = const(55)  # and all three, from a 3.0 V supply

_UNKNOWN = const(-1)  # what `_sent_step` holds when it is not a step
_SHUT_DOWN = const(-2)

_EIO = const(5)
_ENODEV = const(19)
_ETIMEDOUT_RP2 = const(110)
_ETIMEDOUT_ESP32 = const(116)


def _check(name: str, value: "Any", low: float, high: float, unit: str = "") -> None:
    """Raise unless `value` is in range. It must be an int, unless it has a `unit`."""
    kind = type(value)
    right = kind is int or kind is bool or (kind is float and unit)
    if not (right and low <= value <= high):
        text = "%s must be %s %.8g..%.8g%s, not %.40r"
        text %= name, "a number" if unit else "an int", low, high, unit, value
        raise (ValueError if right else TypeError)(text)


def _are_levels(r: int, g: int, b: int) -> bool:
    try:
        return not (r | g | b) >> 8
    except:  # noqa: E722  # with no branch, no Ctrl-C lands here; naming TypeError is slow
        return False


class NCP5623:
    """`address` is 0x39 for the C part. `order` names the colours on outputs 1, 2 and 3."""

    def __init__(
        self,
        i2c: "I2C",
        address: int = 0x38,
        *,
        order: str = "RGB",
        rset: float = 48_000,
        step: "int | None" = None,
    ) -> None:
        if not hasattr(i2c, "writeto") or isinstance(i2c, type):
            raise TypeError("i2c must be a machine.I2C or SoftI2C, not %.40r" % (i2c,))
        if type(address) is not int:
            raise TypeError("address must be an int 0x38..0x39, not %.40r" % (address,))
        if not 0x38 <= address <= 0x39:
            raise ValueError("address must be 0x38..0x39, in 7 bits, not %.40s" % hex(address))
        outputs = list(str(order).upper().encode())
        if sorted(outputs) != sorted(b"RGB"):
            error = ValueError if isinstance(order, str) else TypeError
            raise error("order must be R, G and B, such as BGR, not %.40r" % (order,))
        _check("rset", rset, 30_000, 200_000, " ohms on IREF")
        self._i2c, self._address = self.chip_key = i2c, address
        self._frame, self._levels, self._counts = bytearray(1), bytearray(3), bytearray(3)
        # The last PWM command of each channel, and so also the register that it goes to.
        self._sent = bytearray([_PWM1 + 0x20 * outputs.index(color) for color in b"RGB"])
        self._top_ma = 1_440_000 / rset  # equation 2, at step 30
        self._safe_step = int(31 - 3 * self._top_ma / _PUMP_MA)  # the highest that suits white
        self._lowers_first = False  # so that no change draws more than both its ends
        self._step = self._admit(min(self._safe_step, 29) if step is None else step)
        self._sent_step, self._ramp_began = _UNKNOWN, ticks_ms()
        self._pace = 0  # of a ramp to `_step` that has yet to be sent
        self._ramp_ms = 0  # of the last ramp sent, until the current is set directly
        self._ramping = False  # until `busy` sees that time pass, because the ticks come round
        self._cut = False  # by a callback's `sleep`: the rest of this flush must not light it again
        self._asleep = self._sending = self._again = False
        self._stale = True  # the chip may hold anything, so the next flush sends everything
        # MicroPython finds an attribute several times faster than a method.
        self.show, self._flush = self.show, self._flush  # type: ignore[method-assign]
        try:
            self._start()
        except OSError as error:
            text = "no NCP5623 answers at %#x" % address
            if error.errno in (_ETIMEDOUT_RP2, _ETIMEDOUT_ESP32):
                raise OSError(error.errno, text + ": SDA or SCL is stuck low")
            raise OSError(_ENODEV, text)

    def _start(self) -> None:
        self.sleep()  # ends any ramp that an earlier program left running
        self.wake()

    def color(self, r: int, g: int, b: int) -> None:
        """Set the three levels, each 0..255. The chip has 31 above dark."""
        if not _are_levels(r, g, b):  # three calls of `_check` would take as long as all the rest
            _check("r", r, 0, 255)
            _check("g", g, 0, 255)
            _check("b", b, 0, 255)
        levels = self._levels
        levels[0], levels[1], levels[2] = r, g, b
        self.show()

    def fill(self, level: int) -> None:
        """Set all three to one level."""
        _check("level", level, 0, 255)
        self.color(level, level, level)

    def off(self) -> None:
        """Set all three to 0."""
        self.color(0, 0, 0)

    def step(self, n: "int | None" = None) -> "Any":
        """The peak current as a step, 0..31. Setting it ends a ramp."""
        if n is None:
            return self._step
        self._step, self._pace = self._admit(n), 0
        if self.busy():
            self._stale = True  # or a ramp to this very step would go on
        return self.show()

    def current(self, ma: "float | None" = None) -> "Any":
        """The peak current in mA. Setting it takes the highest step not above `ma`."""
        if ma is None:
            return self._top_ma / max(31 - self._step, 1) if self._step else 0
        if ma == 0:
            return self.step(0)
        most = min(self._top_ma, _OUTPUT_MA)
        _check("ma", ma, self._top_ma / 30, most, " mA (or 0 for dark)")
        # The ratio is 31 - n, which we round up. The 0.0001 allows for a float's error.
        return self.step(31 - (int(self._top_ma / ma - 0.0001) + 1))

    def ramp(self, step: int, ms: int) -> int:
        """Have the chip fade its current to `step`, after any ramp. Returns the ms it takes."""
        self._admit(step)
        _check("ms", ms, 0, 86_400_000)
        while self.busy() and not self._stale:  # after a fault, `show` ends that ramp instead
            sleep_us(250)  # sleep_ms gives up an ESP32's GIL, which in a callback can hang it
        self.show()
        steps = abs(step - self._step)
        if steps < 2 or not ms or self._asleep:
            self.step(step)
            return 0
        pace = min(max((ms // steps + 4) // 8, 1), 31)  # the nearest count of 8 ms
        self._step, self._pace = step, pace
        self.show()
        return steps * pace * 8

    def busy(self) -> bool:
        """Whether a ramp may still be running."""
        # No branch comes between reading the clock and the flag. A callback might start a ramp
        # there, which we would then mark as over.
        ms = ticks_diff(ticks_ms(), self._ramp_began)
        self._ramping &= (ms >= 0) & (ms < self._ramp_ms)
        return bool(self._ramping)

    def sleep(self) -> None:
        """Go dark at the lowest power, and end any ramp. Later settings wait for `wake`."""
        self._asleep = True
        if self._sending:  # we are a callback, which may go to deepsleep and never return
            self._stale = self._again = self._cut = True
            self._darken(True)
        self.show()

    def wake(self) -> None:
        """Send everything again, asleep or not. This also cures a chip that lost power."""
        self._asleep, self._stale = False, True
        self.show()

    def show(self) -> None:
        """Send what is pending."""
        # Callbacks and Ctrl-C land only where the bytecode branches, so none comes between setting
        # `_sending` and `try`. Whoever sets it clears it, so not even two threads can leave it set.
        while not self._sending:
            stale = self._stale
            self._stale = self._again = False
            self._sending = True
            try:
                if self._asleep:
                    self._rest(stale)
                else:
                    self._flush(self._levels, stale)
                self._sending = False
            except:  # a bus fault or Ctrl-C. Naming a class would be a branch.
                self._stale, self._sending = True, False
                raise
            if not self._again:
                return
        self._again = True  # we are a callback: the flush that we interrupted will do our work

    def invalidate(self) -> None:
        """Something else may have written to the chip, so the next `show` sends everything."""
        self._stale = True

    def _admit(self, step: int) -> int:
        _check("step", step, 0, 31 if self._top_ma <= _OUTPUT_MA else 29)
        if step > self._safe_step:
            self._lowers_first = True
        return step

    def _darken(self, everything: int) -> None:
        if everything or self._sent_step != _SHUT_DOWN:
            self._send(_SHUTDOWN)
        self._sent_step, self._pace, self._ramp_ms = _SHUT_DOWN, 0, 0

    _rest = _darken  # the package has its own, for `deinit`

    def _flush(self, levels: bytearray, everything: int) -> None:
        # The nearest of the chip's 32 counts, but only 0 is dark. A loop would take 15% longer.
        r, g, b = levels[0], levels[1], levels[2]
        self._counts[0] = 1 if r < 5 and r != 0 else (r * 31 + 127) // 255
        self._counts[1] = 1 if g < 5 and g != 0 else (g * 31 + 127) // 255
        self._counts[2] = 1 if b < 5 and b != 0 else (b * 31 + 127) // 255
        self._send_counts(self._step, self._counts, everything)

    def _send_counts(self, step: int, counts: bytearray, everything: int) -> None:
        """Bring the chip to the current `step` and the PWM `counts`."""
        # A lower current goes before the PWM and a higher one after, so that no LED overshoots.
        if everything or step != self._sent_step:
            self._cut &= self._again  # which `show` clears before each flush
            if self.busy():  # no current command may meet a ramp, and only a shutdown ends one
                self._darken(True)
                everything = True  # nothing says that the registers survive it
            if everything and (self._lowers_first or step != self._sent_step):
                # Start from no current: the chip's old one, or its old PWM, may be anything.
                self._sent_step = _UNKNOWN
                self._send(_ILED)
                self._send(_GRADUAL)
                self._sent_step = self._pace = self._ramp_ms = 0
            elif step < self._sent_step:
                self._send_step(step)
        if self._lowers_first:
            self._lower(counts)
        sent, i = self._sent, 0
        while i < 3:  # with `for`, this function's frame would be on the heap, which takes longer
            command = sent[i] & _REGISTER | counts[i]
            if command != sent[i] or everything:
                sent[i] = self._frame[0] = command
                if self._i2c.writeto(self._address, self._frame) == 0:  # `_send` takes 15% longer
                    raise OSError(_EIO)
            i += 1
        if everything or step != self._sent_step:
            self._send_step(step)

    def _lower(self, counts: bytearray) -> None:
        for i in (0, 1, 2):
            command = self._sent[i] & _REGISTER | counts[i]
            if command < self._sent[i]:
                self._sent[i] = command
                self._send(command)

    def _send_step(self, step: int) -> None:
        start, pace = self._sent_step, self._pace
        self._sent_step, self._pace = _UNKNOWN, 0
        steps = abs(step - start)
        # A one-step ramp wraps through the whole range on real chips, as does a wrong direction.
        if pace and steps > 1 and step == self._step:
            self._send((_UPWARD if step > start else _DOWNWARD) | step)
            try:
                self._send(_GRADUAL | pace)
            finally:  # the chip may have taken the byte even if we saw no ACK
                self._ramp_began, self._ramping = ticks_ms(), True
                self._ramp_ms = steps * pace * 10 + 1  # its clock may be 20% slow
        else:
            if self._ramp_ms:
                self._send(_GRADUAL)  # ramps off, as Linux does before it sets a current
                self._ramp_ms = 0
            self._send(_ILED | step)
        self._sent_step = step

    def _send(self, command: int) -> None:
        self._frame[0] = command * (not self._cut)  # or else _SHUTDOWN; a callback lands on an `if`
        if self._i2c.writeto(self._address, self._frame) == 0:
            raise OSError(_EIO)  # an RP2 reports a missing ACK only by its count
