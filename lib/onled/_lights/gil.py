"""The gate's lock on an ESP32, whose threads take turns under a GIL. No other port loads this.

A callback runs on whichever thread has the GIL, and no threads are switched until it returns. If
it gave the GIL up, the next thread could keep it for good. `_thread`'s locks and `sleep_ms` both
give it up, so our lock is a token, and a callback never waits for that.
"""

from time import sleep_ms, ticks_diff, ticks_ms

from micropython import const, schedule

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

_STACK_BYTES = const(12288)  # the default holds about twelve calls, which a light's can pass
_FRAME_CALLS = const(14)  # the stack that a frame needs, with the firmware's I2C below it
_SLOTS = const(8)  # of the firmware's queue of callbacks
_PATIENCE_MS = const(100)
_ANYONE = const(0)  # the name of a thread that has not given its own

try:
    from _thread import get_ident, stack_size

    stack_size(max(stack_size(), _STACK_BYTES))  # it can be read only by resetting it
except ImportError:  # firmware with no threads
    get_ident = lambda: 1  # type: ignore[misc]  # noqa: E731

_token = {0: True}  # there while the lock is free. One `pop` both looks and takes.
_wanted = False  # a thread waits for it
_unheard = False  # `_hear` is scheduled
# On a C5, C6, H2 or P4, a thread's name is too large for a small int, so asking for it allocates.
_name: "Callable[[], int]" = int if get_ident() >> 30 else get_ident  # int() is _ANYONE


def acquire(wait: bool = True) -> bool:
    """As a lock's. Nothing branches once the token is ours, so no Ctrl-C can lose it.

    The timer does not wait. It may have landed on a thread that began before this import, where
    a frame could run off the stack and crash the board. Then this raises RuntimeError instead.
    """
    global _wanted
    if not wait:
        _descend(len(_token) and _FRAME_CALLS)
        return _token.pop(0, False)
    if _wanted and not _in_callback():
        sleep_ms(0)  # or a loop of calls could keep that thread waiting for ever
    while True:
        _wanted = not _token
        if _wanted:
            sleep_ms(0)
        else:
            try:
                return _token.pop(0)
            except KeyError:  # another thread was quicker
                pass


def release() -> None:
    """As a lock's."""
    _token[0] = True


def sign() -> int:
    """This thread's name, if that costs nothing. A branch here would let a callback in too soon."""
    return _name()


def bars(caller: "int | None", holder: "int | None", wait: bool) -> bool:
    """Whether we have interrupted `caller` or `holder`, and so cannot wait for them.

    Only waiting tells whether a caller with no name is another thread, if `wait` allows that.
    """
    if caller == _ANYONE:
        return not wait or _in_callback() or not _outwait()
    if caller is None and holder is None:
        return False
    me = get_ident()
    return caller == me or (holder != me and _in_callback())


def _descend(calls: int) -> None:
    if calls:
        _descend(calls - 1)


def _outwait() -> bool:
    """Whether the token comes free soon. If not, we may have it ourselves: ask for names."""
    global _wanted, _name
    began = ticks_ms()
    while not _token:
        if ticks_diff(ticks_ms(), began) > _PATIENCE_MS:
            _name = get_ident
            return False
        _wanted = True
        sleep_ms(0)
    return True


def _in_callback() -> bool:
    """Python cannot ask this. But outside a callback, each branch runs one that is scheduled."""
    global _unheard
    if not _unheard:
        _unheard = True
        try:
            schedule(_hear, None)
        except:  # noqa: E722  # the queue is full. Naming RuntimeError would be a branch.
            _unheard = False
            return True
    for _ in range(_SLOTS):
        if not _unheard:
            break
    return _unheard


def _hear(_: object) -> None:
    global _unheard
    _unheard = False
