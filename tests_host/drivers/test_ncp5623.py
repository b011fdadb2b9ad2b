from expect import equal, near, raises
from rigs import I2C, clock, either, onled, onled_sim, sent

TABLE_3 = [0, 0.92, 0.95, 0.98, 1.02, 1.06, 1.10, 1.15, 1.20, 1.25, 1.31, 1.38, 1.45, 1.53, 1.62]
TABLE_3 += [1.72, 1.84, 1.97, 2.12, 2.30, 2.50, 2.76, 3.06, 3.45, 3.94, 4.60, 5.52, 6.90, 9.20]
TABLE_3 += [13.80, 27.60, 27.60]


def ncp5623(library, address=0x38, rset=48_000, forgets=True, **settings):
    chip = onled_sim.NCP5623(address, rset=rset, forgets=forgets)
    rgb = library.NCP5623(I2C(chips=[chip]), address, rset=rset, **settings)
    chip.start_up = sent(chip)
    return chip, rgb


@either
def test_start_up_is_shutdown_then_pwm_at_no_current_then_the_current(library):
    equal(ncp5623(library)[0].start_up, "00 20 e0 40 60 80 3d")


def test_a_colour_is_one_command_a_frame_for_each_channel_that_changed():
    chip, rgb = ncp5623(onled)
    rgb.color(255, 80, 0)
    equal(sent(chip), "5f 6a")
    rgb.color(254, 80, 128)
    equal(sent(chip), "90")


@either
def test_all_32_rows_of_table_3(library):
    chip, rgb = ncp5623(library, rset=52_200, step=0)  # the resistor that the table fits
    rgb.color(255, 0, 0)
    equal(len(TABLE_3), 32)
    for step in list(range(1, 32)) + [0]:
        sent(chip)
        rgb.step(step)
        equal((sent(chip), rgb.step()), ("%02x" % (0x20 + step), step))
        near([chip.milliamps()[0], rgb.current()], [TABLE_3[step]] * 2, 0.015, step)


@either
def test_the_c_part_is_at_0x39(library):
    chip, rgb = ncp5623(library, 0x39)
    rgb.color(0, 255, 0)
    equal(chip.pwm, [0, 31, 0])


@either
def test_order_names_the_colours_on_outputs_1_2_and_3(library):
    for order in ("BGR", "bgr", "GBR"):
        chip, rgb = ncp5623(library, order=order)
        rgb.color(255, 80, 0)
        equal(chip.pwm, [0, 10, 31] if order != "GBR" else [10, 0, 31])
        assert library is not onled or list(rgb) == [255, 80, 0]


@either
def test_a_dim_colour_does_not_go_dark(library):
    chip, rgb = ncp5623(library)
    rgb.color(3, 0, 0)
    equal(chip.pwm, [1, 0, 0])


@either
def test_a_current_in_ma_becomes_the_highest_step_not_above_it(library):
    chip, rgb = ncp5623(library)
    for ma, step in (
        (10, 28),
        (9.99, 27),
        (20, 29),
        (30, 30),
        (1, 1),
        (1.03, 1),
        (7.5, 27),
        (0, 0),
    ):
        rgb.current(ma)
        equal(chip.step(), step, ma)


@either
def test_the_current_that_is_read_sets_the_same_step_again(library):
    for rset in (40_000, 48_000, 52_200, 200_000):
        chip, rgb = ncp5623(library, rset=rset)
        for step in range(31):
            rgb.step(step)
            rgb.current(rgb.current())
            equal(chip.step(), step)


@either
def test_more_than_an_output_may_give_is_refused(library):
    chip, rgb = ncp5623(library, rset=30_000)
    with raises(ValueError, "step", "0..29"):
        rgb.step(30)  # 48 mA
    with raises(ValueError, "step", "0..29"):
        rgb.ramp(31, 100)
    with raises(ValueError, "ma", "1.6..37"):
        rgb.current(38)
    equal(sent(chip), "")


@either
def test_the_datasheets_worked_ramps(library):
    chip, rgb = ncp5623(library, step=5)
    equal((rgb.ramp(15, 240), sent(chip)), (240, "af e3"))
    equal((rgb.ramp(1, 14 * 32), sent(chip)), (448, "c1 e4"))
    clock.sleep_ms(600)
    rgb.step(5)
    equal(sent(chip), "e0 25")
    equal((rgb.ramp(15, 160), sent(chip)), (160, "af e2"))
    clock.sleep_ms(159)
    equal(chip.step(), 14)
    clock.sleep_ms(1)
    equal((chip.step(), chip.violations), (15, []))


@either
def test_a_ramp_takes_the_nearest_duration_that_the_chip_has(library):
    for ms, nearest in ((1, 80), (119, 80), (121, 160), (60_000, 2480), (0, 0)):
        equal(ncp5623(library, step=5)[1].ramp(15, ms), nearest)


