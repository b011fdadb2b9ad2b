"""The modules that MicroPython has and CPython lacks, or has otherwise.

Python's own library, and pytest, need the real `time`, `gc`, `sys`, `_thread` and `asyncio`. So
those only gain MicroPython's names. On a named board, a program's files import stand-ins instead.
"""

import _thread
import builtins
import errno
import gc
import importlib
import os
import re
import sys
import threading
import traceback
from collections.abc import Callable
from types import ModuleType, SimpleNamespace
from typing import Any

from . import clock, cpython_asyncio, errors, firmware, patches

# What a board has, and CPython's own module can stand for.
SHARED = (
    "array binascii cmath collections errno hashlib heapq io json math os platform random re select"
    " struct"
).split()
_FREE_BYTES = 200_000  # about a Pico's. The heap is not simulated.
_NOT_A_PROGRAM = re.compile(r"-packages[\\/]|(^|[\\/])(test_[^\\/]*|[^\\/]*_test|conftest)\.py$")

modules: dict[str, Any] = {}  # the stand-ins, by name
threads: list[threading.Thread] = []  # those of the program that may still run
_real_import = builtins.__import__


def module(name: str, rest: object = None, /, **names: object) -> Any:
    """A module with `names`, and with what else `rest` has."""
    made = ModuleType(name)
    vars(made).update(names)
    if rest:
        vars(made).update(__getattr__=lambda name: getattr(rest, name))
    return made


def _same(value: object) -> object:
    return value


def _threshold(amount: int | None = None) -> int | None:
    firmware.integers(amount)
    return -1 if amount is None else None


def _print_exception(error: BaseException, file: Any = None) -> None:
    traceback.print_exception(error, file=file or sys.stdout)


def _start_new_thread(function: Callable[..., object], given: Any, named: Any = None) -> int | None:
    def run() -> None:
        try:
            function(*given, **named or {})
        except Exception as error:
            firmware.host.failed(error)

    if firmware.port == "rp2" and threads:
        threads[-1].join(0.05)  # a board's ends at once after its last line
    threads[:] = filter(threading.Thread.is_alive, threads)
    firmware.refuse(firmware.port == "rp2" and threads, "core1 in use", OSError)
    threads.append(thread := threading.Thread(target=run, daemon=True))
    thread.start()
    return thread.ident


def is_a_program(names: dict[str, Any]) -> bool:
    """Whether the module with these globals is neither a library, ours, nor a test."""
    root, file = str(names.get("__name__")).partition(".")[0], names.get("__file__") or ""
    pythons = file.startswith(os.path.dirname(os.__file__)) if file else root in sys.modules
    ours = root in ("onled", "onled_light", "onled_sim")
    return not (ours or _NOT_A_PROGRAM.search(file) or (pythons and root != "__main__"))


def _import(
    name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
) -> Any:
    if firmware.mcu and name in modules and not level:
        if is_a_program(globals or sys._getframe(1).f_globals):  # noqa: SLF001
            return modules[name]
    return _real_import(name, globals, locals, fromlist, level)


def install(time: Any) -> None:
    """For a new board, whose stand-in for `time` is given."""
    if not hasattr(gc, "mem_free"):  # which it has from the first board until `uninstall`
        _add_once(time)
    threads.clear()
    cpython_asyncio.install()
    timed_out = errors.timed_out(firmware.port)
    names = {**errno.errorcode, timed_out: "ETIMEDOUT"}
    modules["errno"] = module("errno", errno, ETIMEDOUT=timed_out, errorcode=names)
    machine = f"Simulated board with {firmware.mcu}"
    version = (*firmware.version, 0)[:3]
    vars(modules["sys"]).update(
        platform=firmware.port,
        implementation=SimpleNamespace(
            name="micropython", version=(*version, ""), _machine=machine
        ),
        version="3.4.0; MicroPython v{}.{}.{}".format(*version),
    )


def _add_once(time: Any) -> None:
    heap = {"mem_free": lambda: _FREE_BYTES, "mem_alloc": lambda: 0, "threshold": _threshold}
    nothing = "alloc_emergency_exception_buf heap_lock kbd_intr mem_info qstr_info".split()
    micropython = module(
        "micropython",
        const=_same,
        native=_same,
        viper=_same,
        schedule=clock.schedule,
        **dict.fromkeys(nothing, lambda *_: None),
        **dict.fromkeys(["heap_unlock", "opt_level", "stack_use"], lambda *_: 0),
    )
    ours = {name: getattr(gc, name) for name in ("enable", "disable", "isenabled")}
    modules.update(
        time=time,
        gc=module("gc", collect=lambda: None, **ours, **heap),
        sys=module("sys", sys, maxsize=2**31 - 1),
        asyncio=module("asyncio", importlib.import_module("asyncio"), **cpython_asyncio.ONE_LOOP),
        _thread=module(
            "_thread", _thread, start_new_thread=_start_new_thread, stack_size=lambda size=0: 0
        ),
    )
    patches.replace(vars(gc), **heap)
    patches.replace(vars(sys), print_exception=_print_exception)
    aliases = {f"u{name}": importlib.import_module(name) for name in SHARED if "math" not in name}
    aliases.update(uasyncio=modules["asyncio"], usys=modules["sys"])
    patches.replace(sys.modules, micropython=micropython, **aliases)
    # A board's compiler knows these with no import.
    decorators = module("micropython", native=_same, viper=_same)
    patches.replace(vars(builtins), const=_same, micropython=decorators, __import__=_import)
