"""onled_sim's chips on the emulated Pico's wires, as boards/pico/wiring.py has them."""

from pathlib import Path

from rp2040py.gpio_pin import GPIOPinState
from rp2040py.peripherals.i2c import R_TX_EMPTY, I2CMode

import onled_sim
from onled_sim.chip import I2CChip

from . import firmware
from .bitbang import BitBangedBus
from .emulator import Pico
from .onled_cli import library

Edge = tuple[float, str, int]  # time in ns, wire, level


def installed(image: Path, compiled: bool = True) -> dict[str, bytes]:
    """The files of a Pico that has had `make install`, or mip. None, if `image` has onled in it."""
    if firmware.has_onled(image):
        return {}
    return {f"/lib/{name}": data for name, data in library.files("armv6m", compiled).items()}


class Breadboard:
    """Take a chip out of `bus` to unplug it. `bits` counts the I2C block's clock periods so far."""

    def __init__(
        self,
        pico: Pico,
        dimmers: int = 1,
        sda: int = 4,
        scl: int = 5,
        cs: int = 14,
        clock: int = 15,
    ) -> None:
        self.pico = pico
        self.rgb = onled_sim.NCP5623(now_us=lambda: pico.mcu.clock.nanos / 1000)
        self.pairs = onled_sim.CAT3626()
        self.dimmers = [onled_sim.N64L1603(0x68 + n) for n in range(dimmers)]
        self.bus: list[I2CChip] = [self.rgb, self.pairs, *self.dimmers]
        self.bits = 0
        self.nacks_to_come = 0  # data bytes that get no ACK, before all is well again
        self._target: I2CChip | None = None
        self._i2c = pico.mcu.i2c[sda // 2 % 2]
        self._i2c.on_connect = self._on_connect
        self._i2c.on_write_byte = self._on_write
        self._i2c.on_read_byte = self._on_read
        self.lines = BitBangedBus(pico.mcu.gpio[sda], pico.mcu.gpio[scl], self._select)

        self.edges: list[Edge] = []
        pins = onled_sim.Pin(), onled_sim.Pin()
        self.backlight = onled_sim.NCP5008(*pins)
        self.connect(cs, "CS", pins[0])
        self.connect(clock, "CLOCK", pins[1])

    def violations(self) -> list[str]:
        return [rule for chip in [*self.bus, self.backlight] for rule in chip.violations]

    def connect(self, gpio: int, name: str, pin: onled_sim.Pin) -> None:
        """Have `pin` follow a GPIO, whose `edges` get `name`."""

        def on_change(state: GPIOPinState, _old: GPIOPinState) -> None:
            level = int(state != GPIOPinState.LOW)  # an undriven wire is pulled up
            self.edges.append((self.pico.mcu.clock.nanos, name, level))
            pin.drive(level, self.pico.mcu.clock.nanos)

        self.pico.mcu.gpio[gpio].add_listener(on_change)

    def _select(self, address: int, reading: bool) -> I2CChip | None:
        """The chip that ACKs."""
        return next((c for c in self.bus if c.address == address and c.start(reading)), None)

    def _on_connect(self, address: int, mode: I2CMode) -> None:
        self.bits += 11  # start, address, ACK and stop
        self._target = self._select(address, mode == I2CMode.READ)
        ack = self._target is not None
        self._i2c.complete_connect(ack)
        if not ack:  # silicon flags its flushed FIFO as empty; rp2040py leaves the firmware waiting
            self._i2c._set_interrupts(R_TX_EMPTY)

    def _on_write(self, byte: int) -> None:
        assert self._target
        self.bits += 9
        ack = not self.nacks_to_come
        self.nacks_to_come = max(self.nacks_to_come - 1, 0)
        if ack:
            self._target.write(byte)
        self._i2c.complete_write(ack)

    def _on_read(self, _ack: bool) -> None:
        assert self._target
        self.bits += 9
        self._i2c.complete_read(self._target.read())
