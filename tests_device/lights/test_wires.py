"""Lights under the real firmware, watched from the chip's side."""

import pytest

pytestmark = pytest.mark.usefixtures("image")  # only on the emulator


def test_a_machine_timer_moves_a_light_while_the_program_sleeps(board, wires):
    seen = []
    wires.rgb.watch(lambda: seen.append(wires.rgb.pwm[2]))
    board.run(
        """
from machine import Timer
from onled import Light, animation
light = Light(make("NCP5623"))
animation.attach(Timer())
light.fade("blue", 300)
time.sleep_ms(350)
animation.detach()
"""
    )
    assert (seen == sorted(seen), len(set(seen)) > 8, seen[-1]) == (True, True, 31)
    assert board.value("(light.busy(), animation.error())") == (False, None)
