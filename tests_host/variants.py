"""Altered copies of the library, for conditions that the Unix port does not have by itself."""

import ast
import functools
import os
import shutil
import subprocess
import tempfile
from atexit import register
from pathlib import Path

from tools import LIB
from tools.onled_cli import library
from tools.packages import is_for_boards


class _Landings(ast.NodeTransformer):
    """Calls the builtin `landing` wherever the bytecode branches.

    Those are the places where MicroPython runs a scheduled callback or raises KeyboardInterrupt.
    """

    @staticmethod
    def after(value):
        return ast.Call(ast.Name("landing"), [value], [])

    def statement(self):
        return ast.Expr(self.after(ast.Constant(None)))

    def visit_FunctionDef(self, node):
        is_viper = "viper" in "".join(map(ast.unparse, node.decorator_list))
        return node if is_viper else self.generic_visit(node)

    def visit_If(self, node):
        if "TYPE_CHECKING" in ast.unparse(node.test):
            return node
        self.generic_visit(node)
        node.test = self.after(node.test)
        if node.orelse:
            node.body.append(self.statement())
        return node

    def visit_IfExp(self, node):
        self.generic_visit(node)
        node.test, node.body = self.after(node.test), self.after(node.body)
        return node

    def visit_BoolOp(self, node):
        self.generic_visit(node)
        node.values[:-1] = map(self.after, node.values[:-1])
        return node

    def visit_While(self, node):
        self.generic_visit(node)
        node.test = self.after(node.test)
        return node

    def visit_For(self, node):
        self.generic_visit(node)
        node.body = [self.statement(), *node.body, self.statement()]
        return node

    def visit_Try(self, node):
        self.generic_visit(node)
        if node.handlers:
            node.orelse.insert(0, self.statement())
        return node


def _landings(name, text):
    if name.endswith(("__init__", "_pulse_viper")):
        return text
    if name.endswith("_viper"):
        return _no_emitter(name, text)
    return "import landings\n" + ast.unparse(_Landings().visit(ast.parse(text)))


def _no_emitter(name, text):
    # Such a build knows no decorator of this name, and gives the same SyntaxError.
    return text.replace("@micropython.viper", "@micropython.absent")


def _gil(name, text):
    if name == "onled_light":  # its check of the stack, but not its timers
        return text.replace('calls > 1 and sys.platform == "esp32"', "calls > 1")
    return text.replace('sys.platform == "esp32"', "True")


def _new_folder(parent):
    os.makedirs(parent, exist_ok=True)
    folder = Path(tempfile.mkdtemp(dir=parent))
    register(shutil.rmtree, folder)
    return folder


@functools.cache
def build(variant, parent):
    """A folder for the import path, with "landings", "no_emitter", "gil" or "foreign_mpy"."""
    folder = _new_folder(parent)
    (folder / "onled").mkdir()
    if variant == "foreign_mpy":
        files = library.files("xtensawin")
    else:
        alter = {"landings": _landings, "no_emitter": _no_emitter, "gil": _gil}[variant]
        sources = library.files(None, compiled=False)
        files = {name: alter(name[:-3], text.decode()).encode() for name, text in sources.items()}
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return folder


@functools.cache
def compiled(parent):
    """A folder for the import path. Compiling lib/ anew would be most of a short test's time."""
    folder = _new_folder(parent)
    for source in filter(is_for_boards, LIB.rglob("*.py")):
        copy = folder / source.relative_to(LIB)
        copy.parent.mkdir(parents=True, exist_ok=True)
        if source.stem.endswith(
            ("_viper", "__init__", "ncp5008")
        ):  # the port's own emitter, and their path
            shutil.copy(source, copy)
        else:
            subprocess.run([library.COMPILER, "-o", copy.with_suffix(".mpy"), source], check=True)
    return folder
