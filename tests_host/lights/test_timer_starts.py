"""Which timers `attach` starts on each firmware, and how often."""

from expect import both, cases, equal, near, raises
from rigs import clock, onled_sim, single

import machine  # isort: skip
from onled import animation  # isort: skip

CHAINED = ("RP2040", 23), ("RP2040", 28), ("ESP32", 29)
STARTED_ONCE = ("ESP32", 23), ("ESP32", 25), ("ESP32", 28), ("ESP32C3", 27), (None, 27)


def board(firmware):
    """A light on that firmware, and a list that gets the mode and period of each start."""
    mcu, version = firmware
    onled_sim.install(port="rp2" if mcu == "RP2040" else "esp32", mcu=mcu, version=(1, version))
    starts, init = [], onled_sim.Timer.init

    def counted(timer, **settings):
        starts.append((settings.get("mode", timer.PERIODIC), settings["period"]))
        init(timer, **settings)

    onled_sim.Timer.init = counted
    rig, light = single(gamma=False)
    return rig, light, starts


def effects(rig, light, between=int):
    for n in range(1, 151):
        light.fade(n, 5)
        clock.sleep_ms(45)
        light.blink(5, 5, value=255, times=1)
        clock.sleep_ms(65)
        equal(rig.driver[0], n)
        between()


def stand_still(ms):
    """As an ESP32's lightsleep: the time goes on, and no timer counts it."""
    for alarm in clock.alarms:
        alarm.due_us += ms * 1000
    clock.sleep_ms(ms)


@both
@cases(*STARTED_ONCE)
def test_with_hardware_timers_300_effects_take_one(firmware):
    rig, light, starts = board(firmware)
    animation.attach()
    effects(rig, light)
    effects(rig, light, animation.attach)
    effects(rig, light, lambda: (stand_still(5000), animation.attach()))
    equal((starts, len(clock.alarms), animation.error()), ([(1, 4001)], 1, None))


@both
def test_so_they_do_on_a_timer_of_the_users():
    rig, light, starts = board(("ESP32", 27))
    animation.attach(machine.Timer(3))
    effects(rig, light)
    effects(rig, light, lambda: animation.attach(machine.Timer(3)))
    equal(len(starts), 1)


@both
@cases(*STARTED_ONCE)
def test_and_a_stuck_bus_takes_none(firmware):
    rig, light, starts = board(firmware)
    animation.attach()
    light.pulse()

    def stuck(address, frame):
        clock.sleep_ms(100)
        raise OSError(116)

    rig.bus.writeto = stuck
    clock.sleep_ms(10_000)
    equal((len(starts), animation.error().args), (1, (116,)))


@both
@cases(*CHAINED + STARTED_ONCE)
def test_detach_always_stops_it_and_the_next_attach_starts_it(firmware):
    rig, light, _ = board(firmware)
    for level in (100, 200):
        animation.attach()
        light.fade(level, 100)
        clock.sleep_ms(120)
        light.pulse()
        animation.detach()
        equal((clock.alarms, light.off() or rig.driver[0]), ([], 0))
    animation.attach()
    light.fade(9, 100)
    clock.sleep_ms(120)
    equal(rig.driver[0], 9)


@both
def test_a_callbacks_detach_and_attach_keep_their_order():
    rig, light, _ = board(("ESP32", 27))
    animation.attach()
    waiting = [lambda: (animation.detach(), animation.attach())]
    rig.chip.watch(lambda: waiting and waiting.pop()())
    light.set(5)
    light.fade(200, 100)
    clock.sleep_ms(120)
    equal((waiting, rig.driver[0]), ([], 200))


@both
@cases(*STARTED_ONCE)
def test_attach_takes_a_timer_that_the_program_does_not_use(firmware):
    rig, light, _ = board(firmware)
    ticks = []
    machine.Timer(0).init(period=200, callback=ticks.append)
    animation.attach()
    light.fade(99, 500)
    clock.sleep_ms(1000)
    animation.detach()
    clock.sleep_ms(1000)
    equal((len(ticks), rig.driver[0]), (10, 99))


@both
def test_it_takes_them_in_the_order_0_2_1_3_and_then_names_the_other_ways():
    board(("ESP32", 27))
    for n in (0, 2, 1, 3):
        animation.attach()
        equal(clock.alarms[-1], machine.Timer(n))
        machine.Timer(n).init(period=500, callback=id)
    with raises(RuntimeError, "run()", "update()"):
        animation.attach()
    equal(len(clock.alarms), 4)


