"""The check of a CAT3626."""

from typing import ClassVar

from .. import asking
from ..pins import objection
from .part import COLOURS, Part

_OUTPUTS = ("A1", "A2", "B1", "B2", "C1", "C2")


class CAT3626(Part):
    ASSUMPTIONS: ClassVar = {
        "start": "it answers 400 us after EN rises",
        "silent": "it does not answer while EN is low",
    }
    taken: tuple[int, ...] = ()  # the GPIOs that have other wires
    _seen: dict[str, str]

    def _driver(self) -> str:
        return self._call({"max_ma": 2})

    def examine(self) -> None:
        self._do("outputs(0)", "fill(255)")
        self._seen = self._colours(_OUTPUTS, lambda bit: self._do(f"outputs({1 << bit})"))
        self._do(f"outputs({self._mask()})")
        if not self.board.value(f"{self.variable}.verify()"):
            self.notes.append("its registers do not read back as they were written")
        if not self._mask():
            print("No LED lit. Check the supply, the LEDs' polarity and the pump's capacitors.")
        elif (gpio := self._enable_pin()) is not None:
            self._try_enable(gpio)
        else:
            for name in self.ASSUMPTIONS:
                self._settle(name, None, "EN is on no GPIO")

    def lines(self) -> list[str]:
        lines = [*super().lines(), f"{self.variable}.outputs({self._mask():#08b})"]
        pairs = [{self._seen[pair + n] for n in "12"} - {"none"} for pair in "ABC"]
        if all({colour} in pairs for colour in COLOURS[:3]):
            channels = ", ".join(str(pairs.index({colour})) for colour in COLOURS[:3])
            lines.append(f"# As red, green and blue: Light({self.variable}, {channels})")
        return [*lines, f"{self.variable}.fill(25)  # 2 mA"]

    def _mask(self) -> int:
        return sum(1 << bit for bit, name in enumerate(_OUTPUTS) if self._seen[name] != "none")

    def _enable_pin(self) -> int | None:
        while "enable" not in self.settings:
            answer = asking.ask("Which GPIO is wired to EN?", "its number, or Enter for none")
            if answer in ("", "none"):
                return None
            if not (answer.isascii() and answer.isdigit() and len(answer) < 4):
                print("Please answer with a number, or with Enter alone.")
            elif int(answer) in self.taken:
                print(f"GPIO {answer} has another of our wires.")
            else:
                refused, reason = objection(self.board, int(answer))
                if reason:
                    print(f"That will not do: {reason}." if refused else f"warning: {reason}")
                if not refused:
                    return int(answer)
        return int(self.settings["enable"])

    def _try_enable(self, gpio: int) -> None:
        """It leaves EN high, so that the chip can be found again."""
        try:
            self.board.run(f"enable = Pin({gpio}, Pin.OUT, value=0)\nsleep_ms(10)")
            shut_down = asking.agrees(f"GPIO {gpio} is low now. Have the LEDs gone dark?")
            silent = not self.board.value(f"cat3626_answers(i2c, {self.address()})")
            started = self.board.value(f"cat3626_starts_in_time(i2c, {self.address()}, enable)")
        finally:
            self.board.interrupt()
            self.board.run(f"Pin({gpio}, Pin.OUT, value=1)\nsleep_ms(100)")
        if shut_down and not self.board.value(f"cat3626_answers(i2c, {self.address()})"):
            self._settle("silent", None, "nor does it answer once EN is high again")
            self._settle("start", False)
        elif shut_down:
            self.settings["enable"] = gpio
            self._settle("silent", silent)
            self._settle("start", started)
        else:
            self.board.run(f"Pin({gpio}, Pin.IN)")
            self.settings.pop("enable", None)
            for name in self.ASSUMPTIONS:
                self._settle(name, None, f"GPIO {gpio} does not switch it off")
