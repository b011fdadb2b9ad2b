"""Questions for the person at the board. Each is asked until its answer can be read."""

import re
from collections.abc import Callable, Sequence

BACKLIGHT = "Is one on CS {cs} and CLOCK {clock}, with its string connected, of 2 LEDs or more?"


def ask(question: str, hint: str) -> str:
    return input(f"{question} [{hint}] ").strip().lower()


def choose(question: str, choices: Sequence[str]) -> str:
    """One of `choices`, of which the beginning is enough."""
    while True:
        answer = ask(question, "/".join(choices))
        matches = [choice for choice in choices if answer and choice.startswith(answer)]
        if len(matches) == 1:
            return matches[0]
        print(f"Please answer {', '.join(choices[:-1])} or {choices[-1]}.")


def agrees(question: str) -> bool:
    return choose(question, ("yes", "no")) == "yes"


def some_of(question: str, names: Sequence[str]) -> set[str]:
    """Any of `names`, or none. Two with a dash between stand for all from one to the other."""
    while True:
        answer = ask(question, f"such as {names[0]} {names[-2]}-{names[-1]}, or Enter for none")
        words = re.findall(r"[^\s,;]+", re.sub(r"\s*(-|\.\.|TO)\s*", "-", answer.upper()))
        spans = [word.split("-") for word in words if word != "NONE"]
        if all(len(ends) <= 2 and set(ends) <= set(names) for ends in spans):
            places = [sorted(map(names.index, ends)) for ends in spans]
            return {name for ends in places for name in names[ends[0] : ends[-1] + 1]}
        print(f"Please choose among {' '.join(names)}.")


def watch(show: Callable[[], object], question: str, choices: Sequence[str]) -> str | None:
    """What was seen while `show` ran, or None if it was hard to tell. The question comes first."""
    while True:
        print(f"\nWe will ask: {question}")
        ask("Are you watching?", "Enter starts it")
        show()
        answer = choose(question, [*choices, "again", "unsure"])
        if answer != "again":
            return None if answer == "unsure" else answer
