"""`make picture`: the manual's pictures, in docs/."""

from .. import ROOT
from . import effects, terminal, wiring


def main() -> None:
    for chip in wiring.CHIPS:
        wiring.draw(chip, ROOT / "docs" / f"{chip.__name__}-wiring.svg")
    terminal.draw(ROOT / "docs" / "demo.svg")
    effects.draw(ROOT / "docs" / "effects.svg")
