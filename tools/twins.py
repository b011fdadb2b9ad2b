"""`make twins`: each Viper kernel again as bytecode, for firmware that cannot run Viper."""

import ast
import subprocess
import sys
from pathlib import Path

from . import LIB, ROOT

# The NCP5008's routine has no twin: it is about timing, and its fallback goes through Pin.
KERNELS = sorted(set(LIB.rglob("*_viper.py")) - set(LIB.glob("onled/_pulse_viper.py")))
_CASTS = ("int", "ptr8", "ptr32")


class _Plain(ast.NodeTransformer):
    """Takes out all that only Viper knows: its decorator, its pointer types and its casts."""

    def visit_If(self, node: ast.If) -> ast.AST:
        if ast.unparse(node.test) == "TYPE_CHECKING":
            node.body, node.orelse = ast.parse("from typing import Any").body, []
            return node
        return self.generic_visit(node)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        node.decorator_list = []
        node.returns = node.returns or ast.Constant(None)
        for argument in node.args.args:
            if argument.annotation and ast.unparse(argument.annotation) != "int":
                argument.annotation = ast.Constant("Any")
        return self.generic_visit(node)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        return node.args[0] if ast.unparse(node.func) in _CASTS else node


def twin_of(kernel: Path) -> Path:
    return kernel.with_name(kernel.name.replace("_viper", ""))


def text(kernel: Path) -> str:
    tree = _Plain().visit(ast.parse(kernel.read_text()))
    for node in ast.walk(tree):
        if isinstance(node, ast.Module | ast.FunctionDef) and ast.get_docstring(node):
            del node.body[0]
    code = f'"""Generated from {kernel.name} by `make twins`: read and edit that."""\n\n'
    code += ast.unparse(tree)
    for action in (["check", "--fix-only", "--select", "I,F401"], ["format"]):
        command = [sys.executable, "-m", "ruff", *action, "-q", "--stdin-filename", str(kernel)]
        code = subprocess.check_output(command, input=code, text=True, cwd=ROOT)
    return code


def main() -> None:
    for kernel in KERNELS:
        twin_of(kernel).write_text(text(kernel))
        print("wrote", twin_of(kernel).relative_to(ROOT))
