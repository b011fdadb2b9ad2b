"""What the check of any chip has."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar

from onled_sim.hardware import CHIPS

from .. import asking
from ..board import Board

COLOURS = ("red", "green", "blue", "white", "other", "none")


class Part:
    """One chip. `variable` names its driver, on the board and in the lines to paste.

    `settings` are the driver's arguments, to which the check adds what it finds out.
    """

    ASSUMPTIONS: ClassVar[dict[str, str]]  # as on the chip's page, each under a short name
    examine: Callable[[], None]  # each chip has these two: its trials,
    _driver: Callable[[], str]  # and the call that makes their driver

    def __init__(self, board: Board, variable: str, settings: dict[str, Any]) -> None:
        self.board, self.variable, self.settings = board, variable, settings
        self.name = type(self).__name__
        self.notes: list[str] = []
        self.lit: list[str] = []  # the outputs that did,
        self.dead: list[str] = []  # and those with an LED that did not
        self._verdicts = dict.fromkeys(self.ASSUMPTIONS, ("not tried", ""))

    def title(self) -> str:
        return f"{self.name} at {self.address():#x}"

    def address(self) -> int:
        return int(self.settings.get("address", CHIPS[self.name].addresses[0]))

    def failure(self) -> str | None:
        """What is wrong with its LEDs, if anything is."""
        if not self.lit:
            return "nothing lit"
        return f"these outputs did not light: {' '.join(self.dead)}" if self.dead else None

    def open(self) -> None:
        """Make its driver, which darkens it."""
        make = f"makers[{self.variable!r}] = lambda: {self._driver()}"
        self.board.run(f"{make}\n{self.variable} = makers[{self.variable!r}]()")

    def lines(self) -> list[str]:
        """For main.py. A subclass adds one that lights it, as dimly as the check did."""
        return [f"{self.variable} = {self._call(self.settings)}"]

    def report(self) -> list[str]:
        rows = [
            f"{verdict}: {self.ASSUMPTIONS[name]}" + (f" ({detail})" if detail else "")
            for name, (verdict, detail) in self._verdicts.items()
        ]
        if failure := self.failure():
            rows.insert(0, f"FAILED: {failure}")
        return [self.title(), *[f"  {row}" for row in self.notes + rows]]

    def _call(self, settings: dict[str, Any]) -> str:
        texts = {name: repr(value).replace("'", '"') for name, value in settings.items()}
        if "address" in settings:
            texts["address"] = hex(settings["address"])
        arguments = [] if "cs" in settings else ["i2c"]
        arguments += [f"{name}={text}" for name, text in texts.items()]
        return f"{self.name}({', '.join(arguments)})"

    def _do(self, *calls: str) -> None:
        """Call methods of the driver."""
        self.board.run("\n".join(f"{self.variable}.{call}" for call in calls))

    def _settle(self, name: str, holds: bool | None, detail: str = "") -> None:
        """Record a verdict. None is for an assumption that could not be tried."""
        verdict = "not tried" if holds is None else "confirmed" if holds else "contradicted"
        self._verdicts[name] = verdict, detail

    def _watch(self, code: str, question: str, *choices: str) -> str | None:
        """Run a trial on the board, once the user is looking."""
        return asking.watch(lambda: self.board.run(code), question, choices or ("yes", "no"))

    def _settle_by_eye(self, name: str, answer: str | None, detail: str = "") -> None:
        """Only a yes confirms."""
        if answer is None:
            self._settle(name, None, "it was hard to tell")
        else:
            self._settle(name, answer == "yes", detail)

    def _colours(self, outputs: Sequence[str], light: Callable[[int], object]) -> dict[str, str]:
        """Ask for the colour on each output that has an LED. `light` turns the nth on."""
        empty = asking.some_of("Which outputs do you know to have no LED?", outputs)
        seen = dict.fromkeys(outputs, "none")
        for n, name in enumerate(outputs):
            if name not in empty:
                light(n)
                seen[name] = asking.choose(f"Output {name} is on. What colour is lit?", COLOURS)
                (self.dead if seen[name] == "none" else self.lit).append(name)
        self.notes.append("LEDs: " + ", ".join(f"{name} {what}" for name, what in seen.items()))
        return seen
