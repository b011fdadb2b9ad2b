"""Chips that differ from what we assume of them, each in one likely way."""

import onled_sim
from onled_sim import clock

SHUTDOWN, CURRENT, RUN = 0, 1, 7  # an NCP5623's registers


class RampOutlasts(onled_sim.NCP5623):
    def _take(self, position, byte):
        if byte >> 5 == SHUTDOWN and self.ramping():
            self.shut_down = True
        else:
            super()._take(position, byte)


class RampGoesOnFromZero(onled_sim.NCP5623):
    """A shutdown clears its registers, but not its ramp."""

    def _take(self, position, byte):
        target = self._target if byte >> 5 == SHUTDOWN and self.ramping() else 0
        super()._take(position, byte)
        if target:
            self._upward, self._target = True, target
            self._start_ramp(248_000)


class RampResumesWithACurrent(onled_sim.NCP5623):
    """It stays shut down until a current comes, and then takes its ramp up again."""

    owed = 0

    def _take(self, position, byte):
        if byte >> 5 == SHUTDOWN:
            self.owed = self.ramping() and self._target
        super()._take(position, byte)
        if byte >> 5 == CURRENT and self.owed:
            self._upward, self._target, self.owed = True, self.owed, 0
            self._start_ramp(248_000)


class StaysDarkAfterARampsShutdown(onled_sim.NCP5623):
    """Until it is shut down again."""

    stuck = False

    def _take(self, position, byte):
        if byte >> 5 == SHUTDOWN:
            self.stuck = self.ramping()
        if byte >> 5 == SHUTDOWN or not self.stuck:
            super()._take(position, byte)


class NoRamps(onled_sim.NCP5623):
    def _start_ramp(self, pace_us):
        pass


class TakesEveryByte(onled_sim.NCP5623):
    def _take(self, position, byte):
        super()._take(0, byte)


class SkipsEverySecondByte(onled_sim.NCP5623):
    def _take(self, position, byte):
        super()._take(position % 2, byte)


