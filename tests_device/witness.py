"""The person at `onled check`, who answers from what the models show."""

import os
import re
import select
import subprocess
import sys

from tools import ROOT

PROMPT = re.compile(r"([^\n]*\?) \[[^\n]*\] $")
PATIENCE_SECONDS = 600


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
        for chip in (wires.rgb, wires.pairs):
            chip.watch(lambda chip=chip: self._note(max(chip.milliamps())))

    def _note(self, ma):
        self.most_ma = max(self.most_ma, ma)
        self._history.append(ma)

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
                    answer = self._answer(asked[1])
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

    def _answer(self, question):
        self.questions.append(question)
        for words in list(self.replies):
            if words in question:
                reply = self.replies.pop(words)
                return reply() if callable(reply) else reply
        answer = self._look(question)
        self._history.clear()
        return {True: "yes", False: "no"}.get(answer, answer)

    def _look(self, question):
        wires, history = self.wires, self._history
        now = max(wires.rgb.milliamps())
        if "What colour" in question:
            shown = wires.rgb.milliamps() + wires.pairs.milliamps()
            (colour,) = [led for led, ma in zip(self.rgb + self.pairs, shown, strict=True) if ma]
            return colour
        if "Is one LED lit" in question:
            return sum(wires.dimmers[0].duty()[i] > 0 for i in self.dimmer) == 1
        if "once a second" in question:
            return any(800 < (period or 0) < 1200 for period in wires.dimmers[0].periods_ms())
        if "stay dark" in question:
            return "grew" if now > 1.5 * history[-1] else "steady" if now else "dark"
        if "Is it lit" in question:
            return self.lit()
        if "one jump" in question:
            return now == history[-1] > 2 * history[-2]
        if "gone dark" in question:
            return not self.lit()
        if "grow brighter, and then go dark" in question:
            return wires.backlight.frames[-3:] == [1, 2, 0]
        if "equally bright" in question:
            return wires.backlight.frames[-2:] == [1, 1]
        if "Is the chip at" in question:
            address = int(re.search(r"0x\w+", question)[0], 16)
            (chip,) = [chip for chip in wires.bus if chip.address == address]
            return any(kind.__name__ in question for kind in type(chip).__mro__)
        if "Which outputs do you know" in question:
            names = ["A1", "A2", "B1", "B2", "C1", "C2"]
            return " ".join(n for n, led in zip(names, self.pairs, strict=True) if led == "none")
        if "Which outputs have no LED" in question:
            return ",".join(str(i) for i in range(16) if i not in (*self.dimmer, 15))
        if "wired to EN" in question:
            return ""
        assert "with its string connected" in question
        return True
