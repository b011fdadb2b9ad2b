"""--sda, --scl, --cs and --clock. The pins' facts are from each microcontroller's datasheet."""

import ast

import pytest

from tools import BOARDS, LIB, ToolError, unix
from tools.onled_cli import wiring
from tools.onled_cli.wiring import Choice

PICO, PICO2 = "Raspberry Pi Pico with RP2040", "Raspberry Pi Pico2 with RP2350"
ESP32, S3 = "Generic ESP32 module with ESP32", "Generic ESP32S3 module with ESP32-S3"
C3, C6 = "ESP32C3 module with ESP32C3", "ESP32C6 module with ESP32C6"


class Named:
    """A board whose firmware has GPIOs up to `top`."""

    def __init__(self, machine, top=99, vendor=0x10C4, pin="Pin()"):
        self.machine, self.run, self.usb_vendor = lambda: machine, len, lambda: vendor
        self.value = lambda call: pin * (int(call[len("describe(") : -1]) <= top)


def source(machine, board=None, **pins):
    return Choice(board, {name: str(gpio) for name, gpio in pins.items()}).source(Named(machine))


@pytest.mark.parametrize(
    "machine, sda, scl, bus",
    [
        (PICO, 0, 1, "I2C(0, "),
        (PICO, 20, 17, "I2C(0, "),
        (PICO, 26, 27, "I2C(1, "),
        (PICO2, 6, 3, "I2C(1, "),
        (PICO, 5, 4, "SoftI2C("),
        (PICO, 4, 7, "SoftI2C("),
        (ESP32, 5, 4, "I2C(0, "),
        ("Some board with STM32F405", 4, 5, "SoftI2C("),
    ],
)
def test_a_bus_gets_the_block_that_has_its_pins(machine, sda, scl, bus):
    assert (
        f"\ni2c = {bus}sda=Pin({sda}), scl=Pin({scl}),"
        in source(machine, sda=sda, scl=scl).decode()
    )


@pytest.mark.parametrize(
    "machine, gpio, words",
    [
        (PICO, 30, "an RP2040 has no GPIO 30"),
        (ESP32, 24, "has no GPIO 24"),
        (ESP32, 6, "GPIO 6 for its flash"),
        (ESP32, 11, "GPIO 11 for its flash"),
        ("TinyPICO with ESP32-PICO-D4", 16, "flash"),
        ("Generic ESP32 module with SPIRAM with ESP32", 17, "PSRAM"),
        (ESP32, 34, "only an input"),
        (ESP32, 1, "talks to this computer"),
        (S3, 22, "has no GPIO 22"),
        (S3, 32, "flash"),
        ("Generic ESP32S3 module with Octal-SPIRAM with ESP32S3", 35, "PSRAM"),
        (C3, 12, "flash"),
        (C3, 11, "flash"),
        (C3, 22, "has no GPIO 22"),
        (C6, 24, "flash"),
    ],
)
@pytest.mark.parametrize("name, other", [("sda", "scl"), ("clock", "cs")])
def test_a_pin_that_cannot_serve_is_refused_by_name(machine, gpio, words, name, other):
    with pytest.raises(ToolError, match=f"--{name} {gpio} will not do: .*{words}"):
        source(machine, **{name: gpio, other: 4})


def test_the_pins_beside_those_are_taken_unless_the_firmware_lacks_them():
    for machine, sda, scl in ((ESP32, 16, 33), (S3, 35, 21), (C3, 10, 3), (PICO2, 47, 29)):
        assert f"Pin({sda})".encode() in source(machine, sda=sda, scl=scl)
    with pytest.raises(ToolError, match=r"--sda 40 .* firmware has no GPIO 40"):
        Choice(None, {"sda": "40", "scl": "1"}).source(Named(PICO2, top=29))


