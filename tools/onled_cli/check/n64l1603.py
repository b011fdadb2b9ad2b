"""The check of an N64L1603."""

from typing import ClassVar

from .. import asking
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
        return self._call({"address": self.settings["address"], "identify": False, "burst": False})

    def lines(self) -> list[str]:
        return [*super().lines(), f"{self.variable}[{self.lit[0]}] = {_DIM}"]

    def examine(self) -> None:
        self._unlike = ["it does not read as one"] if "identify" in self.settings else []
        self._try_bursts()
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
            self._settle("preview", True, "in identity, bursts, outputs, dimming and blinks")

    def _try_bursts(self) -> None:
        flag, fault = self.board.value(f"N64l1603(i2c, {self.address()}).try_bursts()")
        self.open()  # which clears the selectors before anything else
        self._settle("increment", not fault, fault or f"bit {flag.bit_length() - 1}")
        if fault:
            self.settings["burst"] = False
            self._unlike.append(fault)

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
        for verb, answer in (("dim", dims), ("blink", blinks)):
            if answer == "no":
                self._unlike.append(f"it does not {verb} as it is told")
        return [dims, blinks]
