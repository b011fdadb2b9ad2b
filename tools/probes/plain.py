"""The drivers that a user would write in ten minutes, for the benchmark to compare with."""

from machine import I2C, Pin


class NCP5008:
    def __init__(self, cs: Pin, clock: Pin) -> None:
        self.cs = cs
        self.clock = clock

    def step(self, n: int) -> None:
        self.cs.value(0)
        for _ in range(n):
            self.clock.value(1)
            self.clock.value(0)
        self.cs.value(1)


class NCP5623:
    def __init__(self, i2c: I2C) -> None:
        self.i2c = i2c
        self.address = 0x38

    def _write(self, command: int) -> None:
        self.i2c.writeto(self.address, bytes([command]))

    def color(self, r: int, g: int, b: int) -> None:
        self._write(0x40 | r >> 3)
        self._write(0x60 | g >> 3)
        self._write(0x80 | b >> 3)


class CAT3626:
    def __init__(self, i2c: I2C) -> None:
        self.i2c = i2c

    def color(self, r: int, g: int, b: int) -> None:
        lit = 0
        for pair, level in enumerate((r, g, b)):
            if level:
                self.i2c.writeto_mem(0x66, pair, bytes([level * 39 // 255]))
                lit |= 3 << 2 * pair
        self.i2c.writeto_mem(0x66, 3, bytes([lit]))


class N64L1603:
    def __init__(self, i2c: I2C) -> None:
        self.i2c = i2c

    def write(self, levels: bytes) -> None:
        i2c = self.i2c
        for i in range(16):
            i2c.writeto_mem(0x68, 4 + i, bytes([levels[i]]))
