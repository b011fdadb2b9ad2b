"""Lights and callbacks. These are real ones, which the interpreter runs at a chosen branch."""

import micropython

import rigs
from expect import ON_ONLED_LIGHT, both, cases, equal, package_only, raises, sweep
from rigs import after, clock, onled

from onled import Driver, Light, animation  # isort: skip

MICROPYTHON_ONLY = "these need its scheduler"

CALLS = {
    "set": lambda light: light.set((10, 20, 250)),
    "on": lambda light: light.on(),
    "off": lambda light: light.off(),
    "toggle": lambda light: light.toggle(),
    "toggle slowly": lambda light: light.toggle(300),
    "brightness": lambda light: light.brightness(60),
    "glide": lambda light: light.brightness(60, 300),
    "state": lambda light: light.state((False, 0x00FF80, 200)),
    "fade": lambda light: light.fade("lime", 400),
    "blink": lambda light: light.blink(250, 250),
    "alert": lambda light: light.blink(90, 90, value="red", times=2),
    "alarm": lambda light: light.blink(70, 70, value="aqua", alert=True),
    "pulse": lambda light: light.pulse(900, value="blue"),
    "play": lambda light: light.play([("red", 100, 50), ("aqua", 0, 100)], times=2),
    "stop": lambda light: light.stop(),
    "cancel": lambda light: light.cancel(),
    "pause": lambda light: light.pause(),
    "resume": lambda light: light.resume(),
    "update": lambda light: animation.update(),
    "stop all": lambda light: animation.stop(),
}
LEFT_OUT = ("glide", "state", "pause", "resume", "stop all") if ON_ONLED_LIGHT else ()


class Plain(Driver):
    """Unlike a model, it adds few branches of its own."""

    def _flush(self, levels, everything):
        self.shown = bytes(levels)


def steady():
    driver = Plain(3)
    light = Light(driver, gamma=False)
    light.set((200, 100, 50))
    return light, lambda: driver.shown


def in_an_alert():
    light, look = steady()
    light.fade("yellow", 600)
    light.pulse(200, value="fuchsia", times=2)
    after(130)
    return light, look


def in_an_alarm():
    light, look = steady()
    light.pulse(200, value="fuchsia", alert=True)
    light.fade("yellow", 600)
    after(130)
    return light, look


def under_another_lights_alert():
    driver = Plain(3)
    dimmer = onled.Dimmer(driver)
    dimmer.brightness(200)
    light = Light(dimmer, gamma=False)
    light.fade("yellow", 600)
    Light(dimmer, 0, 1, mono=True).pulse(200, value=255, times=2)
    after(130)
    return light, lambda: driver.shown


def land(n, call, callback):
    """Run `call`, and `callback` at its nth branch. Says whether it had that many."""
    left = [n]

    def tick(_):
        left[0] -= 1
        if left[0] > 0:
            micropython.schedule(tick, None)
        elif left[0] == 0:
            callback()

    micropython.schedule(tick, None)
    call()
    reached, left[0] = left[0], -1
    return reached == 0


def future(light, look):
    """All that can be seen now and for a while. The first look comes before any update."""
    seen = [look(), light.brightness() if ON_ONLED_LIGHT else light.state(), light.busy()]
    for ms in (0, 110, 170, 1000):
        after(ms)
        seen += [look(), light.value(), light.busy()]
    equal(animation.error(), None)
    return seen


def each_pair(start, first, seconds):
    def begin():
        animation.reset()
        clock.freeze(0)
        return start()

    for second in seconds:
        ends = []
        for order in ((first, second), (second, first)):
            light, look = begin()
            for name in order:
                CALLS[name](light)
            ends.append(future(light, look))
        n, landed = 0, True
        while landed:
            n += 1
            light, look = begin()
            landed = land(n, lambda: CALLS[first](light), lambda: CALLS[second](light))
            assert not landed or future(light, look) in ends, (first, second, n)
        assert n > 5


@both
@sweep
@cases(*CALLS)
def test_any_two_calls_end_as_one_of_their_two_orders(first):
    package_only(first in LEFT_OUT)
    # A callback's change waits in the queue, whatever it is. So each first call meets a few.
    names = [name for name in CALLS if name not in LEFT_OUT]
    at = names.index(first)
    for n, start in enumerate((steady, in_an_alert, in_an_alarm)):
        each_pair(start, first, ["update"] + [names[(at + n + k) % len(names)] for k in (1, 7)])


@sweep
@cases("set", "fade", "alert", "brightness", "stop", "update", "stop all")
def test_so_they_do_under_another_lights_alert_on_a_dimmer(first):
    each_pair(under_another_lights_alert, first, ("toggle", "alarm", "glide"))