@pytest.mark.parametrize(
    "board, pins, words",
    [
        (None, {"sda": "4"}, "both --sda and --scl"),
        ("rak11310", {"cs": "14"}, "both --cs and --clock"),
        (None, {"sda": "4", "scl": "GP4"}, "--sda 4 is also given for SCL"),
        ("pico", {"sda": "14"}, "pico's pin for CS"),
        ("rak11310", {"sda": "8"}, "rak11310's pin for SUPPLY"),
        ("pico", {"sda": "-1"}, "GPIO's number; not '-1'"),
        ("pico", {"sda": ""}, "GPIO's number"),
    ],
)
def test_a_mistake_is_refused_with_no_board(board, pins, words):
    with pytest.raises(ToolError, match=words):
        Choice(board, pins)


@pytest.mark.parametrize(
    "machine, board, pins, chips, gpios",
    [
        (PICO, "pico", {"cs": 0}, 4, [0, 4, 5, 15]),
        (PICO, None, {"sda": 5, "scl": 4}, 3, [4, 5]),
        (PICO, None, {"cs": 1, "clock": 2}, 1, [1, 2]),
        (ESP32, "rak11200", {"sda": 21}, 1, [5, 21, 22]),
    ],
)
def test_the_show_runs_on_a_written_wiring_and_touches_no_other_pin(
    machine, board, pins, chips, gpios, tmp_path
):
    (tmp_path / "wiring.py").write_bytes(source(machine, board, **pins))
    code = "import onled_sim as s\ns.clock.freeze()\n"
    code += "s.install(s.NCP5623(), s.CAT3626(), s.N64L1603())\n"
    code += "import main\nprint(sorted(s.pins.numbered))"
    showing, used = unix.output("-c", code, path=[LIB, tmp_path, BOARDS]).splitlines()
    assert (showing, ast.literal_eval(used)) == (f"showing {chips} of {chips} chips", gpios)


@pytest.mark.parametrize(
    "machine, words",
    [
        ("Pololu 3pi+ 2040 Robot with RP2040", "--board pico,"),
        (ESP32, "--board esp32,"),
        ("LOLIN_S3 with ESP32-S3-FN8", "--board esp32s3,"),
        (C3, "--board esp32c3,"),
        (C6, ": give --sda and --scl"),
    ],
)
def test_a_wrong_board_gets_a_hint_of_the_attached_kind(machine, words):
    with pytest.raises(ToolError, match=f"--board pico2 has the wrong pins.*{words}"):
        source(machine, "pico2")
    assert source(PICO2, "pico2") == wiring.of_board("pico2")


@pytest.mark.parametrize(
    "machine, console, usb",
    [
        (C3, (20, 21), (18, 19)),
        (C6, (16, 17), (12, 13)),
        (S3, (43, 44), (19, 20)),
        ("Generic ESP32S2 module with ESP32S2", (43, 44), (19, 20)),
    ],
)
def test_the_console_that_we_talk_through_is_refused_and_the_other_gets_a_warning(
    machine, console, usb, capsys
):
    for vendor, ours, other in (
        (0x10C4, console, usb),
        (None, console, usb),
        (0x303A, usb, console),
    ):
        for gpio in ours:
            with pytest.raises(ToolError, match="talks to this computer"):
                Choice(None, {"sda": str(gpio), "scl": "4"}).source(Named(machine, vendor=vendor))
        for gpio in other:
            Choice(None, {"sda": str(gpio), "scl": "4"}).source(Named(machine, vendor=vendor))
            assert capsys.readouterr().out.startswith(f"warning: --sda {gpio}: ")


@pytest.mark.parametrize("gpio", [23, 24, 25, 29])
def test_a_pico_ws_radio_pins_get_a_warning(gpio, capsys):
    for machine in ("Raspberry Pi Pico W with RP2040", "Raspberry Pi Pico 2 W with RP2350", PICO):
        source(machine, cs=gpio, clock=2)
        assert ("radio" in capsys.readouterr().out) == (machine != PICO)


def test_the_pin_that_selects_an_rp2350s_psram_is_refused():
    board = Named("Pimoroni Pico Plus 2 with RP2350", pin="Pin(GPIO47, mode=ALT, alt=XIP_CS1)")
    with pytest.raises(ToolError, match="PSRAM"):
        Choice(None, {"cs": "47", "clock": "2"}).source(board)
