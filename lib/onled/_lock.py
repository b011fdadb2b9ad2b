"""A lock around onled_light's `enter` and its holds, for threads. Importing this puts it there.

The thread that has the lock, and its callbacks, meet the plain `enter`. Other threads wait.

Callbacks and Ctrl-C land only where the bytecode branches. So nothing branches between taking the
lock and noting that, nor between clearing the note and giving it back. A callback there would wait
for a lock that its own thread has, and a Ctrl-C would leave it taken.
"""

import sys

from micropython import const

from . import need

need("onled_light")
from onled_light import CHANGE, FRAME, READ, animation, enter, post  # noqa: E402

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    acquire: Callable[..., Any]
    release: Callable[[], object]
    cannot_wait: Callable[[], bool]  # whether we are a callback that keeps other threads still

# Built-in functions need no stack of their own, and these two cost no RAM.
_do_nothing = int
_never = bool

try:
    from _thread import allocate_lock, get_ident
except ImportError:  # firmware with no threads
    get_ident = release = _do_nothing
    acquire = lambda wait=True: True  # noqa: E731
else:
    _lock = allocate_lock()
    acquire, release = _lock.acquire, _lock.release

if sys.platform == "esp32":
    from ._gil import acquire, release
    from ._gil import in_callback as cannot_wait
else:
    cannot_wait = _never

_RELEASE_IF = _do_nothing, release  # `_RELEASE_IF[done]()` is `if done: release()`, with no branch

# The owner is written before the depth, and read after it. So another core never takes its own
# name, left from last time, for the present owner's.
_owner = 0  # the thread that last took the lock
_depth = 0  # how many calls and holds keep it


def door(work: "Any", target: object, value: object = None, why: int = CHANGE) -> "Any":
    """As `enter`. Another thread waits its turn, but the timer waits for nobody."""
    global _owner, _depth
    me = get_ident()
    if _depth and _owner == me:
        return enter(work, target, value, why)
    if why == FRAME:
        return _offer_frame(work, target, me)
    if _depth and cannot_wait():
        return _slip_in(work, target, value, why)
    acquire()
    _owner = me
    _depth = 1
    try:
        return enter(work, target, value, why)
    finally:
        _depth = 0
        release()


def _offer_frame(work: "Any", target: object, me: int) -> None:
    """This does branch with the lock taken, which is safe because no callback lands in another."""
    global _owner, _depth
    taken = acquire(False)
    try:
        if taken:
            _owner = me
            _depth = 1
            try:
                enter(work, target, None, FRAME)
            finally:
                _depth = 0
    finally:
        _RELEASE_IF[taken]()


def _slip_in(work: "Any", target: object, value: object, why: int) -> "Any":
    """For a callback beside the owner, who stands still meanwhile. It must keep out of a hold."""
    if not animation.holds or why > READ:
        return enter(work, target, value, why)
    return work(target, value) if why == READ else post(work, target, value)


class _Hold:
    """Keeps the lock for a `with` block, in which this thread's own calls go on as ever."""

    def __enter__(self) -> None:
        global _owner, _depth
        me = get_ident()
        if not (_depth and (_owner == me or cannot_wait())):
            acquire()
            _owner = me
        _depth += 1
        animation.holds += 1

    def __exit__(self, kind: object, value: object, error: object) -> None:
        global _depth
        animation.holds -= 1
        try:
            door(_pass, None, None, READ)  # which serves the queue, and a frame that is owed
        finally:
            _depth -= 1
            _RELEASE_IF[not _depth]()


def _pass(target: None, value: None) -> None:
    pass


animation.enter, animation.holder = door, _Hold()
