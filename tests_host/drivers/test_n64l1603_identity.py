import random

import rigs
import strangers
from expect import cases, equal, raises, sweep
from rigs import I2C, either, onled, onled_sim, single_files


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


@cases(*strangers.EVERY)
def test_so_it_is_by_the_single_file(kind):
    chip = kind()
    with raises(OSError, "0x68", "no N64L1603") as caught:
        single_files.N64L1603(I2C(chips=[chip]))
    equal((caught.error.errno, chip.writes), (19, 0))


@sweep
@either
def test_a_real_chip_is_accepted_in_any_state(library):
    random.seed(6)
    for n in range(4 * 356):
        trial, chip = n // 4, onled_sim.N64L1603(increment_bit=(5, 6, 7, None)[n % 4])
        chip.registers[2:] = [trial if trial < 256 else random.getrandbits(8) for _ in range(22)]
        chip.inputs = random.getrandbits(16)
        bus = I2C(chips=[chip])
        bus.writeto(0x68, bytes([random.getrandbits(3) << 5 | random.randrange(24)]))
        library.N64L1603(bus)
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


@either
def test_an_mcp342x_is_refused_with_nothing_written_if_a_plain_read_can_tell(library):
    for data in (bytes(2), bytes(3), b"\x07\xff", b"\xff\xff\xfe", b"\x42\x42"):
        for configuration in (0x90, 0x10, 0x80, 0x1C, 0x9F, 0x6B):
            chip = strangers.MCP342x(data, configuration)
            with raises(OSError, "MCP342x"):
                library.N64L1603(I2C(chips=[chip]))
            equal(chip.writes, 0)


@either
def test_one_that_gives_only_zeros_is_refused_too_once_it_has_had_a_registers_number(library):
    chip = strangers.MCP342x(configuration=0)
    with raises(OSError, "no N64L1603"):
        library.N64L1603(I2C(chips=[chip]))
    equal([transfer for transfer in chip.traffic if len(transfer) > 1], [])


@either
def test_an_input_that_changes_during_the_plain_read_does_not_make_it_an_adc(library):
    class Pressed(onled_sim.N64L1603):
        def read(self):
            self.inputs = 0xFFFF if len(reads) else 0
            reads.append(1)
            return super().read()

    reads = []
    library.N64L1603(I2C(chips=[Pressed()]))