@sweep
@cases("off", "brightness", "alert", "stop all")
def test_so_they_do_while_the_chip_blinks(first):
    rig = rigs.N64L1603()

    def blinking():
        light = Light(rig.make(), 0, 1, 2)
        light.blink(500, 500, value="yellow")
        equal(sorted(rig.blinks()), [0, 1])
        return light, lambda: (rig.light(), rig.blinks())

    each_pair(blinking, first, ("blink", "toggle"))


def inside_a_call(callback):
    """A light whose next call is interrupted by `callback` as it sends."""
    rig, light = rigs.rgb()
    waiting = [callback]
    rig.chip.watch(lambda: waiting and waiting.pop()())
    return rig, light


@both
def test_a_callbacks_bad_argument_raises_at_once():
    def callback():
        with raises(ValueError, "value"):
            light.set("mauve")
        light.set("blue")

    rig, light = inside_a_call(callback)
    light.set("red")
    equal(rig.chip.pwm, [0, 0, 31])


@both
def test_a_fault_in_a_callbacks_queued_call_goes_to_error_and_the_rest_are_made():
    gone, other = rigs.rgb()
    gone.chip.power_off()
    rig, light = inside_a_call(lambda: (other.on(), light.set("blue")))
    light.set("red")
    equal((rig.chip.pwm, type(animation.error())), ([0, 0, 31], OSError))


@both
def test_a_callbacks_call_is_made_even_if_the_one_that_it_interrupted_fails():
    seen, other = rigs.rgb()
    rig, light = inside_a_call(lambda: (other.set("lime"), rig.chip.power_off()))
    with raises(OSError):
        light.set("white")
    equal(seen.chip.pwm, [0, 31, 0])


@both
def test_a_callbacks_update_is_skipped():
    moving, other = rigs.rgb()
    other.fade("blue", 100)
    clock.sleep_ms(100)
    _, light = inside_a_call(animation.update)
    light.set("red")
    equal(moving.chip.pwm, [0, 0, 0])


@both
def test_a_flood_of_calls_from_a_callback_is_refused_before_it_fills_the_heap():
    def flood():
        with raises(RuntimeError, "too often"):
            for _ in range(65):
                light.set("blue")

    rig, light = inside_a_call(flood)
    light.set("red")
    equal(rig.chip.pwm, [0, 0, 31])


@both
def test_in_a_hold_calls_work_and_no_update_runs_until_the_outermost_ends():
    rig, light = rigs.rgb()
    animation.attach()
    with animation.hold():
        with animation.hold():
            light.set("red")
            equal(rig.chip.pwm, [31, 0, 0])
            light.fade("blue", 100)
        after(200)
        equal(rig.chip.pwm, [31, 0, 0])
    equal(rig.chip.pwm, [0, 0, 31])


def in_a_hold_that_owes_a_frame():
    light, look = steady()
    animation.attach()
    light.fade("blue", 20)
    hold = animation.hold()
    hold.__enter__()
    clock.sleep_ms(20)
    return light, look, lambda: hold.__exit__(None, None, None)


@both
def test_a_callback_may_land_on_each_branch_of_a_hold_that_ends_with_a_frame():
    def callback():
        with animation.hold():
            light.brightness(51)
        animation.update()

    n, landed = 0, True
    while landed:
        n += 1
        animation.reset()
        light, look, end = in_a_hold_that_owes_a_frame()
        landed = land(n, end, callback)
        equal((look(), animation.error()), (bytes((0, 0, 51 if landed else 255)), None), n)
    assert n > 10


@both
def test_a_callback_may_hold_too():
    def callback():
        with onled.animation.hold():
            light.set("blue")

    rig, light = inside_a_call(callback)
    light.fade("red", 0)
    light.fade("lime", 10)
    after(10)
    equal(rig.chip.pwm, [0, 31, 0])


@both
def test_a_call_returns_though_the_bus_is_stuck_and_a_callback_keeps_calling():
    rig, light = rigs.rgb()
    tries, calling = [], [True]

    def stuck(address, frame):
        tries.append(frame)
        raise OSError(110)

    def callback(_):
        if calling and tries:
            try:
                light.toggle()
            except (OSError, RuntimeError):
                pass
        if calling:
            calling[0] += 1
            micropython.schedule(callback, None)

    rig.bus.writeto = stuck
    micropython.schedule(callback, None)
    try:
        light.on()
    except OSError:
        branches = calling.pop()
    assert branches < 20_000  # two turns of 64 changes
