"""Lets a Light use a driver's own `stage` as if it were storing into a bytearray."""

from .driver import Driver


class Stager:
    def __init__(self, driver: Driver) -> None:
        self._stage = driver.stage

    def __setitem__(self, channel: int, level: int) -> None:
        self._stage(channel, level)
