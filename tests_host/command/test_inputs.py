"""`onled run --input`."""

import pytest

from tests_host.running import run

START = "import machine, time\nfrom machine import ADC, I2C, Pin\n"


def test_an_input_with_no_time_holds_from_the_start_and_others_come_in_their_order(tmp_path):
    program = """
button, knob = Pin(13, Pin.IN, Pin.PULL_UP), ADC(26)
print(button.value(), knob.read_u16())
while not button.value(): pass
print(knob.read_u16())
"""
    inputs = ["13=1@0.6", "GP13=0", "26=0.25", "26=1@0.5"]
    options = [word for each in inputs for word in ("--input", each)]
    assert run(tmp_path, START + program, *options) == (0, ["0 16384", "65535"], "")


def test_the_run_goes_on_while_an_input_is_to_come_for_a_handler(tmp_path):
    program = "Pin(13, Pin.IN, Pin.PULL_UP).irq(lambda pin: print(pin()))"
    options = "--input", "13=0@0.5", "--input", "13=1@0.6"
    assert run(tmp_path, START + program, *options) == (0, ["0", "1"], "")


def test_a_button_ends_a_lightsleep_with_no_time(tmp_path):
    program = "button = Pin(13, Pin.IN)\nbutton.irq(int)\nmachine.lightsleep()\nprint(button())"
    program = program.replace("(int)", "(lambda _: None)")
    assert run(tmp_path, START + program, "--input", "13=1@0.5") == (0, ["1"], "")


def test_an_esp32s_adc_has_its_own_calls(tmp_path):
    program = "knob = ADC(Pin(34), atten=ADC.ATTN_11DB)\nprint(knob.read(), knob.read_uv())"
    options = "--board", "esp32", "--input", "34=1"
    assert run(tmp_path, START + program, *options) == (0, ["4095 3300000"], "")


def test_an_n64l1603s_output_can_be_pulled_low(tmp_path):
    program = "import onled\nprint(onled.N64L1603(I2C(0), 0x69).read())"
    assert run(tmp_path, START + program, "--input", "0x69:15=0")[1][0] == "32767"


@pytest.mark.parametrize(
    "given",
    [
        "13",
        "13=2",
        "13=-1",
        "13=on",
        "13=0@",
        "13=0@-1",
        "13=nan",
        "13=0@1e308",
        "0x38:1=0",
        "0x68:16=0",
    ],
)
def test_a_bad_input_is_one_line(tmp_path, given):
    status, lines, errors = run(tmp_path, "print(1)", f"--input={given}")
    assert (status, lines, errors.count("\n")) == (1, [], 1) and "PIN=VALUE@SECONDS" in errors


def test_so_is_a_pin_that_the_board_lacks_and_one_that_cannot_have_been_meant(tmp_path):
    status, lines, errors = run(tmp_path, "print(1)", "--input", "34=1")
    assert (status, lines, errors.count("\n")) == (1, [], 1) and "--input 34 will not" in errors
    program = START + "Pin(13, Pin.IN)\nPin(14, Pin.OUT)"
    status, _, errors = run(tmp_path, program, "--input", "13=0.7", "--input", "14=1")
    assert status == 0 and "13 is no ADC" in errors and "not made GPIO 14 an input" in errors
