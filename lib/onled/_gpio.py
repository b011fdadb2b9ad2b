"""What _pulse_viper.py must know about the microcontroller: its GPIO registers and its speed."""

import sys
from array import array

import machine
from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from ._pins import PinLike

_NEWEST_PROVEN = (1, 29)  # the last MicroPython whose compiler the tests count cycles for


def make_plan(cs: "PinLike", clock: "PinLike") -> "array[int] | None":
    """The routine's settings, still to be tuned, or None unless we are sure of every address.

    _pulse_viper.py names the words.
    """
    # "<board> with <MCU>". Boards spell one MCU as ESP32S3, ESP32-S3 or ESP32-S3-FN8.
    mcu = getattr(sys.implementation, "_machine", "").split(" with ")[-1].replace("-", "")
    part = mcu[5:7] if mcu[:5] == "ESP32" and not mcu[7:8].isdigit() else None  # a C61 is no C6
    # `page` is the GPIO block's address >> 12. `offsets` are set and clear, for each 32 pins.
    # `speed` is the fewest cycles that a CLOCK phase takes with no padding, the fewest that each
    # spin of padding adds, and how many ns late a buffered store may reach its pin.
    prefix, offsets, speed = "Pin(", b"\x08\x0c\x14\x18", (6, 6, 100)
    # Pololu's 2040 boards name no MCU, but only an RP2040 runs the rp2 port's Armv6-M code.
    armv6m = getattr(sys.implementation, "_mpy", 0) >> 10 & 15 == 4
    if mcu == "RP2040" or (armv6m and sys.platform == "rp2"):
        prefix, page, offsets, speed = "Pin(GPIO", 0xD0000, b"\x14\x18", (13, 7, 0)
    elif mcu[:6] == "RP2350":
        prefix, page, offsets, speed = "Pin(GPIO", 0xD0000, b"\x18\x20\x1c\x24", (4, 3, 0)
    elif part in ("", "PI", "D2", "UN"):  # ESP32, -PICO, -D2WD, -UNICORE
        page = 0x3FF44
    elif part == "S2":
        page = 0x3F404
    elif part == "S3":
        page = 0x60004
    elif part in ("C3", "C6"):
        page, offsets = 0x60004 if part == "C3" else 0x60091, offsets[:2]
    else:
        return None

    words = [0, 0, 0, 0]
    for pin in (cs, clock):
        # Only a pin's repr tells its GPIO. A subclass may drive some other wire, or invert it.
        digits = repr(pin).replace(prefix, "").replace(")", ",").split(",")[0]
        if type(pin) is not machine.Pin or not digits.isdigit() or int(digits) >= 16 * len(offsets):
            return None
        bank, bit = divmod(int(digits), 32)
        words += page << 12 | offsets[2 * bank], page << 12 | offsets[2 * bank + 1], 1 << bit
    phase, spin, slack = speed
    # A compiler that the tests have not counted may make faster code: allow for twice as fast.
    unit = 1000 if sys.implementation.version[:2] <= _NEWEST_PROVEN else 500
    words += phase * unit, spin * unit, slack
    return array("I", words)
