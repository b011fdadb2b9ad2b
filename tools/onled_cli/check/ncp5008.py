"""The check of an NCP5008 or NCP5009. It sends no step above 2."""

from collections.abc import Sequence
from typing import ClassVar

from .. import asking
from .part import Part

_STEADY = "did it light, stay equally bright with no gap, and then go dark?"


class NCP5008(Part):
    ASSUMPTIONS: ClassVar = {
        "timing": "it counts pulses at our timing",
        "eighth": "an eighth pulse must not be sent",
        "idle": "CLOCK may idle at either level",
    }

    def title(self) -> str:
        return "NCP5008 or NCP5009 on CS {cs} and CLOCK {clock}".format(**self.settings)

    def lines(self) -> list[str]:
        return [
            *super().lines(),
            f"{self.variable}.step(1)  # before more, see that rref suits your LEDs",
        ]

    def _driver(self) -> str:
        return self._call(self.settings)

    def examine(self) -> None:
        self._settle("eighth", None, "that might give the highest current")
        self._do("step(1)")
        if asking.agrees("The backlight is at step 1. Is it lit?"):
            self.lit = ["backlight"]
        self._do("off()")
        self.notes.append(f"LEDs: {'lit' if self.lit else 'none'}")
        if not self.lit:
            print("Switch it off before you look for a gap in its string. LOCAL must be high.")
            return

        answer = self._compare(1)  # first, so that a chip that miscounts never gets two pulses
        if answer == "yes":
            rising = [(step, None) for step in (0, 1, 2, 0)]
            answer = self._trial(rising, "Did it light, grow brighter, and then go dark?")
        if answer == "yes":  # a miscount can grow brighter too
            answer = self._compare(2)
        if answer == "yes" and not self.board.value(f"{self.variable}.fast"):
            self._settle("timing", None, "it works, but this firmware sends slower pulses")
        else:
            self._settle_by_eye("timing", answer, "at steps 1 and 2")
        frames = [(0, 1), (1, 1), (1, 0), (1, 1), (0, 0)]
        question = f"At step 1, with CLOCK idle high and low, {_STEADY}"
        self._settle_by_eye("idle", self._trial(frames, question))

    def _compare(self, step: int) -> str | None:
        frames = [(0, None), (step, 1), (step, None), (step, 1), (0, 1)]
        return self._trial(frames, f"At step {step}, with slow and quick pulses, {_STEADY}")

    def _trial(self, frames: Sequence[tuple[int, int | None]], question: str) -> str | None:
        """A frame is a step, and None for the driver's timing or else CLOCK's idle level."""
        pins = "Pin({cs}), Pin({clock})".format(**self.settings)
        return self._watch(f"ncp5008_frames({self.variable}, {pins}, *{frames})", question)
