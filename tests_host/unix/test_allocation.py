import quiet
from expect import cases, equal, heap, without_heap
from quiet import Bus, make

from onled import FineNCP5623, Light, animation  # isort: skip

DRIVERS = "NCP5623", "FineNCP5623", "CAT3626", "N64L1603", "NCP5008", "NCP5008Local", "Chain"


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

    def use():
        leds[2] = leds[0] = 9
        leds.fill(3)
        pin.toggle()
        pin.value()
        leds.read()
        rgb.color(1, 2, 3)

    without_heap(use)


@cases(*DRIVERS)
def test_an_update_allocates_nothing_however_late_it_comes(name):
    d = make(name)
    light = Light(d, *range(3 if len(d) > 1 else 1))

    def run():
        for ms in (1, 20, 300, 10_000, 333, 1):
            quiet.sleep_ms(ms)
            animation.update()

    def for_30_days():
        for _ in range(30):  # ticks_ms wraps twice
            quiet.sleep_ms(86_400_007)
            animation.update()

    for start in (
        lambda: light.fade(200, 500),
        lambda: light.play([(9, 100, 100), (0, 100, 0)], times=3),
        lambda: (light.blink(value=255), light.pulse(100, times=2)),
        light.pulse,
    ):
        start()
        without_heap(run)
    before = Bus.transfers
    without_heap(for_30_days)
    assert light.busy() and (Bus.transfers > before or name == "NCP5008")


def test_many_effects_may_end_in_one_update_with_no_allocation():
    d = make("N64L1603")
    for i in range(16):
        Light(d, i).fade(255, 10)
    quiet.sleep_ms(10)
    equal((without_heap(animation.update), list(d)), (1000, [255] * 16))


def test_setting_a_light_from_an_int_allocates_nothing():
    light = Light(make("NCP5623"))
    light.toggle()
    without_heap(lambda: light.set(0x123456) or light.off() or light.on() or light.toggle())


def test_making_and_dropping_lights_on_one_channel_does_not_grow_the_heap():
    d, kept = make("CAT3626"), Light(make("NCP5623"))

    def churn():
        for n in range(200):
            Light(d, 0).pulse(100 + n)
            kept.blink(100 + n, times=2)
        return heap()

    churn()
    before = churn()
    assert churn() - before < 512  # one light takes more than this


def test_the_single_files_set_levels_with_no_allocation():
    from cat3626 import CAT3626
    from n64l1603 import N64L1603
    from ncp5008 import NCP5008
    from ncp5623 import NCP5623

    class Bus(quiet.Bus):
        def readfrom(self, address, count):
            return bytes(count)

    class Pin:
        OUT = 1

        def init(self, mode, value):
            pass

        def __call__(self, level):
            quiet.Bus.transfers += 1

    drivers = NCP5623(Bus()), CAT3626(Bus()), N64L1603(Bus()), NCP5008(Pin(), Pin())
    frames = bytes(range(16)), [200] * 16

    def work():
        rgb, pairs, leds, backlight = drivers
        for d in drivers:
            d.fill(99)
            d.off()
        for frame in frames:
            leds.write(frame)
        leds[3] = 7
        rgb.color(255, 80, 0)
        pairs.color(255, 80, 0)
        backlight.step(5)

    before = quiet.Bus.transfers
    without_heap(work)
    assert quiet.Bus.transfers > before + 100
