"""`animation.attach`."""

import rigs
from expect import both, cases, equal, near, raises
from rigs import clock, flashes, onled, onled_sim, rgb, single

from onled import Light, animation  # isort: skip


@both
def test_a_timer_moves_the_lights_and_keeps_the_last_fault():
    rig, light = single()
    animation.attach(onled_sim.Timer())
    light.fade(255, 100)
    rig.bus.fail(0, "stuck")
    equal(animation.error(), None)
    clock.sleep_ms(120)
    equal((rig.light()[0], animation.error().errno), (1, 110))
    animation.detach()
    light.fade(0, 100)
    clock.sleep_ms(120)
    equal(rig.light()[0], 1)


@both
@cases(("rp2", 23), ("esp32", 23), ("esp32", 27), ("esp32", 29))
def test_attach_finds_a_timer_on_each_firmware(case):
    onled_sim.install(port=case[0], version=(1, case[1]))
    rig, light = rgb()
    for _ in range(2):
        animation.attach()
    light.fade("red", 100)
    equal(len(clock.alarms), 2 if case in (("rp2", 23), ("esp32", 29)) else 1)
    clock.sleep_ms(120)
    equal(rig.chip.pwm, [31, 0, 0])


class Counted(onled_sim.Timer):
    firings = starts = 0

    def init(self, callback, **settings):
        def count(timer):
            self.firings += 1
            callback(timer)

        self.starts += 1
        super().init(callback=count, **settings)


def test_a_timer_does_not_fire_while_nothing_moves():
    rig, timer = rigs.N64L1603(), Counted()
    light = Light(rig.driver, 0)
    animation.attach(timer)
    for start in (light.on, lambda: light.fade(255, 100), light.blink, light.pulse):
        light.on()
        start()
        clock.sleep_ms(200)
        if start == light.pulse:
            light.pause()
            clock.sleep_ms(30)
        timer.firings = 0
        clock.sleep_ms(60_000)
        equal(timer.firings, 0)
    timer.starts = 0
    light.resume()
    clock.sleep_ms(1000)
    near(timer.firings, 50, 1)
    equal(timer.starts, 1)


@both
def test_a_new_effect_does_not_wait_for_a_long_hold_to_end():
    (_, holding), (rig, light) = single(), single()
    animation.attach(onled_sim.Timer())
    holding.blink(5000, 5000)
    clock.sleep_ms(50)
    light.fade(255, 10)
    clock.sleep_ms(21)
    rig.check([255, 0, 0])


class Slow(onled.Driver):
    """Each flush takes 50 ms, and then raises `fault` if there is one."""

    spent = 0
    fault = None

    def _flush(self, levels, everything):
        clock.sleep_ms(50)
        self.spent += 50
        if self.fault:
            raise self.fault


@both
@cases(OSError(110), None)
def test_a_stuck_bus_or_too_many_lights_leave_the_program_half_the_time(fault):
    slow, (_, other) = Slow(1), single()
    Light(slow, gamma=False).pulse(10_000)
    slow.fault, slow.spent, began = fault, 0, clock.now_us()
    animation.attach(onled_sim.Timer())
    for _ in range(2000):
        other.blink(5000, 5000)  # each of these asks the timer for an update soon
        clock.sleep_ms(5)
    assert 0.2 < slow.spent * 1000 / (clock.now_us() - began) < 0.5
    equal(animation.error(), fault)


@both
def test_a_very_slow_update_does_not_fill_the_schedulers_queue():
    slow, timer = [Slow(1) for _ in range(4)], Counted()
    for each in slow:
        Light(each).pulse()
        each.fault = OSError(110)
    animation.attach(timer)
    clock.sleep_ms(300)
    timer.firings, began = 0, clock.ticks_ms()
    spent = -4 * slow[0].spent
    clock.sleep_ms(5000)
    spent += 4 * slow[0].spent
    assert spent > 1000 and timer.firings <= (clock.ticks_ms() - began - spent) // 20 + 1


