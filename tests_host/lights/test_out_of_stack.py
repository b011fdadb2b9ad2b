"""The stack runs out at each depth of each call in turn."""

from threads import Thread  # isort: split

import rigs
from expect import cases, equal, sweep
from rigs import after, clock, onled
from scarce import below, depths

from onled import Light, animation  # isort: skip

MICROPYTHON_ONLY = "CPython counts its stack in another way"


class Bus:
    """An N64L1603 with no model, whose own calls would be deeper than ours."""

    def writeto(self, address, frame):
        return len(frame)

    def readfrom_mem_into(self, address, register, into):
        into[0] = into[1] = 0


class Strip:
    """It is no Driver, so its levels go the slow way."""

    def __len__(self):
        return 16

    def __setitem__(self, i, level):
        pass


def each_depth(start, check):
    """`start()` gives a call, which then gets ever more stack. `check` follows each failure."""
    failures = 0
    for depth in depths():
        animation.reset()
        call = start()
        try:
            below(depth, call)
            enough = animation.error() is None
        except RuntimeError:
            enough = False
        Thread(animation.update).join()  # so the gate is open
        check(enough)
        if enough:
            assert failures > 2
            return
        failures += 1


def held(call):
    with animation.hold(), animation.hold():
        clock.sleep_ms(20)  # so that a frame is owed
        call()


CALLS = {
    "set": lambda light, d: light.set(9),
    "toggle": lambda light, d: light.toggle(100),
    "fade": lambda light, d: light.fade(9, 100),
    "blink": lambda light, d: light.blink(250, 250, value=255),
    "alert": lambda light, d: light.blink(50, 50, times=1),
    "alarm": lambda light, d: light.blink(170, 170, value=255, alert=True),
    "pulse": lambda light, d: light.pulse(),
    "play": lambda light, d: light.play([(1, 50, 50)]),
    "stop": lambda light, d: light.stop(),
    "cancel": lambda light, d: light.cancel(),
    "pause": lambda light, d: (light.pause(), light.resume()),
    "brightness": lambda light, d: light.brightness(99),
    "glide": lambda light, d: light.brightness(99, 100),
    "state": lambda light, d: light.state(light.state()),
    "repr": lambda light, d: repr(light),
    "new light": lambda light, d: Light(d, 1).on(),
    "update": lambda light, d: animation.update(),
    "attach": lambda light, d: animation.attach(),
    "hold": lambda light, d: held(light.on),
    "alert over others": lambda light, d: Light(d, mono=True).blink(50, 50, times=1),
    "the driver's": lambda light, d: d.__setitem__(0, 5),
}
BEFORE = (
    lambda light: None,
    lambda light: light.value(),
    lambda light: light.blink(value=255),
    lambda light: (light.blink(value=255), light.pulse(20, times=1)),
    lambda light: (light.fade(200, 300), light.brightness(200, 300), light.blink(times=9)),
    lambda light: (light.pulse(), over_all[0].blink(50, 50, times=1)),
)
over_all = []

DRIVERS = (
    lambda: onled.N64L1603(Bus()),
    lambda: onled.Chain(Strip()),
    lambda: onled.Dimmer(onled.N64L1603(Bus())),
)


def try_all(name):
    made = []

    def start():
        d = make()
        over_all[:] = [Light(d, mono=True)]
        light, neighbour = Light(d, 0, 1, mono=True, gamma=False), Light(d, 5, gamma=False)
        if before is not BEFORE[0]:  # or else the call is the chip's first
            d[0] = 70
            neighbour.set(40)
            Light(d, 4, gamma=False).fade(40, 10)
            neighbour.blink(10, 10, value=255, times=1)
            before(light)
        animation.attach(rigs.onled_sim.Timer())
        clock.freeze(clock.ticks_ms() + 25)  # the alerts are over, and no update has seen that
        made[:] = d, light, neighbour
        return lambda: CALLS[name](light, d)

    def check(enough):
        d, light, neighbour = made
        animation.detach()
        after(20_000)
        equal((d[4:6], neighbour.busy()), ([0, 0] if before is BEFORE[0] else [40, 40], False))
        if light.busy():  # then it moves, is paused, or is on the chip
            light.resume()
            blinks = getattr(d, "_driver", d)[:2] == [128, 128]
            assert blinks or len({(after(130), d[0])[1] for _ in range(8)}) > 1
        light.cancel()
        light.state((True, 200, 255))
        light.fade(100, 100)
        neighbour.blink(10, 10, times=1)
        after(100)
        equal((d[0], d[1], light.busy(), neighbour.busy()), (100, 100, False, False))

    for make in DRIVERS:  # noqa: B007
        for before in BEFORE:  # noqa: B007
            each_depth(start, check)


@sweep
@cases(*CALLS)
def test_every_light_works_after_a_call_that_runs_out_of_stack(name):
    try_all(name)
