"""What MicroPython takes and CPython does not, and what stock firmware has and we do not."""

import __future__

import ast
from types import CodeType
from typing import Any, NoReturn

from onled_sim import firmware

_ON_ANY_BOARD = (
    "aioble bluetooth btree cryptolib deflate dht ds18x20 framebuf lwip mip network ntptime onewire"
    " requests socket ssl tls ubluetooth uctypes umqtt urequests usocket ussl vfs webrepl websocket"
    " machine.I2CTarget machine.I2S machine.SPI machine.SoftSPI machine.UART machine.bitstream"
    " machine.mem8 machine.mem16 machine.mem32 machine.time_pulse_us machine.bootloader"
)
_ON_A_PORT = {
    "rp2": "rp2 machine.USBDevice",
    "esp32": "aioespnow bdev esp esp32 espnow machine.ADCBlock machine.Counter machine.DAC"
    " machine.Encoder machine.SDCard machine.TouchPad",
}


def only_on_a_board(name: str) -> bool:
    """Whether the firmware has `name`, as "network" or "machine.SPI", and the simulator has not."""
    return name in f"{_ON_ANY_BOARD} {_ON_A_PORT[firmware.port]}".split()


class Unsimulated:
    """Stands for such a name, or anything in it. A program may import it, but not use it."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return self

    def _stop(self, *_: object, **__: object) -> NoReturn:
        raise ModuleNotFoundError(f"no module named {self._name!r}", name=self._name)

    __call__ = __getitem__ = __setitem__ = __mro_entries__ = __index__ = __or__ = _stop


class _WithoutOuterGlobals(ast.NodeTransformer):
    def visit(self, node: ast.AST) -> Any:
        if isinstance(node, ast.Global):
            return ast.copy_location(ast.Pass(), node)
        has_scope = isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef)
        return node if has_scope else self.generic_visit(node)


def translate(text: str, file: str) -> tuple[CodeType, set[int]]:
    """The code, which evaluates no annotation, and the lines that are inside a `try`."""
    tree, tried = _WithoutOuterGlobals().visit(ast.parse(text, file)), set[int]()
    for node in ast.walk(tree):
        if isinstance(node, ast.Try) and node.handlers:
            tried.update(range(node.lineno, node.handlers[0].lineno + 1))
        elif isinstance(node, ast.Call) and getattr(node.func, "id", None) == "OSError":
            vars(node.func).update(id="__BoardError__")
    return compile(tree, file, "exec", __future__.annotations.compiler_flag, True), tried
