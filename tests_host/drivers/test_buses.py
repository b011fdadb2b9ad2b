"""Register reads on each port, and the objects that people pass for a bus."""

import rigs
from calls import calls, prepare
from expect import cases, equal, raises
from rigs import ON_BUS, pattern
from strangers import MCP342x


class Port:
    """A multiplexer's port, whose writeto takes no `stop`."""

    def __init__(self, bus):
        self.bus = bus

    def writeto(self, address, frame):
        return self.bus.writeto(address, frame)

    def readfrom_into(self, address, buffer):
        self.bus.readfrom_into(address, buffer)


class PortWithNoCount(Port):
    def writeto(self, address, frame):
        self.bus.writeto(address, frame)

    def readfrom_mem_into(self, address, register, buffer):
        self.bus.readfrom_mem_into(address, register, buffer)


@cases(*ON_BUS)
def test_no_call_leaves_a_write_open_on_an_esp32(kind):
    rig = kind("esp32")
    prepare(rig)
    for name, call, undo in calls(rig):
        call()
        undo()
        equal([rule for chip in rig.chips for rule in chip.violations], [], name)


@cases(*ON_BUS)
def test_a_wrapper_with_no_stop_or_no_count_works(kind):
    for wrapper in (Port, PortWithNoCount):
        rig = kind("esp32", start=False)
        rig.bus = wrapper(rig.bus)
        d = rig.make()
        d.write(pattern(len(d)))
        rig.check(pattern(len(d)))
        assert not hasattr(d, "verify") or d.verify()


@cases("rp2", "soft")
def test_a_register_byte_with_no_ack_is_never_taken_for_a_value(port):
    rig = rigs.CAT3626(port, start=False)
    leds = rigs.onled.CAT3626(rig.bus, max_ma=32)
    for code in range(64):
        leds.pair_current(0, (code + 1) / 2)
        assert leds.verify()
        rig.chip.registers[0] ^= 1
        rig.bus.fail(1)
        try:
            assert not leds.verify(), code  # a second look may have found the truth
        except OSError:
            pass
        assert not leds.verify()
        leds.wake()
    rig = rigs.N64L1603(port)
    for low in range(256):
        rig.chip.inputs = low << 8 | low
        equal(rig.driver.read(), rig.chip.inputs)
        rig.bus.fail(1)
        with raises(OSError):
            rig.driver.read()


@cases(Port, PortWithNoCount)
def test_the_single_n64l1603_asks_no_more_of_a_wrapper_than_the_package(wrapper):
    rig = rigs.N64L1603("esp32", start=False)
    leds = rigs.single_files.N64L1603(wrapper(rig.bus))
    leds.write(pattern(16))
    rig.check(pattern(16))
    leds.off()
    rig.chip.inputs = 0x1234
    equal(leds.read(), 0x1234)
    adc = MCP342x()
    with raises(OSError, "no N64L1603"):
        rigs.single_files.N64L1603(wrapper(rigs.I2C(chips=[adc])))
    equal([frame for frame in adc.traffic if frame], [])
