"""The gate: every change to a light, and every update, happens inside it, one at a time.

Callbacks and Ctrl-C land only where the bytecode branches. So nothing here branches between taking
the lock and `try`, or between the work and giving it back. The rest of the engine need not care.
"""

import sys

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    Work = Callable[[Any, Any], Any]  # always of two arguments, because `*args` would allocate

    acquire: Callable[..., object]
    release: Callable[[], object]
    sign: Callable[[], int]  # gives the name by which a thread goes while it is inside

_MOST_QUEUED = const(64)

try:
    from _thread import allocate_lock, get_ident
except ImportError:  # firmware with no threads. `int` stands for a function that does nothing.
    get_ident = release = sign = int
    acquire = lambda wait=True: True  # noqa: E731
else:
    lock = allocate_lock()
    acquire, release, sign = lock.acquire, lock.release, get_ident

if sys.platform == "esp32":
    from .gil import acquire, bars, release, sign
else:

    def bars(caller: "int | None", holder: "int | None", wait: bool) -> bool:
        """Whether we have interrupted `caller`, and so cannot wait for it."""
        return caller == get_ident()  # type: ignore[no-any-return]


_caller: "int | None" = None  # the thread that is inside
_holder: "int | None" = None  # the thread that has the lock for a Hold
_holds = 0  # that have begun and not ended
_leave = release  # what a call does last. During a Hold, the lock stays taken.
_queue: "list[tuple[Work, object, object]]" = []  # what callbacks have asked for meanwhile
fault: "Exception | None" = None  # the last one that had no caller to go to


def is_mine(wait: bool = False) -> bool:
    """Whether this thread holds the gate, or has interrupted whoever has it. See `bars`."""
    return (_caller is not None or _holder is not None) and (
        bars(_caller, _holder, wait) or _holder == get_ident()
    )


def call(work: "Work", target: object = None, value: object = None) -> None:
    """Run `work(target, value)` inside. If we have interrupted a call, it runs after that."""
    if (_caller is None and _holder is None) or not bars(_caller, _holder, True):
        enter(work, target, value)
    elif len(_queue) < _MOST_QUEUED:
        _queue.append((work, target, value))
    else:
        raise RuntimeError("callbacks call lights too often")


def ask(work: "Work", target: object, value: object = None) -> "Any":
    """As `call`, for what cannot wait: if we have interrupted a call, `work` runs at once."""
    if (_caller is None and _holder is None) or not bars(_caller, _holder, False):
        return enter(work, target, value)
    return work(target, value)


def enter(work: "Work | None", target: object = None, value: object = None) -> "Any":
    """Wait for any other thread, and run `work` inside. Only for one who has interrupted nobody."""
    global _caller
    if _holder is None or _holder != get_ident():
        acquire()
    try:
        _caller = sign()
        while _queue:  # whoever comes in serves these first, so they keep their order
            _serve()
        value = work and work(target, value)
        _caller = None
        _leave()
    except:  # with `finally`, this function's frame would be on the heap, which takes 40 us
        _caller = None
        _leave()
        if work:
            _drain()
        raise
    if _queue and work:
        _drain()
    return value


def offer(work: "Work") -> object:
    """For the timer, which must never wait: run `work` if nobody has the gate. Says whether."""
    global _caller
    free: Any = False
    try:
        free = acquire(False)
        if free:
            _caller = sign()
            work(None, None)
            while _queue:
                _serve()
    finally:
        _OPEN_IF[free]()
    return free


def _drain() -> None:
    while _queue and not bars(_caller, _holder, False):
        enter(None)


def _serve() -> None:
    global fault
    work, target, value = _queue.pop(0)
    try:
        work(target, value)
    except Exception as error:
        fault = error


def _open() -> None:
    global _caller, _holder, _leave
    _caller = _holder = None
    _leave = release
    release()


_OPEN_IF = int, _open  # an `if` with no branch


class Hold:
    """Keeps the lock for a `with` block, in which this thread's own calls go on as ever."""

    def __enter__(self) -> None:
        global _holder, _leave, _holds
        if not is_mine(True):
            me = get_ident()
            acquire()
            _holder, _leave = me, int
        _holds += 1

    def __exit__(self, kind: object, value: object, error: object) -> None:
        global _holds
        _holds -= 1
        _OPEN_IF[(_holds == 0) & (_holder is not None)]()
        _drain()
