"""Makes something happen at a chosen branch of the "landings" variant of the library."""

import builtins

_left = -1
_action = None


def landing(value):
    global _left
    _left -= 1
    if _left == -1 and _action:
        _action()
    return value


builtins.landing = landing


def each(reset, call, action):
    """Runs `call` once for each of its branches, with `action` landing there, and yields."""
    global _left, _action
    at = 0
    while True:
        reset()
        _left, _action = at, action
        try:
            call()
        except KeyboardInterrupt:
            pass
        landed, _action = _left < 0, None
        if not landed:
            assert at, "the call has no branches: is LIBRARY set?"
            return
        yield at
        at += 1


def ctrl_c():
    raise KeyboardInterrupt
