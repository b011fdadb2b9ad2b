"""`make dist`: zips whose files go into a board's /lib."""

import zipfile
from pathlib import Path

from . import ROOT
from .onled_cli import library


def build(folder: Path) -> list[Path]:
    kinds = {
        arch: library.files(arch) for arch in library.ARCHITECTURES.values() if library.COMPILER
    }
    kinds["source"] = library.files(None, compiled=False)
    folder.mkdir(exist_ok=True)
    paths = []
    for kind, files in kinds.items():
        paths.append(folder / f"onled-{library.version()}-{kind}.zip")
        with zipfile.ZipFile(paths[-1], "w", zipfile.ZIP_DEFLATED) as archive:
            archive.write(ROOT / "LICENSE", "LICENSE")
            for name, content in files.items():
                archive.writestr(name, content)
    return paths


def main() -> None:
    for path in build(ROOT / "dist"):
        print("wrote", path.relative_to(ROOT))
