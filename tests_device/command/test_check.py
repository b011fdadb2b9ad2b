"""`onled check` and the pin options, through mpremote on the emulated Pico."""

import re
import signal
import time

import pytest

import onled_sim
from tests_device.making import make
from tests_host.command import contrary
from tests_host.command.witness import Witness
from tests_host.unix import strangers
from tools import BOARDS
from tools.breadboard import installed
from tools.onled_cli.board import connect

BUS = "--sda", "4", "--scl", "5"
FRAME_TRIAL = ["more than one command in a frame"] * 2  # which is the assumption that it tries


def verdicts(printed):
    return re.findall(r"^  (confirmed|contradicted|not tried): ", printed, re.MULTILINE)


def pasted(printed):
    return printed.partition("--- For your main.py\n")[2].partition("---")[0]


def backlight_touched(wires):
    return any(level == 0 for _, _, level in wires.edges)


def only(wires, chip):
    name = next(n for n in ("rgb", "pairs", "dimmers") if isinstance(chip, KINDS[n]))
    setattr(wires, name, [chip] if name == "dimmers" else chip)
    wires.bus[:] = [chip]
    return chip


KINDS = {"rgb": onled_sim.NCP5623, "pairs": onled_sim.CAT3626, "dimmers": onled_sim.N64L1603}


def enable_on_gpio_7(wires):
    pin = onled_sim.Pin()
    pin.drive(1)
    wires.connect(7, "EN", pin)
    return pin


def test_the_wheels_command_installs_checks_all_four_and_gives_lines_that_work(
    start_pico, wheel_scripts, tmp_path
):
    own = {"/main.py": b"mine = 1\n", "/wiring.py": (BOARDS / "pico/wiring.py").read_bytes()}
    wires = start_pico(own)
    pairs = "blue none red red green none"
    wires.pairs = wires.bus[1] = onled_sim.CAT3626(enable=enable_on_gpio_7(wires), fitted=0b011101)
    witness = Witness(wires, {"wired to EN": "7"}, rgb="green blue red", pairs=pairs)
    status, printed = witness.check(command=[wheel_scripts / "onled"], folder=tmp_path)
    assert status == 0, printed
    yes, no = "confirmed", "not tried"
    assert verdicts(printed) == [yes, no, yes, no, yes, yes, yes, yes, yes, no, yes], printed
    assert "Pico with RP2040\nfirmware: MicroPython v1." in printed and "LEDs: 0 9\n" in printed
    assert (witness.lit(), wires.violations()) == (False, FRAME_TRIAL)
    assert witness.most_ma <= 5 and max(wires.backlight.frames) == 2

    assert "Light(pairs, 1, 2, 0)" in printed and "enable=7" in printed
    with connect(wires.pico.port) as board:
        assert {path: board.read(path) for path in own} == own
        assert set(board.value("os.listdir()")) <= {"lib", "main.py", "wiring.py"}
        board.run(pasted(printed))
        assert wires.rgb.pwm == [4] * 3 and max(wires.pairs.milliamps()) == 2
        assert (wires.backlight.step, wires.dimmers[0].duty()[0]) == (1, 0.25)
        board.run("rgb.color(255, 0, 0); pairs.fill(255); leds[9] = 255")
    assert wires.rgb.pwm == [0, 0, 31] and wires.pairs.milliamps() == [20, 0, 20, 20, 20, 0]
    assert (wires.backlight.step, wires.dimmers[0].duty()[9]) == (1, 1)


def test_an_output_with_no_led_and_mistyped_answers(wires):
    wires.bus.pop()
    wires.rgb.address = 0x39
    typos = {"0x39": "maybe", "Output 2": "rad", "do you know": "A3"}
    typos |= {
        "wired to EN": "30",
        "GPIO is wired": "4",
        "Which GPIO": "seven",
        "is it lit now": "again",
    }
    witness = Witness(wires, typos, rgb="none red green", pairs="none other " + "other none " * 2)
    status, printed = witness.check(*BUS)
    assert status == 0 and not witness.replies and printed.count("Please") == 5, printed
    assert 'NCP5623(i2c, address=0x39, order="BRG")' in printed
    assert "pairs.outputs(0b010110)" in printed and "Installing" not in printed
    assert "i2c = I2C(0, sda=Pin(4), scl=Pin(5)" in pasted(printed) and not backlight_touched(wires)


def test_nothing_is_written_to_a_look_alike_or_lit_without_a_yes(wires):
    clock = strangers.DS3231()
    wires.bus[2] = clock
    witness = Witness(wires, {"0x38": "no", "0x66": "n", "its string": "No"})
    status, printed = witness.check("--board", "pico")
    assert status == 1 and "no chip to check" in printed and "over-voltage" in printed
    assert len(witness.questions) == 4 and "0x68" in witness.questions[2]
    assert not (
        clock.writes or wires.rgb.traffic or wires.pairs.traffic or backlight_touched(wires)
    )


