"""The table that the simulator is held to is true of the board."""

import pytest

from tests_device.conftest import may_light_a_backlight
from tests_host.simulator.answers import ASK, MCUS, ROWS, differences
from tools import firmware, setting
from tools.onled_cli.board import connect
from tools.onled_cli.pins import mcu_of


def test_the_board_gives_each_answer(request):
    may_light_a_backlight()  # some lines drive GPIO 2 to 5
    port = setting("PORT")
    if not port:  # the newest image, as it has every row to answer
        image = firmware.find("1.28") or request.getfixturevalue("image")
        port = request.getfixturevalue("start_pico")(image=image).pico.port
    with connect(port) as board:
        mcu, version = mcu_of(board.machine()), board.value("sys.implementation.version[1]")
        if mcu not in MCUS:
            pytest.skip(f"the table has no answers for an {mcu}")
        rows, answers = [row for row in ROWS if int(row["since"][2:]) <= version], []
        for row in rows:
            board.restart()
            board.run(ASK)
            answers.append(board.value(f"ask({row['code']!r})"))
    assert differences(rows, mcu, answers) == []
