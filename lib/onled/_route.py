"""Finds the real channel behind a driver's, past any Chain and Dimmer, and runs a wire to it."""

from micropython import const

from ._chip import Chip
from ._wire import Wire
from .driver import Driver

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any

    from ._channel import Channel


def wires_for(track: "Any") -> "list[Wire]":
    """One for each channel that `track` was given. Red is a value's highest byte."""
    driver = track.driver
    if not isinstance(driver, Driver):
        from ._plain import as_driver

        driver = as_driver(driver, not track.channels)
    wires: list[Wire] = []
    for i in track.channels or range(len(driver)):
        shift, passed = 0 if track.mono else 16 - len(wires) % 3 * 8, []  # type: ignore[var-annotated]
        channel = _channel(driver, i, passed)
        wires.append(
            _dimmed(track, channel, shift, passed) if passed else Wire(track, channel, shift)
        )
    return wires


def reaches(track: "Any", wires: "list[Wire]") -> bool:
    """Whether `track`, which is onled_light's, writes to the channel of any of `wires`."""
    for i in track.channels or (None,):
        leds = track.driver
        if isinstance(leds, Driver):
            channel = _channel(leds, i, [])  # type: ignore[arg-type]
            leds, i = channel.chip.drivers[0], channel.i
        for wire in wires:
            if wire.channel.chip.drivers[0] is leds and i in (None, wire.channel.i):
                return True
    return False


def _channel(driver: "Any", i: int, passed: "list[Any]") -> "Channel":
    """`passed` gets each Dimmer on the way, with its own number for the channel."""
    while below := driver.passes_to(i):
        if hasattr(driver, "master"):
            passed.append((driver, i))
        driver, i = below
    if driver.animator is None:
        kind = Chip
        if hasattr(driver, "try_blink") and hasattr(driver, "roles"):
            from ._blinks import BlinkingChip as kind
        driver.animator = kind(driver)
    return driver.animator.channel(i)  # type: ignore[no-any-return]


def _dimmed(track: "Any", channel: "Channel", shift: int, passed: "list[Any]") -> Wire:
    from ._dimmed import DimmedWire, Night

    dimmers = [dimmer for dimmer, _ in passed]
    for dimmer in dimmers:
        if dimmer.lights is None:
            dimmer.lights = Night(dimmer, [_channel(dimmer, i, []) for i in range(len(dimmer))])
    return DimmedWire(track, channel, shift, dimmers, passed[0][1])
