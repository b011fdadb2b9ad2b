"""NCP5623: three LED outputs with 5-bit PWM and one shared peak current, on write-only I2C.

rgb = NCP5623(i2c)
rgb.color(255, 80, 0)
rgb.current(5)  # mA
rgb.ramp(29, 1000)  # the chip fades up by itself
"""

from time import sleep_us, ticks_diff, ticks_ms

from micropython import const

from ._check import check, check_flag, must_be
from ._i2c import ColorDriver

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import overload

    from machine import I2C

# Table 1. A command is one byte: three bits of register, five of value.
_SHUTDOWN = const(0x00)
_CURRENT = const(0x20)
_PWM1 = const(0x40)
_PWM_STRIDE = const(0x20)
_RAMP_UP = const(0xA0)
_RAMP_DOWN = const(0xC0)
_RAMP_RUN = const(0xE0)  # with the time for each step. A time of 0 turns ramps off.
_REGISTER = const(0xE0)

_MAX_MA = const(37)  # for one output
_PUMP_MA = const(55)  # for all three, from a 3.0 V supply
_MA_OHMS = const(1_440_000)  # equation 2: step n gives this / Rset / (31 - n)
_PACE_MS = const(8)  # the unit of the step time
_EIO = const(5)

# What _sent_step holds when it is not a step.
_UNKNOWN = const(-1)
_SHUT_DOWN = const(-2)


