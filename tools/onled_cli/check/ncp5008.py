"""The check of an NCP5008 or NCP5009. It stays at step 2, which is under 20 mA even at 30 kohm."""

from typing import ClassVar

from . import asking
from .part import Part


class NCP5008(Part):
    ASSUMPTIONS: ClassVar = {
        "timing": "it counts pulses at our timing",
        "eighth": "an eighth pulse must not be sent",
        "idle": "CLOCK may idle at either level",
    }

    def title(self) -> str:
        return "NCP5008 or NCP5009 on CS {cs} and CLOCK {clock}".format(**self.settings)

    def lines(self) -> list[str]:
        return ["# Above step 2, see that your rref suits your LEDs.", *super().lines()]

    def _driver(self) -> str:
        return self._call(self.settings)

    def examine(self) -> None:
        def watch(trial: str, question: str) -> str | None:
            return asking.watch(lambda: self.board.run(trial), question, ("yes", "no"))

        self._settle("eighth", None, "that might give the highest current")
        self._do("step(1)")
        lit = asking.agrees("The backlight is at step 1. Is it lit?")
        self._do("off()")
        self.notes.append(f"LEDs: {'lit' if lit else 'none'}")
        if not lit:
            print("Switch it off before you look for a gap in its string. LOCAL must be high.")
            return

        question = "Did it light, grow brighter, and then go dark?"
        answer = watch(f"ncp5008_steps({self.variable})", question)
        if answer == "yes" and not self.board.value(f"{self.variable}.fast"):
            self._settle("timing", None, "it works, but this firmware sends slower pulses")
        else:
            self._settle_by_eye("timing", answer, "yes")

        pins = "Pin({cs}), Pin({clock})".format(**self.settings)
        question = "Did it light, and then stay equally bright?"
        answer = watch(f"ncp5008_clock_idles_low({self.variable}, {pins})", question)
        self._settle_by_eye("idle", answer, "yes")
