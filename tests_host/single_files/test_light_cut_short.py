"""Each call of onled_light meets a Ctrl-C at each branch, and each lack of heap and of stack."""

import landings
import quiet
from expect import cases, equal, sweep
from scarce import below, depths, with_only

from onled_light import Light, animation  # isort: skip

LIBRARY = "landings"
HEAP = "400K"


class Strip:
    def __init__(self):
        self.levels = [0] * 5

    def __setitem__(self, i, level):
        self.levels[i] = level


def held(light):
    hold = animation.hold()
    with hold, hold:
        frame()  # which is then owed
        light.on()


def frame():
    quiet.sleep_ms(20)
    quiet.Timer.callback(None)


CALLS = {
    "set": lambda light: light.set("red"),
    "toggle": lambda light: light.toggle(100),
    "fade": lambda light: light.fade("lime", 100),
    "blink": lambda light: light.blink(50, 50),
    "alert": lambda light: light.pulse(100, times=1),
    "alarm": lambda light: light.blink(50, 50, alert=True),
    "play": lambda light: light.play([(1, 50, 50), (2, 0, 9)]),
    "stop": Light.stop,
    "cancel": Light.cancel,
    "brightness": lambda light: light.brightness(99),
    "another light": lambda light: Light(strip, 1).pulse(),
    "update": lambda light: animation.update(),
    "frame": lambda light: frame(),
    "attach": lambda light: animation.attach(),
    "hold": held,
}
BEFORE = (Light.off, Light.pulse, lambda light: (light.fade(9, 300), light.blink(9, 9, times=1)))
strip = Strip()
light, neighbour = Light(strip, 0, 1, 2, gamma=False), Light(strip, 4, gamma=False)


def begin(before):
    animation.reset()
    animation.attach()
    neighbour.set(0)
    neighbour.fade(40, 100)
    before(light)
    quiet.sleep_ms(30)


def every_light_works(note):
    animation.attach()  # as a Ctrl-C in a frame detaches the timer
    light.cancel()
    light.brightness(255)
    light.fade("blue", 100)
    for _ in range(12):
        frame()
    equal((strip.levels, light.busy(), neighbour.busy()), ([0, 0, 255, 0, 40], False, False), note)


@sweep
@cases(*CALLS)
def test_every_light_works_after_a_ctrl_c_anywhere(name):
    for before in BEFORE:
        for at in landings.each(lambda: begin(before), lambda: CALLS[name](light), landings.ctrl_c):
            every_light_works(at)


@sweep
def test_every_light_works_after_a_call_that_runs_out_of_memory():
    failures = 0
    for name in CALLS:
        for before in BEFORE:
            blocks, enough = 0, False
            while not enough:
                begin(before)
                enough = with_only(blocks, lambda: CALLS[name](light))
                every_light_works((name, blocks))
                blocks, failures = blocks + 1, failures + (not enough)
    assert failures > 40


@sweep
@cases(*CALLS)
def test_every_light_works_after_a_call_that_runs_out_of_stack(name):
    for before in BEFORE:
        failures = 0
        for depth in depths():
            begin(before)
            try:
                below(depth, lambda: CALLS[name](light))
                enough = animation.error() is None
            except RuntimeError:
                enough = False
            every_light_works(depth)
            if enough:
                break
            failures += 1
        assert enough and failures
