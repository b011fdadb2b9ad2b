"""Generated from _pack_viper.py by `make twins`: read and edit that."""

from micropython import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import Any
_PSCA = const(2)
_PWM0 = const(4)
_LS0 = const(20)
_REGISTERS = const(24)


def pack(levels: "Any", held: "Any", wanted: "Any", dim: int) -> None:
    selectors = i = 0
    while i != 16:
        level = levels[i]
        selector = 0
        if held[i]:
            selector = held[i] - 1
            if selector & 2 and (not dim):
                selector = 0
        elif level:
            level += level >> 7
            selector = 1 if level >> 8 else dim
        if selector & 2:
            wanted[_PWM0 + i] = level
        selectors = selectors >> 2 | selector << 6
        wanted[_LS0 + (i >> 2)] = selectors
        i += 1


def next_burst(wanted: "Any", sent: "Any", frame: "Any", everything: int) -> int:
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
