"""The N64L1603's registers from its levels: a short cut for `N64L1603._prepare`."""

import sys

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    import micropython
    from _mpy_shed._mpy_builtins import ptr8
elif sys.implementation.name != "micropython":
    raise ImportError  # only MicroPython has Viper, so the fallback runs

_PSCA = const(2)  # Table 7
_PWM0 = const(4)
_LS0 = const(20)
_REGISTERS = const(24)


@micropython.viper
def pack(levels: ptr8, held: ptr8, wanted: ptr8, dim: int):  # type: ignore[no-untyped-def]
    """Write the PWM and selector registers into `wanted`.

    `held` has 1 plus the selector of Table 11 that a channel is held at, and its level is then its
    duty. With 0 there, it is off, steady, or on the selector `dim`.
    With `dim` 0, only pins are not off.
    """
    selectors = i = 0
    while i != 16:
        level = levels[i]
        selector = 0
        if held[i]:
            selector = held[i] - 1
            if selector & 2 and not dim:
                selector = 0
        elif level and dim:
            level += level >> 7  # the nearest duty in 256ths: one more, from level 128 up
            selector = 1 if level >> 8 else dim
        if selector & 2:
            wanted[_PWM0 + i] = level
        selectors = selectors >> 2 | selector << 6
        wanted[_LS0 + (i >> 2)] = selectors
        i += 1


@micropython.viper
def next_burst(wanted: ptr8, sent: ptr8, frame: ptr8, everything: int) -> int:
    """Put the first changed register's number in `frame`, then the values from there on.

    Brings `sent` up to date. Returns a bit for each changed register, shifted left by five, and in
    the low five bits the length from the first changed register to the last.
    """
    changed = count = length = 0
    register = _PSCA
    while register != _REGISTERS:
        value = wanted[register]
        if value ^ sent[register] | everything:
            if not changed:
                frame[0] = register
            sent[register] = value
            changed |= 32 << register
            length = count + 1
        if changed:
            count += 1
            frame[count] = value
        register += 1
    return changed | length
