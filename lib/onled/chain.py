"""Any drivers as one.

wall = Chain(*[N64L1603(i2c, 0x68 + n) for n in range(8)])
wall[100] = 255
"""

import sys
from struct import pack_into

from micropython import const

from ._check import check, check_driver, check_levels, must_be
from .driver import Driver

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator
    from typing import overload

    from .driver import Levels

    # A member, its part of our levels, and a buffer and a format to pass those to it with.
    Part = tuple[Driver, memoryview, bytearray, str]

_MOST_MEMBERS = const(256)  # a byte tells each channel's
_PACKS_VIEWS = sys.implementation.name == "micropython"  # CPython's pack_into takes no memoryview
_BYTES = (bytes, bytearray)


class Chain(Driver):
    """The channels of `drivers`, in order. One chip's bus fault is raised after all are served."""

    def __init__(self, *drivers: Driver) -> None:
        members: list[Driver] = []
        for driver in drivers:
            check_driver("each of the drivers", driver)
            members += driver.members if isinstance(driver, Chain) else [driver]
        if len(members) > _MOST_MEMBERS:
            raise ValueError("drivers must be %d at most, not %d" % (_MOST_MEMBERS, len(members)))
        if not members or any([members.count(member) > 1 for member in members]):
            raise must_be("drivers", "one or more, each given once", drivers, True)
        super().__init__(sum(len(member) for member in members))
        self.members: list[Driver] = members  # none is a Chain
        # Whether lights may go straight to the members, which would skip a subclass's own calls.
        self.transparent = type(self).stage is Chain.stage and type(self).show is Chain.show
        self._format = "%ds" % len(self)  # pack_into copies without allocating; a slice does not
        self._owners = bytearray()  # for each channel, its member's place in the lists here
        self._starts: list[int] = []
        self._parts: list[Part] = []
        for n, member in enumerate(members):
            start = len(self._owners)
            part = memoryview(self._levels)[start : start + len(member)]
            self._owners.extend(bytes([n] * len(part)))
            self._starts.append(start)
            self._parts.append((member, part, bytearray(part), "%ds" % len(part)))

    def __repr__(self) -> str:
        return "<%s of %s>" % (type(self).__name__, ", ".join(map(repr, self.members)))

    def __iter__(self) -> "Iterator[int]":
        return (level for member in self.members for level in member)

    if TYPE_CHECKING:

        @overload
        def __getitem__(self, i: int) -> int: ...
        @overload
        def __getitem__(self, i: slice) -> list[int]: ...

    def __getitem__(self, i: "int | slice") -> "int | list[int]":
        if isinstance(i, slice):
            return list(self)[i]
        i = self._channel(i)
        n = self._owners[i]
        return self.members[n][i - self._starts[n]]

    def locate(self, i: int) -> "tuple[Driver, int]":
        """The driver that has channel `i`, and its own number for it."""
        i = self._channel(i)
        n = self._owners[i]
        return self.members[n], i - self._starts[n]

    def vet(self, i: int, level: int) -> int:
        """Raise if `stage` would. Returns `i` counted from the front."""
        member, channel = self.locate(i)
        if isinstance(member, Driver):
            member.vet(channel, level)
        return super().vet(i, level)

    def stage(self, i: int, level: int) -> None:
        """Set channel `i` without sending anything."""
        i = self._channel(i)  # `locate`, without the tuple that it allocates
        n = self._owners[i]
        self.members[n].stage(i - self._starts[n], level)

    def write(self, levels: "Levels") -> None:
        """Set every channel, with one write for each driver."""
        ours = self._levels  # only on their way to the members, which keep their own
        if isinstance(levels, _BYTES) and len(levels) == len(ours):
            if levels is not ours:  # CPython's pack_into clears its target first
                pack_into(self._format, ours, 0, levels)
        else:
            check_levels(levels, len(ours))
            for i in range(len(ours)):
                ours[i] = levels[i]
        self._each(_write)

    def fill(self, level: int) -> None:
        """Set every channel to one level."""
        check("level", level, 0, 255)
        for i in range(len(self)):
            self._levels[i] = level
        self.write(self._levels)

    def show(self) -> None:
        """Send what is pending."""
        self._each(_show)

    def sleep(self) -> None:
        """Put every driver to sleep."""
        self._each(lambda part: part[0].sleep())

    def wake(self) -> None:
        """Wake every driver."""
        self._check_in_use()
        self._each(lambda part: part[0].wake())

    def deinit(self) -> None:
        """Deinit every driver."""
        self.retired = True
        self._each(lambda part: part[0].deinit())

    def _flush(self, levels: bytearray, everything: int) -> None:
        """Nothing: the members do all the sending."""

    def _each(self, action: "Callable[[Part], None]") -> None:
        fault = None
        for part in self._parts:
            try:
                action(part)
            except OSError as error:
                fault = fault or error
        if fault:
            raise fault
        if action is not _show and not self.transparent:
            self.show()  # nothing is left to send, but a subclass expects to hear of each call


def _show(part: "Part") -> None:
    part[0].show()


def _write(part: "Part") -> None:
    member, levels, buffer, layout = part
    if _PACKS_VIEWS:
        pack_into(layout, buffer, 0, levels)  # drivers take a bytearray fastest
    else:
        buffer[:] = levels
    member.write(buffer)
