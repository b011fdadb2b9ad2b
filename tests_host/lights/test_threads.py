"""Lights from two threads."""

from threads import Thread, soon  # isort: split

import sys

import rigs
from expect import cases, equal
from rigs import clock

from onled import Light, animation  # isort: skip


def tick():
    clock.sleep_ms(7)
    animation.update()


@cases(rigs.NCP5623, rigs.N64L1603)
def test_a_call_has_taken_effect_when_it_returns_while_another_thread_updates(kind):
    rig = kind()
    light = Light(rig.driver, 0, 1, 2)
    with Thread(tick, again=True) as updates:
        n = 0
        while n < 1000 or updates.passes < 1000:
            n += 1
            light.blink(10, 10, value="lime")
            light.set("red" if n % 2 else "blue")
            equal([round(share) for share in rig.light()[:3]], [n % 2, 0, 1 - n % 2], n)
        light.fade("lime", 100)
        assert soon(lambda: not light.busy())
    rig.check([0, 255] + [0] * (len(rig.driver) - 2))


def test_no_toggle_from_either_thread_is_lost():
    rig, light = rigs.single()
    seen = []
    rig.chip.watch(lambda: seen.append(rig.chip.registers[3]))
    with Thread(light.toggle, again=True) as other:
        for _ in range(2000):
            light.toggle()
    equal(sum([a != b for a, b in zip([0] + seen, seen)]), 2000 + other.passes)


def test_a_hold_keeps_out_another_threads_calls_and_updates():
    rig, light = rigs.rgb()
    for action in (animation.update, light.off):
        light.set("red")
        light.fade(0, 10)
        clock.sleep_ms(10)
        with animation.hold():
            with animation.hold():
                other = Thread(action)
            assert not soon(lambda: other.done, 50)
            equal(rig.chip.pwm, [31, 0, 0])
        other.join()
        equal(rig.chip.pwm, [0, 0, 0])


def test_in_a_hold_the_driver_may_be_used_beside_another_threads_lights():
    rig = rigs.N64L1603()
    Light(rig.driver, 0).pulse(100)
    with Thread(tick, again=True):
        for n in range(500):
            with animation.hold():
                rig.driver[5] = n % 256
                assert rig.driver.verify(), n


def test_the_timer_skips_its_frames_and_does_not_wait_for_another_threads_hold():
    rig, light = rigs.rgb()
    animation.attach()
    light.fade("red", 10)
    stages = []

    def held():
        with animation.hold():
            stages.append("held")
            assert soon(lambda: "slept" in stages), "the timer has waited"

    other = Thread(held)
    assert soon(lambda: stages)
    clock.sleep_ms(100)
    equal(rig.chip.pwm, [0, 0, 0])
    stages.append("slept")
    other.join()
    clock.sleep_ms(20)
    equal(rig.chip.pwm, [31, 0, 0])


def test_an_exception_ends_a_hold():
    try:
        with animation.hold(), animation.hold():
            raise KeyboardInterrupt
    except KeyboardInterrupt:
        Thread(animation.update).join()


def test_a_driver_that_two_threads_share_with_no_hold_never_stops_for_good():
    class Counted(rigs.onled.Driver):
        def _flush(self, levels, everything):
            self.shown = levels[0]

    driver = Counted(1)
    for _ in range(20):
        with Thread(driver.show, again=True):
            for _ in range(2000):
                driver.show()
        driver[0] += 1
        equal(driver.shown, driver[0])


def test_firmware_with_no_threads_has_the_same_calls():
    for name in [name for name in sys.modules if name.split(".")[0] in ("onled", "onled_light")]:
        del sys.modules[name]
    sys.modules["_thread"] = object()  # from which each import fails
    import onled

    rig = rigs.NCP5623(start=False)
    light, waiting = onled.Light(onled.NCP5623(rig.bus)), ["blue"]
    assert not hasattr(sys.modules["onled._lock"], "_lock")
    rig.chip.watch(lambda: waiting and light.set(waiting.pop()))
    with onled.animation.hold():
        light.set("white")
    equal(rig.chip.pwm, [0, 0, 31])
