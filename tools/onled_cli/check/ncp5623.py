"""The check of an NCP5623."""

from typing import ClassVar

from . import asking
from .part import COLOURS, Part


class NCP5623(Part):
    ASSUMPTIONS: ClassVar = {
        "shutdown": "a shutdown ends a ramp",
        "wrap": "a ramp of one step wraps",
        "frame": "a frame takes one command",
        "off": "a step time of 0 turns ramps off",
    }

    def _driver(self) -> str:
        return self._call({"address": self.settings["address"], "step": 16})  # 2 mA at 48 kohm

    def examine(self) -> None:
        seen = []
        for output in range(3):
            self._do(f"write({[255 * (n == output) for n in range(3)]})")
            seen.append(asking.choose(f"Output {output + 1} is on. What colour is lit?", COLOURS))
        self._do("off()")
        self._note_leds(dict(zip("123", seen, strict=True)))
        self.settings["order"] = _order(seen)
        self._settle("wrap", None, "that would pass through the highest current")
        lit = [output for output in range(3) if seen[output] != "none"]
        if lit:
            self._try_commands(lit[0])
        else:
            print("No LED lit. Check the supply, the LED's polarity and the resistor on IREF.")

    def _try_commands(self, output: int) -> None:
        def watch(trial: str, question: str, *choices: str) -> str | None:
            code = f"Ncp5623(i2c, {self.settings['address']}, {output}).{trial}()"
            return asking.watch(lambda: self.board.run(code), question, choices)

        question = "Did it stay dark, light and stay steady, or light and grow brighter?"
        answer = watch("shutdown_in_a_ramp", question, "dark", "steady", "grew")
        self._settle_by_eye("shutdown", answer, "dark", "steady")
        if answer in ("dark", "steady"):
            kept = "kept" if answer == "steady" else "cleared"
            self._settle("shutdown", True, f"the registers are {kept}")

        answer = watch("two_commands_in_a_frame", "Is it lit now?", "yes", "no")
        self._settle_by_eye("frame", answer, "yes")

        question = "After a dim start, did it turn bright in one jump?"
        self._settle_by_eye("off", watch("current_after_a_ramp", question, "yes", "no"), "yes")


def _order(seen: list[str]) -> str:
    """An output with no colour of its own gets one that is left over."""
    order = [
        colour[0].upper() if colour in COLOURS[:3] and colour not in seen[:n] else None
        for n, colour in enumerate(seen)
    ]
    left = [letter for letter in "RGB" if letter not in order]
    return "".join(letter or left.pop(0) for letter in order)
