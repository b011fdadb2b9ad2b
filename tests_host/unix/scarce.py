"""Runs a call with little heap, or little stack."""

import gc


def with_only(blocks, call):
    """Run `call` with about `blocks` of the heap free. Says whether that was enough."""
    gc.collect()
    # The first hundred are crumbs. Later ones grow, because crumbs may never lie side by side.
    spare = [bytearray(16 * max(n - 100, 0)) for n in range(blocks)]
    hog, size = None, 1 << 18
    gc.collect()
    while size:
        try:
            hog = [hog, bytearray(size)] if size > 1 else (hog,)
        except MemoryError:
            size >>= 1
    for i in range(blocks):
        spare[i] = None
    gc.collect()
    try:
        call()
        return True
    except MemoryError:
        return False
    finally:  # the collector may take any stale word for a pointer to the chain, so cut it up
        while hog:
            hog = hog.pop(0) if isinstance(hog, list) else hog[0]


def room():
    """How many calls fit on the stack here."""
    try:
        return room() + 1
    except RuntimeError:
        return 0


def below(depth, call):
    if depth:
        return below(depth - 1, call)
    return call()


def depths():
    """Each depth that `below` can reach, the deepest first."""
    found = []
    for depth in range(2 * room(), -1, -1):
        try:
            below(depth, int)
        except RuntimeError:
            continue
        found.append(depth)
    return found
