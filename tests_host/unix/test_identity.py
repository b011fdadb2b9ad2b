import random

import rigs
import strangers
from expect import cases, equal, raises
from rigs import I2C, onled, onled_sim


@cases(*strangers.EVERY)
def test_another_chip_at_the_address_is_refused_before_any_register_is_written(kind):
    random.seed(5)
    for trial in range(60):
        chip = kind()
        if trial > 5:  # in use: any time, date, alarms or settings
            for register in range(0x13):
                chip.registers[register] = random.choice((0, 1, random.getrandbits(7)))
        bus = I2C(chips=[chip], port=("rp2", "esp32", "soft")[trial % 3])
        with raises(OSError, "0x68", kind.__name__, "identify=False") as caught:
            onled.N64L1603(bus, keep=trial % 2)
        equal((caught.error.errno, chip.writes, chip.violations), (19, 0, []))


def test_identify_false_skips_the_check():
    chip = strangers.DS3231()
    onled.N64L1603(I2C(chips=[chip]), identify=False)
    assert chip.writes


@cases(5, 6, 7, None)
def test_a_real_chip_is_accepted_in_any_state(bit):
    random.seed(6)
    for trial in range(256 + 100):
        chip = onled_sim.N64L1603(increment_bit=bit)
        chip.registers[2:] = [trial if trial < 256 else random.getrandbits(8) for _ in range(22)]
        chip.inputs = random.getrandbits(16)
        bus = I2C(chips=[chip])
        bus.writeto(0x68, bytes([random.getrandbits(3) << 5 | random.randrange(24)]))
        onled.N64L1603(bus)
        equal((sum(chip.duty()), chip.violations), (0, []))


def test_a_chip_that_an_earlier_program_moves_meanwhile_is_accepted():
    rig = rigs.N64L1603()

    def move():
        if rig.chip.traffic[-1] == b"\x75" and not moved:
            moved.append(1)
            rig.chip.registers[21] ^= 1

    moved = []
    rig.chip.watch(move)
    rig.make()
    equal(moved, [1])
