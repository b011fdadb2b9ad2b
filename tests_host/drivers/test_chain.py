from expect import equal, raises
from rigs import I2C, onled, onled_sim, pattern, sent


def wall(count=8):
    chips = [onled_sim.N64L1603(0x68 + n) for n in range(count)]
    bus = I2C(chips=chips)
    members = [onled.N64L1603(bus, chip.address) for chip in chips]
    for chip in chips:
        sent(chip)
    return chips, members, onled.Chain(*members)


def test_eight_dimmers_are_128_channels_at_one_burst_for_each_that_changed():
    chips, _, chain = wall()
    levels = bytearray(pattern(128))
    chain.write(levels)
    equal([len(chip.traffic) for chip in chips], [1] * 8)
    levels[16] = levels[20] = levels[127] = levels[120] = 1
    chain.write(levels)
    equal([len(chip.traffic) for chip in chips], [1, 2, 1, 1, 1, 1, 1, 2])
    equal((len(chain), chips[7].duty()[15]), (128, 1 / 256))


def test_it_reads_what_its_members_were_told_directly_and_nests():
    _, members, _ = wall(3)
    chain = onled.Chain(onled.Chain(*members[:2]), members[2])
    members[1][2] = 77
    equal((chain[18], chain[-30], chain.locate(18)), (77, 77, (members[1], 2)))


def test_one_chips_fault_is_raised_after_the_others_are_served():
    chips, _, chain = wall(3)
    chips[0].power_off()
    for call, duty in ((lambda: chain.fill(255), 1), (chain.sleep, 0), (chain.wake, 1)):
        with raises(OSError):
            call()
        equal(chips[2].duty(), [duty] * 16)
    chips[0].power_on()
    chain.show()
    equal(chips[0].duty(), [1] * 16)


def test_a_bad_level_for_the_last_chip_leaves_the_first_alone():
    chips, _, chain = wall(2)
    with raises(ValueError, "levels[31]"):
        chain.write([9] * 31 + [256])
    chain.show()
    equal((sent(chips[0]), chain[0]), ("", 0))
