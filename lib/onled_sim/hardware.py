"""The microcontrollers, boards and chips, for the simulator and the onled command alike."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    Gpios = Sequence[int]


class Mcu:
    """From its datasheet, and MicroPython's port. An RP2 has no hardware `timers` to choose from.

    `flash` is the GPIOs that running code needs, and `kept` any more that stock firmware withholds.
    `buses` has the default SDA and SCL of each I2C block.
    """

    def __init__(
        self,
        gpios: "Gpios",
        *,
        adc: "Gpios",
        buses: "Sequence[tuple[int, int]]",
        pwms: int,
        timers: int = 0,
        flash: "Gpios" = (),
        input_only: "Gpios" = (),
        console: "Gpios" = (),
        usb: "Gpios" = (),
        kept: "Gpios" = (),
    ) -> None:
        self.gpios, self.adc, self.buses, self.pwms, self.timers = gpios, adc, buses, pwms, timers
        self.flash, self.input_only, self.kept = flash, input_only, kept
        self.console, self.usb = console, usb


def _gpios(count: int, *gaps: int) -> "Gpios":
    return [n for n in range(count) if n not in gaps]


# fmt: off
MCUS = {
    "RP2040": Mcu(range(30), adc=range(26, 30), buses=((4, 5), (6, 7)), pwms=30),
    "RP2350": Mcu(range(48), adc=list(range(26, 30)) + list(range(40, 48)),
                  buses=((4, 5), (6, 7)), pwms=48),
    "ESP32": Mcu(_gpios(40, 24, 28, 29, 30, 31),
                 adc=[0, 2, 4, 12, 13, 14, 15, 25, 26, 27] + list(range(32, 40)),
                 buses=((19, 18), (26, 25)), pwms=16, timers=4,
                 flash=range(6, 12), input_only=range(34, 40), console=(1, 3)),
    "ESP32S2": Mcu(_gpios(47, 22, 23, 24, 25), adc=range(1, 21),
                   buses=((19, 18), (8, 9)), pwms=8, timers=4,
                   flash=range(26, 33), input_only=(46,), console=(43, 44), usb=(19, 20)),
    "ESP32S3": Mcu(_gpios(49, 22, 23, 24, 25), adc=range(1, 21),
                   buses=((8, 9), (8, 9)), pwms=8, timers=4,
                   flash=range(26, 33), console=(43, 44), usb=(19, 20)),
    "ESP32C3": Mcu(range(22), adc=range(6), buses=((8, 9),), pwms=6, timers=2,
                   flash=range(11, 18), console=(20, 21), usb=(18, 19), kept=(18, 19)),
    "ESP32C6": Mcu(range(31), adc=range(7), buses=((19, 18),), pwms=6, timers=2,
                   flash=range(24, 31), console=(16, 17), usb=(12, 13), kept=(12, 13)),
}
# fmt: on


class Board:
    """`pins` are our wires' GPIOs. `supply` among them switches a RAK14001 on."""

    def __init__(self, title: str, mcu: str, *, gpios: int = 99, **pins: int) -> None:
        self.title, self.mcu, self.gpios, self.pins = title, mcu, gpios, pins


_RAK = "The RAK14001 RGB module on a %s. It lights only with a battery fitted"
BOARDS = {
    "pico": Board("Raspberry Pi Pico and Pico W", "RP2040", sda=4, scl=5, cs=14, clock=15),
    "pico2": Board(
        "Raspberry Pi Pico 2 and 2 W", "RP2350", gpios=30, sda=4, scl=5, cs=14, clock=15
    ),
    "esp32": Board("ESP32 DevKitC and the like", "ESP32", sda=21, scl=22, cs=25, clock=26),
    "esp32s3": Board("ESP32-S3 DevKitC and the like", "ESP32S3", sda=8, scl=9, cs=4, clock=5),
    "esp32c3": Board("ESP32-C3 DevKitM and the like", "ESP32C3", sda=4, scl=5, cs=6, clock=7),
    "rak11310": Board(_RAK % "RAK11310", "RP2040", sda=2, scl=3, supply=8),
    "rak11200": Board(_RAK % "RAK11200", "ESP32", sda=4, scl=5, supply=22),
}


class Kind:
    """A chip's `addresses`, the usual one first; its `classes`' modules; its `look_alikes`."""

    def __init__(self, addresses: "Sequence[int]", classes: str, look_alikes: str = "") -> None:
        self.addresses, self.classes, self.look_alikes = addresses, classes.split(), look_alikes


_AT_0X38 = "an AHT10, AHT20, APDS-9960, TSL2561 or PCF8574A"
_AT_0X68 = "a DS3231, DS1307, PCF8523, MPU6050, PCA9685 or MCP342x"
CHIPS = {
    "NCP5623": Kind((0x38, 0x39), "ncp5623 finencp5623", _AT_0X38),
    "CAT3626": Kind((0x66,), "cat3626", "an MCP4725 or MCP9600"),
    "N64L1603": Kind(range(0x68, 0x70), "n64l1603", _AT_0X68),
    "NCP5008": Kind((), "ncp5008 ncp5009 ncp5008local"),
}


def chip_at(address: int) -> "str | None":
    """Which of our chips can have `address`."""
    return next((name for name, kind in CHIPS.items() if address in kind.addresses), None)


def port_of(mcu: str) -> str:
    return "rp2" if mcu.startswith("RP") else "esp32"


def rp2_block(gpio: int) -> "tuple[int, str]":
    """An RP2's two I2C blocks take turns, with two pins each. This is `gpio`'s, and its line."""
    return gpio // 2 % 2, ("sda", "scl")[gpio % 2]