class TakesTwoBytes(onled_sim.NCP5623):
    def _take(self, position, byte):
        super()._take(position // 2, byte)


class DropsALongFrame(onled_sim.NCP5623):
    def _take(self, position, byte):
        if position:
            self.pwm = self.before
        else:
            self.before = list(self.pwm)
            super()._take(0, byte)


class NeedsRampsOff(onled_sim.NCP5623):
    """After a ramp, it glides to a new current unless it has had a step time of 0. As we assume."""

    pace = 0
    heeds = True

    def _take(self, position, byte):
        register, value = divmod(byte, 32)
        if register == SHUTDOWN or (register == RUN and (value or self.heeds)):
            self.pace = value * 8000
        if register == CURRENT and self.pace:
            self._upward, self._target = True, value
            self._start_ramp(self.pace)
        else:
            super()._take(position, byte)


class NeverTurnsRampsOff(NeedsRampsOff):
    heeds = False


class DeafAfterRampsOff(NeedsRampsOff):
    """It takes a step time of 0 after a ramp for an endless one."""

    def _take(self, position, byte):
        if byte == 0xE0 and self.pace:
            self.pace = 10**12
        else:
            super()._take(position, byte)


class RampsOnFromEachCurrent(onled_sim.NCP5623):
    """After a ramp, it takes a new current at once and ramps on from there, wrapping if it must."""

    pace = 0

    def _take(self, position, byte):
        if byte >> 5 == RUN and byte & 31:
            self.pace = (byte & 31) * 8000
        super()._take(position, byte)
        if byte >> 5 == CURRENT and self.pace and self._target:
            self._start_ramp(self.pace)


class KeepsItsTargetToo(RampsOnFromEachCurrent):
    def __init__(self):
        super().__init__(forgets=False)


class StartsLate(onled_sim.CAT3626):
    rose_us = -(10**6)

    def _on_enable(self, level, time_ns):
        self.rose_us = clock.now_us()
        super()._on_enable(level, time_ns)

    def starting(self):
        return clock.now_us() - self.rose_us < 2000

    def _answers(self, reading):
        return super()._answers(reading) and not self.starting()


class AcksBeforeItListens(StartsLate):
    def _answers(self, reading):
        return bool(self._enable.value())

    def _take(self, position, byte):
        if not self.starting():
            super()._take(position, byte)


class AnswersWhileOff(onled_sim.CAT3626):
    def _answers(self, reading):
        return True


class CanBeReadWhileOff(onled_sim.CAT3626):
    def _answers(self, reading):
        return reading or super()._answers(reading)


class NoIncrement(onled_sim.N64L1603):
    def __init__(self):
        super().__init__(increment_bit=None)


class IncrementsOnlyReads(onled_sim.N64L1603):
    def _take(self, position, byte):
        control = self._control
        super()._take(position, byte)
        self._control = control if position else self._control


class OddBursts(onled_sim.N64L1603):
    """`lands` says where the nth byte of a burst that names `first` goes. Reads are as ever."""

    def _take(self, position, byte):
        if position and self._control & self._flag:
            register = self.lands(self._control % 32, position - 1)
            if register is not None and 2 <= register < 24:
                self.registers[register] = byte
        else:
            super()._take(position, byte)


class BurstsStartAtTheFirstDuty(OddBursts):
    lands = staticmethod(lambda first, n: 4 + n)


class BurstsWrapInTheDuties(OddBursts):
    lands = staticmethod(lambda first, n: 4 + (first + n - 4) % 16 if first < 20 else first + n)


class BurstsStopAtTheSelectors(OddBursts):
    lands = staticmethod(lambda first, n: first + n if first + n < 20 or not n else None)


class BurstsSkipTheSecondPrescaler(OddBursts):
    lands = staticmethod(lambda first, n: first + n + (first == 2 and n > 0))


class BurstsTakeSixteenBytes(OddBursts):
    lands = staticmethod(lambda first, n: first + n if n < 16 else None)


class BurstsRepeatTheFirstByte(onled_sim.N64L1603):
    def _take(self, position, byte):
        self.byte = byte if position < 2 else self.byte
        super()._take(position, self.byte)


class WrapsLate(onled_sim.N64L1603):
    def _next_register(self):
        register = self._control % 32
        if self._control & self._flag:
            self._control += (register + 1) % 32 - register
        return register if register < 24 else 0


class IgnoresTheDuty(onled_sim.N64L1603):
    def duty(self):
        return [0.25 * bool(duty) for duty in super().duty()]


class InvertsTheDuty(onled_sim.N64L1603):
    def duty(self):
        return [1 - duty if 0 < duty < 1 else duty for duty in super().duty()]


class SharesOutputs(onled_sim.N64L1603):
    def duty(self):
        return [max(super().duty())] * 16


class BlinksSlowly(onled_sim.N64L1603):
    def periods_ms(self):
        return [ms and 2 * ms for ms in super().periods_ms()]


class Miscounting(onled_sim.NCP5008):
    """`count` says what it makes of a frame's pulses, or None to ignore the frame."""

    def __init__(self, cs, clock):
        super().__init__(cs, clock)
        self.wire = clock

    def _on_cs(self, level, time_ns):
        if level and self._fell_ns is not None:
            quick = time_ns - self._fell_ns < 15_000
            counted = self.count(self._pulses, quick, not self.wire.value())
            self._pulses = self.step if counted is None else counted
        super()._on_cs(level, time_ns)


class DoublesQuickPulses(Miscounting):
    count = staticmethod(lambda pulses, quick, idles_low: pulses * (1 + quick))


class AddsToALongQuickFrame(Miscounting):
    count = staticmethod(lambda pulses, quick, idles_low: pulses + (quick and pulses > 1))


class MergesQuickPulses(Miscounting):
    count = staticmethod(lambda pulses, quick, idles_low: min(pulses, 1) if quick else pulses)


class AddsOneFromLow(Miscounting):
    count = staticmethod(lambda pulses, quick, idles_low: pulses + idles_low)


class LosesOneFromLow(Miscounting):
    count = staticmethod(lambda pulses, quick, idles_low: max(pulses - idles_low, 0))


class IgnoresAFrameFromLow(Miscounting):
    count = staticmethod(lambda pulses, quick, idles_low: None if idles_low else pulses)


class NeverLit(onled_sim.NCP5623):
    def milliamps(self):
        return [0, 0, 0]


class DeadOutput(onled_sim.N64L1603):
    def duty(self):
        return [duty * (n != 9) for n, duty in enumerate(super().duty())]


class DeadPair(onled_sim.CAT3626):
    def milliamps(self):
        return [*super().milliamps()[:4], 0, 0]