@both
def test_a_ctrl_c_that_lands_in_the_timers_callback_makes_way_for_the_next():
    slow, timer = Slow(1), Counted()
    Light(slow).pulse(500)
    slow.fault = KeyboardInterrupt()
    animation.attach(timer)
    clock.sleep_ms(200)
    slow.fault, timer.firings = None, 0
    Light(slow).pulse(100)
    clock.sleep_ms(1000)
    equal(timer.firings, 0)
    animation.attach(timer)
    clock.sleep_ms(1000)
    assert timer.firings


@both
def test_a_timer_carries_on_after_any_exception_and_serves_the_other_lights():
    slow, (rig, other) = Slow(1), single()
    Light(slow).pulse()
    slow.fault = KeyError("mine")
    other.fade(255, 500)
    animation.attach(onled_sim.Timer())
    clock.sleep_ms(1000)
    equal((animation.error(), rig.light()[0]), (slow.fault, 1))


@both
def test_the_timer_shows_each_flash_that_is_shorter_than_a_frame():
    rig, light = rgb()
    single()[1].pulse()
    animation.attach()
    clock.sleep_ms(7)
    seen = []
    rig.chip.watch(lambda: seen.append(rig.chip.pwm[0]))
    light.blink(10, 1990, value="red")
    clock.sleep_ms(39_900)
    equal(flashes(seen, 31), 20)


@both
def test_a_loop_of_holds_leaves_the_timer_its_frames():
    rig, light = single(gamma=False)
    animation.attach()
    light.fade(255, 1000)
    seen = set()
    for _ in range(200):
        with animation.hold():
            before = rig.driver[0]
            clock.sleep_ms(5)
            equal(rig.driver[0], before)
        seen.add(rig.driver[0])
    assert len(seen) >= 50


@both
def test_error_says_when_the_program_has_taken_the_timer_and_attach_cures_that():
    onled_sim.install(port="esp32", mcu="ESP32")
    _, light = single()
    animation.attach()
    clock.sleep_ms(5000)
    equal(animation.error(), None)
    light.pulse()
    with animation.hold():
        clock.sleep_ms(5000)
        equal(animation.error(), None)
    __import__("machine").Timer(0).init(period=100, callback=id)
    assert "has stopped" in str(animation.error()) and "attach()" in str(animation.error())
    animation.attach()
    clock.sleep_ms(2000)
    equal(animation.error(), None)


@both
def test_a_loop_of_calls_with_no_sleep_leaves_the_timer_50_frames_a_second():
    (rig, pulsing), (slow, light) = single(gamma=False), single()
    pulsing.fade(255, 1000)
    animation.attach()
    slow.chip.watch(lambda: clock.sleep_ms(1))  # so the timer fires only inside a call
    seen = set()
    while pulsing.busy():
        light.toggle()
        seen.add(rig.driver[0])
    assert len(seen) >= 48


@both
@cases(("rp2", 25), ("esp32", 23), ("esp32", 27), ("esp32", 29))
def test_attach_on_every_pass_of_a_loop_changes_nothing(case):
    onled_sim.install(port=case[0], version=(1, case[1]))
    rig, light = single(gamma=False)
    light.fade(255, 1000)
    seen = set()
    for _ in range(205):
        animation.attach()
        clock.sleep_ms(5)
        seen.add(rig.driver[0])
    assert len(seen) >= 50 and rig.driver[0] == 255


@both
def test_a_pulse_lights_again_after_its_chip_has_lost_its_supply():
    rig = rigs.NCP5623(start=False)
    light = Light(rigs.single_files.NCP5623(rig.bus))
    light.pulse()
    animation.attach()
    clock.sleep_ms(400)
    rig.chip.power_off()
    clock.sleep_ms(200)
    rig.chip.power_on()
    clock.sleep_ms(400)
    rig.check([255] * 3)


@both
def test_other_firmware_needs_a_timer_and_the_error_says_so():
    del __import__("machine").Timer
    __import__("onled_light")._simulated = False
    with raises(TypeError, "attach() needs a machine.Timer"):
        animation.attach()
