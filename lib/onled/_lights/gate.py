"""The gate: every change to a light, and every update, happens inside it, one at a time.

Callbacks and Ctrl-C land only where the bytecode branches. So nothing here branches between taking
the lock and `try`, or between the work and giving it back. The rest of the engine need not care.
"""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    Work = Callable[[Any, Any], Any]  # always of two arguments, because `*args` would allocate

_MOST_QUEUED = const(64)

# `int` stands for a function that does nothing, here and below.
try:
    from _thread import allocate_lock, get_ident

    lock = allocate_lock()
    acquire: "Callable[[], object]" = lock.acquire
    release: "Callable[[], object]" = lock.release
except ImportError:  # firmware with no threads
    acquire = release = get_ident = int

_caller: "int | None" = None  # the thread that is inside
_holder: "int | None" = None  # the thread that has the lock for a Hold
_leave = release  # what a call does last. During a Hold, the lock stays taken.
_before: "Any" = None  # what a Hold restores as it ends. That includes this, so that they can nest.
_queue: "list[tuple[Work, object, object]]" = []  # what callbacks have asked for meanwhile
fault: "Exception | None" = None  # the last one that had no caller to go to


def is_mine() -> bool:
    """Whether this thread is inside already, or holds the gate."""
    me: int = get_ident()
    return _caller == me or _holder == me


def call(work: "Work | None" = None, target: object = None, value: object = None) -> "Any":
    """Run `work(target, value)` inside. If we have interrupted a call, it runs after that."""
    global _caller
    if _caller == get_ident():
        return _put((work, target, value))
    if _holder != get_ident():
        acquire()
    try:
        _caller = get_ident()
        while _queue:  # whoever comes in serves these first, so they keep their order
            _serve()
        value = work and work(target, value)
        _caller = None
        _leave()
    except:  # with `finally`, this function's frame would be on the heap, which takes 40 us
        _caller = None
        _leave()
        while work and _queue:
            call()
        raise
    while work and _queue:
        call()
    return value


def ask(work: "Work", target: object, value: object = None) -> "Any":
    """As `call`, for what cannot wait: if we have interrupted a call, `work` runs at once."""
    return work(target, value) if _caller == get_ident() else call(work, target, value)


def _put(work: "Any") -> None:
    if len(_queue) >= _MOST_QUEUED:
        raise RuntimeError("callbacks call lights too often")
    _queue.append(work)


def _serve() -> None:
    global fault
    work, target, value = _queue.pop(0)
    try:
        work(target, value)
    except Exception as error:
        fault = error


class Hold:
    """Keeps the lock for a `with` block, in which this thread's own calls go on as ever."""

    def __enter__(self) -> None:
        global _holder, _leave, _before
        me = get_ident()
        if is_mine():
            before: Any = _holder, _leave, _before, int
        else:
            before = None, release, None, release
            acquire()
        _holder, _leave, _before = me, int, before

    def __exit__(self, kind: object, value: object, error: object) -> None:
        global _holder, _leave, _before
        _holder, _leave, _before, finish = _before
        finish()
