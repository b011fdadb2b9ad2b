"""A light on the board's own PWM pins, through a driver of your own."""

from machine import PWM, Pin

from onled import Driver, Light

RED, GREEN, BLUE = 18, 19, 21  # a Pico's pins


class PWMPins(Driver):
    def __init__(self, *pins: int, active_low: bool = False) -> None:
        super().__init__(len(pins))
        self.flip = 65535 if active_low else 0
        self.pwms = [PWM(Pin(pin), freq=1000, duty_u16=self.flip) for pin in pins]

    def _flush(self, levels: bytearray, everything: int) -> None:
        for i in range(len(levels)):
            self.pwms[i].duty_u16(levels[i] * 257 ^ self.flip)


Light(PWMPins(RED, GREEN, BLUE, active_low=True)).set("orange")
