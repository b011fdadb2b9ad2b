"""Each single file is held to the package: the same calls, LEDs, results and errors."""

import random

from expect import cases, equal, raises, sweep
from rigs import I2C, Pin, clock, onled, onled_sim, single_files

pick = random.choice
BAD = (-1, 256, 1 << 40, 1 << 70, -1 << 70, True, False, 0.5, "9", (1,))


def level():
    return pick((0, 0, 255, 1, 128, random.getrandbits(8), random.getrandbits(8)))


def step():
    return pick((0, 1, 2, 3, 20, 21, 28, 29, 30, 31, None))


def levels():
    return pick((list, tuple, bytes))([level() for _ in range(pick((16, 16, 16, 16, 3)))])


# For each call, what makes each of its arguments.
EVERY = {"fill": [level], "off": []}
ON_A_PUMP = dict(EVERY, color=[level] * 3, sleep=[], wake=[])
CALLS = {
    "NCP5623": dict(
        ON_A_PUMP,
        step=[step],
        current=[lambda: pick((None, 0, 0.1, 1, 7.5, random.random() * 40))],
        ramp=[step, lambda: pick((0, 1, 100, 400))],
        busy=[],
    ),
    "CAT3626": dict(
        ON_A_PUMP,
        pair_current=[lambda: random.randint(-4, 3), lambda: pick((None, 0, 0.3, 7.9, 12, 25))],
        outputs=[lambda: pick((None, 63, 63, random.getrandbits(6), 64))],
    ),
    "N64L1603": dict(
        EVERY,
        __len__=[],
        __getitem__=[lambda: random.randint(-17, 16)],
        __setitem__=[lambda: random.randint(-17, 16), level],
        write=[levels],
        blink=[lambda: random.randint(-17, 16), lambda: pick((6, 7, 500, 500, 502, 1684)), level],
        read=[],
        sleep=[],
        wake=[],
    ),
    "NCP5008": dict(EVERY, step=[lambda: pick((None, 0, 1, 4, 7, 8, True))]),
}
SETTINGS = {
    "NCP5623": [{}, {"order": "gbr", "rset": 30_000, "step": 5}, {"rset": 99e3, "address": 0x39}],
    "CAT3626": [{}, {"max_ma": 12.4, "enable": True}, {"max_ma": 32}],
    "N64L1603": [{}, {"address": 0x6F}, {"identify": False}],
    "NCP5008": [{}] * 3,
}


class Side:
    """One library's driver, on a chip of its own."""

    def __init__(self, library, name, settings, port="rp2"):
        settings, self.bus = dict(settings), None
        if name == "NCP5008":
            wires = Pin(), Pin()
            self.chip = onled_sim.NCP5008(*wires)
        else:
            if settings.get("enable"):
                settings["enable"] = Pin()
            wiring = {
                key: settings[key] for key in ("address", "rset", "enable") if key in settings
            }
            if name == "NCP5623":
                wiring.update(pump_ma=1000, forgets=port == "rp2")
            self.chip = getattr(onled_sim, name)(**wiring)
            self.bus = I2C(chips=[self.chip], port=port)
            wires = (self.bus,)
        self.make = lambda: getattr(library, name)(*wires, **settings)
        self.driver = self.make()

    def call(self, name, arguments):
        before = self.bus and self.bus.count
        try:
            return getattr(self.driver, name)(*arguments)
        except (ValueError, TypeError, IndexError) as error:
            equal(self.bus and self.bus.count, before, "a bad value sent something")
            return type(error)

    def look(self):
        chip = self.chip
        equal(chip.violations, [])
        if hasattr(chip, "milliamps"):
            return chip.milliamps()
        return (chip.duty(), chip.periods_ms()) if self.bus else chip.step


