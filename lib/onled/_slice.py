"""An RP2's PWM slices. The GPIOs of one slice share its frequency, and stop together."""

import machine
from micropython import const

from ._gpio import gpio_of, mcu_name

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._pins import PinLike

# We read registers, because making a PWM to ask it would disturb that pin.
_BASES = {"RP2040": 0x40050000, "RP2350": 0x400A8000}  # their datasheets, 4.5.3 and 12.5.3
_SLICE_BYTES = const(0x14)
_CSR = const(0x00)  # bit 0 is set while it runs
_DIV = const(0x04)  # in 16ths
_TOP = const(0x10)


def neighbour(pin: "PinLike") -> "tuple[int, int] | None":
    """Another GPIO that runs on the slice of `pin`, and its Hz. None if there is none."""
    gpio, base = gpio_of(pin), _BASES.get(mcu_name())
    if gpio is None or base is None:
        return None
    number, twin = (gpio // 2 % 8, gpio ^ 16) if gpio < 32 else (8 + gpio // 2 % 4, gpio ^ 8)
    at, mem = base + number * _SLICE_BYTES, machine.mem32
    for other in (twin, gpio ^ 1, twin ^ 1) if mem[at + _CSR] & 1 else ():
        if _is_pwm(other):
            return other, round(16 * machine.freq() / (mem[at + _DIV] * (mem[at + _TOP] + 1)))
    return None


def _is_pwm(gpio: int) -> bool:
    try:
        return "alt=PWM" in repr(machine.Pin(gpio))
    except ValueError:  # this package of the chip lacks it
        return False
