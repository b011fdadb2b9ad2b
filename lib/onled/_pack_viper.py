"""The N64L1603's registers from its levels."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    import micropython
    from _mpy_shed._mpy_builtins import ptr8

_PSCA = const(2)  # Table 7
_PWM0 = const(4)
_LS0 = const(20)
_REGISTERS = const(24)


@micropython.viper
def pack(levels: ptr8, roles: ptr8, wanted: ptr8, dim: int):  # type: ignore[no-untyped-def]
    """Write the PWM and selector registers into `wanted`.

    A channel whose role is 0 is off, steady, or on the selector `dim`. Any other role is 4 plus a
    selector of Table 11: 4 and 5 are a pin, and 6 and 7 a blink whose level is its duty. A light's
    blink has 8 more. With `dim` 0, blinks are dark.
    """
    selectors = i = 0
    while i != 16:
        level = levels[i]
        selector = roles[i]
        if not selector:
            if level:
                level += level >> 7  # the nearest duty in 256ths
                selector = 1 if level >> 8 else dim
        elif selector & 2 and not dim:
            selector = 0
        if selector & 2:
            wanted[_PWM0 + i] = level
        selectors = selectors >> 2 | (selector & 3) << 6
        wanted[_LS0 + (i >> 2)] = selectors
        i += 1


@micropython.viper
def burst(wanted: ptr8, sent: ptr8, frame: ptr8, everything: int) -> int:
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
