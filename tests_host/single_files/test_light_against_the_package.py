"""onled_light is held to the package: the same calls, levels, results and kinds of error."""

import random

from expect import cases, equal, sweep
from rigs import clock, onled

import onled_light  # isort: skip

pick = random.choice
NAN = float("nan")
BAD = (-1, 256, 1 << 24, 1 << 70, True, 0.5, NAN, "mauve", "#ggg000", (1, 2), (0, 256, 0), None, {})
# Any two are far apart, so that no call is "nearly" another.
LEVELS = (0, 33, 90, 160, 255)
COLOURS = (0, "red", "Lime", "#0040ff", (255, 255, 255), [90, 0, 160], 0xFFA500)
TIMES = (0, 30, 100, 270.4, 1000)
FADES = ("on", "off", "toggle", "fade", "play")


class Plain(onled.Driver):
    def _flush(self, levels, everything):
        self.shown = bytes(levels)


def a_call(values):
    """Its name, arguments and keywords."""
    value, ms, long = pick(values), pick(TIMES), pick(TIMES[1:])
    lit = {"value": pick((None, value))}
    times = {"times": pick((None, None, 1, 3))}
    script = [(pick(values), pick(TIMES), long) for _ in range(pick((1, 2, 3)))]
    return pick(
        (
            ("set", [value], {}),
            ("value", [value], {}),
            ("on", [ms], {}),
            ("off", [ms], {}),
            ("toggle", [ms], {}),
            ("brightness", [pick((0, 1, 77, 255, 255))], {}),
            ("fade", [value, ms], {}),
            ("blink", [ms, long], dict(lit, **times)),
            ("pulse", [long], dict(lit, low=pick((0, pick(values))), **times)),
            ("play", [script], dict(times, alert=pick((False, True)))),
            ("stop", [], {}),
            ("cancel", [], {}),
        )
    )


def spoil(call):
    name, arguments, keywords = call
    at = random.randrange(len(arguments) + len(keywords) or 1)
    if at < len(arguments):
        arguments = arguments[:at] + [pick(BAD)] + arguments[at + 1 :]
    elif keywords:
        keywords = dict(keywords, **{sorted(keywords)[at - len(arguments)]: pick(BAD)})
    return name, arguments, keywords


def outcome(call, *arguments, **keywords):
    try:
        return call(*arguments, **keywords)
    except (TypeError, ValueError, IndexError) as error:
        return type(error)


def look(driver, lights):
    asked = [(each.value(), each.brightness(), each.busy(), each.alerting()) for each in lights]
    return driver.shown, asked


@sweep
@cases(*range(4))
def test_the_same_program_gives_the_same_levels_results_and_errors(seed):
    random.seed(seed)
    libraries, refusals, alerts = (onled, onled_light), 0, 0
    for _ in range(40):
        clock.freeze(pick((0, (1 << 30) - 2000)))
        gamma = {"gamma": pick((True, False))}
        plans = (
            ((0, 1, 2), dict(gamma, balance=pick(("white", (255, 140, 90)))), COLOURS),
            ((3,), dict(gamma, floor=pick((0, 45))), LEVELS),
            ((-1, 4), dict(gamma, mono=True), LEVELS),
        )
        sides = []
        for library in libraries:
            library.animation.reset()
            driver = Plain(6)
            driver.show()
            sides.append((driver, [library.Light(driver, *plan[0], **plan[1]) for plan in plans]))
        story, call, n = [plans], None, 0
        for _ in range(40):
            if not call or random.randrange(4):  # or else it asks again
                n = random.randrange(3)
                call = a_call(plans[n][2])
            name, arguments, keywords = call if random.randrange(8) else spoil(call)
            gap = pick((0, 7, 20, 20, 130, 700))
            story.append((n, name, arguments, keywords, gap))
            if name in FADES:
                for _, lights in sides:  # from an alert, the package fades from the driver's levels
                    lights[n].cancel()
            got = [outcome(getattr(lights[n], name), *arguments, **keywords) for _, lights in sides]
            equal(got[1], got[0], story)
            if (name, arguments, keywords) != call and not isinstance(got[0], type):
                for _, lights in sides:  # it was good after all, and may be "nearly" another
                    lights[n].set(plans[n][2][-1])
            equal(look(*sides[1]), look(*sides[0]), story)
            clock.sleep_ms(gap)
            for library in libraries:
                library.animation.update()
            equal(look(*sides[1]), look(*sides[0]), story)
            refusals += isinstance(got[0], type)
            alerts += sides[0][1][n].alerting()
    assert refusals > 50 and alerts > 50


def test_a_light_is_made_or_refused_alike():
    random.seed(5)
    made = 0
    for _ in range(2000):
        driver = Plain(pick((1, 2, 3, 16)))
        channels = [
            pick((0, 1, 2, -1, -1, 16, -17, 0.5, "0")) for _ in range(pick((0, 0, 1, 1, 3)))
        ]
        keyword = pick(("gamma", "balance", "mono", "floor"))
        keywords = {keyword: pick(BAD + (False, True, 9, "red", "white"))}
        if keywords.get("mono") is False and len(channels) != 3:
            continue  # which may be several colours as one light
        got = [outcome(each.Light, driver, *channels, **keywords) for each in (onled, onled_light)]
        refused = [isinstance(each, type) for each in got]
        equal(refused[1], refused[0], (len(driver), channels, keywords))
        made += not refused[0]
        if not channels and len(driver) in (1, 3) and refused[0]:  # so just one thing is wrong
            equal(got[1], got[0], (len(driver), keywords))
    assert made > 100


def test_each_name_and_each_level_shows_alike():
    names = (
        "black off silver gray grey white maroon red purple fuchsia magenta pink green lime olive"
    )
    drivers = Plain(3), Plain(3)
    lights = onled.Light(drivers[0]), onled_light.Light(drivers[1])
    for value in (names + " yellow navy blue teal aqua cyan orange").split() + list(range(256)):
        for light in lights:
            light.set(value)
        equal((lights[1].value(), list(drivers[1])), (lights[0].value(), list(drivers[0])), value)
