"""Which GPIOs of a microcontroller can take one of our wires."""

import re

from .board import Board

# From the RP2040's and RP2350's datasheets, and the GPIO summary of each ESP32 in ESP-IDF's guide.
# An RP2's flash has pins of its own.
_GPIOS = {
    "RP2040": set(range(30)),
    "RP2350": set(range(48)),
    "ESP32": set(range(40)) - {24, 28, 29, 30, 31},
    "ESP32S2": set(range(47)) - {22, 23, 24, 25},
    "ESP32S3": set(range(49)) - {22, 23, 24, 25},
    "ESP32C3": set(range(22)),
    "ESP32C6": set(range(31)),
}
_FLASH = {
    "ESP32": range(6, 12),
    "ESP32S2": range(26, 33),
    "ESP32S3": range(26, 33),
    "ESP32C3": range(12, 18),
    "ESP32C6": range(24, 31),
}
# More of those, on a board whose name has one of these words.
_MORE_MEMORY = {"ESP32": ("PICO|D2WD|SPIRAM", (16, 17)), "ESP32S3": ("OCTAL", range(33, 38))}
_INPUT_ONLY = {"ESP32": range(34, 40), "ESP32S2": (46,)}
_CONSOLE = {"ESP32": (1, 3)}

_EXISTS = """
def exists(gpio):
    import machine
    try:
        return machine.Pin(gpio) is not None  # naming a pin does not touch it
    except ValueError:
        return False
"""


def mcu_of(machine: str) -> str:
    """The microcontroller in "<board> with <MCU>". Boards spell one in several ways."""
    name = machine.split(" with ")[-1].replace("-", "")
    known = re.match(r"RP\d{4}|ESP32([CHPS]\d+|(?=$|PI|D2|UN))", name)
    return known[0] if known else name


def refusal(board: Board, gpio: int) -> str | None:
    """Why `gpio` cannot be an output on `board`, if it cannot."""
    machine = board.machine()
    mcu = mcu_of(machine)
    words, more = _MORE_MEMORY.get(mcu, ("", ()))
    if gpio not in _GPIOS.get(mcu, [gpio]):
        return f"an {mcu} has no GPIO {gpio}"
    if gpio in _FLASH.get(mcu, ()) or (gpio in more and re.search(words, machine.upper())):
        return f"this {mcu} uses GPIO {gpio} for its flash or PSRAM"
    if gpio in _INPUT_ONLY.get(mcu, ()):
        return f"GPIO {gpio} of an {mcu} is only an input"
    if gpio in _CONSOLE.get(mcu, ()):
        return f"an {mcu} talks to this computer through GPIO {gpio}"
    board.run(_EXISTS)
    return None if board.value(f"exists({gpio})") else f"this board's firmware has no GPIO {gpio}"
