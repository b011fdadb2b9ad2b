"""A test file that imports `expect` or `rigs` is for MicroPython. Each test gets a new Unix port.

unix/ has what those tests share. A file may set LIBRARY to the name of a variant of lib/ that it
needs (see variants.py), and HEAP to the size of its heap.
"""

import re
from pathlib import Path

import pytest

from tests_host import variants
from tools import BUILD, LIB, PROBES, unix

UNIX = Path(__file__).parent / "unix"
SKIPPED = 77


class MicroPythonFailure(Exception):
    pass


class UnixFile(pytest.File):
    def run(self, *arguments):
        needs = dict(re.findall(r'^(LIBRARY|HEAP) = "(\w+)"', self.path.read_text(), re.MULTILINE))
        first = [variants.build(needs["LIBRARY"], BUILD / "variants")] if "LIBRARY" in needs else []
        heap = ["-X", f"heapsize={needs['HEAP']}"] if "HEAP" in needs else []
        first.append(variants.compiled(BUILD / "variants"))
        path = [*first, LIB, UNIX, self.path.parent, PROBES]
        return unix.run(*heap, UNIX / "runner.py", self.path.stem, *arguments, path=path)

    def collect(self):
        result = self.run()
        if result.returncode:
            raise self.CollectError(result.stdout)
        for line in result.stdout.splitlines():
            test = UnixTest.from_parent(self, name=line.removeprefix("sweep "))
            if line.startswith("sweep "):
                test.add_marker("sweep")
            yield test


class UnixTest(pytest.Item):
    def runtest(self):
        result = self.parent.run(self.name)
        if result.returncode == SKIPPED:
            pytest.skip(result.stdout.strip())
        if result.returncode or not result.stdout.endswith("passed\n"):
            raise MicroPythonFailure(result.stdout)

    def repr_failure(self, excinfo):
        if excinfo.errisinstance(MicroPythonFailure):
            return str(excinfo.value)
        return super().repr_failure(excinfo)

    def reportinfo(self):
        return self.path, 0, self.name


def pytest_pycollect_makemodule(module_path, parent):
    if re.search(r"^from (expect|rigs) import|^LIBRARY = ", module_path.read_text(), re.MULTILINE):
        return UnixFile.from_parent(parent, path=module_path)
    return None
