"""The ESP32's lock, under real callbacks. Its threads need a GIL: tests_device has those."""

import micropython
from test_gate import (
    each_pair,
    in_an_alert,
    land,
    steady,
    test_a_callback_may_land_on_each_branch_of_a_hold_that_ends_with_a_frame,  # noqa: F401
)
from test_out_of_stack import try_all

from expect import cases, equal, sweep
from scarce import below, room

from onled import animation  # isort: skip

gil = __import__("onled._gil", None, None, ["acquire"])

LIBRARY = "gil"


@sweep
@cases("set", "alert", "update")
def test_any_two_calls_end_as_one_of_their_two_orders(first):
    each_pair(in_an_alert, first, ("toggle", "alarm", "update"))


def test_a_callback_never_sleeps_wherever_it_lands_in_a_hold():
    def held():
        with animation.hold():
            light.set("red")

    def callback():
        with animation.hold():
            light.toggle()

    gil.sleep_ms, n, landed = None, 0, True
    while landed:
        n += 1
        light, look = steady()
        toggled = []
        landed = land(n, held, lambda: toggled.append(callback()))
        assert not landed or (toggled and look() in (b"\xff\0\0", bytes(3))), n
    assert n > 20


def test_it_can_tell_a_callback():
    seen = []
    micropython.schedule(lambda _: seen.extend([gil.in_callback() for _ in range(20)]), None)
    while not seen:
        pass
    equal((seen, gil.in_callback()), ([True] * 20, False))


@sweep
@cases("set", "update", "hold")
def test_the_gate_opens_again_wherever_the_stack_runs_out(name):
    try_all(name)
    assert not gil.in_callback()


def test_the_lock_is_taken_only_with_a_call_to_spare_for_giving_it_back():
    taken = 0
    for depth in range(2 * room()):
        try:
            below(depth, gil.acquire)
        except RuntimeError:
            break
        below(depth + 1, gil.release)
        taken += 1
    assert 10 < taken < 2 * room()
