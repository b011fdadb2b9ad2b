"""Setting levels leaves nothing on the heap."""

from expect import cases, without_heap
from quiet import Bus, make

from onled import Dimmer, FineNCP5623  # isort: skip

MICROPYTHON_ONLY = "these need its heap"
DRIVERS = "NCP5623", "FineNCP5623", "CAT3626", "N64L1603", "NCP5008", "NCP5008Local", "Chain"
DRIVERS += ("Dimmer",)


@cases(*DRIVERS)
def test_setting_levels_allocates_nothing(name):
    d = make(name)
    frames = [list(range(40, 40 + len(d))), bytes([255] * len(d)), tuple([3] * len(d))]
    frames += [bytearray(len(d)), memoryview(bytes([99] * len(d)))]

    def use():
        for frame in frames:
            d.write(frame)
        d[0] = d[-1] + 100
        d.stage(-1, 1)
        d.show()
        d.fill(200)
        d.off()
        if hasattr(d, "color"):
            d.color(1, 128, 255)
        if hasattr(d, "step"):
            d.step(5)

    before = Bus.transfers
    without_heap(use)
    assert Bus.transfers > before + 5


def test_a_current_budget_allocates_nothing():
    rgb, before = FineNCP5623(Bus(), step=30, total_ma=20), Bus.transfers
    without_heap(lambda: rgb.color(255, 200, 3) or rgb.fill(255))
    assert Bus.transfers > before


def test_levels_allocate_nothing_beside_a_blink_a_pin_or_a_ramp():
    leds, rgb = make("N64L1603"), make("FineNCP5623")
    leds.blink(0, 500)
    pin = leds.pin(1)
    rgb.ramp(3, 1000)
    dimmer = Dimmer(leds)

    def use():
        leds[2] = leds[0] = 9
        leds.fill(3)
        dimmer.fill(4)
        pin.toggle()
        pin.value()
        leds.read()
        rgb.color(1, 2, 3)

    without_heap(use)
