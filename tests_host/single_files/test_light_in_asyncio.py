"""onled_light's `animation.run`. This is in real time, so it waits for what it expects."""

import asyncio

import onled_sim  # noqa: F401
from expect import equal, raises
from onled_light import Light, animation
from onled_sim.lights import is_moving
from waiting import until


class Lamp:
    level = fault = None

    def fill(self, level):
        if self.fault:
            raise self.fault
        self.level = level


def test_run_wakes_for_a_new_effect_outlasts_a_fault_and_can_be_cancelled():
    lamp = Lamp()
    light = Light(lamp)

    async def main():
        task = asyncio.create_task(animation.run())
        await asyncio.sleep_ms(50)
        light.fade(255, 60)
        lamp.fault = OSError(5)
        await until(animation.error)
        lamp.fault = None
        await until(lambda: lamp.level == 255 and not is_moving())
        task.cancel()
        with raises(asyncio.CancelledError):
            await task
        light.fade(0, 10)
        await asyncio.sleep_ms(80)
        equal(lamp.level, 255)

    asyncio.run(main())
