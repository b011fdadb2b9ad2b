"""The board of onled_sim: what `install` renews, and what ordinary programs expect of it."""

import onled_sim
from expect import cases, equal, raises
from onled_sim import PWM, Pin, Timer, clock, install
from onled_sim.records import Record

HEAP = "2M"  # the Unix port's default

install()
clock.freeze()

import machine  # noqa: E402

import onled  # noqa: E402


def test_nothing_of_the_last_board_reaches_a_new_one():
    install(onled_sim.NCP5623())
    old_backlight, fired = onled_sim.NCP5008(Pin(14), Pin(15)), []
    rgb, backlight = onled.NCP5623(machine.I2C(0)), onled.NCP5008(14, 15)
    light = onled.Light(rgb)
    light.pulse()
    onled.animation.attach(Timer())
    Timer(period=5, callback=fired.append)
    Pin(3).irq(fired.append)

    chip = onled_sim.NCP5623()
    install(chip)
    new_backlight = onled_sim.NCP5008(Pin(14), Pin(15))
    clock.sleep_ms(500)
    onled.animation.update()
    rgb.fill(9)
    backlight.step(3)
    Pin(3).drive(1)
    equal((chip.traffic, new_backlight.frames, fired, light.busy()), ([], [], [], False))
    onled.NCP5008(14, 15).step(5)
    equal((new_backlight.step, old_backlight.step == 5), (5, False))


def test_a_model_may_get_its_pins_before_each_install():
    chips = []
    for level in (255, 0, 128):
        chips.append(onled_sim.CAT3626(enable=Pin(7)))
        install(chips[-1])
        equal((Pin(7).mode, Pin(7).value()), (Pin.IN, 0))
        onled.CAT3626(machine.I2C(0), enable=7).fill(level)
    equal([chip.milliamps()[0] for chip in chips], [20, 0, 10])


def test_a_long_program_leaves_large_blocks_free():
    chip, dimmer = onled_sim.NCP5623(), onled_sim.N64L1603()
    install(chip, dimmer)
    lights = (
        onled.Light(onled.NCP5623(machine.I2C(0))),
        onled.Light(onled.N64L1603(machine.I2C(0)), 0),
    )
    for n in range(6000):
        for light in lights:
            light.pulse(500)
        clock.sleep_ms(20)
        onled.animation.update()
        if n % 500 == 0:
            bytearray(50_000)
    assert 1000 <= len(chip.traffic) <= 2100 and 1000 <= len(dimmer.traffic) <= 2100


@cases(tuple, bytes, "i", "d")
def test_a_record_reads_as_a_list_of_its_last_entries(kind):
    record, items = (
        Record(kind),
        [bytes([n % 256] * (n % 3)) if kind is bytes else n for n in range(2500)],
    )
    assert not record and record == [] and [] == record
    for item in items:
        record.append(item)
    items = items[-len(record) :]
    assert len(items) >= 1000 and record == items and record != items[::-1]
    equal((record[0], record[-1], record[-70:-40:3]), (items[0], items[-1], items[-70:-40:3]))
    assert items[7] in record and 0.5 not in record
    with raises(IndexError):
        record[len(items)]
    record.clear()
    equal(repr(record), "[]")


def test_a_button_pulls_against_a_pull_up_and_interrupts():
    button, seen = Pin(16, Pin.IN, Pin.PULL_UP), []
    button.irq(lambda pin: seen.append(pin.value()), Pin.IRQ_FALLING)
    for level in (0, 1, 0, 1):
        button.drive(level)
    button.irq(handler=lambda pin: seen.append(pin.value()), hard=True)
    for level in (0, 1):
        button.drive(level)
    button.irq(None)
    button.drive(0)
    equal(seen, [0, 0, 0, 1])


def test_freq_is_the_ports_until_it_is_set():
    equal((machine.freq(), machine.freq(48_000_000), machine.freq()), (125e6, None, 48e6))
    install(port="esp32")
    equal(machine.freq(), 160e6)


def test_an_esp32s_timer_needs_an_id_and_its_stuck_bus_is_enodev_from_1_29():
    for version, code in (((1, 28), 116), ((1, 29), 19)):
        install(onled_sim.CAT3626(), port="esp32", version=version)
        bus = machine.I2C(0)
        bus.fail(1, "stuck")
        with raises(OSError) as caught:
            bus.writeto(0x66, b"\0")
        equal(caught.error.errno, code)
    machine.Timer()
    install(port="esp32")
    with raises(TypeError):
        machine.Timer()


def test_an_old_esp32_has_no_invert_and_does_not_route_a_pin_twice():
    install(port="esp32", version=(1, 25))
    with raises(TypeError):
        PWM(1, invert=True)
    PWM(1)
    Pin(1, Pin.OUT, value=1)
    second = PWM(1, duty_u16=0)
    equal(Pin(1).value(), 1)
    second.deinit()
    equal(Pin(1).value(), 0)


def test_a_soft_reset_stops_only_an_rp2s_first_four_slices():
    channels = [PWM(gpio, duty_u16=30_000) for gpio in (7, 8, 15, 16)]
    onled_sim.soft_reset()
    equal([channel.running for channel in channels], [False, True, True, False])


def test_on_an_rp2350_it_stops_six():
    install(mcu="RP2350")
    channels = [PWM(gpio, duty_u16=30_000) for gpio in (8, 11, 12, 15, 27, 28, 32)]
    onled_sim.soft_reset()
    equal([channel.running for channel in channels], [False, False, True, True, False, True, True])


def test_a_bad_port_or_version_is_refused():
    with raises(ValueError, "'rp2' or 'esp32'"):
        install(port="pico")
    with raises(ValueError, "RP2040, RP2350"):
        install(mcu="ESP32")
    with raises(TypeError, "(1, 25)"):
        install(version="1.25")


def test_a_phase_does_not_depend_on_how_long_the_last_board_ran():
    for _ in range(3):
        install(onled_sim.CAT3626())
        clock.freeze(0)
        light = onled.Light(onled.CAT3626(machine.I2C(0)), 0)
        light.pulse(1000, phase=0.5)
        equal(light.value(), 255)
        clock.sleep_ms(5000)
        onled.animation.update()
