import random
import sys

import rigs
from expect import cases, equal, near, needs_viper, raises, sweep
from rigs import I2C, Pin, either, onled, onled_sim, pattern, sent


def n64(kind=rigs.N64L1603):
    rig = kind()
    sent(rig.chip)
    return rig, rig.chip, rig.driver


@cases(5, 6, 7)
def test_a_frame_is_one_burst_wherever_the_increment_flag_is(bit):
    chip = onled_sim.N64L1603(0x6F, increment_bit=bit)
    leds = onled.N64L1603(I2C(chips=[chip]), 0x6F)
    sent(chip)
    leds.write(bytes(range(1, 17)))
    equal(sent(chip), "%02x0102030405060708090a0b0c0d0e0f10aaaaaaaa" % (1 << bit | 4))
    leds.write(bytes(range(2, 18)))
    equal(sent(chip), "%02x02030405060708090a0b0c0d0e0f1011" % (1 << bit | 4))
    assert leds.verify()


def test_with_no_increment_flag_each_changed_register_goes_singly():
    _, chip, leds = n64(rigs.N64L1603WithNoIncrement)
    leds.write([1, 0, 2] + [0] * 12 + [255])
    equal(sent(chip), "0401 0602 1422 1740")


def alone(library, address=0x68):
    chip = onled_sim.N64L1603(address)
    leds = library.N64L1603(I2C(chips=[chip]), address)
    sent(chip)
    return chip, leds


@either
def test_a_level_is_a_duty_in_256ths_at_152_hz_and_255_is_steady(library):
    chip, leds = alone(library, 0x6F)
    leds.write([0, 1, 127, 128, 254, 255] + [0] * 10)
    equal(chip.duty()[:6], [0, 1 / 256, 127 / 256, 129 / 256, 255 / 256, 1])
    equal([ms and round(1000 / ms) for ms in chip.periods_ms()[:6]], [None] + [152] * 4 + [None])


@either
def test_read_has_channel_0_in_bit_0_and_a_lit_output_is_low(library):
    chip, leds = alone(library)
    leds[1], chip.inputs = 255, 0x7FFF
    equal(leds.read(), 0x7FFD)


@either
def test_a_channel_is_at_most_two_short_writes_with_its_duty_first(library):
    chip, leds = alone(library)
    for level, writes in (
        (64, "0940 1508"),
        (200, "09c9"),
        (255, "1504"),
        (0, "1500"),
    ):
        leds[5] = level
        equal(sent(chip), writes)


def test_a_burst_spans_only_what_changed():
    _, chip, leds = n64()
    leds.fill(1)
    sent(chip)
    leds[3:6] = [2, 1, 3]
    equal(sent(chip), "87020103")


@either
def test_blink_sets_period_and_duty_until_the_channel_is_set_again(library):
    rig = rigs.N64L1603(start=False)
    chip, leds = rig.chip, library.N64L1603(rig.bus)
    leds.blink(2, 1000, 64)
    equal((chip.registers[3], chip.duty()[2], rig.blinks()), (151, 0.25, {2: 1000}))
    leds[3] = 100
    equal(rig.blinks(), {2: 1000})
    leds[2] = 64
    equal(rig.blinks(), {})
    for ms, prescaler in ((7, 0), (500, 75), (1684, 255)):
        leds.blink(0, ms)
        near(chip.periods_ms()[0], (prescaler + 1) * 1000 / 152, 1e-6)
    leds.fill(128)
    equal(rig.blinks(), {})


def test_equal_periods_share_a_rate_and_an_unused_rate_is_free_again():
    rig, _, leds = n64()
    for i, ms in enumerate((500, 1000, 500, 1000)):
        leds.blink(i, ms)
    leds[1] = leds[3] = 0
    leds.blink(4, 250)
    leds.blink(4, 125)
    equal(rig.blinks(), {0: 500, 2: 500, 4: 125})
    sent(rig.chip)
    leds[4] = 30  # its own rate is the one that becomes free
    equal((rig.blinks(), sent(rig.chip)), ({0: 500, 2: 500}, "0200 081e"))


def test_a_third_rate_is_refused_by_naming_the_two_and_changes_nothing():
    _, chip, leds = n64()
    leds.blink(0, 500)
    leds.blink(1, 1000)
    sent(chip)
    with raises(ValueError, "500 ms", "1000 ms"):
        leds.blink(2, 250)
    with raises(ValueError, "500 ms", "1000 ms"):
        leds[2] = 100
    with raises(ValueError, "500 ms", "1000 ms"):
        leds[2:4] = [255, 100]
    leds.show()
    equal((sent(chip), leds[2]), ("", 0))
    leds[1] = 100
    with raises(ValueError, "500 ms", "dimming"):
        leds.blink(2, 250)


def test_blinks_are_dark_in_sleep_and_come_back():
    rig, chip, leds = n64()
    leds.blink(0, 500)
    leds.sleep()
    sent(chip)
    leds.blink(1, 1000)
    equal((sum(chip.duty()), sent(chip)), (0, ""))
    leds.wake()
    equal(rig.blinks(), {0: 500, 1: 1000})


def test_a_pin_is_open_drain_and_acts_as_machines():
    _, chip, leds = n64()
    pin = leds.pin(9)
    seen = []
    for act in (pin.off, pin.on, pin.toggle, lambda: pin(1), lambda: pin.value(0)):
        act()
        seen.append((chip.duty()[9], pin()))
    equal(seen, [(1, 0), (0, 1), (1, 0), (0, 1), (1, 0)])
    pin.init(Pin.IN)
    pin.off()  # an input only remembers it
    equal(pin.value(), 1)
    chip.inputs &= ~(1 << 9)
    equal((pin.value(), leds.read()), (0, 0xFDFF))
    pin.init(Pin.OUT)
    equal(chip.duty()[9], 1)