@either
def test_a_ramp_of_one_step_or_none_is_set_directly(library):
    chip, rgb = ncp5623(library, step=5)
    equal([rgb.ramp(6, 500), rgb.ramp(5, 500), rgb.ramp(5, 500)], [0, 0, 0])
    equal((sent(chip), rgb.busy()), ("26 25", False))


@either
def test_busy_allows_for_a_slow_oscillator_and_levels_never_wait(library):
    chip, rgb = ncp5623(library, step=5)
    rgb.ramp(15, 160)
    rgb.color(255, 0, 0)
    equal(clock.ticks_ms(), 0)
    clock.sleep_ms(199)
    assert rgb.busy()
    rgb.ramp(20, 40)
    near(clock.ticks_ms(), 201, 1)
    equal((chip.step(), chip.violations), (15, []))


@either
def test_a_step_or_a_current_ends_a_ramp_at_once(library):
    for call, step in ((lambda: rgb.current(2), 16), (lambda: rgb.step(29), 29)):
        chip, rgb = ncp5623(library, step=1)
        rgb.color(255, 0, 0)
        rgb.ramp(29, 7000)
        began = clock.ticks_ms()
        call()
        equal((clock.ticks_ms() - began, rgb.busy(), chip.ramping()), (0, False, False))
        equal((chip.step(), chip.pwm, chip.violations), (step, [31, 0, 0], []))


@either
def test_after_a_bus_fault_a_ramp_does_not_wait_for_the_last(library):
    chip = onled_sim.NCP5623()
    bus = I2C(chips=[chip])
    rgb = library.NCP5623(bus, step=1)
    bus.fail(3, "lost")
    with raises(OSError):
        rgb.ramp(29, 7000)
    rgb.ramp(5, 400)
    equal(clock.ticks_ms(), 0)
    clock.sleep_ms(1000)
    equal((chip.step(), chip.violations), (5, []))


@either
def test_the_default_step_is_the_highest_up_to_29_that_keeps_white_within_55_ma(library):
    for rset, step in ((30_000, 28), (39_000, 28), (39_300, 29), (48_000, 29), (200_000, 29)):
        chip, rgb = ncp5623(library, rset=rset)
        rgb.fill(255)
        equal((chip.step(), sum(chip.milliamps()) <= 55), (step, True), rset)


@either
def test_a_ramp_long_ago_is_not_busy_when_the_ticks_wrap(library):
    _, rgb = ncp5623(library, step=5)
    rgb.ramp(15, 160)
    clock.sleep_ms(7 * 86_400_000)
    assert not rgb.busy()


@either
def test_sleep_ends_a_ramp_at_its_target_whether_or_not_registers_survive(library):
    for forgets in (True, False):
        chip, rgb = ncp5623(library, forgets=forgets)
        rgb.fill(255)
        rgb.ramp(3, 5000)
        rgb.sleep()
        rgb.wake()
        equal((rgb.busy(), chip.step(), chip.pwm, chip.violations), (False, 3, [31] * 3, []))


@either
def test_a_current_lowered_in_sleep_is_never_exceeded_on_waking(library):
    chip, rgb = ncp5623(library, forgets=False)
    rgb.fill(255)
    rgb.sleep()
    rgb.step(1)
    peaks = []
    chip.watch(lambda: peaks.append(max(chip.milliamps())))
    rgb.wake()
    near(max(peaks), 1, 1e-6)


@either
def test_wake_while_awake_does_not_blink(library):
    chip, rgb = ncp5623(library)
    rgb.color(255, 0, 0)
    sent(chip)
    rgb.wake()
    equal(sent(chip), "5f 60 80 3d")


@either
def test_a_constructor_ends_an_earlier_programs_ramp(library):
    for forgets in (True, False):
        clock.freeze(0)
        chip, earlier = ncp5623(library, step=1, forgets=forgets)
        earlier.fill(255)
        earlier.ramp(29, 5000)
        clock.sleep_ms(1000)
        lit = []
        chip.watch(lambda: lit.append(any(chip.milliamps())))
        library.NCP5623(I2C(chips=[chip]))
        equal((any(lit), chip.ramping(), chip.step(), chip.violations), (False, False, 29, []))


@either
def test_a_ramp_that_was_seen_to_end_is_not_busy_when_the_ticks_come_round_to_it(library):
    chip, rgb = ncp5623(library)
    rgb.ramp(5, 1000)
    clock.sleep_ms(2000)
    assert not rgb.busy()
    clock.sleep_ms((1 << 30) - 1900)
    assert not rgb.busy()
    sent(chip)
    rgb.step(9)
    equal(sent(chip), "e0 29")
