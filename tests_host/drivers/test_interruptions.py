"""A callback or Ctrl-C lands at each branch of each call in turn."""

import landings
import rigs
from calls import calls, look, prepare
from expect import cases, equal, sweep
from plans import Board, Pin
from rigs import EVERY, clock, onled, pattern

LIBRARY = "landings"  # with no Viper, because no callback can land in that


def is_right(rig, note):
    """The chip shows what a chip fresh from power-on shows when it is sent everything."""
    seen = look(rig)
    equal(seen[1], [], note)
    if rig.driver._asleep:
        equal([share for i, share in enumerate(seen[0]) if share and i != 9], [], note)
    elif not isinstance(rig, rigs.Chain):
        if isinstance(rig, rigs.NCP5623):  # after a ramp, a fine driver has a choice of two ways
            rig.driver.show()
            seen = look(rig)
        rig.chip.power_cycle()
        rig.driver.wake()
        equal(seen, look(rig), note)


def each_landing(kind, action, but=()):
    rig = kind()
    prepare(rig)
    for name, call, undo in [row for row in calls(rig) if row[0] not in but]:
        for at in landings.each(lambda: (undo(), look(rig)), call, lambda: action(rig.driver)):
            yield rig, (name, at)
            rig.driver.wake()
        undo()
        prepare(rig)


@sweep
@cases(*EVERY)
def test_a_callback_that_sets_a_level_leaves_the_chip_right_at_once(kind):
    def callback(d):
        d[0] = 0 if d[0] else 255

    for rig, note in each_landing(kind, callback):
        if isinstance(rig, rigs.Chain) and note[0] != "sleep":
            rig.check(list(rig.driver), note)
        is_right(rig, note)


@sweep
@cases(*EVERY)
def test_a_callback_may_also_write_sleep_or_read(kind):
    def callback(d):
        d.write(pattern(len(d), 2))
        if hasattr(d, "verify"):
            d.verify()
        if hasattr(d, "step"):
            d.step(5)
        if d[0] & 1 == 0:
            d.sleep()
            d.wake()

    for rig, note in each_landing(kind, callback):
        is_right(rig, note)


@sweep
@cases(*EVERY)
def test_after_ctrl_c_the_next_call_leaves_the_chip_right(kind):
    for rig, note in each_landing(kind, lambda _: landings.ctrl_c()):
        rig.driver[0] = 77
        is_right(rig, note)
        if isinstance(rig, rigs.Chain):
            rig.driver.wake()
            rig.check(list(rig.driver), note)


@sweep
@cases(*EVERY)
def test_a_callback_that_calls_deinit_leaves_the_leds_dark(kind):
    rig = kind()

    def reset():
        rig.driver = rig.make()

    def fill():
        try:
            rig.driver.fill(255)
        except RuntimeError as error:
            assert "deinit" in str(error)

    for at in landings.each(reset, fill, lambda: rig.driver.deinit()):
        rig.check([0] * len(rig.driver), at)


@sweep
@cases(*EVERY)
def test_the_chip_is_dark_when_a_callbacks_sleep_returns(kind):
    seen = []

    def callback(d):
        d.sleep()
        seen[:] = [share for i, share in enumerate(rig_of[0].light()) if share and i != 9]

    rig_of = [kind()]
    # With EN low, a CAT3626 does not answer the rest of a `verify`. A pin stays low in a sleep.
    for rig, note in each_landing(lambda: rig_of[0], callback, but=["verify", "pin"]):
        equal(seen, [], note)
        if note[0] != "wake":
            is_right(rig, note)


def test_on_the_viper_path_the_last_frame_is_always_the_right_one():
    board = Board("Module with ESP32")
    d = board.NCP5008(Pin("Pin(5)"), Pin("Pin(18)"))

    def reset():
        d.wake()
        d.step(1)
        board.hz ^= 1 << 26 if retuning else 0

    for retuning in (False, True):  # noqa: B007
        for call in (lambda: d.step(7), lambda: d.fill(100), d.sleep):
            for action in (lambda: d.step(3), d.off, d.sleep):
                for at in landings.each(reset, call, action):
                    equal(board.calls[-1][1], 0 if d._asleep else d.step(), at)


@sweep
@cases("ramp", "step", "color")
def test_total_ma_holds_wherever_a_callbacks_ramp_or_step_lands(own):
    chip = rigs.onled_sim.NCP5623()
    rgb, seen = onled.FineNCP5623(rigs.I2C(chips=[chip]), total_ma=10), []
    chip.watch(lambda: seen.append(sum(chip.milliamps())))

    def reset():
        rgb.step(start)
        rgb.fill(255)

    for start, ours, theirs in ((3, 9, 29), (29, 20, 2), (20, 29, 5), (9, 3, 20)):
        call = {
            "ramp": lambda: rgb.ramp(ours, 8),
            "step": lambda: rgb.step(ours),
            "color": lambda: rgb.color(90, 255, 200),
        }[own]
        for callback in (lambda: rgb.step(theirs), lambda: rgb.ramp(theirs, 8)):
            for at in landings.each(reset, call, callback):
                while chip.ramping():
                    clock.sleep_ms(8)
                    seen.append(sum(chip.milliamps()))
                assert max(seen) <= 10 + 1e-6, (start, ours, theirs, at, max(seen))
                equal(chip.violations, [])
                seen[:] = [0]
                clock.sleep_ms(400)
