import rigs
from expect import cases, equal, near
from rigs import Pin, either, onled, onled_sim

RATIOS = [1119, 1865, 2611, 3357, 4103, 4849, 5595]  # Table 1, with k = 746


def backlight_of(library):
    rig = rigs.NCP5008(start=False)
    rig.driver = library.NCP5008(rig.cs, rig.clock)
    return rig


@either
def test_a_frame_is_cs_low_then_a_pulse_for_each_step_then_cs_high(library):
    rig = backlight_of(library)
    edges = []
    rig.cs.watch(lambda level, _: edges.append("cC"[level]))
    rig.clock.watch(lambda level, _: edges.append("kK"[level]))
    for step, frame in ((3, "ckKkKkKC"), (0, "cC"), (7, "c" + "kK" * 7 + "C")):
        edges.clear()
        rig.driver.step(step)
        equal("".join(edges), frame)


@either
def test_a_level_is_the_step_whose_ratio_is_nearest_and_only_0_is_dark(library):
    rig = backlight_of(library)
    for level in range(256):
        rig.driver.fill(level)
        errors = [abs(level / 255 - ratio / 5595) for ratio in RATIOS]
        assert errors[rig.chip.step - 1] <= min(errors) + 1e-9 if level else not rig.chip.step
    equal((rig.driver.step(), rig.chip.violations), (7, []))


def test_the_seven_ratios():
    rig = rigs.NCP5008()
    for step, ratio in enumerate([0] + RATIOS):
        rig.driver.step(step)
        near([rig.driver.peak_ma(), rig.chip.peak_ma()], [1.24 / 30 * ratio] * 2, 1e-3)
        near(rig.driver[0], 255 * ratio / 5595, 1e-6)
        equal(rig.driver.step(), step)


def test_step_sends_its_frame_even_if_unchanged_unless_asleep():
    rig = rigs.NCP5008()
    for call in ("step", "step", "sleep", "step", "wake"):
        getattr(rig.driver, call)(*[4] * (call == "step"))
    equal(rig.chip.frames, [0, 4, 4, 0, 4])


@either
def test_cs_never_dips_as_it_becomes_an_output(library):
    equal(backlight_of(library).cs.edges, [1, 0, 1])  # the pull-up, and then the frame for step 0
    equal(rigs.NCP5008Local().cs.edges, [1])


def test_deinit_gives_the_pins_back_with_both_high():
    rig = rigs.NCP5008()
    rig.driver.deinit()
    equal([(pin.mode, pin.value()) for pin in (rig.cs, rig.clock)], [(Pin.IN, 1)] * 2)


def test_a_pin_may_be_a_number_or_anything_with_a_value_method():
    class Wire:
        value = Pin(3).drive

    chip = onled_sim.NCP5008(Pin(2), Pin(3))
    backlight = onled.NCP5008(2, Wire())
    backlight.step(6)
    equal((chip.step, backlight.fast), (6, False))
    backlight.deinit()
    equal(chip.step, 0)


def test_the_ncp5009_takes_the_photo_current_off_the_reference():
    cs, clock = Pin(), Pin()
    chip = onled_sim.NCP5009(cs, clock, rref=31_000)  # 40 uA
    backlight = onled.NCP5009(cs, clock, rref=31_000)
    backlight.step(7)
    for photo, ma in ((0, 223.8), (10, 167.85), (50, 0)):
        chip.photo_ua = photo
        near([backlight.peak_ma(photo_ua=photo), chip.peak_ma()], [ma, ma], 1e-3)


@cases(10, 500, 3333, 9999)
def test_local_levels_span_a_100_us_pulse_to_steady_on(freq):
    chip = onled_sim.NCP5008(Pin(1))
    backlight = onled.NCP5008Local(1, freq=freq)
    backlight[0] = 1
    near(chip.duty() / freq * 1e6, 100, 1)
    backlight[0] = 255
    equal((chip.duty(), chip.violations), (1, []))
    near([backlight.peak_ma(), chip.peak_ma()], [1.24 / 30 * 746] * 2, 1e-3)


