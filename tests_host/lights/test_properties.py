"""Random calls to overlapping lights and to their driver, with faults between them."""

import random

import rigs
from expect import cases, equal, sweep
from rigs import after, onled

CHANNELS = ((4,), (5,), (6,), (4, 5, 6), (6, 5, 7), (1, 2, 3), (2,), (3, 4, 0), (0,))


def some_call(light, full):
    value, ms = random.choice((full, full, random.randint(0, full))), random.choice((20, 250, 500))
    times = random.choice((None, None, 2))
    return random.choice(
        (
            lambda: light.fade(value, ms),
            lambda: light.blink(ms, ms, value=value, times=times),
            lambda: light.blink(ms, ms, value=value),
            lambda: light.pulse(ms, value=value, times=times),
            lambda: light.play([(value, ms, 0), (0, 0, ms)], times=times),
            lambda: light.brightness(255),
            light.toggle,
            light.stop,
            light.pause,
            light.resume,
        )
    )


@sweep
@cases(1, 2, 3)
def test_whatever_came_before_a_steady_value_stays_and_a_fade_arrives(seed):
    random.seed(seed)
    rig = rigs.Chain()
    dimmer = rig.parts[2].driver
    lights = [(onled.Light(rig.driver, *each, gamma=False), each) for each in CHANNELS]
    others = (
        dimmer.off,
        dimmer.reset,
        lambda: dimmer.blink(random.randrange(4), random.choice((500, 1000))),
        lambda: dimmer.pin(random.randrange(4)),
        lambda: rig.bus.fail(random.randrange(6)),
        onled.animation.stop,
    )
    for n in range(400):
        for _ in range(8):
            light, channels = random.choice(lights)
            call = some_call(light, (1 << 8 * len(channels)) - 1)
            for step in (
                call,
                random.choice(others + (int,) * 12),
                lambda: after(random.randrange(300)),
            ):
                try:
                    step()
                except OSError:
                    assert rig.bus.failed
                except ValueError as error:
                    assert "rates" in str(error) or "pin" in str(error), error
        rig.bus.heal()
        for i in range(4):  # with no pin and no blink of the driver's, nothing can be refused
            dimmer.pin(i).release()
        light, channels = random.choice(lights)
        levels = [random.getrandbits(8) for _ in channels]
        light.fade(levels if len(levels) == 3 else levels[0], random.choice((0, 77)))
        for ms in (80, 333, 1000):
            after(ms)
            equal(([rig.driver[i] for i in channels], light.busy()), (levels, False), n)
        if n % 10 == 0:
            onled.animation.stop()
            equal((after(1), [each for light, each in lights if light.busy()]), (1000, []), n)
            rig.check(list(rig.driver), n)
