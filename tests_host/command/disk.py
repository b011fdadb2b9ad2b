"""A board's files in a dict, for the installer. The device tests try it on real firmware."""

import io
import posixpath
import re
from pathlib import Path
from types import SimpleNamespace

from tools.onled_cli.board import Board

PICO, ESP32, NO_VIPER = 0x1306, 0x2B06, 0x0306


class Unplugged(Exception):
    pass


def kept():
    return sorted(path.read_bytes() for path in Path(".onled-kept").rglob("*") if path.is_file())


class Disk(Board):
    """A folder's content is None. It is unplugged once `steps_left` changes have been made."""

    def __init__(self, files=(), mpy=PICO, frozen=(), blocks=350):
        self.files, self.steps_left, self.prints, self.blocks = dict(files), None, "", blocks
        for path in list(self.files):
            self.files |= {str(folder): None for folder in list(Path(path).parents)[:-1]}
        self.mpy, self.frozen, self.forget = lambda: mpy, lambda _: dict(frozen), int
        self.machine = lambda: "Pico with RP2040"
        self.read = self.files.get
        self.transport = SimpleNamespace(
            fs_exists=self.files.__contains__,
            fs_isdir=lambda path: self.files.get(path, b"") is None,
            fs_rmfile=lambda path: (self._step(), self.files.pop(path)),
        )
        os = SimpleNamespace(
            stat=self._stat,
            statvfs=self._statvfs,
            listdir=self._listdir,
            mkdir=lambda path: self.files.update({path: None}),
            rmdir=self._rmdir,
            remove=self.files.pop,
            rename=lambda old, new: self.files.update({new: self.files.pop(old)}),
        )
        system = SimpleNamespace(platform="esp32" if mpy == ESP32 else "rp2")
        self._modules = {"os": os, "sys": system, "hashlib": __import__("hashlib")}

    def contents(self):
        """Each file, and each folder that is empty."""
        return {path: text for path, text in self.files.items() if not self._listdir(path)}

    def write(self, path, content):
        self.files[path] = content[: len(content) // 2] if self.steps_left != 0 else b""
        self._step()
        self.files[path] = content

    def run(self, code, seconds=0):
        if re.search(r"os\.(rename|remove|rmdir)", code):
            self._step()
        printed = []
        names = {
            **__builtins__,
            "__import__": lambda name, *_: self._modules.get(name) or SimpleNamespace(name=name),
            "open": lambda path, _: io.BytesIO(self.files[path]),
            "print": printed.append,
        }
        exec(code, {"__builtins__": names})
        return "".join(printed)

    def _step(self):
        if self.steps_left == 0:
            raise Unplugged
        self.steps_left = self.steps_left and self.steps_left - 1

    def start_main(self, until, seconds=30):
        """As a board's, it gives nothing past the line with `until`."""
        found = re.search(until.decode() + ".*\n", self.prints)
        return self.prints[: found.end()] if found else self.prints

    def _stat(self, path):
        if path not in self.files:
            raise OSError(2)
        content = self.files[path]
        return (0x4000 if content is None else 0x8000, *[0] * 5, len(content or b""))

    def _statvfs(self, _):
        used = sum(-(-len(content or b"") // 4096) for content in self.files.values())
        return 4096, 4096, self.blocks, self.blocks - used

    def _listdir(self, folder):
        return [posixpath.basename(p) for p in self.files if posixpath.dirname(p) == folder]

    def _rmdir(self, path):
        assert not self._listdir(path), f"{path} is not empty"
        del self.files[path]
