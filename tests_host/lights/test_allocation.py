"""What lights leave on the heap."""

import quiet
from expect import ON_ONLED_LIGHT, both, cases, equal, heap, without_heap
from quiet import Bus, make

from onled import Light, animation  # isort: skip

MICROPYTHON_ONLY = "these need its heap"
DRIVERS = "NCP5623", "FineNCP5623", "CAT3626", "N64L1603", "NCP5008", "NCP5008Local", "Chain"
DRIVERS += ("Dimmer",)


@both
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

    glides = (
        lambda: (light.on(), light.brightness(9, 500), light.brightness(255, 600)),
        lambda: (d.fill(7), d.stage(0, 250), light.brightness(99, 100), light.off(500)),
    )
    for start in (() if ON_ONLED_LIGHT else glides) + (
        lambda: light.fade(200, 500),
        lambda: light.play([(9, 100, 100), (0, 100, 0)], times=3),
        lambda: (light.blink(value=255), light.pulse(100, times=2)),
        lambda: (light.pulse(), Light(d, mono=True).blink(100, 100, times=1)),
        lambda: (light.pulse(), light.blink(100, 100, alert=True)),
        lambda: (light.cancel(), light.pulse()),
    ):
        start()
        without_heap(run)
    before = Bus.transfers
    without_heap(for_30_days)
    assert light.busy() and (Bus.transfers > before or name == "NCP5008")


def test_many_effects_may_end_in_one_update_with_no_allocation():
    d = make("N64L1603")
    for i in range(16):
        light = Light(d, i)
        light.brightness(9)
        light.fade(255, 10)
        light.brightness(255, 10)
    quiet.sleep_ms(10)
    equal((without_heap(animation.update), list(d)), (1000, [255] * 16))


@both
def test_setting_a_light_from_an_int_allocates_nothing():
    light = Light(make("NCP5623"))
    light.toggle()
    without_heap(lambda: light.set(0x123456) or light.off() or light.on() or light.toggle())


@both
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


@both
def test_drivers_that_have_had_their_deinit_are_let_go():
    def churn():
        for _ in range(20):
            d = make("N64L1603")
            d.chip_key = None
            Light(d, 0).blink(10, 10)
            Light(d, 1).blink()
            d.deinit()
            for _ in range(3):
                quiet.sleep_ms(510)
                animation.update()
        return heap()

    before = churn()
    assert churn() - before < 8000  # two drivers take more than this


@both
def test_a_long_script_keeps_no_object_for_each_step():
    light, steps = Light(make("NCP5008")), [(9, 1, 1)] * 2000
    before = heap()
    light.play(steps)
    assert (
        2000 * 3 * 4 <= heap() - before <= 8192 * 8 + 1000
    )  # one list of 6,000 words, and nothing else
