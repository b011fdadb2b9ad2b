"""What every driver does: it keeps the levels asked for, and decides when to send them.

class Printed(Driver):  # a driver of your own
    def _flush(self, levels, everything):
        print(list(levels))
"""

from micropython import const

from ._check import check, check_levels

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence
    from typing import Any, Self, overload

    Levels = Sequence[int] | bytes | bytearray | memoryview


class Driver:
    """A row of `count` LED channels. A level is an int from 0 to 255, linear in light.

    Calls only record what is wanted and then call `show`. A subclass supplies `_flush`, the one
    place where it writes to its LEDs.

    It is also the second base of each chip on a bus. The first, from the single file, has the calls
    that send and the same private names as here. So such a chip does not call this constructor.
    """

    chip_key: "Any" = None  # equal for two drivers of one chip
    animator: "Any" = None  # what the lights on it share, whose `notice` we call
    retired = False  # by deinit
    _let_go = False  # the last flush is done, and the LEDs may have a new driver

    if TYPE_CHECKING:

        def _flush(self, levels: bytearray, everything: int) -> None:
            """Show `levels`, which are all 0 while asleep. Never runs twice at once.

            If `everything` is true, the LEDs may not hold what they were last sent.
            """

    def __init__(self, count: int) -> None:
        self._levels = bytearray(check("count", count, 1, 65535))
        self._dark = bytearray(count)
        self._asleep = False
        self._stale = True  # the chip may hold anything, so the next flush sends everything
        self._sending = False
        self._again = False  # a callback has changed something during a flush
        # MicroPython finds an attribute several times faster than a method.
        self._flush = self._flush  # type: ignore[method-assign]
        self.show = self.show  # type: ignore[method-assign]

    def __repr__(self) -> str:
        state = " after deinit" if self.retired else " asleep" if self._asleep else ""
        return "<%s%s%s: %s>" % (type(self).__name__, self._where(), state, list(self))

    def __len__(self) -> int:
        return len(self._levels)

    def __iter__(self) -> "Iterator[int]":
        return iter(self._levels)

    if TYPE_CHECKING:

        @overload
        def __getitem__(self, i: int) -> int: ...
        @overload
        def __getitem__(self, i: slice) -> list[int]: ...

    def __getitem__(self, i: "int | slice") -> "int | list[int]":
        return list(self)[i] if isinstance(i, slice) else self._levels[self._channel(i)]

    if TYPE_CHECKING:

        @overload
        def __setitem__(self, i: int, level: int) -> None: ...
        @overload
        def __setitem__(self, i: slice, level: Levels) -> None: ...

    def __setitem__(self, i: "int | slice", level: "Any") -> None:
        if isinstance(i, slice):
            channels = list(range(len(self)))[i]
            check_levels(level, len(channels))
            for action in (self.vet, self.stage):  # all of them, or none
                for channel, each in zip(channels, level):
                    action(channel, each)
        else:
            self.stage(i, level)
        self.show()

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *error: object) -> None:
        try:
            self.deinit()
        except OSError:
            if not error[0]:  # or else it would hide what ended the block
                raise

    def stage(self, i: int, level: int) -> None:
        """Set channel `i` without sending anything."""
        try:
            if not level >> 8:
                self._levels[i] = level
                return
        except Exception:
            pass
        self.vet(i, level)

    def write(self, levels: "Levels") -> None:
        """Set every channel from a list, tuple, bytes, bytearray or memoryview."""
        check_levels(levels, len(self))
        for i in range(len(self)):
            self._levels[i] = levels[i]
        self.show()

    def fill(self, level: int) -> None:
        """Set every channel to one level."""
        for i in range(len(self)):
            self.stage(i, level)
        self.show()

    def off(self) -> None:
        """Set every channel to 0."""
        self.fill(0)

    def show(self) -> None:
        """Send what is pending."""
        # Callbacks and Ctrl-C land only where the bytecode branches, so none comes between setting
        # `_sending` and `try`. Whoever sets it clears it, so not even two threads can leave it set.
        while not self._sending:
            stale = self._stale
            self._stale = self._again = False
            self._sending = True
            try:
                if self._asleep:
                    self._rest(stale)
                else:
                    self._flush(self._levels, stale)
                self._sending = False
            except:  # a bus fault or Ctrl-C. Naming a class would be a branch.
                self._stale, self._sending = True, False
                raise
            if not self._again:
                return
        self._again = True  # we are a callback: the flush that we interrupted will do our work

    def sleep(self) -> None:
        """Go dark at the lowest power. Settings are kept, and later ones wait for `wake`."""
        self._asleep = True
        self.show()

    def wake(self) -> None:
        """Send the whole state again, asleep or not. This also cures a chip that lost power."""
        self.check_in_use()
        self._asleep = self.retired  # False, unless a callback has called deinit since the check
        self.invalidate()
        self.show()

    def deinit(self) -> None:
        """Go dark and asleep for good. A later call that asks for light is a RuntimeError."""
        self.retired = self._asleep = True
        try:
            self._tell()
        finally:
            self._clear()
            self.sleep()

    # Where chains, dimmers and lights meet a driver.

    def vet(self, i: int, level: int) -> int:
        """Raise if `stage` would. Returns `i` counted from the front."""
        i = self._channel(i)
        check("level", level, 0, 255)
        return i

    def is_pin(self, i: int) -> bool:
        """Whether channel `i` is a GPIO, which takes no level."""
        return False

    def invalidate(self) -> None:
        """Something else may have written to the chip, so the next `show` sends everything."""
        self._stale = True

    def check_in_use(self) -> None:
        """Raise if it has had its `deinit`."""
        if self.retired:
            raise RuntimeError("this driver has had its deinit: make a new one")

    def passes_to(self, i: int) -> "tuple[Driver, int] | None":
        """The driver and the channel to which it only hands channel `i` on, if it does."""
        return None

    def as_given(self) -> "Any":
        """The object that the user knows it by."""
        return self

    def direct_levels(self) -> "bytearray | None":
        """Where a good level may be stored in place of a call to `stage`, if anywhere."""
        return None if self.retired else self._levels

    def _tell(self, taken: "int | None" = None) -> None:
        if self.animator is not None:
            self.animator.notice(taken)

    def _darken(self, everything: int) -> None:
        self._flush(self._dark, everything)

    def _rest(self, everything: int) -> None:
        """What `show` does while asleep. After `deinit` it darkens once, and refuses any level."""
        is_last = self.retired  # read first, because a callback may call deinit meanwhile
        if not self._let_go:
            self._darken(everything)
        if is_last:
            self._let_go = True
            if any(self._levels):
                self._clear()
                self.check_in_use()

    def _clear(self) -> None:
        for i in range(len(self._levels)):
            self._levels[i] = 0

    def _channel(self, i: int) -> int:
        count = len(self._levels)
        if not isinstance(i, int):
            check("channel", i, 0, count - 1)
        if not -count <= i < count:
            raise IndexError("channel must be 0..%d, not %.60s" % (count - 1, i))
        return i % count

    def _where(self) -> str:
        return ""
