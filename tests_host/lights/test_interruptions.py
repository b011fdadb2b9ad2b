"""A callback or Ctrl-C lands at each branch of each call of a light in turn."""

from threads import Thread  # isort: split

import landings
import rigs
from expect import both, cases, equal, sweep
from rigs import clock, onled

from onled_light import FRAME, animation  # isort: skip

LIBRARY = "landings"  # with no Viper, because no callback can land in that


@both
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


@both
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


@both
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


@both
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


@both
def test_no_light_is_lost_when_a_callback_starts_one_as_another_starts():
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


@sweep
def test_ctrl_c_anywhere_leaves_the_lock_free():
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

    def owing():
        with onled.animation.hold():
            animation.owed = True

    def frame():
        animation.enter(lambda *_: light.off(), None, None, FRAME)

    for call in (light.off, light.value, light.blink, onled.animation.update, held, frame, owing):
        for at in landings.each(reset, call, landings.ctrl_c):
            waiting.clear()
            Thread(lambda: light.fade("lime", 10)).join()
            rigs.after(10)
            rig.check([0, 255, 0], at)


@sweep
@cases("chip", "dimmer")
def test_what_is_under_an_alert_comes_back_after_a_ctrl_c_anywhere(kind):
    rig = rigs.N64L1603()
    leds = onled.Dimmer(rig.driver) if kind == "dimmer" else rig.driver
    a, b = onled.Light(leds, 0, gamma=False), onled.Light(leds, 1)
    panel = onled.Light(leds, 0, 1, 2, 3, mono=True)

    def alert():
        panel.blink(50, 50, value=255, times=1)

    def reset():
        panel.off()
        a.fade(90, 300)
        b.blink(250, 250, value=255)
        leds[2] = 7
        leds.blink(3, 500) if kind == "chip" else None
        if call is not alert:
            alert()
        clock.sleep_ms(100 if call is onled.animation.update else 20)

    for call in (alert, onled.animation.update, panel.cancel, lambda: a.pulse(100, times=1)):
        for at in landings.each(reset, call, landings.ctrl_c):
            rigs.after(1000)
            equal((leds[0], leds[2], a.busy(), b.busy(), panel.busy()), (90, 7, 0, 1, 0), at)
            if kind == "chip":
                equal((rig.blinks().get(3), rig.light()[3]), (500, 0.5), at)
            assert 1 in rig.blinks() or len({(rigs.after(250), leds[1])[1] for _ in "ab"}) == 2, at


def test_a_dimmers_brightness_may_land_anywhere_in_an_update():
    rig = rigs.NCP5623()
    dimmer = onled.Dimmer(rig.driver)
    light = onled.Light(dimmer)

    def reset():
        dimmer.brightness(255)
        light.set("red")
        light.fade("aqua", 10)
        clock.sleep_ms(10)

    for at in landings.each(reset, onled.animation.update, lambda: dimmer.brightness(128)):
        rig.check([0, 56, 56], at)


@sweep
@cases("chip", "dimmer")
def test_an_alarm_and_what_is_under_it_outlast_a_ctrl_c_anywhere(kind):
    rig = rigs.N64L1603()
    leds = onled.Dimmer(rig.driver) if kind == "dimmer" else rig.driver
    a, panel = onled.Light(leds, 0, gamma=False), onled.Light(leds, 0, 1, mono=True, gamma=False)

    def reset():
        a.cancel()
        panel.stop()
        panel.set(9)
        panel.play([(200, 0, 50)], times=None, alert=True)

    for call in (
        lambda: a.set(9),
        lambda: a.fade(9, 100),
        lambda: a.blink(times=1),
        lambda: a.play([(77, 0, 50)], times=None, alert=True),
        lambda: (a.play([(77, 0, 50)], times=None, alert=True), a.cancel()),
        lambda: (leds if kind == "dimmer" else a).brightness(255),
    ):
        for at in landings.each(reset, call, landings.ctrl_c):
            a.cancel()
            rigs.after(2000)
            equal((rig.driver[:2], panel.alerting()), ([200, 200], True), at)
            panel.cancel()
            equal(rig.driver[1], 9, at)
            a.set(5)
            equal(rig.driver[:2], [5, 9], at)
