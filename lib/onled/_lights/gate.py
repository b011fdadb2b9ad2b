"""The gate: every change to a light, and every update, happens inside it, one at a time.

It is a lock, which is taken while a call is inside or a hold is open. Three ways lead in: `enter`,
`offer_frame` and `Hold`. Each has two stretches marked "no branch", because callbacks and Ctrl-C
land only where the bytecode branches:

- Going in, between taking the lock and noting that. A callback there would wait for a lock that
  its own thread has, and a Ctrl-C would leave it taken.
- Going out, between noting that and giving the lock back, for the same two reasons.

Going out must also never need more stack than going in did. The rest of the engine need not care.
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
    callback_cannot_wait: Callable[[], bool]  # whether we are one that keeps other threads still
    check_stack_for_frame: Callable[[], object]

_MOST_QUEUED = const(64)

# Built-in functions need no stack of their own, and these two cost no RAM.
_do_nothing = int
_never = bool

try:
    from _thread import allocate_lock, get_ident
except ImportError:  # firmware with no threads
    get_ident = release = _do_nothing
    acquire = lambda wait=True: True  # noqa: E731
else:
    lock = allocate_lock()
    acquire, release = lock.acquire, lock.release

if sys.platform == "esp32":
    from .gil import acquire, check_stack_for_frame, release
    from .gil import in_callback as callback_cannot_wait
else:
    callback_cannot_wait, check_stack_for_frame = _never, _do_nothing

# `_RELEASE_IF[done]()` is `if done: release()`, with no branch.
_RELEASE_IF = _do_nothing, release

# The owner is written before the two below it, and read after them. So another core never takes
# its own name, left from last time, for the present owner's.
_owner = 0  # the thread that last took the lock
_calling = False  # a call or an update is inside
_holds = 0  # that have begun and not ended
_owed_frame: "Work | None" = None  # the timer's, which found the gate shut
_queue: "list[tuple[Work, object, object]]" = []  # what callbacks have asked for meanwhile
fault: "Exception | None" = None  # the last one that had no caller to go to


def cannot_wait() -> bool:
    """Whether the gate is shut, and would stay so if we waited: its owner is us, or needs us."""
    return (_calling or _holds > 0) and (_owner == get_ident() or callback_cannot_wait())


def _has_interrupted() -> bool:
    """As `cannot_wait`, but between the calls of its own hold, a thread may go in."""
    return (_calling or _holds > 0) and (
        _calling if _owner == get_ident() else callback_cannot_wait()
    )


def run_or_queue(work: "Work", target: object = None, value: object = None) -> None:
    """For a change: run `work(target, value)` inside, or after the call that we interrupted."""
    if not (_calling or _holds) or not _has_interrupted():
        enter(work, target, value)
    elif len(_queue) < _MOST_QUEUED:
        _queue.append((work, target, value))
    else:
        raise RuntimeError("callbacks call lights too often")


def run_now(work: "Work", target: object, value: object = None) -> "Any":
    """For an answer: run `work` inside, or in the middle of the call that we interrupted."""
    if not (_calling or _holds) or not _has_interrupted():
        return enter(work, target, value)
    return work(target, value)


def enter(work: "Work | None", target: object = None, value: object = None) -> "Any":
    """Wait for any other thread, and run `work` inside. Only for one who has interrupted nobody."""
    global _owner, _calling
    if not _holds or _owner != get_ident():
        acquire()  # no branch from here to `while`
    try:
        _owner = get_ident()  # inside `try`, because on some boards this allocates
        _calling = True
        while _queue:  # whoever comes in serves these first, so they keep their order
            _serve_one()
        if work:
            value = work(target, value)
        _calling = False  # no branch from here to the release
        _RELEASE_IF[not _holds]()
    except:  # with `finally`, this function's frame would be on the heap, which takes 40 us
        _calling = False  # no branch from here to the release
        _RELEASE_IF[not _holds]()
        if work:
            _serve_latecomers()
        raise
    if _queue and work:
        _serve_latecomers()
    return value


def offer_frame(work: "Work") -> bool:
    """For the timer's callback, which must never wait: run `work` if the gate is open.

    Says whether it was. If a hold has it shut, `work` is owed until that ends. Going in does
    branch here, which is safe only because no callback can land in another.
    """
    global _owner, _calling, _owed_frame
    me = get_ident()
    taken: Any = acquire(False)  # no branch from here to `try`
    try:
        _owed_frame = work if _holds else None
        if taken:
            _owner = me  # no branch from here to `try`
            _calling = True
            try:
                check_stack_for_frame()
                work(None, None)
                while _queue:
                    _serve_one()
            finally:
                _calling = False
    finally:  # no branch from the end of the work to the release
        _RELEASE_IF[taken & (_holds == 0)]()
    return taken  # type: ignore[no-any-return]


class Hold:
    """Keeps the lock for a `with` block, in which this thread's own calls go on as ever."""

    def __enter__(self) -> None:
        global _owner, _holds
        if not cannot_wait():
            me = get_ident()
            acquire()  # no branch from here to the end
            _owner = me
        _holds += 1

    def __exit__(self, kind: object, value: object, error: object) -> None:
        global _holds
        try:
            if _owed_frame and _holds == 1:  # while we have the lock, so that we wait for nobody
                _run_owed_frame()
        finally:  # no branch from here to the release
            _holds -= 1
            _RELEASE_IF[(_holds == 0) & (not _calling)]()
        if _queue:
            _serve_latecomers()


def _run_owed_frame() -> None:
    global _owed_frame, fault
    if not _has_interrupted():
        frame, _owed_frame = _owed_frame, None
        try:
            check_stack_for_frame()
            enter(frame)
        except Exception as error:
            fault = error


def _serve_latecomers() -> None:
    """A callback may queue its change after the last look, as the gate opens."""
    while _queue and not _has_interrupted():
        enter(None)


def _serve_one() -> None:
    global fault
    work, target, value = _queue.pop(0)
    try:
        work(target, value)
    except Exception as error:
        fault = error
