"""`make picture`: the manual's pictures, in docs/."""

from .. import ROOT
from . import effects, terminal, wiring


def main() -> None:
    pictures = {f"{chip.__name__}-wiring": wiring.drawer(chip) for chip in wiring.CHIPS}
    pictures.update(demo=terminal.draw, effects=effects.draw)
    for name, draw in pictures.items():
        draw(ROOT / "docs" / f"{name}.svg")
        print(f"wrote docs/{name}.svg")