def test_local_holds_cs_steadily_high_at_0_and_after_deinit():
    rig = rigs.NCP5008Local()
    rig.driver.fill(100)
    rig.driver.off()
    equal(rig.pwm.duty_u16(), 65535)
    rig.driver.fill(100)
    rig.driver.deinit()
    equal((rig.pwm.running, rig.cs.pwm, rig.cs.mode, rig.cs.value()), (False, None, Pin.OUT, 1))


def test_a_pin_with_init_but_no_modes_of_its_own_works_where_machine_has_no_pin():
    import machine

    wires = Pin(), Pin()

    class Bare:
        def __init__(self, wire):
            self.init, self.value = wire.init, wire.value

    del machine.Pin
    chip = onled_sim.NCP5008(*wires)
    onled.NCP5008(*map(Bare, wires)).step(3)
    equal(chip.frames, [0, 3])


FIRMWARES = ("rp2", (1, 25)), ("esp32", (1, 23)), ("esp32", (1, 25)), ("esp32", (1, 26))


def local(port, version):
    onled_sim.install(port=port, version=version)
    return onled_sim.NCP5008(Pin(6))


@cases(*FIRMWARES)
def test_a_soft_reset_leaves_a_local_backlight_dark_if_it_was_dark(firmware):
    for dark in ("show", "off", "sleep", "deinit"):
        chip, backlight = local(*firmware), onled.NCP5008Local(6)
        backlight.fill(0 if dark == "show" else 100)
        getattr(backlight, dark)()
        onled_sim.soft_reset()
        equal((chip.duty(), chip.violations), (0, []), dark)


def test_on_an_esp32_from_1_26_it_darkens_one_that_was_lit():
    for version, duty in (((1, 25), 1), ((1, 26), 0)):
        chip = local("esp32", version)
        onled.NCP5008Local(6).fill(100)
        onled_sim.soft_reset()
        equal(chip.duty(), duty)


@cases(*FIRMWARES)
def test_a_local_backlight_works_on_a_pin_that_had_another_or_the_users_pwm(firmware):
    for before in (lambda: onled.NCP5008Local(6).fill(9), lambda: onled_sim.PWM(6, duty_u16=9)):
        chip = local(*firmware)
        before()
        backlight = onled.NCP5008Local(6)
        equal(chip.duty(), 0)
        backlight.fill(255)
        equal(chip.duty(), 1)


def duty_in_lightsleep(chip):
    import machine

    seen = []
    onled_sim.Timer(period=5, mode=0, callback=lambda _: seen.append(chip.duty()))
    machine.lightsleep(10)
    return seen[0]


@cases(*FIRMWARES)
def test_lightsleep_stops_a_local_backlights_pwm_on_every_firmware(firmware):
    chip, backlight = local(*firmware), onled.NCP5008Local(6)
    backlight.fill(128)
    dimmed = chip.duty()
    equal(duty_in_lightsleep(chip), 1)
    equal(chip.duty(), dimmed)


@cases(*FIRMWARES)
def test_a_local_backlight_is_dark_in_a_lightsleep_straight_after_its_sleep(firmware):
    chip, backlight = local(*firmware), onled.NCP5008Local(6)
    backlight.fill(128)
    backlight.sleep()
    equal(duty_in_lightsleep(chip), 0)


def test_on_a_c6_which_keeps_a_pin_inverted_deinit_leaves_cs_high_and_the_pin_plain():
    onled_sim.install(port="esp32", mcu="ESP32C6")
    chip, backlight = onled_sim.NCP5008(Pin(6)), onled.NCP5008Local(6)
    backlight.fill(100)
    backlight.deinit()
    equal((chip.duty(), Pin(6).mode, chip.violations), (0, Pin.OUT, []))
    Pin(6).value(0)
    equal(chip.duty(), 1)


def test_nor_does_it_flash_there_when_the_next_program_starts():
    onled_sim.install(port="esp32", mcu="ESP32C6")
    onled_sim.NCP5008(Pin(6))
    onled.NCP5008Local(6).fill(100)
    onled_sim.soft_reset()
    Pin(6).edges.clear()
    onled.NCP5008Local(6)
    equal((Pin(6).value(), Pin(6).edges), (1, []))
