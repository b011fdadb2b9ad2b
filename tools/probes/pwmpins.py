"""The driver of boards/examples/pwm_pins.py, without its last line, for the benchmark to import."""

from machine import PWM, Pin

from onled import Driver


class PWMPins(Driver):
    def __init__(self, *pins: int, active_low: bool = False) -> None:
        super().__init__(len(pins))
        self.flip = 65535 if active_low else 0
        self.pwms = [PWM(Pin(pin), freq=1000, duty_u16=self.flip) for pin in pins]

    def _flush(self, levels: bytearray, everything: int) -> None:
        for i in range(len(levels)):
            self.pwms[i].duty_u16(levels[i] * 257 ^ self.flip)
