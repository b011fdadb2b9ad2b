"""A callback or Ctrl-C lands at each branch of each call in turn."""

from threads import Thread  # isort: split

import landings
import rigs
from calls import calls, look, prepare
from expect import cases, equal
from plans import Board, Pin
from rigs import EVERY, clock, onled, pattern

LIBRARY = "landings"  # with the kernels' twins, because no callback can land in Viper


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


def each_landing(kind, action):
    rig = kind()
    prepare(rig)
    for name, call, undo in calls(rig):
        for at in landings.each(lambda: (undo(), look(rig)), call, lambda: action(rig.driver)):
            yield rig, (name, at)
            rig.driver.wake()
        undo()
        prepare(rig)


@cases(*EVERY)
def test_a_callback_that_sets_a_level_leaves_the_chip_right_at_once(kind):
    def callback(d):
        d[0] = 0 if d[0] else 255

    for rig, note in each_landing(kind, callback):
        if isinstance(rig, rigs.Chain) and note[0] != "sleep":
            rig.check(list(rig.driver), note)
        is_right(rig, note)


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


@cases(*EVERY)
def test_after_ctrl_c_the_next_call_leaves_the_chip_right(kind):
    for rig, note in each_landing(kind, lambda _: landings.ctrl_c()):
        rig.driver[0] = 77
        is_right(rig, note)
        if isinstance(rig, rigs.Chain):
            rig.driver.wake()
            rig.check(list(rig.driver), note)


@cases(*EVERY)
def test_a_callback_that_calls_deinit_leaves_the_leds_dark(kind):
    rig = kind()

    def reset():
        rig.driver = rig.make()

    for at in landings.each(reset, lambda: rig.driver.fill(255), lambda: rig.driver.deinit()):
        rig.check([0] * len(rig.driver), at)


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


@cases(rigs.NCP5623, rigs.N64L1603)
def test_off_from_a_callback_wins_over_the_update_that_it_interrupts(kind):
    rig = kind()
    light = onled.Light(rig.driver, 0, 1, 2)
    for start in (light.pulse, lambda: light.fade("white", 600), light.blink):

        def reset():
            light.off()
            start()
            clock.sleep_ms(1100)

        for at in landings.each(reset, onled.animation.update, light.off):
            equal((light.busy(), light.value()), (False, 0), at)
            rig.check([0] * len(rig.driver), at)


def test_a_new_effect_from_a_callback_survives_the_end_of_the_old_one():
    rig = rigs.NCP5623()
    light = onled.Light(rig.driver)

    def reset():
        light.fade("red", 10)
        clock.sleep_ms(20)

    for at in landings.each(reset, onled.animation.update, lambda: light.fade("blue", 100)):
        clock.sleep_ms(100)
        onled.animation.update()
        rig.check([0, 0, 255], at)


def test_an_update_or_ctrl_c_may_land_inside_any_call_of_a_light():
    rig = rigs.NCP5623()
    light = onled.Light(rig.driver)

    def reset():
        light.pulse(value="red")
        clock.sleep_ms(300)

    for call in (lambda: light.set("lime"), lambda: light.fade("lime", 100)):
        for action in (onled.animation.update, landings.ctrl_c):
            for at in landings.each(reset, call, action):
                if action is landings.ctrl_c:
                    call()
                clock.sleep_ms(100)
                onled.animation.update()
                rig.check([0, 255, 0], at)


@cases(rigs.NCP5623, rigs.N64L1603, rigs.Chain)
def test_a_callbacks_alert_or_update_loses_no_lap_and_no_effect(kind):
    rig = kind()
    light = onled.Light(rig.driver, 0, 1, 2)

    def reset():
        light.set("blue")
        light.blink(100, 100, value="red", times=2)
        clock.sleep_ms(210)

    for action, shown in (
        (onled.animation.update, [255, 0, 0]),
        (lambda: light.blink(value="lime", times=1), [0, 255, 0]),
    ):
        for at in landings.each(reset, onled.animation.update, action):
            rigs.after(1)
            equal(list(rig.driver)[:3], shown, at)
            rigs.after(1000)
            rig.check([0, 0, 255] + [0] * (len(rig.driver) - 3), at)


def test_no_scene_is_lost_when_a_callback_starts_one_as_another_starts():
    lights = [rigs.single()[1] for _ in range(3)]

    def reset():
        lights[1].fade(0, 1)
        rigs.after(5)
        lights[0].off()

    def both():
        lights[1].fade(255, 10)
        lights[2].fade(255, 10)

    for at in landings.each(
        lambda: (onled.animation.reset(), reset()), lambda: lights[0].fade(255, 10), both
    ):
        rigs.after(10)
        equal([(light.value(), light.busy()) for light in lights], [(255, False)] * 3, at)


def test_ctrl_c_anywhere_leaves_the_gate_open():
    rig, light = rigs.rgb()
    waiting = []
    rig.chip.watch(lambda: waiting and light.fade(waiting.pop(), 10))  # so there is a queue

    def reset():
        light.set("red")
        light.pulse()
        clock.sleep_ms(300)
        waiting[:] = ["blue"]

    def held():
        with onled.animation.hold(), onled.animation.hold():
            light.off()

    def frame():
        gate.offer(lambda *_: light.off())

    gate = __import__("onled._lights.gate", None, None, ["offer"])
    for call in (light.off, light.value, light.blink, onled.animation.update, held, frame):
        for at in landings.each(reset, call, landings.ctrl_c):
            waiting.clear()
            Thread(lambda: light.fade("lime", 10)).join()
            rigs.after(10)
            rig.check([0, 255, 0], at)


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
