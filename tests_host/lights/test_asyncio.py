"""These run in real time, so they wait for what they expect and never time it."""

import asyncio
import time

import onled_sim
from expect import both, equal, needs_micropython, raises
from onled import CAT3626, Light, animation
from waiting import until


def single():
    chip = onled_sim.CAT3626()
    return chip, Light(CAT3626(onled_sim.I2C(chips=[chip])), 0)


def no_task_is_left():
    needs_micropython("queue of tasks")
    equal((asyncio.core._task_queue.peek(), asyncio.core._io_queue.map), (None, {}))


@both
def test_a_plain_loop_moves_a_light_in_real_time():
    chip, light = single()
    light.fade(255, 100)
    while light.busy():
        time.sleep_ms(min(animation.update(), 20))
    equal(chip.milliamps()[0], 20)


def test_wait_lasts_until_no_glide_runs():
    _, light = single()
    light.on()
    light.brightness(9, 150)
    light.fade(200, 20)
    asyncio.run(light.wait())
    equal((light.brightness(), light.busy()), (9, False))


def test_one_effect_after_another_with_wait_and_no_run():
    chip, light = single()
    seen = []

    async def main():
        for start in (lambda: light.fade(255, 60), lambda: light.blink(20, 20, times=2), light.off):
            start()
            await light.wait()
            seen.append((chip.milliamps()[0], light.busy()))

    asyncio.run(main())
    equal(seen, [(20, False), (20, False), (0, False)])


def test_wait_on_an_endless_effect_outlasts_an_alert_and_ends_when_it_is_replaced():
    _, light = single()

    async def main():
        light.pulse()
        waiting = asyncio.create_task(light.wait())
        await asyncio.sleep_ms(50)
        assert not waiting.done()
        light.blink(20, 20, times=1)
        await asyncio.wait_for(light.wait(), 10)
        await asyncio.sleep_ms(50)
        assert light.busy() and not waiting.done()
        light.blink()
        await asyncio.wait_for(waiting, 10)

    asyncio.run(main())


def test_run_sleeps_while_nothing_moves_and_wakes_for_a_new_effect():
    chip, light = single()
    updates, file = [], __import__("onled_light")
    ticks_ms, file.ticks_ms = file.ticks_ms, lambda: updates.append(1) or ticks_ms()

    async def main():
        asyncio.create_task(animation.run())  # noqa: RUF006
        await asyncio.sleep_ms(150)
        equal(len(updates), 1)
        light.fade(255, 60)
        await until(lambda: chip.milliamps()[0] == 20 and not light.busy())
        await asyncio.sleep_ms(50)
        updates.clear()
        await asyncio.sleep_ms(150)
        equal(updates, [])

    asyncio.run(main())


def test_cancelling_run_or_wait_leaves_no_task_behind():
    _, light = single()

    async def main():
        for moving, make in ((False, animation.run), (True, animation.run), (True, light.wait)):
            light.pulse() if moving else light.off()
            task = asyncio.create_task(make())
            await asyncio.sleep_ms(30)
            task.cancel()
            with raises(asyncio.CancelledError):
                await task
            no_task_is_left()

    asyncio.run(main())


def test_wait_raises_a_fault_and_run_carries_on():
    chip, light = single()

    async def main():
        light.fade(255, 100)
        chip.power_off()
        with raises(OSError):
            await light.wait()
        asyncio.create_task(animation.run())  # noqa: RUF006
        await until(lambda: animation.error() and not light.busy())
        chip.power_on()
        await until(lambda: chip.milliamps()[0] == 20)

    asyncio.run(main())


@both
def test_run_carries_on_after_any_exception():
    chip, light = single()

    def once():
        if not animation.error():
            raise KeyError("mine")

    async def main():
        light.fade(255, 100)
        chip.watch(once)
        asyncio.create_task(animation.run())  # noqa: RUF006
        await until(lambda: chip.milliamps()[0] == 20)
        assert isinstance(animation.error(), KeyError)

    asyncio.run(main())


def test_wait_outlasts_an_alert_that_covers_its_fade():
    chip, light = single()

    async def main():
        light.fade(255, 200)
        waiting = asyncio.create_task(light.wait())
        await asyncio.sleep_ms(0)
        light.blink(20, 20, value=9, times=1)
        await waiting
        equal((light.busy(), chip.milliamps()[0]), (False, 20))

    asyncio.run(main())


def test_wait_sits_out_its_own_alert_and_not_another_lights():
    async def main(alerting):
        light.fade(255 - light.value(), 30)
        waiting = asyncio.create_task(light.wait())
        await asyncio.sleep_ms(0)
        alerting.blink(500 if alerting is other else 100, 60_000 * (alerting is other), times=1)
        await waiting
        equal(alerting.busy(), alerting is other)

    leds = CAT3626(onled_sim.I2C(chips=[onled_sim.CAT3626()]))
    light, other = Light(leds, 0), Light(leds, mono=True)
    asyncio.run(main(light))
    asyncio.run(main(other))
