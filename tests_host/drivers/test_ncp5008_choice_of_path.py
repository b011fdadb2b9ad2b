from expect import cases, equal, needs_micropython
from plans import Board, Pin

CLASSIC = 0x3FF44008, 0x3FF4400C
KNOWN = {
    "RP2040": (0xD0000014, 0xD0000018),
    "RP2350": (0xD0000018, 0xD0000020),
    "RP2350-RISCV": (0xD0000018, 0xD0000020),
    "ESP32": CLASSIC,
    "ESP32-PICO-D4": CLASSIC,
    "ESP32-PICO-V3-02": CLASSIC,
    "ESP32-D2WD": CLASSIC,
    "ESP32-UNICORE": CLASSIC,
    "ESP32S2": (0x3F404008, 0x3F40400C),
    "ESP32-S2FN4R2": (0x3F404008, 0x3F40400C),
    "ESP32S3": (0x60004008, 0x6000400C),
    "ESP32-S3": (0x60004008, 0x6000400C),
    "ESP32-S3-PICO-1-N8R2": (0x60004008, 0x6000400C),
    "ESP32C3": (0x60004008, 0x6000400C),
    "ESP32-C3FH4": (0x60004008, 0x6000400C),
    "ESP32C6": (0x60091008, 0x6009100C),
}
UNKNOWN = "ESP32C2 ESP32-C5 ESP32-H2 ESP32P4 ESP32-C61 ESP32-S31 STM32F405RG ESP8266".split()


def falls_back(board, cs, clock):
    driver = board.NCP5008(cs, clock)
    before = clock.writes
    driver.step(3)
    equal((driver.fast, board.calls, clock.writes - before), (False, [], 6))


@cases(*KNOWN)
def test_a_known_microcontroller_gets_its_own_registers(mcu):
    board = Board("Generic ESP32 module with SPIRAM with " + mcu)
    reprs = ("Pin(5)", "Pin(18, mode=Pin.OUT, pull=Pin.PULL_UP)")
    if mcu[0] == "R":
        reprs = ("Pin(GPIO5, mode=OUT)", "Pin(GPIO18, mode=ALT, pull=PULL_DOWN, alt=31)")
    cs, clock = Pin(reprs[0]), Pin(reprs[1])
    driver = board.NCP5008(cs, clock)
    driver.step(5)
    plan, pulses, _ = board.calls[-1]
    equal((driver.fast, pulses, clock.writes), (True, 5, 0))
    equal(tuple(plan[4:10]), KNOWN[mcu] + (1 << 5,) + KNOWN[mcu] + (1 << 18,))


@cases(*UNKNOWN)
def test_an_unknown_microcontroller_gets_the_fallback(mcu):
    falls_back(Board("ESP32 module with " + mcu), Pin("Pin(5)"), Pin("Pin(18)"))


@cases("Pin(EXT_GPIO0, mode=OUT)", "Pin(WL_GPIO1, mode=IN)", "Pin(GPIO33, mode=IN)", "<Signal>")
def test_a_pin_with_no_register_gets_the_fallback(text):
    falls_back(Board("Pico W with RP2040"), Pin("Pin(GPIO5, mode=OUT)"), Pin(text))
    falls_back(Board("Pico W with RP2040"), Pin(text), Pin("Pin(GPIO5, mode=OUT)"))


def test_a_subclass_of_pin_gets_the_fallback_because_it_may_invert():
    class Inverted(Pin):
        pass

    falls_back(Board("Module with ESP32"), Pin("Pin(5)"), Inverted("Pin(18)"))


def test_the_viper_path_is_silent_asleep_and_sends_each_step_when_awake():
    board = Board("Module with ESP32")
    driver = board.NCP5008(Pin("Pin(5)"), Pin("Pin(18)"))
    driver.step(2)
    driver.step(2)
    driver[0] = 85  # which is step 2
    driver.sleep()
    driver.step(6)
    driver.wake()
    equal([call[1] for call in board.calls], [0, 2, 2, 0, 6])


def test_firmware_newer_than_the_proof_gets_padding_for_code_twice_as_fast():
    pads = []
    for version, hz in (((1, 29, 0), 250), ((1, 30, 0), 125), ((2, 0, 0), 125)):
        board = Board("Pico with RP2040", version)
        board.hz = hz * 1_000_000
        board.NCP5008(Pin("Pin(GPIO5, mode=IN)"), Pin("Pin(GPIO6, mode=IN)"))
        pads.append(board.calls[-1][0][2:4])
    for pad, lead in pads[1:]:
        assert pad >= pads[0][0] > 0 and lead >= pads[0][1], pads


def test_a_board_that_names_no_mcu_is_an_rp2040_if_it_runs_the_rp2_ports_armv6m_code():
    needs_micropython("threads, as this stands for an RP2")
    pins = "Pin(GPIO5, mode=IN)", "Pin(GPIO6, mode=IN)"
    board = Board("Pololu 3pi+ 2040 Robot", platform="rp2", mpy=0x1306)
    assert board.NCP5008(*map(Pin, pins)).fast
    equal(tuple(board.calls[-1][0][4:6]), KNOWN["RP2040"])
    for platform, mpy in (("rp2", 0x1F06), ("samd", 0x1306)):
        falls_back(Board("Some Robot", platform=platform, mpy=mpy), *map(Pin, pins))
