"""Setting levels leaves nothing on the heap."""

import quiet
from expect import needs_viper, without_heap

MICROPYTHON_ONLY = "these need its heap"


def test_the_single_files_set_levels_with_no_allocation():
    from cat3626 import CAT3626
    from n64l1603 import N64L1603
    from ncp5623 import NCP5623

    class Bus(quiet.Bus):
        def readfrom(self, address, count):
            return bytes(count)

    drivers = NCP5623(Bus()), CAT3626(Bus()), N64L1603(Bus())
    frames = bytes(range(16)), [200] * 16

    def work():
        rgb, pairs, leds = drivers
        for d in drivers:
            d.fill(99)
            d.off()
        for frame in frames:
            leds.write(frame)
        leds[3] = 7
        rgb.color(255, 80, 0)
        pairs.color(255, 80, 0)
        rgb.step(30)
        rgb.color(0, 80, 255)
        rgb.sleep()
        rgb.wake()
        leds.sleep()
        leds.wake()

    before = quiet.Bus.transfers
    without_heap(work)
    assert quiet.Bus.transfers > before + 100


def test_so_does_the_backlights():
    needs_viper()
    from ncp5008 import NCP5008

    class Pin:
        OUT = 1

        def init(self, mode, value):
            pass

        def __call__(self, level):
            quiet.Bus.transfers += 1

    backlight, before = NCP5008(Pin(), Pin()), quiet.Bus.transfers
    without_heap(lambda: backlight.fill(99) or backlight.off() or backlight.step(5))
    assert quiet.Bus.transfers > before + 20
