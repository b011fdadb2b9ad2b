from expect import equal, raises
from rigs import I2C, CAT3626WithEnable, Pin, either, onled, onled_sim, sent

# The currents of Table 7, in the order of their codes.
TABLE_7 = """
0.5 1.0 1.5 2.0 2.5 3.0 3.5 4.0 4.5 5.0 5.5 6.0 6.5 7.0 7.5 8.0 8.5 9.0 9.5 10.0 10.5 11.0 11.5 12.0
12.5 13.0 13.5 14.0 14.5 15.0 15.5 16.0 16.5 17.0 17.5 18.0 18.5 19.0 19.5 20.0 20.5 21.0 21.5 22.0
22.5 23.0 23.5 24.0 24.5 25.0 25.5 26.0 26.5 27.0 27.5 28.0 28.5 29.0 29.5 30.0 30.5 31.0 31.5 32.0
""".split()


def cat3626(library, fitted=0b111111, **settings):
    chip = onled_sim.CAT3626(fitted=fitted)
    leds = library.CAT3626(I2C(chips=[chip]), **settings)
    equal(sent(chip), "0300")
    return chip, leds


@either
def test_all_64_rows_of_table_7(library):
    chip, leds = cat3626(library, max_ma=32)
    equal(len(TABLE_7), 64)
    for code, text in enumerate(TABLE_7):
        ma = float(text)
        leds.pair_current(1, ma)
        equal(sent(chip), "01%02x" % code + ("" if code else " 030c"))
        equal((chip.milliamps(), leds.pair_current(1)), ([0, 0, ma, ma, 0, 0], ma))


@either
def test_level_zero_disables_the_pair_because_code_zero_is_lit(library):
    chip, leds = cat3626(library)
    leds.color(255, 0, 255)
    equal(chip.milliamps(), [20, 20, 0, 0, 20, 20])
    equal(sent(chip), "0027 0227 0333")


@either
def test_regen_is_written_only_when_a_pair_turns_on_or_off(library):
    chip, leds = cat3626(library)
    for level in range(1, 256):
        leds.fill(level)
    equal(chip.mode_choices, 2)


def test_going_dark_and_back_writes_only_regen():
    chip, leds = cat3626(onled)
    leds.fill(128)
    sent(chip)
    leds.off()
    leds.fill(128)
    equal(sent(chip), "0300 033f")


@either
def test_pair_current_rounds_down_and_stops_at_max_ma(library):
    chip, leds = cat3626(library, max_ma=12.4)
    leds.color(0, 255, 0)
    leds.pair_current(0, 7.9)
    equal(chip.milliamps(), [7.5, 7.5, 12, 12, 0, 0])
    with raises(ValueError, "ma", "0.5..12"):
        leds.pair_current(0, 12.5)
    leds.pair_current(0, 0)
    equal(chip.milliamps()[:2], [0, 0])


@either
def test_outputs_with_no_led_stay_disabled(library):
    chip, leds = cat3626(library, fitted=0b010101)
    equal(leds.outputs(), 0b111111)
    leds.outputs(0b010101)
    leds.fill(255)
    leds.wake()
    equal((chip.milliamps(), chip.violations), ([20, 0, 20, 0, 20, 0], []))


def test_verify_ignores_the_undefined_bits_and_notices_each_register():
    chip, leds = cat3626(onled)
    leds.color(10, 100, 200)
    assert leds.verify()
    for register in range(4):
        chip.registers[register] ^= 1
        assert not leds.verify()
        leds.wake()
        assert leds.verify()


def test_sleep_takes_en_low_and_wake_sends_the_lost_currents_first():
    rig = CAT3626WithEnable()
    rig.driver.color(255, 0, 0)
    sent(rig.chip)
    rig.driver.sleep()
    equal((rig.pin.value(), sent(rig.chip), rig.driver.verify()), (0, "", True))
    rig.driver.wake()
    equal((rig.pin.value(), sent(rig.chip)), (1, "0027 0303"))


@either
def test_en_is_low_in_sleep_and_if_the_chip_is_absent(library):
    chip = onled_sim.CAT3626(enable=Pin(7))
    leds = library.CAT3626(I2C(chips=[chip]), enable=Pin(7))
    leds.sleep()
    leds.color(255, 0, 0)
    equal((Pin(7).value(), sent(chip)), (0, "0300"))
    leds.wake()
    equal((Pin(7).value(), sent(chip), chip.violations), (1, "0027 0303", []))
    with raises(OSError):
        library.CAT3626(I2C(chips=[]), enable=Pin(8))
    equal(Pin(8).edges, [1, 0])


def test_en_may_be_a_gpio_number_and_is_left_low_if_the_chip_is_absent():
    with raises(OSError):
        onled.CAT3626(I2C(chips=[]), enable=7)
    equal(Pin(7).edges, [1, 0])
