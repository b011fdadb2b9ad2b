"""What the check of any chip has."""

from typing import Any, ClassVar

from ..board import Board

COLOURS = ("red", "green", "blue", "other", "none")


class Part:
    """One chip. `variable` names its driver, on the board and in the lines to paste.

    `settings` are the driver's arguments, to which the check adds what it finds out.
    """

    ASSUMPTIONS: ClassVar[dict[str, str]]  # as on the chip's page, each under a short name

    def __init__(self, board: Board, variable: str, settings: dict[str, Any]) -> None:
        self.board, self.variable, self.settings = board, variable, settings
        self.name = type(self).__name__
        self.notes: list[str] = []
        self._verdicts = dict.fromkeys(self.ASSUMPTIONS, ("not tried", ""))

    def title(self) -> str:
        return f"{self.name} at {self.settings.get('address', 0x66):#x}"

    def open(self) -> None:
        """Make its driver, which darkens it."""
        self.board.run(f"{self.variable} = {self._driver()}\ndrivers.append({self.variable})")

    def examine(self) -> None:
        raise NotImplementedError

    def lines(self) -> list[str]:
        """For main.py."""
        return [f"{self.variable} = {self._call(self.settings)}"]

    def report(self) -> list[str]:
        rows = [
            f"{verdict}: {self.ASSUMPTIONS[name]}" + f" ({detail})" * bool(detail)
            for name, (verdict, detail) in self._verdicts.items()
        ]
        return [self.title(), *[f"  {row}" for row in self.notes + rows]]

    def _driver(self) -> str:
        """The driver for the trials."""
        raise NotImplementedError

    def _call(self, settings: dict[str, Any]) -> str:
        texts = {name: repr(value).replace("'", '"') for name, value in settings.items()}
        if "address" in settings:
            texts["address"] = hex(settings["address"])
        arguments = ["i2c"] * ("cs" not in settings) + [f"{n}={text}" for n, text in texts.items()]
        return f"{self.name}({', '.join(arguments)})"

    def _do(self, *calls: str) -> None:
        """Call methods of the driver."""
        self.board.run("\n".join(f"{self.variable}.{call}" for call in calls))

    def _settle(self, name: str, holds: bool | None, detail: str = "") -> None:
        """Record a verdict. None is for an assumption that could not be tried."""
        verdict = "not tried" if holds is None else "confirmed" if holds else "contradicted"
        self._verdicts[name] = verdict, detail

    def _settle_by_eye(self, name: str, answer: str | None, *expected: str) -> None:
        if answer is None:
            self._settle(name, None, "it was hard to tell")
        else:
            self._settle(
                name, answer in expected, f"seen: {answer}" * (answer not in ("yes", "no"))
            )

    def _note_leds(self, seen: dict[str, str]) -> None:
        self.notes.append("LEDs: " + ", ".join(f"{name} {what}" for name, what in seen.items()))