@both
@cases("init", "deinit")
def test_a_timer_that_the_program_took_or_stopped_is_left_alone_and_attach_finds_one(call):
    rig, light, _ = board(("ESP32", 27))
    animation.attach()
    clock.sleep_ms(50)
    ticks = []
    machine.Timer(0).deinit()
    if call == "init":
        machine.Timer(0).init(period=1000, callback=ticks.append)
    clock.sleep_ms(500)
    equal(animation.error(), None)  # as nothing waits for it
    light.fade(9, 100)
    assert "attach()" in str(animation.error())
    animation.attach()
    clock.sleep_ms(2500)
    equal((rig.driver[0], len(ticks), animation.error()), (9, 3 * (call == "init"), None))


@both
def test_a_hardware_timer_fires_once_in_4_s_unless_a_frame_has_run():
    _, light, _ = board(("ESP32", 27))
    light.pulse()
    animation.attach()
    clock.sleep_ms(100)
    timer = machine.Timer(0)
    equal(timer.due_us - clock.now_us(), 20_000)
    before, state = clock.interrupts, machine.disable_irq()
    timer.fire()  # its callback now waits in the queue, as in a long call
    equal((timer.due_us - clock.now_us(), clock.interrupts - before), (4_021_000, 1))
    machine.enable_irq(state)
    equal(timer.due_us - clock.now_us(), 20_000)


class Deaf:
    """Registers that ignore all writes. Unless they are `readable`, they read as 0."""

    def __init__(self, readable):
        self.real = readable and machine.mem32

    def __getitem__(self, address):
        return self.real[address] if self.real else 0

    def __setitem__(self, address, value):
        assert self.real, "it writes where it cannot even read"


@both
@cases(True, False)
def test_if_the_registers_do_not_answer_it_falls_back_to_a_periodic_timer(readable):
    rig, light, starts = board(("ESP32", 27))
    machine.mem32 = Deaf(readable)
    animation.attach()
    effects(rig, light, animation.attach)
    equal((starts, animation.error()), ([(1, 4001), (1, 20)], None))
    animation.detach()
    equal(clock.alarms, [])


@both
def test_the_slow_timer_never_touches_a_one_shot_that_is_armed():
    _, light, _ = board(("ESP32", 29))
    armed, init = [], onled_sim.Timer.init
    onled_sim.Timer.init = lambda t, **given: armed.append(t in clock.alarms) or init(t, **given)
    light.pulse()
    animation.attach()
    clock.sleep_ms(5000)
    assert len(armed) > 250 and not any(armed)


def test_an_esp32_with_1_25_refuses_a_virtual_timer_and_one_that_it_lacks():
    board(("ESP32", 25))
    for n in (-1, 7):
        with raises(ValueError):
            machine.Timer(n)


@both
def test_a_long_sleep_before_an_effect_is_no_error():
    _, light, _ = board(("ESP32", 27))
    animation.attach()
    clock.sleep_ms(50)
    stand_still(5000)
    equal(animation.error(), None)
    light.pulse()
    equal(animation.error(), None)


@both
@cases(*CHAINED)
def test_with_virtual_timers_no_timer_runs_while_nothing_moves(firmware):
    rig, light, starts = board(firmware)
    animation.attach()
    effects(rig, light, lambda: equal(clock.alarms, []))
    slow = starts.count((1, 1000))
    near(slow, 300, 1)


@both
@cases(*CHAINED)
def test_a_chain_is_one_shots_and_a_timer_of_the_users_is_periodic(firmware):
    _, light, starts = board(firmware)
    light.pulse()
    animation.attach()
    clock.sleep_ms(3000)
    equal(starts, [(1, 1000)] + [(0, 20)] * 151)
    starts.clear()
    animation.attach(machine.Timer(-1))
    clock.sleep_ms(3000)
    equal((starts, len(clock.alarms)), ([(1, 20)], 1))


@both
@cases(*CHAINED)
def test_the_slow_timer_mends_a_chain_whose_firing_was_dropped(firmware):
    rig, light, starts = board(firmware)
    animation.attach()
    light.fade(250, 25_000)
    clock.sleep_ms(1010)
    clock.alarms.remove(min(clock.alarms, key=lambda alarm: alarm.due_us))
    stand_still(4000)  # and so were the slow timer's
    for _ in range(98):
        equal((rig.driver[0], animation.error()), (10, None))
        clock.sleep_ms(10)
    starts.clear()
    clock.sleep_ms(510)
    equal((rig.driver[0], starts), (65, [(0, 20)] * 26))


@both
def test_a_timer_that_stays_on_does_not_end_a_simulated_lightsleep():
    board(("ESP32", 27))
    animation.attach()
    clock.sleep_ms(50)
    machine.Timer(1).init(mode=0, period=500, callback=id)
    began = clock.ticks_ms()
    machine.lightsleep()
    equal(clock.ticks_ms() - began, 500)
