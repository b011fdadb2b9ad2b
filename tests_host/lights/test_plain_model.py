"""Groups and single lights under random calls, beside a plain model with two layers.

The model is in levels, with no gamma. It knows nothing of notes, cues or the kernel.
"""

import random

import rigs
from expect import cases, equal, near, sweep
from rigs import after, clock

from onled import Chain, Light, animation  # isort: skip


class Led:
    """Under any `alert`, its level goes from `start` to `end` in `ms`, give or take `slack`."""

    def __init__(self):
        self.owner = self.alert = None
        self.stay(0, 0)

    def stay(self, level, slack):
        self.start = self.end = level
        self.began, self.ms, self.slack, self.in_effect = 0, 1, slack, False

    def under(self):
        done = min((clock.ticks_ms() - self.began) / self.ms, 1)
        return self.start + (self.end - self.start) * done

    def cover(self):
        return self.alert if self.alert and clock.ticks_ms() < self.alert.alert_ends else None

    def shown(self):
        if self.cover():
            return self.alert.level(self.alert.alert_value), 0
        return min(self.under(), 255), self.slack


class Model:
    def __init__(self, leds):
        self.leds, self.brightness = leds, 255
        self.alert_ends = self.base_ends = 0

    def level(self, value):
        return -(-value * self.brightness // 255)

    def alerting(self):
        return any([led.cover() is self for led in self.leds])

    def base_runs(self):
        return self.base_ends is None or clock.ticks_ms() < self.base_ends

    def busy(self):
        return self.alerting() or self.base_runs()

    def take(self, led):
        old = led.owner
        if old is not self:
            led.owner = self
            led.stay(min(led.under(), 255), led.slack)
            if old and (old.base_ends is None or not [e for e in old.leds if e.owner is old]):
                old.base_ends = 0

    def restart(self, ends):
        for led in self.leds:
            self.take(led)
            led.stay(*(led.shown() if led.cover() else (led.under(), led.slack)))
            led.alert = None
        self.base_ends = ends

    def stop(self):
        self.restart(0)

    def set(self, value, ends=0):
        self.restart(ends)
        for led in self.leds:
            led.stay(self.level(value), 0)
            led.in_effect = True

    def fade(self, value, ms):
        self.restart(clock.ticks_ms() + ms)
        for led in self.leds:
            led.end, led.began, led.ms = self.level(value), clock.ticks_ms(), ms
            led.slack, led.in_effect = led.slack + 2, True

    def alert(self, value, ms):
        for led in self.leds:
            led.alert = self
        self.alert_value, self.alert_ends = value, clock.ticks_ms() + ms

    def dim(self, brightness):
        for led in self.leds:
            other = led.owner
            if other in (None, self) or not (other.base_runs() and led.in_effect):
                self.take(led)
                ratio = brightness / self.brightness
                led.start, led.end = led.start * ratio, led.end * ratio
                led.slack = (led.slack + 1) * max(ratio, 1) + 1
        self.brightness = brightness


@sweep
@cases(1, 2, 3, 4)
def test_groups_and_single_lights_under_random_calls_follow_a_plain_model(seed):
    random.seed(seed)
    layouts = [(i,) for i in range(14, 19)] + [(14, 15, 16, 17, 18), (15, 16), (18, 14, 17)]
    exact = hidden = 0
    for _ in range(60):
        animation.reset()
        wall = Chain(rigs.N64L1603().driver, rigs.CAT3626().driver)
        leds = {i: Led() for i in range(14, 19)}
        lights = [Light(wall, *each, mono=True, gamma=False) for each in layouts]
        models = [Model([leds[i] for i in each]) for each in layouts]
        calls, asked = [], [0] * len(lights)
        for _ in range(25):
            n = random.choice((random.randrange(len(lights)), random.randrange(5, len(lights))))
            light, model, value = lights[n], models[n], random.choice((0, 255, 1, 77, 150))
            verb = random.choice("set fade fade alert alert endless stop cancel dim".split())
            asked[n] += 1
            ms = 60 * 3 ** (asked[n] % 3) + asked[n]  # so unlike the last that it is a new effect
            if (verb, n, ms // 60) in [call[:3] for call in calls]:
                continue
            calls.append((verb, n, ms // 60, value))
            if verb == "set":
                light.set(value), model.set(value)
            elif verb == "fade":
                light.fade(value, ms), model.fade(value, ms)
            elif verb == "alert":
                light.play([(value, 0, ms)], alert=True), model.alert(value, ms)
            elif verb == "endless":
                light.play([(value, 0, ms)], times=None), model.set(value, None)
            elif verb == "stop":
                light.stop(), model.stop()
            elif verb == "cancel":
                light.cancel()
                model.alert_ends = 0
            else:
                level = random.choice((100, 180, 255))
                light.brightness(level), model.dim(level)
            for gap in (0, random.choice((0, 10, 50, 200))):
                after(gap)
                for i, led in leds.items():
                    level, slack = led.shown()
                    near(wall[i], level, slack + 1e-6, (i, calls))
                    exact += slack == 0
                for light, model in zip(lights, models):
                    equal((light.busy(), light.alerting()), (model.busy(), model.alerting()), calls)
                hidden += sum([bool(e.cover() and e.owner is not e.alert) for e in leds.values()])
    assert exact > 3000 and hidden > 1000
