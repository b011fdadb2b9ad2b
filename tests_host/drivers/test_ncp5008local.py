"""LOCAL mode, under each firmware's PWM."""

import rigs
from expect import cases, equal, near
from rigs import Pin, onled, onled_sim


@cases(10, 500, 3333, 9999)
def test_local_levels_span_a_100_us_pulse_to_steady_on(freq):
    chip = onled_sim.NCP5008(Pin(1))
    backlight = onled.NCP5008Local(1, freq=freq, rref=30_000)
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


@cases(*FIRMWARES)
def test_off_and_then_sleep_waits_for_the_new_duty_too(firmware):
    chip, backlight = local(*firmware), onled.NCP5008Local(6)
    backlight.fill(128)
    backlight.off()
    backlight.sleep()
    equal(duty_in_lightsleep(chip), 0)
