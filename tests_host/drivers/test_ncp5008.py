"""The NCP5008 and NCP5009, on CS and CLOCK."""

import rigs
from expect import equal, near, raises
from rigs import Pin, either, onled, onled_sim

RATIOS = [1119, 1865, 2611, 3357, 4103, 4849, 5595]  # Table 1, with k = 746


def backlight_of(library):
    rig = rigs.NCP5008(start=False)
    rig.driver = library.NCP5008(rig.cs, rig.clock)
    return rig


@either
def test_a_frame_is_cs_low_then_a_pulse_for_each_step_then_cs_high(library):
    rig = backlight_of(library)
    edges = []
    rig.cs.watch(lambda level, _: edges.append("cC"[level]))
    rig.clock.watch(lambda level, _: edges.append("kK"[level]))
    for step, frame in ((3, "ckKkKkKC"), (0, "cC"), (7, "c" + "kK" * 7 + "C")):
        edges.clear()
        rig.driver.step(step)
        equal("".join(edges), frame)


@either
def test_a_level_is_the_step_whose_ratio_is_nearest_and_only_0_is_dark(library):
    rig = backlight_of(library)
    for level in range(256):
        rig.driver.fill(level)
        errors = [abs(level / 255 - ratio / 5595) for ratio in RATIOS]
        assert errors[rig.chip.step - 1] <= min(errors) + 1e-9 if level else not rig.chip.step
    equal((rig.driver.step(), rig.chip.violations), (7, []))


def test_the_seven_ratios():
    rig = rigs.NCP5008(start=False)
    rig.driver = onled.NCP5008(rig.cs, rig.clock, rref=30_000)
    for step, ratio in enumerate([0] + RATIOS):
        rig.driver.step(step)
        near([rig.driver.peak_ma(), rig.chip.peak_ma()], [1.24 / 30 * ratio] * 2, 1e-3)
        near(rig.driver[0], 255 * ratio / 5595, 1e-6)
        equal(rig.driver.step(), step)


def test_step_sends_its_frame_even_if_unchanged_unless_asleep():
    rig = rigs.NCP5008()
    for call in ("step", "step", "sleep", "step", "wake"):
        getattr(rig.driver, call)(*[4] * (call == "step"))
    equal(rig.chip.frames, [0, 4, 4, 0, 4])


@either
def test_cs_never_dips_as_it_becomes_an_output(library):
    equal(backlight_of(library).cs.edges, [1, 0, 1])  # the pull-up, and then the frame for step 0
    equal(rigs.NCP5008Local().cs.edges, [1])


def test_deinit_gives_the_pins_back_with_both_high():
    rig = rigs.NCP5008()
    rig.driver.deinit()
    equal([(pin.mode, pin.value()) for pin in (rig.cs, rig.clock)], [(Pin.IN, 1)] * 2)


def test_a_pin_may_be_a_number_or_anything_with_a_value_method():
    class Wire:
        value = Pin(3).drive

    chip = onled_sim.NCP5008(Pin(2), Pin(3))
    backlight = onled.NCP5008(2, Wire())
    backlight.step(6)
    equal((chip.step, backlight.fast), (6, False))
    backlight.deinit()
    equal(chip.step, 0)


def test_the_ncp5009_takes_the_photo_current_off_the_reference():
    cs, clock = Pin(), Pin()
    chip = onled_sim.NCP5009(cs, clock, rref=31_000)  # 40 uA
    backlight = onled.NCP5009(cs, clock, rref=31_000)
    backlight.step(7)
    for photo, ma in ((0, 223.8), (10, 167.85), (50, 0)):
        chip.photo_ua = photo
        near([backlight.peak_ma(photo_ua=photo), chip.peak_ma()], [ma, ma], 1e-3)


def test_a_pin_with_init_but_no_modes_of_its_own_works_where_machine_has_no_pin():
    import machine

    wires = Pin(), Pin()

    class Bare:
        def __init__(self, wire):
            self.init, self.value = wire.init, wire.value

    del machine.Pin
    chip = onled_sim.NCP5008(*wires)
    onled.NCP5008(*map(Bare, wires)).step(3)
    equal(chip.frames, [0, 3])


def test_peak_ma_needs_rref():
    for backlight in (onled.NCP5008(1, 2), onled.NCP5009(3, 4), onled.NCP5008Local(5)):
        with raises(ValueError, "rref"):
            backlight.peak_ma()


@either
def test_asleep_it_is_dark_and_wake_sends_the_latest_step(library):
    rig = rigs.NCP5008(start=False)
    backlight = library.NCP5008(rig.cs, rig.clock)
    for call in (lambda: backlight.step(5), backlight.sleep, lambda: backlight.step(3)):
        call()
    for call in (backlight.wake, lambda: backlight.fill(119), backlight.wake):
        call()
    equal((list(rig.chip.frames), rig.chip.violations), ([0, 5, 0, 3, 3], []))
