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
    _unlike: list[str]  # the ways in which it differs from its datasheet

    def _driver(self) -> str:
        return self._call({"address": self.settings["address"], "identify": False})

    def lines(self) -> list[str]:
        return [*super().lines(), f"{self.variable}[{self.lit[0]}] = {_DIM}"]

    def examine(self) -> None:
        self._try_a_burst()
        self._unlike = ["it does not read as one"] * ("identify" in self.settings)
        others = asking.some_of("Which outputs have no LED, or something else on them?", _OUTPUTS)
        answers = self._try_outputs([name for name in _OUTPUTS if name not in others])
        self.notes.append(f"LEDs: {' '.join(self.lit) or 'none'}")
        if self.lit:
            answers += self._try_one(self.lit[0])
        if self._unlike:
            self._settle("preview", False, "; ".join(dict.fromkeys(self._unlike)))
        elif self.failure() or None in answers:
            self._settle("preview", None, self.failure() or "it was hard to tell")
        else:
            self._settle("preview", True, "in identity, read-back, outputs, dimming and blink rate")

    def _try_a_burst(self) -> None:
        """The driver has found its flag by reading, which does not show that writes follow it."""
        if flag := self.board.value(f"{self.variable}._increment"):
            works = self.board.value(f"n64l1603_takes_a_burst(i2c, {self.address()}, {flag})")
            self._settle(
                "increment",
                works,
                f"bit {flag.bit_length() - 1}" + ", for reads alone" * (not works),
            )
            if not works:
                self.board.run(f"{self.variable}._increment = 0")  # so that the rest can be tried
            self._do("wake()")
        else:
            self._settle("increment", False)

    def _try_outputs(self, outputs: list[str]) -> list[str | None]:
        def in_turn() -> None:
            for output in outputs:
                print(f"  output {output}", flush=True)
                self.board.run(f"levels({self.variable}, {output}, {_DIM})")
                if not self.board.value(f"{self.variable}.verify()"):
                    self._unlike.append("its registers do not read back")
                self._do("off()")

        if not outputs:
            return []
        question = f"Did {len(outputs)} LEDs light, each alone and in its turn?"
        answer = asking.watch(in_turn, question, ("yes", "no"))
        dark = set() if answer == "yes" else asking.some_of("Which outputs stayed dark?", _OUTPUTS)
        self.lit = [name for name in outputs if name not in dark]
        self.dead = [name for name in outputs if name in dark]
        if answer == "no" and not self.dead:
            self._unlike.append("its outputs do not light one at a time")
        return [answer]

    def _try_one(self, output: str) -> list[str | None]:
        code = f"levels({self.variable}, {output}, 0, {_DIM // 8}, {_DIM}, 0)"
        dims = self._watch(code, "Did it light faintly, grow brighter, and then go dark?")
        code = f"{self.variable}.blink({output}, 1000, {_DIM})"
        blinks = self._watch(code, "Does it flash briefly, about once a second?")
        self._unlike += ["it does not dim as it is told"] * (dims == "no")
        self._unlike += ["it does not blink as it is told"] * (blinks == "no")
        return [dims, blinks]
