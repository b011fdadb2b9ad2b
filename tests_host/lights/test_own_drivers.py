"""Lights on a user's driver, subclass or wrapper."""

import rigs
from expect import both, equal
from rigs import after, onled, single

from onled import Light  # isort: skip


@both
def test_a_subclasss_stage_hears_of_every_level():
    class Mirrored(onled.NCP5623):
        def stage(self, i, level):
            super().stage(2 - i, level)

    rig = rigs.NCP5623(start=False)
    Light(Mirrored(rig.bus), 0).fade(255, 100)
    after(100)
    rig.check([0, 0, 255])


def test_a_light_goes_through_a_subclass_of_chain_until_its_deinit():
    class Mirrored(onled.Chain):
        def stage(self, i, level):
            super().stage(len(self) - 1 - i, level)

    first, second = rigs.NCP5623(), rigs.NCP5008()
    chain = Mirrored(first.driver, second.driver)
    light = Light(chain, 0)
    light.blink()
    first.check([0, 0, 0])
    second.check([255])
    chain.deinit()
    equal((after(20), light.busy()), (1000, False))


def test_a_wrapper_that_passes_on_all_else_keeps_its_own_stage():
    class Halved:
        def __init__(self, driver):
            self.inner = driver

        def __getattr__(self, name):
            return getattr(self.inner, name)

        def __len__(self):
            return 3

        def __getitem__(self, i):
            return self.inner[i] * 2

        def stage(self, i, level):
            self.inner.stage(i, level // 2)

    rig, plain = single()
    plain.pulse(value=255)
    Light(Halved(rig.driver), 1).fade(255, 100)
    after(1000)
    equal(list(rig.driver), [255, 127, 0])
