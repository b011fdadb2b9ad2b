"""A stand-in for the firmware's neopixel module."""

from . import firmware
from .pins import Pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence


class NeoPixel:
    """`write` leaves the colours in its pin's `pixels`."""

    ORDER = (1, 0, 2, 3)  # where red, green, blue and white go in a pixel's bytes

    def __init__(self, pin: Pin, n: int, bpp: int = 3, timing: object = 1) -> None:
        self.pin, self.n, self.bpp, self.buf = pin, n, bpp, bytearray(n * bpp)
        pin.init(pin.OUT)
        pin.pixels = [(0,) * bpp] * n

    def __len__(self) -> int:
        return self.n

    def __getitem__(self, i: int) -> "tuple[int, ...]":
        return tuple([self.buf[i * self.bpp + at] for at in self.ORDER[: self.bpp]])

    def __setitem__(self, i: int, colour: "Sequence[int]") -> None:
        for n in range(self.bpp):
            firmware.integers(colour[n])
            self.buf[i * self.bpp + self.ORDER[n]] = int(colour[n]) & 255  # a board's bytes wrap

    def fill(self, colour: "Sequence[int]") -> None:
        for i in range(self.n):
            self[i] = colour

    def write(self) -> None:
        self.pin.pixels = [self[i] for i in range(self.n)]
