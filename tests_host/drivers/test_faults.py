"""Every byte of every call fails in turn, in each way that a port can report it."""

import rigs
from calls import calls, look, prepare
from expect import cases, equal, sweep
from rigs import ON_BUS, pattern

WAYS = [(port, how) for port in ("rp2", "esp32", "soft") for how in ("nack", "lost", "stuck")]


def each_failure(rig, how, reset, call):
    """Yields after each way in which `call` can fail. It must raise if the bus fails, only then."""
    at = 0
    while True:
        reset()
        start = rig.bus.count
        rig.bus.fail(at, how)
        try:
            call()
            raised = False
        except OSError:
            raised = True
        equal(raised, rig.bus.failed, (how, at))
        rig.bus.heal()
        if raised:
            yield at
        elif rig.bus.count - start <= at:
            return
        at += 1


def outcomes(rig, call):
    """What `call` leaves with no fault. After a ramp, a fine driver has two right ways to be."""
    call()
    first = look(rig)
    equal(first[1], [])
    rig.driver.show()
    return first, look(rig)


@sweep
@cases(*ON_BUS)
def test_a_fault_raises_and_the_next_call_leaves_the_chip_right(kind):
    failures = 0
    for port, how in WAYS:
        rig = kind(port)
        prepare(rig)
        for name, call, undo in calls(rig):
            new, old = outcomes(rig, call), outcomes(rig, undo)
            for then, expected in ((call, new), (undo, old)):
                for at in each_failure(rig, how, lambda: (undo(), look(rig)), call):
                    then()
                    assert look(rig) in expected, (port, how, name, at, look(rig), expected)
                    failures += 1
            undo()
            prepare(rig)
    assert failures > 500, failures


@cases(*ON_BUS)
def test_after_a_fault_any_call_sends_what_the_failed_one_asked_for(kind):
    rig = kind()
    d, levels = rig.driver, pattern(len(rig.driver))
    for _ in each_failure(rig, "nack", d.off, lambda: d.write(levels)):
        d[0] = levels[0]
        rig.check(levels)


@sweep
@cases(*ON_BUS)
def test_a_fault_in_a_constructor_or_deinit_raises_and_a_second_try_works(kind):
    for port, how in WAYS:
        rig = kind(port)

        def light():
            rig.driver = rig.make()
            rig.driver.fill(200)

        for call in (rig.make, lambda: rig.driver.deinit()):
            for _ in each_failure(rig, how, light, call):
                call()
                rig.check([0] * len(rig.driver))


@sweep
@cases(rigs.N64L1603, rigs.N64L1603WithNoIncrement)
def test_a_fault_while_keeping_raises_and_changes_nothing(kind):
    for port, how in WAYS:
        rig = kind(port)
        prepare(rig)
        before = look(rig)
        for _ in each_failure(rig, how, lambda: None, lambda: rig.make(keep=True)):
            equal(look(rig), before)


@sweep
@cases(rigs.NCP5623, rigs.FineNCP5623)
def test_a_fault_in_a_ramp_does_not_make_any_later_ramp_wrap(kind):
    for port, how in WAYS:
        rig = kind(port)
        d = rig.driver
        d.color(255, 0, 0)
        for target in (4, 5, 6, 10, 19, 20, 21, 25):
            for _ in each_failure(rig, how, lambda: d.step(5), lambda: d.ramp(20, 400)):
                d.ramp(target, 400)
                equal((look(rig)[1], rig.chip.step()), ([], target))
