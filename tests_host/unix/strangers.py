"""The other chips that answer at the N64L1603's address, as they are at power-on or in use."""

from onled_sim.chip import I2CChip


class Stranger(I2CChip):
    """Its register pointer moves on after every byte, and wraps at the end of its registers."""

    def __init__(self):
        super().__init__(0x68)

    def _reset(self):
        self.registers = [0] * self.size
        for register, value in self.start_with.items():
            self.registers[register] = value
        self.writes = self._pointer = 0

    def _answers(self, reading):
        return True

    def _next(self):
        register, self._pointer = self._pointer, (self._pointer + 1) % self.size
        return register

    def _take(self, position, byte):
        if position:
            self.registers[self._next()] = byte
            self.writes += 1
        else:
            self._pointer = byte % self.size

    def _give(self, position):
        return self.registers[self._next()]


class DS3231(Stranger):
    size, start_with = 0x13, {3: 1, 4: 1, 5: 1, 0x0E: 0x1C, 0x0F: 0x88, 0x11: 25}


class DS1307(Stranger):
    size, start_with = 0x40, {0: 0x80, 3: 1, 4: 1, 5: 1, 7: 0x03}


class PCF8523(Stranger):
    size = 0x14
    start_with = {
        2: 0xE0,
        3: 0x80,
        6: 1,
        8: 1,
        10: 0x80,
        11: 0x80,
        12: 0x80,
        13: 0x80,
        16: 7,
        18: 7,
    }


class MPU6050(Stranger):
    size, start_with = 0x80, {0x6B: 0x40, 0x75: 0x68}


EVERY = DS3231, DS1307, PCF8523, MPU6050


class MCP342x(I2CChip):
    """An ADC with no register pointer. A read gives `data`, and then its configuration for ever."""

    def __init__(self, data=b"\0\0", configuration=0x90):
        self.data, self.configuration, self.writes = data, configuration, 0
        super().__init__(0x68)

    def _reset(self):
        pass

    def _answers(self, reading):
        return True

    def _take(self, position, byte):
        self.configuration = byte
        self.writes += 1

    def _give(self, position):
        if position < len(self.data):
            return self.data[position]
        if position % 11 == 10 and self.configuration & 0x10:  # a conversion has come or gone
            self.configuration ^= 0x80
        return self.configuration
