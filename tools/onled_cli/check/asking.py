"""Questions for the person at the board. Each is asked until its answer can be read."""

import re
from collections.abc import Callable, Sequence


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
    """Any of `names`, or none."""
    while True:
        answer = ask(question, f"such as {names[1]} {names[-1]}, or Enter for none")
        words = set(re.findall(r"[^\s,]+", answer.upper())) - {"NONE"}
        if words <= set(names):
            return words
        print(f"Please choose among {' '.join(names)}.")


def watch(show: Callable[[], object], question: str, choices: Sequence[str]) -> str | None:
    """What was seen while `show` ran, or None if it was hard to tell."""
    while True:
        print("Watch the LED now...", flush=True)
        show()
        answer = choose(question, [*choices, "again", "unsure"])
        if answer != "again":
            return None if answer == "unsure" else answer
