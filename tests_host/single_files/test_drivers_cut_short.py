"""A chip's file meets a callback or Ctrl-C at each branch, and a fault at each byte."""

from sides import NAMES, Side

import landings
from expect import cases, equal, sweep
from rigs import clock

from onled_light import Light, animation  # isort: skip

LIBRARY = "landings"
EVERY = NAMES + ("CAT3626WithEnable",)


def each_landing(side, action):
    for n, call in enumerate(side.calls()):
        # Some of ncp5008.py's calls have no branch, and so are given one at their end.
        for at in landings.each(side.reset, lambda: landings.landing(call()), action):
            yield n, at


@sweep
@cases(*EVERY)
def test_a_callback_may_land_anywhere(name):
    side = Side(name)
    d = side.driver
    for action in (d.off, lambda: d.fill(200), lambda: (d.sleep(), d.wake())):
        for note in each_landing(side, action):
            side.is_right(note)


@sweep
@cases(*EVERY)
def test_the_chip_is_dark_when_a_callbacks_sleep_returns(name):
    side, seen = Side(name), []

    def callback():
        side.driver.sleep()
        seen[:] = side.light()

    for note in each_landing(side, callback):
        equal(any(seen), False, note)
        side.is_right(note)


@sweep
@cases(*EVERY)
def test_after_ctrl_c_the_next_call_leaves_the_chip_right(name):
    side = Side(name)
    for note in each_landing(side, landings.ctrl_c):
        side.driver.fill(77)
        side.is_right(note)


@sweep
@cases(*[name for name in EVERY if name != "NCP5008"])
def test_after_a_bus_fault_the_next_call_leaves_the_chip_right(name):
    side, failures = Side(name), 0
    for how in ("nack", "lost", "stuck"):
        for call in side.calls():
            for at in range(200):
                side.reset()
                side.bus.fail(at, how)
                try:
                    call()
                    side.bus.heal()
                    if at > 3:
                        break
                except OSError:
                    failures += 1
                    side.bus.heal()
                    side.driver.show()
                side.is_right((how, at))
    assert failures > 50


def test_the_last_frame_of_a_fade_out_may_land_anywhere_in_outputs():
    side = Side("CAT3626")
    light = Light(side.driver)

    def reset():
        side.driver.outputs(0b111111)
        light.on()
        light.off(100)
        clock.sleep_ms(100)

    for at in landings.each(reset, lambda: side.driver.outputs(0b010101), animation.update):
        equal(side.chip.milliamps(), [0] * 6, at)