def test_an_ncp5623_that_contradicts_us(wires):
    only(wires, contrary.RampOutlasts(now_us=lambda: wires.pico.mcu.clock.nanos / 1000))
    witness = Witness(wires)
    status, printed = witness.check(*BUS)
    assert verdicts(printed) == ["contradicted", "not tried", "confirmed", "not tried"]
    assert (status, witness.lit()) == (0, False) and witness.most_ma <= 5


def test_a_cat3626_that_contradicts_us(wires):
    class Other(onled_sim.CAT3626):
        """It answers while EN is low, but not for 50 ms after it rises."""

        ready = 0

        def _on_enable(self, level, time_ns):
            self.ready = level and time_ns + 50e6
            super()._on_enable(level, time_ns)

        def _answers(self, reading):
            return wires.pico.mcu.clock.nanos >= self.ready

    only(wires, Other(enable=enable_on_gpio_7(wires)))
    assert verdicts(Witness(wires, {"wired to EN": "7"}).check(*BUS)[1]) == ["contradicted"] * 2
    printed = Witness(wires, {"wired to EN": "8"}).check(*BUS)[1]
    assert verdicts(printed) == ["not tried"] * 2 and "enable" not in pasted(printed)


def test_an_n64l1603_and_a_backlight_that_contradict_us(wires):
    class Other(onled_sim.N64L1603):
        def periods_ms(self):
            return [period and period * 2 for period in super().periods_ms()]

    only(wires, Other(0x6A, increment_bit=None))

    class Miscounting(onled_sim.NCP5008):
        def _on_cs(self, level, time_ns):
            self._pulses += level and not clock.value()
            super()._on_cs(level, time_ns)

    cs, clock = onled_sim.Pin(), onled_sim.Pin()
    wires.connect(14, "CS", cs)
    wires.connect(15, "CLOCK", clock)
    wires.backlight = Miscounting(cs, clock)
    printed = Witness(wires).check("--board", "pico")[1]
    no = "contradicted"
    assert verdicts(printed) == [no, no, "confirmed", "not tried", no]
    assert "leds = N64L1603(i2c, address=0x6a, burst=False)" in printed


@pytest.mark.parametrize("how", ["ctrl-c", "ctrl-c in a trial", "end of input", "fault"])
def test_however_it_ends_the_leds_are_dark(wires, how):
    del wires.bus[1:]

    def in_the_trial():
        if wires.rgb.ramping() and wires.rgb.traffic[-1] == b"\xff":
            witness.child.send_signal(signal.SIGINT)
            time.sleep(0.5)  # or the emulator would be through the trial's sleeps at once

    def end():
        assert witness.lit()
        if how == "ctrl-c":
            time.sleep(1)  # CPython sits on a signal that lands between input's prompt and its read
            return witness.child.send_signal(signal.SIGINT)
        if how == "end of input":
            return witness.child.stdin.close()
        if how == "fault":
            wires.nacks_to_come = 1
        else:
            wires.rgb.watch(in_the_trial)
        return "yes"

    witness = Witness(wires, {"is it lit now": end})
    status, printed = witness.check(*BUS)
    assert status == (130 if "ctrl-c" in how else 1) and "Traceback" not in printed, printed
    assert not witness.lit() and wires.rgb.shut_down
    assert ("stopped by a fault: OSError" in printed) == (how == "fault")


def test_with_no_pins_and_no_wiring_it_names_a_board_of_this_kind_and_installs_nothing(start_pico):
    status, printed = make("check", start_pico().pico.port)
    assert status and "BOARD=pico" in printed and "Installing" not in printed


@pytest.mark.parametrize("sda, scl, bus", [(26, 27, "I2C(1"), (3, 2, "SoftI2C(")])
def test_doctor_and_flash_take_any_pins(start_pico, image, sda, scl, bus):
    wires = start_pico(installed(image), sda=sda, scl=scl, cs=0, clock=9)
    pins = f"SDA={sda}", f"SCL={scl}"
    printed = make("doctor", wires.pico.port, *pins)[1]
    assert f"bus: {bus}" in printed and "0x68: N64L1603: it reads" in printed
    assert "showing 3 of 3" in make("flash", wires.pico.port, *pins)[1]
    assert not backlight_touched(wires)
    assert "showing 4 of 4" in make("flash", wires.pico.port, *pins, "CS=0", "CLOCK=9")[1]
    assert wires.backlight.frames


def test_a_pin_that_is_not_there_is_refused_before_anything_is_changed(start_pico):
    port = start_pico().pico.port
    for target in ("flash", "doctor", "check"):
        status, printed = make(target, port, "BOARD=pico", "CS=30")
        assert status and "CS=30 will not do: an RP2040 has no GPIO 30" in printed
    with connect(port) as board:
        assert board.value("os.listdir()") == []