class NCP5623(ColorDriver):
    """Channels red, green and blue.

    `address` is 0x38 for the B part and 0x39 for the C. `order` names the colours on outputs
    1, 2 and 3. `rset` is the current-setting resistor in ohms, and `step` the first current.
    `keep=True` sends nothing, so the chip stays as it is until the first call that sends.
    """

    def __init__(
        self,
        i2c: "I2C",
        address: int = 0x38,
        *,
        order: str = "RGB",
        rset: float = 48_000,
        step: int = 29,
        keep: bool = False,
    ) -> None:
        super().__init__(3, i2c, address, 0x38, 0x39)
        names = list(str(order).upper().encode())
        if sorted(names) != sorted(b"RGB"):
            allowed = "R, G and B in any order, such as 'BGR'"
            raise must_be("order", allowed, order, isinstance(order, str))
        # The last PWM command of each channel, and so also the register that it goes to.
        self._sent = bytearray(3)
        for i in (0, 1, 2):
            self._sent[i] = _PWM1 + names.index(b"RGB"[i]) * _PWM_STRIDE
        self._counts = bytearray(3)  # where a flush works out the PWM counts, 0..31
        self._top_ma = _MA_OHMS / check("rset", rset, 30_000, 200_000, "ohms")
        self._white_loads = 3 * self._top_ma / _PUMP_MA  # how many pumps white takes at step 30
        self._lowers_first = False  # so that no change draws more than both its ends
        self._step = self._admit(step)
        self._sent_step = _UNKNOWN
        self._pace = 0  # of a ramp to _step that has yet to be sent
        self._ramp_began = ticks_ms()
        self._ramp_ms = 0  # of the last ramp sent, until the current is set directly
        self._ramping = False  # until `busy` sees that time pass, because the ticks come round
        self._ramp_top = 31  # the highest step that a ramp may pass with the PWM as it is
        self._frame = bytearray(1)
        if check_flag("keep", keep):
            return
        try:
            self.sleep()  # ends any ramp that an earlier program left running
            self.wake()
        except OSError as fault:
            raise self._absent(fault)

    if TYPE_CHECKING:

        @overload
        def step(self, n: None = None) -> int: ...
        @overload
        def step(self, n: int) -> None: ...

    def step(self, n: "int | None" = None) -> "int | None":
        """The shared peak current, as the chip's step 0..31. Setting it waits for a ramp."""
        if n is None:
            return self._step
        self._admit(n)
        while self.busy():
            sleep_us(250)  # sleep_ms gives up an ESP32's GIL, which in a callback can hang it
        self._step, self._pace = n, 0
        self.show()
        return None

    if TYPE_CHECKING:

        @overload
        def current(self, ma: None = None) -> float: ...
        @overload
        def current(self, ma: float) -> None: ...

    def current(self, ma: "float | None" = None) -> "float | None":
        """The shared peak current in mA. Setting it takes the highest step not above `ma`."""
        top = self._top_ma
        if ma is None:
            return top / _divisor(self._step) if self._step else 0
        if ma == 0:
            return self.step(0)
        check("ma", ma, top / 30, min(top, _MAX_MA), "mA (or 0 for dark)")
        # Rounded up, so that the current is rounded down. The 0.0001 allows for a float's error.
        divisor = int(top / ma - 0.0001) + 1
        return self.step(31 - divisor)

    def ramp(self, step: int, ms: int) -> int:
        """Let the chip fade its current to `step`. Returns at once, with the ms it will take."""
        self._admit(step)
        check("ms", ms, 0, 86_400_000)
        self.step(self._step)  # waits for a ramp, and after a fault makes our start certain
        steps = abs(step - self._step)
        if steps < 2 or not ms or self._asleep:
            self.step(step)
            return 0
        pace = min(max((ms // steps + _PACE_MS // 2) // _PACE_MS, 1), 31)
        self._step, self._pace = step, pace
        self.show()
        return steps * pace * _PACE_MS

    def busy(self) -> bool:
        """Whether a ramp may still be running."""
        # No branch comes between reading the clock and the flag. A callback might start a ramp
        # there, which we would then mark as over.
        ms = ticks_diff(ticks_ms(), self._ramp_began)
        self._ramping &= (ms >= 0) & (ms < self._ramp_ms)
        return bool(self._ramping)

    def _admit(self, step: int) -> int:
        check("step", step, 0, 31 if self._top_ma <= _MAX_MA else 29)
        if _divisor(step) < self._white_loads:  # white would overload the pump
            self._lower_first()
        return step

    def _flush(self, levels: bytearray, everything: int) -> None:
        # The nearest of the chip's 32 counts, but only 0 is dark. A loop would take 15% longer.
        r, g, b = levels[0], levels[1], levels[2]
        self._counts[0] = 1 if r < 5 and r != 0 else (r * 31 + 127) // 255
        self._counts[1] = 1 if g < 5 and g != 0 else (g * 31 + 127) // 255
        self._counts[2] = 1 if b < 5 and b != 0 else (b * 31 + 127) // 255
        self._send_counts(self._step, self._counts, everything)

    # What a subclass that chooses its own step and counts needs: these three.

    def _lower_first(self) -> None:
        """From now on, send the outputs that fall before those that rise."""
        self._lowers_first = True

    def _ramp_peak(self, step: int, expected: bool) -> "int | None":
        """The highest step that a ramp to `step` passes, if one runs, is due or is `expected`.

        A ramp that a callback asks for meanwhile, and that would go higher, becomes a jump.
        """
        peak = None
        if self.busy():
            peak = max(step, self._sent_step, self._ramp_top)
        elif expected or self._pace:
            peak = max(step, self._sent_step)
        self._ramp_top = peak or 0
        return peak

    def _send_counts(self, step: int, counts: bytearray, everything: int) -> None:
        """Bring the chip to the current `step` and the PWM `counts`."""
        # A lower current goes before the PWM and a higher one after, so that no LED overshoots.
        if everything or step != self._sent_step or self._asleep:
            # No current command may meet a running ramp, and only a shutdown ends one.
            if self._asleep or self.busy():
                if everything or self._sent_step != _SHUT_DOWN:
                    self._send(_SHUTDOWN)
                self._sent_step, self._pace, self._ramp_ms = _SHUT_DOWN, 0, 0
                if self._asleep:
                    return
                everything = True  # nothing says that the registers survive it
            if everything and (self._lowers_first or step != self._sent_step):
                # Start from no current: the chip's old one, or its old PWM, may be anything.
                self._sent_step = _UNKNOWN
                self._send(_CURRENT)
                self._send(_RAMP_RUN)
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
                    raise OSError(_EIO, "no ACK")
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
        if pace and steps > 1 and step == self._step and max(step, start) <= self._ramp_top:
            self._send((_RAMP_UP if step > start else _RAMP_DOWN) | step)
            try:
                self._send(_RAMP_RUN | pace)
            finally:  # the chip may have taken the byte even if we saw no ACK
                self._ramp_began, self._ramping = ticks_ms(), True
                self._ramp_ms = steps * pace * (_PACE_MS * 5 // 4) + 1  # its clock may be 20% slow
        else:
            if self._ramp_ms:
                self._send(_RAMP_RUN)  # ramps off, as Linux does before it sets a current
                self._ramp_ms = 0
            self._send(_CURRENT | step)
        self._sent_step = step

    def _send(self, command: int) -> None:
        self._frame[0] = command
        self._write(self._frame, 1)


def _divisor(step: int) -> int:
    """Equation 2: a lit step gives the top current over this. Step 31 is the same as 30."""
    return 31 - step if step < 31 else 1
