"""The person at `onled check`, who answers from what the models show."""

import itertools
import os
import re
import select
import subprocess
import sys

from tools import ROOT

PROMPT = re.compile(r"([^\n]*\?) \[([^\n]*)\] $")
PATIENCE_SECONDS = 600


def changes(seen):
    return [value for value, _ in itertools.groupby(seen)]


def grows_and_ends(seen):
    levels = changes([0, *seen])
    return len(levels) == 4 and 0 == levels[3] < levels[1] < levels[2]


class Witness:
    """`rgb` and `pairs` are the colour of the LED on each output, and `dimmer` has those with one.

    `replies` maps the words of a question to what is typed first, or to a function that gives that.
    """

    def __init__(
        self, wires, replies=None, rgb="red green blue", pairs="other " * 6, dimmer=(0, 9)
    ):
        self.wires, self.replies = wires, dict(replies or {})
        self.rgb, self.pairs, self.dimmer = rgb.split(), pairs.split(), dimmer
        self.questions, self.most_ma, self._history = [], 0, []
        self._steps, self._duties = [], []
        wires.backlight.watch(lambda: self._steps.append(wires.backlight.step))
        wires.dimmers[0].watch(lambda: self._duties.append(self._dimmed()))
        for chip in (wires.rgb, wires.pairs):
            chip.watch(lambda chip=chip: self._note(max(chip.milliamps())))

    def _note(self, ma):
        self.most_ma = max(self.most_ma, ma)
        self._history.append(ma)

    def _dimmed(self):
        return [self.wires.dimmers[0].duty()[i] for i in self.dimmer]

    def lit(self):
        wires = self.wires
        return any(
            [*wires.rgb.milliamps(), *wires.pairs.milliamps(), *wires.dimmers[0].duty()]
        ) or (wires.backlight.step > 0)

    def check(self, *options, command=(sys.executable, "-m", "tools.onled_cli"), folder=ROOT):
        """The exit status, and all that was printed."""
        arguments = [*command, "check", "--port", self.wires.pico.port, *options]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        printed = ""
        with subprocess.Popen(arguments, cwd=folder, bufsize=0, **pipes) as self.child:
            while more := self._read():
                printed += more.decode()
                print(more.decode(), end="")  # for pytest to show, should the test fail
                if asked := PROMPT.search(printed):
                    answer = self.answer(*asked.groups())
                    printed += f"{answer}\n"
                    print(answer)
                    if answer is not None:
                        self.child.stdin.write(f"{answer}\n".encode())
        return self.child.returncode, printed

    def _read(self):
        if not select.select([self.child.stdout], [], [], PATIENCE_SECONDS)[0]:
            self.child.kill()
            raise TimeoutError("onled check has gone silent")
        return os.read(self.child.stdout.fileno(), 4096)

    def answer(self, question, hint):
        self.hint = hint
        self.questions.append(question)
        for words in list(self.replies):
            if words in question:
                reply = self.replies.pop(words)
                return reply() if callable(reply) else reply
        answer = self._look(question)
        self._history, self._steps = [], []
        if "stayed dark" not in question and "in its turn" not in question:
            self._duties = []
        return {True: "yes", False: "no"}.get(answer, answer)

    def _look(self, question):
        wires, history = self.wires, self._history
        now = max(wires.rgb.milliamps())
        if "Are you watching" in question or "wired to EN" in question:
            return ""
        if "What colour" in question:
            shown = wires.rgb.milliamps() + wires.pairs.milliamps()
            lit = [led for led, ma in zip(self.rgb + self.pairs, shown, strict=True) if ma]
            return lit[0] if lit else "none"
        if "in its turn" in question:
            turns = changes(tuple(map(bool, duties)) for duties in self._duties if any(duties))
            return len(turns) == int(question.split()[1]) and {*map(sum, turns)} == {1}
        if "stayed dark" in question:
            seen = [any(duties[n] for duties in self._duties) for n in range(len(self.dimmer))]
            return " ".join(str(i) for i, lit in zip(self.dimmer, seen, strict=True) if not lit)
        if "light faintly" in question:
            return grows_and_ends(map(max, self._duties))
        if "once a second" in question:
            chip = wires.dimmers[0]
            blinks = zip(chip.periods_ms(), chip.duty(), strict=True)
            return any(800 < (ms or 0) < 1200 and 0 < duty < 0.5 for ms, duty in blinks)
        if "slowly grow" in question:
            return now > 1.5 * history[-1] > 0
        if "stay dark" in question:
            return "grew" if now > 1.5 * history[-1] else "steady" if now else "dark"
        if "dark for a second" in question:
            return 0 in history and now > 0
        if "Is it lit" in question:
            return self.lit()
        if "jump to bright" in question:
            jumped = history[-1] > 2 * history[-2]
            return "jump" if jumped else "glide" if now > 2 * history[-1] else "same"
        if "gone dark" in question:
            return not self.lit()
        if "grow brighter, and then go dark" in question:
            return grows_and_ends(self._steps)
        if "equally bright" in question:
            return [step > 0 for step in changes([0, *self._steps])] == [False, True, False]
        if "Is the chip at" in question:
            address = int(re.search(r"0x\w+", question)[0], 16)
            (chip,) = [chip for chip in wires.bus if chip.address == address]
            return any(kind.__name__ in question for kind in type(chip).__mro__)
        if "Which outputs do you know" in question:
            names = ["A1", "A2", "B1", "B2", "C1", "C2"]
            names, leds = (names, self.pairs) if "A1" in self.hint else ("123", self.rgb)
            return " ".join(n for n, led in zip(names, leds, strict=True) if led == "none")
        if "Which outputs have no LED" in question:
            return ",".join(str(i) for i in range(16) if i not in self.dimmer)
        assert "with its string connected" in question
        return True
