"""Which GPIOs of a microcontroller can take one of our wires."""

import re
from typing import TYPE_CHECKING

from onled_sim.hardware import MCUS

if TYPE_CHECKING:
    from .board import Board

# More pins for memory, and those of a radio, on a board whose name has one of these words.
_MORE_MEMORY = {"ESP32": ("PICO|D2WD|SPIRAM", (16, 17)), "ESP32S3": ("OCTAL", range(33, 38))}
_RADIO = r"PICO ?2? W\b|2W\b", (23, 24, 25, 29)
_ESPRESSIF = 0x303A  # the USB vendor of an ESP32's own port. A serial adapter has another.

_DESCRIBE = """
def describe(gpio):
    import machine
    try:
        return repr(machine.Pin(gpio))  # naming a pin does not touch it
    except ValueError:
        return ""
"""


def mcu_of(machine: str) -> str:
    """The microcontroller in "<board> with <MCU>". Boards spell one in several ways."""
    name = machine.split(" with ")[-1].replace("-", "")
    known = re.match(r"RP\d{4}|ESP32([CHPS]\d+|(?=$|PI|D2|UN))", name)
    return known[0] if known else name


def objection(board: "Board", gpio: int) -> tuple[bool, str]:
    """Whether `gpio` must not be an output on `board`, and why. A reason alone is a warning."""
    machine, warning = board.machine(), ""
    mcu = mcu_of(machine)
    if facts := MCUS.get(mcu):
        words, more = _MORE_MEMORY.get(mcu, ("", ()))
        ours = facts.usb if facts.usb and board.usb_vendor() == _ESPRESSIF else facts.console
        if gpio not in facts.gpios:
            return True, f"an {mcu} has no GPIO {gpio}"
        if gpio in facts.flash or (gpio in more and re.search(words, machine.upper())):
            return True, f"this {mcu} uses GPIO {gpio} for its flash or PSRAM"
        if gpio in facts.input_only:
            return True, f"GPIO {gpio} of an {mcu} is only an input"
        if gpio in ours:
            return True, f"this {mcu} talks to this computer through GPIO {gpio}"
        if gpio in (*facts.console, *facts.usb):
            port = "USB" if gpio in facts.usb else "serial"
            warning = (
                f"GPIO {gpio} is a line of this {mcu}'s {port} console, which will stop working"
            )
        if gpio in _RADIO[1] and re.search(_RADIO[0], machine.upper()):
            warning = f"GPIO {gpio} goes to this board's radio, which will stop working"
    board.run(_DESCRIBE)
    pin = board.value(f"describe({gpio})")
    if mcu == "RP2350" and re.search(r"alt=(XIP_CS1|9)\b", pin):
        return True, f"GPIO {gpio} selects this board's PSRAM"
    return (False, warning) if pin else (True, f"this board's firmware has no GPIO {gpio}")
