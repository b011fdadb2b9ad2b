"""The check of an N64L1603."""

from typing import ClassVar

from . import asking
from .part import Part

_OUTPUTS = [str(n) for n in range(16)]
_DIM = 64  # only its resistor limits an LED's current, so this is a quarter of the time


class N64L1603(Part):
    ASSUMPTIONS: ClassVar = {
        "preview": "the chip is as its preview datasheet says",
        "increment": "bit 7, 6 or 5 of the control byte turns on auto-increment",
    }

    def _driver(self) -> str:
        return self._call({"address": self.settings["address"], "identify": False})

    def examine(self) -> None:
        flag = self.board.value(f"{self.variable}._increment")
        self._settle("increment", flag != 0, f"bit {flag.bit_length() - 1}" * (flag != 0))
        unlike = ["it does not read as one"] * ("identify" in self.settings)
        others = asking.some_of("Which outputs have no LED, or something else on them?", _OUTPUTS)
        lit, holds = [], True
        for output in [name for name in _OUTPUTS if name not in others]:
            self._do("off()", f"stage({output}, {_DIM})", "show()")
            holds &= self.board.value(f"{self.variable}.verify()")
            if asking.agrees(f"Output {output} is on. Is one LED lit?"):
                lit.append(output)
        self._do("off()")
        self.notes.append(f"LEDs: {' '.join(lit) or 'none'}")
        unlike += ["its registers do not read back"] * (not holds)
        blinks = None
        if lit:
            start = f"blink({lit[0]}, 1000, {_DIM})"
            question = "Does it flash about once a second?"
            blinks = asking.watch(lambda: self._do(start), question, ("yes", "no"))
        unlike += ["it does not blink at the rate given"] * (blinks == "no")
        if unlike:
            self._settle("preview", False, "; ".join(unlike))
        elif blinks:
            self._settle("preview", True, "in identity, read-back, dimming and blink rate")
        else:
            self._settle("preview", None, "it reads as it should, but no blink was seen")
