"""firmware_answers.tsv: lines of code, and what each does on stock firmware from a version on.

The answers are from the emulated boards, with 1.28 on the RP2040 and the C3, and 1.27 on the ESP32.
"""

import csv
from pathlib import Path

with Path(__file__).with_name("firmware_answers.tsv").open(newline="") as _file:
    ROWS = list(csv.DictReader(_file, delimiter="\t", quoting=csv.QUOTE_NONE))
MCUS = [name for name in ROWS[0] if name not in ("since", "code")]

# For a board, the simulator and `onled run` alike.
ASK = """
def ask(code):
    try:
        exec("import machine, time, gc, micropython\\n"
             "from machine import I2C, SoftI2C, Pin, PWM, Timer\\n" + code, names())
    except Exception as error:
        return "ImportError" if isinstance(error, ImportError) else type(error).__name__
    return "ok"
names = dict
"""


def differences(rows, mcu, answers):
    pairs = zip(rows, answers, strict=True)
    return [(row["code"], answer, row[mcu]) for row, answer in pairs if answer != row[mcu]]
