"""Night mode for a panel, by a `Dimmer`, and for a colour, by a lower current.

The panel's lights know nothing of the dimmer, so one that is switched on at night is dim too. The
alarm is on the driver itself, so it is at full even at night.

An NCP5623 has 31 PWM counts. A brightness of 30 would leave orange one count each of red and green,
which is yellow. A lower current keeps all the counts, and so the hue.
"""

from machine import I2C, Pin

from onled import N64L1603, NCP5623, Dimmer, Light, animation

SDA, SCL, SMOKE = 4, 5, 13  # a Pico's pins. The smoke detector's switch goes to ground.

i2c = I2C(0, sda=Pin(SDA), scl=Pin(SCL))
leds, rgb = N64L1603(i2c), NCP5623(i2c)
panel, everything = Dimmer(leds), Light(leds, mono=True)
power, network = Light(panel, 0), Light(panel, 1)


def night_mode(on: bool) -> None:
    panel.brightness(60 if on else 255)
    rgb.current(1 if on else 15)  # mA


def on_smoke(pin: Pin) -> None:
    if pin.value():
        everything.cancel()  # each LED shows again what its own light has by now
    else:
        everything.blink(300, 300, value=255, alert=True)


animation.attach()
Pin(SMOKE, Pin.IN, Pin.PULL_UP).irq(on_smoke)
Light(rgb).set("orange")
power.on()
night_mode(True)
network.on()
