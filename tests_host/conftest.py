"""A test file that imports `expect` or `rigs` is for a board. Each test gets a new interpreter.

It runs in the Unix port. The short tests run again in CPython, as one item for the file and each
with its first case alone. unix/ has what those tests share. A file may set:

- LIBRARY, to the name of a variant of lib/ that it needs (see variants.py);
- HEAP, to the size of its heap;
- MICROPYTHON_ONLY, to a reason. Like the other two, this keeps it out of CPython.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests_host import variants
from tools import BUILD, LIB, PROBES, unix

UNIX = Path(__file__).parent / "unix"
SKIPPED = 77


class Failure(Exception):
    pass


class BoardFile(pytest.File):
    def run(self, in_cpython, *arguments):
        arguments = [UNIX / "runner.py", self.path.stem, *arguments]
        path = [LIB, UNIX, self.path.parent, PROBES]
        if in_cpython:
            names = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, path))}
            streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
            return subprocess.run([sys.executable, *arguments], env=names, timeout=120, **streams)
        needs = self.needs()
        first = [variants.build(needs["LIBRARY"], BUILD / "variants")] if "LIBRARY" in needs else []
        heap = ["-X", f"heapsize={needs['HEAP']}"] if "HEAP" in needs else []
        first.append(variants.compiled(BUILD / "variants"))
        return unix.run(*heap, *arguments, path=first + path)

    def needs(self):
        setting = r'^(LIBRARY|HEAP|MICROPYTHON_ONLY) = "(.+)"'
        return dict(re.findall(setting, self.path.read_text(), re.MULTILINE))

    def collect(self):
        result = self.run(False)
        if result.returncode:
            raise self.CollectError(result.stdout)
        for n, line in enumerate(result.stdout.splitlines()):
            name = line.removeprefix("sweep ").removeprefix("both ")
            libraries = [[], ["onled_light"]] if "both " in line[: -len(name)] else [[]]
            for library in libraries:
                test = BoardTest.from_parent(self, name=name + " on onled_light" * bool(library))
                test.arguments = False, str(n), *library
                if line.startswith("sweep "):
                    test.add_marker("sweep")
                yield test
        if not self.needs():
            test = BoardTest.from_parent(self, name="in CPython")
            test.arguments = True, "short"
            yield test


class BoardTest(pytest.Item):
    def runtest(self):
        result = self.parent.run(*self.arguments)
        if result.returncode == SKIPPED:
            pytest.skip(result.stdout.strip())
        if result.returncode or not result.stdout.endswith("passed\n"):
            raise Failure(result.stdout)

    def repr_failure(self, excinfo):
        if excinfo.errisinstance(Failure):
            return str(excinfo.value)
        return super().repr_failure(excinfo)

    def reportinfo(self):
        return self.path, 0, self.name


def pytest_pycollect_makemodule(module_path, parent):
    if re.search(r"^from (expect|rigs) import|^LIBRARY = ", module_path.read_text(), re.MULTILINE):
        return BoardFile.from_parent(parent, path=module_path)
    return None
