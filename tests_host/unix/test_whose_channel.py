"""Where lights meet each other, their driver's own calls, and the chip's two rates."""

import rigs
from expect import cases, equal, raises
from rigs import after, rgb

from onled import Light, animation  # isort: skip


def test_a_running_effect_has_all_its_channels_back_after_the_drivers_off():
    rig, light = rgb()
    light.set("red")
    light.fade("yellow", 1000)
    after(200)
    rig.driver.off()
    after(20)
    equal(rig.chip.pwm[0], 31)
    after(1000)
    rig.check([255, 255, 0])


def test_no_update_raises_for_want_of_a_rate():
    rig = rigs.N64L1603()
    rig.driver.blink(1, 500)
    rig.driver.blink(2, 1000)
    light = Light(rig.driver, 0, gamma=False)
    light.pulse(1000)
    for _ in range(60):
        after(20)
        equal(rig.light()[0], int(light.value() > 127))
    assert isinstance(animation.error(), ValueError) and "rate" in str(animation.error())
    equal(rig.blinks(), {1: 500, 2: 1000})
    rig.driver[2] = 0
    after(20)
    assert 0 < rig.light()[0] < 1


@cases("blink", "dim")
def test_a_lights_blink_leaves_the_chip_before_it_costs_another_call_its_rate(call):
    rig = rigs.N64L1603()
    light = Light(rig.driver, 0)
    light.blink(250, 250)
    equal(rig.blinks(), {0: 500})
    rig.driver.blink(1, 1000)
    rig.driver.blink(2, 1500) if call == "blink" else Light(rig.driver, 2, gamma=False).set(64)
    equal([(after(ms), rig.light()[0])[1] for ms in (10, 250, 250)], [1, 0, 1])
    equal(rig.blinks(), {1: 1000, 2: 1500} if call == "blink" else {1: 1000})
    equal((rig.light()[2], animation.error()), (0.5 if call == "blink" else 0.25, None))


def test_a_chip_that_is_gone_raises_once_at_its_deinit_and_is_let_go():
    rig, light = rgb()
    light.pulse()
    after(500)
    rig.chip.power_off()
    with raises(OSError):
        after(100)
    with raises(OSError):
        rig.driver.deinit()
    equal((after(20), after(20), light.busy()), (1000, 1000, False))


def test_brightness_on_an_idle_light_leaves_another_lights_effect():
    rig, colour = rgb()
    colour.set("red")
    green = Light(rig.driver, 1)
    green.blink(100, 100)
    colour.brightness(50)
    equal([(after(100), rig.chip.pwm[1])[1] for _ in range(4)], [0, 31, 0, 31])
    equal((green.busy(), colour.brightness()), (True, 50))


def test_a_blink_that_an_alert_covered_is_forgotten_once_the_driver_blinks_anew():
    rig = rigs.N64L1603()
    light = Light(rig.driver, 0)
    rig.driver.blink(0, 500)
    light.blink(50, 50, times=2)
    rig.driver.blink(0, 1000)
    light.off()
    light.blink(50, 50, times=1)
    after(200)
    equal((rig.light()[0], rig.blinks()), (0, {}))


def test_the_drivers_blink_ends_a_lights_blink_on_the_chip():
    rig = rigs.N64L1603()
    light = Light(rig.driver, 0)
    light.blink(250, 250)
    rig.driver.blink(0, 1000)
    after(20)
    equal((light.busy(), rig.blinks()), (False, {0: 1000}))
