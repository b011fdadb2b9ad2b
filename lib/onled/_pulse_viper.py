"""The NCP5008's frame, written straight to the GPIO registers.

The machine code's speed is part of the design: _gpio.py holds its cycle counts, and
the timing proof in tools/proof runs it on each processor to check them.
"""

import sys

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from array import array

    import micropython
    from _mpy_shed._mpy_builtins import ptr32
elif sys.implementation.name != "micropython":
    raise ImportError("only MicroPython has Viper")

# The words of the plan that _gpio.py makes.
_SENT = const(0)
_HZ = const(1)
_PAD = const(2)
_LEAD = const(3)
_CS_SET = const(4)
_CS_CLEAR = const(5)
_CS_MASK = const(6)
_CLOCK_SET = const(7)
_CLOCK_CLEAR = const(8)
_CLOCK_MASK = const(9)
_PHASE_COST = const(10)  # in thousandths of a cycle
_SPIN_COST = const(11)
_SLACK_NS = const(12)

_PHASE_NS = const(100)  # half a period at the chip's 5 MHz
_LEAD_NS = const(250)  # from CS falling to the first rising edge


@micropython.viper
def send(pulses: int, spins: int, plan: ptr32) -> bool:
    """Send one frame and note it in the plan, or return False if it is for another CPU clock.

    `spins` arrives as that clock, in Hz. It then counts the delays, because only the first two
    locals are sure to live in registers. The third does when a board compiles this but not when
    mpy-cross does, so it stays out of the timed part and both run at the same speed.
    """
    if spins != plan[_HZ]:
        return False
    plan[_SENT] = pulses
    cs_set = ptr32(plan[_CS_SET])
    cs_clear = ptr32(plan[_CS_CLEAR])
    cs = plan[_CS_MASK]
    clock_set = ptr32(plan[_CLOCK_SET])
    clock_clear = ptr32(plan[_CLOCK_CLEAR])
    clock = plan[_CLOCK_MASK]
    pad = plan[_PAD]
    spins = plan[_LEAD]

    cs_clear[0] = cs
    while spins:
        spins -= 1
    if not pad:
        while pulses:
            clock_clear[0] = clock
            pulses -= 1
            clock_set[0] = clock
    else:
        pad -= 1  # an empty delay loop already costs one spin
        while pulses:
            clock_clear[0] = clock
            pulses -= 1
            spins = pad
            while spins:
                spins -= 1
            clock_set[0] = clock
            spins = pad
            while spins:
                spins -= 1
    cs_set[0] = cs
    return True


def tune(plan: "array[int]", hz: int) -> None:
    """Pad `plan` for a CPU clock of `hz`."""
    mhz = _divide_up(hz, 1_000_000)
    phase, spin, slack = plan[_PHASE_COST], plan[_SPIN_COST], plan[_SLACK_NS]
    lead = 2 * phase - 1000  # with no padding, that takes two phases less one cycle
    plan[_PAD] = max(_divide_up((_PHASE_NS + slack) * mhz - phase, spin), 0)
    plan[_LEAD] = max(_divide_up((_LEAD_NS + slack) * mhz - lead, spin), 0)
    plan[_HZ] = hz


def _divide_up(number: int, divisor: int) -> int:
    return (number + divisor - 1) // divisor
