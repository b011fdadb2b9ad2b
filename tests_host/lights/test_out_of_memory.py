"""Memory runs out at each allocation of each call in turn."""

from threads import Thread  # isort: split

import quiet
from expect import cases, equal, sweep
from quiet import make
from scarce import with_only

from onled import Light, animation  # isort: skip

HEAP = "400K"


def held(call):
    with animation.hold(), animation.hold():
        call()


@sweep
@cases("NCP5623", "N64L1603", "Dimmer")
def test_a_light_stays_usable_wherever_a_call_runs_out_of_memory(name):
    failures = 0
    for n in range(14):
        for blocks in range(200):
            if blocks % 8 == 0:
                animation.reset()
            d = make(name)
            d.chip_key = None  # so that the old ones go on moving, and the list of them must grow
            light = Light(d, 0, 1, 2)
            call = (
                light.on,
                lambda: light.set("red"),
                lambda: light.fade(9, 100),
                light.blink,
                lambda: light.blink(times=2),
                lambda: light.pulse(phase=0.5),
                lambda: light.play([(1, 5, 5)]),
                lambda: Light(d, 1).pulse(),
                lambda: animation.attach(quiet.Timer()),
                lambda: light.state(light.state()),
                lambda: held(light.pulse),
                lambda: (light.on(), light.brightness(254, 50), light.brightness(255, 50)),
                lambda: (d.fill(250), light.blink(times=2)),
                lambda: light.blink(alert=True),
            )[n]
            enough = with_only(blocks, call)
            Thread(animation.update).join()  # so the gate is open
            light.cancel()
            light.brightness(255)
            light.fade("blue", 100)
            quiet.sleep_ms(100)
            animation.update()
            equal((list(d)[:3], light.busy()), ([0, 0, 255], False))
            light.pulse()
            if enough:
                break
            failures += 1
        assert enough, n
    assert failures > 40


@sweep
@cases("N64L1603", "Dimmer")
def test_what_is_under_an_alert_comes_back_wherever_a_call_runs_out_of_memory(name):
    failures = 0
    for n in range(5):
        for blocks in range(200):
            animation.reset()
            d = make(name)
            a, b, panel = Light(d, 4, gamma=False), Light(d, 5), Light(d, 4, 5, 6, mono=True)
            a.fade(90, 300)
            d[6] = 7
            if n:
                panel.blink(50, 50, value=255, times=1)
            call = (
                lambda: panel.blink(50, 50, times=1),
                lambda: a.pulse(100, times=1),
                lambda: b.off(100),
                lambda: a.fade(90, 301),
                lambda: (d if name == "Dimmer" else b).brightness(99),
            )[n]
            enough = with_only(blocks, call)
            for _ in range(2):
                quiet.sleep_ms(301)
                animation.update()
            equal((d[4:7], a.busy(), panel.busy()), ([90, 0, 7], False, False), (n, blocks))
            if enough:
                break
            failures += 1
        assert enough, n
    assert failures > 10
