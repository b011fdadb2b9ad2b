"""Each rule that a model enforces fires, and each way for the bus to fail behaves as a port's."""

from expect import cases, equal, near, raises
from onled_sim import CAT3626, I2C, N64L1603, NCP5008, NCP5623, PWM, Pin, Timer, clock

clock.freeze()

# A rule, a chip, transfers that keep it, and transfers that break it.
BUS_RULES = [
    ("more than one command", NCP5623, "40 60", "4060"),
    ("during a ramp", NCP5623, "af e3 5f", "af e3 25"),
    ("during a ramp", NCP5623, "af e3 00 25", "af e3 c1"),
    ("away from its target", NCP5623, "2f c5 e1", "2f a5 e1"),
    ("ramp of one step", NCP5623, "25 a7 e1", "25 a6 e1"),
    ("37 mA", lambda: NCP5623(rset=30_000), "3d 41", "3e 41"),
    ("pump", NCP5623, "3d 5f 7f 9f", "3e 5f 7f 9f"),
    ("pump", lambda: NCP5623(pump_ma=55), "3e 5f", "3e 5f 7f"),
    ("more than one register", CAT3626, "0001 0101", "000101"),
    ("no such register", CAT3626, "0300", "0400"),
    ("no LED", lambda: CAT3626(fitted=1), "0000 0301", "0000 0302"),
    ("no such register", N64L1603, "9700", "9800"),
    ("25 mA", lambda: N64L1603(led_ma=26), "0401", "1401"),
]

# A rule, and edges as (wire, ns) that keep it and that break it. Both wires start high.
PIN_RULES = [
    ("CS low for under", "c0 c250", "c0 c249"),
    ("CLOCK rose under", "c0 k100 k250 c350", "c0 k100 k249 c350"),
    ("CLOCK phase", "c0 k150 k250 c350", "c0 k151 k250 c350"),
    ("CLOCK phase", "c0 k1 k250 k350 k450 c550", "c0 k1 k250 k349 k450 c550"),
    ("CS rose under", "c0 k1 k250 c350", "c0 k1 k250 c349"),
    (
        "more than seven",
        "c0 %s c9000" % " ".join(["k%d" % (n * 300 + 300) for n in range(14)]),
        "c0 %s c9000" % " ".join(["k%d" % (n * 300 + 300) for n in range(16)]),
    ),
]


def send(chip, transfers, **settings):
    bus = I2C(chips=[chip], **settings)
    for transfer in transfers.split():
        bus.writeto(chip.address, bytes.fromhex(transfer))
    return chip


def fired(chip, rule):
    assert chip.violations and all(rule in text for text in chip.violations), chip.violations


@cases(*range(len(BUS_RULES)))
def test_a_rule_of_a_chip_on_the_bus_fires(n):
    rule, make, good, bad = BUS_RULES[n]
    equal(send(make(), good).violations, [])
    fired(send(make(), bad), rule)


@cases(*range(len(PIN_RULES)))
def test_a_timing_rule_of_the_ncp5008_fires(n):
    def play(edges):
        wires = {"c": Pin(), "k": Pin()}
        wires["k"].drive(1)
        chip = NCP5008(wires["c"], wires["k"])
        for edge in edges.split():
            wires[edge[0]].drive(1 - wires[edge[0]].value(), int(edge[1:]))
        return chip

    rule, good, bad = PIN_RULES[n]
    equal(play(good).violations, [])
    fired(play(bad), rule)


def test_the_remaining_rules_fire():
    fired(send(NCP5623(), "00", freq=1_000_000), "400 kHz")
    fired(NCP5623(rset=29_000), "Rset")
    fired(NCP5008(Pin(), rref=18_000), "Iref")
    chip = NCP5623()
    with raises(OSError):
        I2C(chips=[chip]).readfrom(0x38, 1)
    fired(chip, "write-only")
    chip = CAT3626()
    I2C(chips=[chip]).readfrom_mem(0x66, 0, 2)
    fired(chip, "more than one register")
    chip = NCP5008(Pin(1))
    PWM(Pin(1), freq=1000, duty_u16=60_000)
    fired(chip, "100 us")
    chip = N64L1603(reset=Pin(2))
    Pin(2).drive(0, 0)
    Pin(2).drive(1, 19)
    fired(chip, "20 ns")


def test_a_ramp_the_wrong_way_goes_through_full_and_zero():
    chip = send(NCP5623(), "3c a2 e1")
    steps = []
    for _ in range(8):
        steps.append(chip.step())
        clock.sleep_ms(8)
    equal(steps, [28, 29, 30, 31, 0, 1, 2, 2])


def test_an_n64l1603_burst_wraps_after_register_23_and_skips_the_inputs():
    chip = send(N64L1603(), "9701020304")
    equal((chip.registers[23], chip.registers[:3]), (1, [0, 0, 4]))
    equal(send(N64L1603(increment_bit=None), "840102").registers[4:6], [2, 0x80])


def test_en_low_loses_the_cat3626s_currents():
    enable = Pin(None, Pin.OUT, value=1)
    chip = send(CAT3626(enable=enable), "0027 0303")
    near(chip.milliamps(), [20, 20, 0, 0, 0, 0], 0)
    enable.off()
    equal((sum(chip.milliamps()), I2C(chips=[chip]).scan()), (0, []))


@cases("rp2", "esp32", "soft")
def test_the_bus_fails_as_each_port_does(port):
    def outcome(at, how):
        chip = CAT3626()
        bus = I2C(chips=[chip], port=port)
        bus.fail(at, how)
        try:
            result = bus.writeto(0x66, b"\x00\x05")
        except OSError as fault:
            result = {5: "EIO", 19: "ENODEV"}.get(fault.errno, fault.errno)
        return result, chip.registers[0]

    data = "ENODEV" if port == "esp32" else 1
    equal(outcome(0, "nack"), ("EIO" if port == "rp2" else "ENODEV", 0))
    equal(outcome(2, "nack"), (data, 0))
    equal(outcome(2, "lost"), (data, 5))
    equal(outcome(2, "stuck"), (116 if port == "esp32" else 110, 0))
    equal(outcome(3, "nack"), (2, 5))


def test_readfrom_mem_into_hides_a_register_byte_with_no_ack():
    bus, buffer = I2C(chips=[CAT3626()]), bytearray(b"x")
    bus.fail(1)
    bus.readfrom_mem_into(0x66, 0, buffer)
    equal(buffer, b"x")


@cases("rp2", "esp32", "soft")
def test_only_an_esp32_reports_a_write_left_open(port):
    chip = CAT3626()
    bus = I2C(chips=[chip], port=port)
    bus.readfrom_mem(0x66, 0, 1)
    equal(chip.violations, [])
    bus.writeto(0x66, b"\0", False)
    equal(chip.violations, ["a write left open on an ESP32"] * (port == "esp32"))


def test_timers_fire_on_time_during_a_sleep():
    seen = []
    Timer(period=30, callback=lambda _: seen.append(clock.ticks_ms()))
    Timer(period=45, mode=Timer.ONE_SHOT, callback=lambda _: seen.append(-clock.ticks_ms()))
    clock.sleep_ms(100)
    equal(seen, [30, -45, 60, 90])
