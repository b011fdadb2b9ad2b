"""`onled check` confirms an assumption only of a chip that keeps it."""

import re
import subprocess
import sys

import pytest

from tests_host.running import NAMES
from tools import LIB, ROOT
from tools.onled_cli import asking

MARKS = {"confirmed": "+", "contradicted": "-", "not tried": "?"}


def checked(model):
    command = [sys.executable, "-m", "tests_host.command.simulated_check", model]
    names = {**NAMES, "PYTHONPATH": f"{ROOT}:{LIB}"}
    done = subprocess.run(command, env=names, capture_output=True, text=True, timeout=120)
    printed = done.stdout + done.stderr
    assert "left lit: False" in printed, printed
    # The manual's table: mA, an N64L1603's share of the time, and an NCP5008's step.
    ma, duty, step = map(float, re.search(r"most: (\S+) (\S+) (\S+)", printed).groups())
    assert ma <= (2 if "--- CAT3626" in printed else 5) + 1e-9, printed
    assert duty <= 0.25 or model == "InvertsTheDuty", printed
    assert step <= (3 if model == "AddsToALongQuickFrame" else 2), printed
    verdicts = re.findall(f"^  ({'|'.join(MARKS)}): ", printed, re.MULTILINE)
    return done.returncode, "".join(map(MARKS.get, verdicts)), printed


@pytest.mark.parametrize(
    "model, verdicts",
    [
        # A shutdown ends a ramp; one step wraps; one command a frame; a time of 0 ends ramps.
        ("NCP5623", "+?+?"),
        ("NeedsRampsOff", "+?++"),
        ("RampOutlasts", "-?+?"),
        ("RampGoesOnFromZero", "-?+?"),
        ("RampResumesWithACurrent", "-?+?"),
        ("StaysDarkAfterARampsShutdown", "-?+?"),
        ("NoRamps", "??+?"),
        ("TakesEveryByte", "+?-?"),
        ("SkipsEverySecondByte", "+?-?"),
        ("TakesTwoBytes", "+?-?"),
        ("DropsALongFrame", "+?-?"),
        ("NeverTurnsRampsOff", "+?+-"),
        ("DeafAfterRampsOff", "+?+-"),
        ("RampsOnFromEachCurrent", "+?+?"),
        ("KeepsItsTargetToo", "+?+?"),
        # It starts in time; it is silent while off.
        ("CAT3626", "++"),
        ("StartsLate", "-+"),
        ("AcksBeforeItListens", "-+"),
        ("AnswersWhileOff", "+-"),
        ("CanBeReadWhileOff", "+-"),
        # It is as its datasheet; it has auto-increment.
        ("N64L1603", "++"),
        ("NoIncrement", "--"),
        ("IncrementsOnlyReads", "--"),
        ("BurstsStartAtTheFirstDuty", "--"),
        ("BurstsWrapInTheDuties", "--"),
        ("BurstsStopAtTheSelectors", "--"),
        ("BurstsSkipTheSecondPrescaler", "--"),
        ("BurstsTakeSixteenBytes", "--"),
        ("BurstsRepeatTheFirstByte", "--"),
        ("WrapsLate", "--"),
        ("IgnoresTheDuty", "-+"),
        ("InvertsTheDuty", "-+"),
        ("SharesOutputs", "-+"),
        ("BlinksSlowly", "-+"),
        # Our timing; the eighth pulse; either idle level.
        ("NCP5008", "+?+"),
        ("DoublesQuickPulses", "-?+"),
        ("AddsToALongQuickFrame", "-?+"),
        ("MergesQuickPulses", "-?+"),
        ("AddsOneFromLow", "+?-"),
        ("LosesOneFromLow", "+?-"),
        ("IgnoresAFrameFromLow", "+?-"),
    ],
)
def test_each_assumption_gets_the_verdict_that_is_true_of_the_chip(model, verdicts):
    status, found, printed = checked(model)
    assert (status, found) == (0, verdicts), printed
    assert ("first byte and the third" in printed) == (model == "SkipsEverySecondByte")
    assert ("burst=False" in printed) == ("--- N64L1603" in printed and verdicts[1] == "-")


@pytest.mark.parametrize(
    "model, verdicts, words",
    [
        ("NeverLit", "????", "nothing lit"),
        ("DeadOutput", "?+", "did not light: 9"),
        ("DeadPair", "++", "did not light: C1 C2"),
    ],
)
def test_a_dead_output_is_in_the_report_and_fails_the_check(model, verdicts, words):
    status, found, printed = checked(model)
    assert (status, found) == (1, verdicts) and re.search(f"FAILED: .*{words}", printed), printed
    assert ("For your main.py" in printed) == (model != "NeverLit")


def test_the_backlights_repeated_question_names_its_step():
    printed = checked("NCP5008")[2]
    assert len(set(re.findall(r"We will ask: (.*step.*)", printed))) == 3


def test_an_n64l1603_takes_a_few_questions_and_no_trial_starts_before_enter():
    printed = checked("N64L1603")[2]
    assert printed.count("? [") == 7 and printed.count("Are you watching?") == 3
    assert printed.index("Are you watching?") < printed.index("  output 0")


@pytest.mark.parametrize(
    "typed, chosen",
    [
        ("4-15", range(4, 16)),
        ("0, 3 - 5;15", [0, 3, 4, 5, 15]),
        ("7..5 9 to 10", [5, 6, 7, 9, 10]),
        ("none", []),
        ("4-16\n1-2-3\n-1\n2", [2]),
    ],
)
def test_a_list_of_outputs_may_have_ranges(typed, chosen, monkeypatch):
    lines = typed.split("\n")
    monkeypatch.setattr("builtins.input", lambda _: lines.pop(0))
    assert asking.some_of("Which?", [str(n) for n in range(16)]) == set(map(str, chosen))
