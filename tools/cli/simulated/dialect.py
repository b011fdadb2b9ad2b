"""The names that MicroPython has, and CPython lacks."""

import _thread
import builtins
import gc
import importlib
import os
import sys
import time
import traceback
from collections.abc import Callable
from typing import Any

_ALSO_WITH_U = (
    "array asyncio binascii collections errno hashlib heapq io json machine os random re select"
    " socket struct sys time"
)
# What stock firmware has for the hardware that we do not simulate, or for a network.
ONLY_ON_A_BOARD = frozenset(
    "aioble aioespnow bluetooth btree cryptolib deflate dht ds18x20 esp esp32 espnow framebuf mip"
    " neopixel network ntptime onewire requests rp2 ubluetooth uctypes umqtt urequests vfs"
    " webrepl".split()
)
_FREE_BYTES = 200_000  # about a Pico's. The heap is not simulated.


def install(port: str, machine: Any, end: Callable[[str], object]) -> None:
    """`end` is called with the name of a function that would have restarted the board."""
    for name in _ALSO_WITH_U.split():
        sys.modules[f"u{name}"] = importlib.import_module(name)
    micropython = sys.modules["micropython"]
    vars(micropython).update(heap_lock=lambda: None, heap_unlock=lambda: None)
    vars(builtins).update(const=micropython.const)
    vars(_thread).update(stack_size=lambda size=0: 0)
    vars(gc).update(mem_free=lambda: _FREE_BYTES, mem_alloc=lambda: 0)
    vars(os).update(rename=os.replace)  # which also replaces a file on Windows
    vars(sys).update(platform=port, print_exception=_print_exception)
    vars(time).update(ticks_cpu=vars(time)["ticks_us"])
    for name in ("deepsleep", "reset", "soft_reset"):
        setattr(machine, name, lambda *_, name=name: end(f"machine.{name}"))


def _print_exception(error: BaseException, file: Any = None) -> None:
    traceback.print_exception(error, file=file or sys.stdout)