def test_write_fill_off_and_sleep_leave_a_pin_alone():
    _, chip, leds = n64()
    leds.pin(0, 0)
    high = leds.pin(1, 1)
    for call in (lambda: leds.fill(255), leds.off, lambda: leds.write([9] * 16), leds.sleep):
        call()
        equal((chip.duty()[:2], leds[:2]), ([1, 0], [0, 0]))
    high.off()
    equal(chip.duty()[1], 1)
    with raises(ValueError, "channel 1", "pin"):
        leds[1] = 5
    with raises(ValueError, "channel 1", "pin"):
        leds.blink(1, 500)
    leds.deinit()
    equal(sum(chip.duty()), 0)


def test_a_released_pin_is_a_dark_channel_again():
    _, chip, leds = n64()
    pin = leds.pin(4, 0)
    pin.release()
    equal(chip.duty()[4], 0)
    leds[4] = 255
    with raises(RuntimeError, "released"):
        pin.on()
    pin.release()
    equal(chip.duty()[4], 1)


def test_a_pin_with_no_value_stays_as_it_is():
    _, chip, leds = n64()
    leds[0] = 255
    sent(chip)
    leds.pin(0, None)
    leds.pin(1, None)
    equal(sent(chip), "")


def test_its_pins_can_drive_an_ncp5008():
    _, chip, leds = n64()
    cs, clock = Pin(), Pin()
    clock.drive(1)
    backlight = onled_sim.NCP5008(cs, clock)
    chip.watch(lambda: (cs.drive(1 - chip.duty()[0]), clock.drive(1 - chip.duty()[1])))
    driver = onled.NCP5008(leds.pin(0), leds.pin(1))
    driver.step(4)
    equal((driver.fast, backlight.frames), (False, [0, 4]))


@sweep
@cases(5, 6, 7, None)
def test_keep_adopts_any_state_with_no_visible_change(bit):
    random.seed(3)
    for trial in range(60):
        chip = onled_sim.N64L1603(increment_bit=bit)
        choices = (0, 0, 128, 255, 75, random.getrandbits(8))
        chip.registers[2:] = [random.choice(choices) for _ in range(18)] + [
            random.getrandbits(8) for _ in range(4)
        ]
        if trial < 4:
            chip.registers[2:] = [0x55 * trial] * 22  # no two registers differ

        def look():
            return [(duty, duty and ms) for duty, ms in zip(chip.duty(), chip.periods_ms())]

        before, seen = look(), []
        chip.watch(lambda: seen.append(look()))
        leds = onled.N64L1603(I2C(chips=[chip]), keep=True)
        assert leds.verify()
        equal([state for state in seen if state != before], [], trial)
        for call in (leds.show, leds.wake):
            call()
            equal(look(), before, trial)


def test_keep_gives_back_the_levels_and_blinks_of_an_earlier_program():
    rig, chip, earlier = n64()
    earlier.write(pattern(16))
    earlier.blink(3, 500)
    leds = rig.make(keep=True)
    equal(list(leds), list(earlier))
    sent(chip)
    leds[0:3] = [1, 2, 3]
    equal((sent(chip), rig.blinks()), ("84010203", {3: 500}))


@cases(rigs.N64L1603, rigs.N64L1603WithReset)
def test_reset_restores_the_power_on_state(kind):
    rig, chip, leds = n64(kind)
    leds.fill(9)
    leds.blink(1, 500)
    leds.pin(2, 0)
    sent(chip)
    seen = []
    chip.watch(lambda: seen.append(chip.duty()[0]))
    leds.reset()
    equal((chip.registers, list(leds)), ([0] * 4 + [0x80] * 16 + [0] * 4, [0] * 16))
    assert max(seen) <= 9 / 256
    if rig.pin:
        equal((sent(chip), rig.pin.edges[-2:]), ("", [0, 1]))
    leds[2] = 30
    rig.check([0, 0, 30] + [0] * 13)


def test_verify_notices_each_register():
    _, chip, leds = n64()
    leds.write(pattern(16))
    for register in range(2, 24):
        chip.registers[register] ^= 4
        assert not leds.verify(), register
        leds.wake()
        assert leds.verify()


def test_the_fallback_packs_the_same_bytes_as_viper():
    needs_viper()
    random.seed(4)
    pair, module = (rigs.N64L1603(), rigs.N64L1603()), sys.modules["onled.n64l1603"]
    ways = module.pack, None
    for n in range(1500):
        i, level = random.randrange(16), random.choice((0, 255, random.getrandbits(8)))
        frame, ms = [random.getrandbits(8) for _ in range(16)], random.choice((7, 500, 900))
        call = random.choice(
            (lambda d: d.__setitem__(i, level),) * 4
            + (lambda d: d.write(frame), lambda d: d.blink(i, ms, level), lambda d: d.wake())
            + (lambda d: d.pin(i, level & 1), lambda d: d.pin(i).release(), lambda d: d.sleep())
        )
        for rig, module.pack in zip(pair, ways):
            try:
                call(rig.driver)
            except ValueError:
                pass
        equal(*[sent(rig.chip) for rig in pair], note=n)


@cases(False, True)
def test_with_no_burst_each_transfer_is_one_register_and_nothing_probes_for_the_flag(keep):
    rig = rigs.N64L1603(start=False)
    leds = onled.N64L1603(rig.bus, keep=keep, identify=False, burst=False)
    leds.write(range(1, 17))
    rig.check(list(range(1, 17)))
    assert all([len(frame) <= 2 and frame[0] < 24 for frame in rig.chip.traffic])
