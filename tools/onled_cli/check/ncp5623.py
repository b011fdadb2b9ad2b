"""The check of an NCP5623."""

from typing import ClassVar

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

    def lines(self) -> list[str]:
        return [*super().lines(), f"{self.variable}.fill(32)"]

    def examine(self) -> None:
        def light(output: int) -> None:
            self._do(f"write({[255 if n == output else 0 for n in range(3)]})")

        self.settings["order"] = _order(list(self._colours("123", light).values()))
        self._do("off()")
        self._settle("wrap", None, "that would pass through the highest current")
        if not self.lit:
            print("No LED lit. Check the supply, the LED's polarity and the resistor on IREF.")
            return
        self._try_a_long_frame()
        # The other two can be seen only on a chip whose ramps can.
        if self._trial("ramp()", "Did it light, and then slowly grow brighter?") == "yes":
            self._try_a_shutdown()
        else:
            self._settle("shutdown", None, "no ramp was seen")
        if self._verdicts["shutdown"][0] == "confirmed":
            self._try_ramps_off()
        else:
            self._settle("off", None, "it is safe only where a shutdown ends a ramp")

    def _trial(self, call: str, question: str, *choices: str) -> str | None:
        chip = f"Ncp5623(i2c, {self.address()}, {int(self.lit[0]) - 1})"
        return self._watch(f"{chip}.{call}", question, *choices)

    def _try_a_long_frame(self) -> None:
        question = "Was it dark for a second, and is it lit now?"
        answer = self._trial("long_frame(True)", question)
        skips = answer == "no" and self._trial("long_frame(False)", question) == "yes"
        self._settle_by_eye(
            "frame", answer, "it takes the first byte and the third" if skips else ""
        )

    def _try_a_shutdown(self) -> None:
        question = "Did it stay dark, light and stay steady, or light and grow brighter?"
        choices, registers = ("dark", "steady", "grew"), "kept"
        answer = self._trial("shutdown(False)", question, *choices)
        if answer == "dark":  # which proves nothing yet
            answer, registers = self._trial("shutdown(True)", question, *choices), "not seen again"
        if answer == "steady":
            self._settle("shutdown", True, f"the old current is {registers}")
        else:
            self._settle_by_eye("shutdown", answer, f"seen: {answer}")

    def _try_ramps_off(self) -> None:
        question = "After a dim start, did it jump to bright, glide there, or stay the same?"
        choices = "jump", "glide", "same"
        answer = self._trial("current_after_a_ramp(True)", question, *choices)
        if answer != "jump":
            self._settle_by_eye("off", answer, f"seen: {answer}")
        elif (without := self._trial("current_after_a_ramp(False)", question, *choices)) == "jump":
            self._settle(
                "off", None, "it does no harm, but a current is set at once without it too"
            )
        else:
            self._settle_by_eye("off", without and "yes", f"without it: {without}")


def _order(seen: list[str]) -> str:
    """An output with no colour of its own gets one that is left over."""
    order = [
        colour[0].upper() if colour in COLOURS[:3] and colour not in seen[:n] else None
        for n, colour in enumerate(seen)
    ]
    left = [letter for letter in "RGB" if letter not in order]
    return "".join(letter or left.pop(0) for letter in order)