def together(sides, name, arguments):
    """Each side's result. Both begin at one moment, though either may wait for a ramp."""
    began, results = clock.now_us() // 1000, []
    for side in sides:
        clock.freeze(began)
        results.append(side.call(name, arguments))
    clock.freeze(-(-clock.now_us() // 1000))
    return results


def through_a_fault(side, name, arguments):
    """Says whether the fault was reached. Then the call must raise, and work when made again."""
    side.bus.fail(random.getrandbits(pick((2, 3, 6))), pick(("nack", "lost", "stuck")))
    try:
        side.call(name, arguments)
        assert not side.bus.failed, "a fault went unnoticed"
    except OSError:
        side.call(name, arguments)
    reached = side.bus.failed
    side.bus.heal()
    return reached


@sweep
@cases(*CALLS)
def test_the_same_calls_bad_values_and_faults_give_the_same_leds_results_and_errors(name):
    random.seed(21)
    refusals = faults = 0
    for settings, port in zip(SETTINGS[name], ("rp2", "esp32", "soft")):
        sides = [Side(library, name, settings, port) for library in (onled, single_files)]
        for n in range(1500):
            call = pick(sorted(CALLS[name]))
            arguments = [make() for make in CALLS[name][call]]
            if call == "blink":  # with no channel dimmed, the package has a second period to give
                together(sides, "__setitem__", ((arguments[0] + 8) % 16, 9))
            if arguments and n % 7 == 0:
                arguments[random.randrange(len(arguments))] = pick(BAD)
                if call == "blink" and type(arguments[0]) is bool:
                    together(sides, "__setitem__", (8, 9))
            if sides[0].bus and n % 5 == 0:
                faults += [through_a_fault(side, call, arguments) for side in sides][1]
                clock.sleep_ms(1000)  # a fault may have ended a ramp on one side alone
            else:
                results = together(sides, call, arguments)
                equal(*results, note=(settings, n, call, arguments))
                refusals += isinstance(results[0], type)
            equal(*[side.look() for side in sides], note=(settings, n, call, arguments))
            clock.sleep_ms(pick((0, 0, 30)))
    assert refusals > 100 and (faults > 100 or name == "NCP5008"), (refusals, faults)


@cases(*CALLS)
def test_each_bad_argument_of_a_call_or_a_constructor_gets_the_packages_error(name):
    def error_of(call, *arguments, **named):
        try:
            call(*arguments, **named)
        except Exception as error:
            return type(error)
        return None

    sides = [Side(library, name, {}) for library in (onled, single_files)]
    for call, good in (("blink", [0, 500, 9]), ("__setitem__", [0, 9]), ("pair_current", [0, 1])):
        for at in range(len(good) * hasattr(sides[1].driver, call)):
            for bad in (-99, 2000) + BAD[2:]:
                arguments = good[:at] + [bad] + good[at + 1 :]
                equal(*together(sides, call, arguments), note=(call, arguments))
    kinds = [getattr(library, name) for library in (onled, single_files)]
    wires = [Pin(1), Pin(2)] if name == "NCP5008" else [sides[0].bus]
    for bad in BAD + (None, "RGG", 0x70, 2):
        for key in {key for settings in SETTINGS[name] for key in settings} - {"enable"}:
            equal(*[error_of(kind, *wires, **{key: bad}) for kind in kinds], note=(key, bad))
    for bad in (None, "9", wires[-1]):
        equal(*[error_of(kind, bad, *wires[1:]) for kind in kinds], note=bad)


@cases("NCP5623", "CAT3626", "N64L1603")
def test_an_absent_chip_is_enodev_with_its_name_and_address_and_a_stuck_bus_is_not(name):
    address = hex(getattr(onled_sim, name)().address)
    for port in ("rp2", "esp32", "soft"):
        with raises(OSError, name, address) as caught:
            getattr(single_files, name)(I2C(chips=[], port=port))
        equal(caught.error.errno, 19)
    side = Side(single_files, name, {})
    side.bus.fail(0, "stuck")
    with raises(OSError) as caught:
        side.make()
    equal(caught.error.errno, 110)


@cases(*CALLS)
def test_a_constructor_darkens_a_lit_chip_with_no_flash(name):
    def light():
        shown = side.look()
        return [shown] if isinstance(shown, int) else shown[0] if len(shown) == 2 else shown

    side, seen = Side(single_files, name, {}), []
    side.driver.fill(40)
    before = light()
    side.chip.watch(lambda: seen.append(light()))
    side.make()
    assert all([now <= was for shown in seen for now, was in zip(shown, before)])
    assert all(before) and not any(light())


@cases(*CALLS)
def test_a_light_or_a_chain_names_the_import_to_use(name):
    class Own(getattr(single_files, name)):
        def __init__(self):
            pass

    for driver in (Side(single_files, name, {}).driver, Own()):
        for kind in (onled.Light, onled.Chain):
            with raises(TypeError, "from onled import " + name):
                kind(driver)


def test_an_error_tells_what_the_packages_does():
    def calls(name):
        return [Side(library, name, {}) for library in (onled, single_files)]

    for side, kind in zip(calls("NCP5623"), (onled.NCP5623, single_files.NCP5623)):
        with raises(ValueError, "0x38..0x39", "0x40"):
            kind(side.bus, 0x40)
        with raises(ValueError, "0..86400000"):
            side.driver.ramp(3, -1)
        assert (
            side.driver.busy() is False and side.driver.ramp(3, 99) and side.driver.busy() is True
        )
    for side in calls("NCP5623") + calls("CAT3626"):
        with raises(TypeError, "r must be an int"):
            side.driver.color(0.5, 0, 0)
        with raises(ValueError, "level must be 0..255"):
            side.driver.fill(300)
    for side in calls("N64L1603"):
        with raises(ValueError, "16 "):
            side.driver.write([0] * 15)
        for i in (16, 1 << 70):
            with raises(IndexError, "0..15"):
                side.driver[i] = 1
        side.driver[0] = True
        equal(list(side.driver), [1] + [0] * 15)
    side.driver.blink(1, 500)
    with raises(ValueError, "one period", "package has two"):
        side.driver.blink(2, 1000)


def test_an_n64l1603_that_does_not_repeat_its_register_can_be_used_and_woken():
    class MovesOn(onled_sim.N64L1603):
        def _give(self, position):
            return super()._give(position) ^ position

    chip = MovesOn()
    with raises(OSError, "identify=False"):
        single_files.N64L1603(I2C(chips=[chip]))
    leds = single_files.N64L1603(I2C(chips=[chip]), identify=False)
    leds[0] = 64
    leds.blink(1, 1000)
    chip.power_cycle()
    leds.wake()
    equal((chip.duty()[:3], round(chip.periods_ms()[1])), ([0.25, 0.5, 0], 1000))


def test_between_two_colours_an_ncp5623_at_step_30_draws_no_more_than_both():
    random.seed(3)
    side, seen = Side(single_files, "NCP5623", {"step": 30}), []
    side.chip.watch(lambda: seen.append(sum(side.chip.pwm)))
    for n in range(200):
        if n % 50 == 49:
            side.driver.step(30)
            side.driver.ramp(20, 2000)
        before, seen[:] = sum(side.chip.pwm), []
        side.driver.color(level(), level(), level())
        assert max(seen) <= max(before, seen[-1]), n
