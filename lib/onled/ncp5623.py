"""ncp5623.py's NCP5623, with the calls that all the package's drivers have, and `keep`.

rgb = NCP5623(i2c)
rgb.color(255, 80, 0)
rgb.current(5)  # mA
rgb.ramp(29, 1000)  # the chip fades up by itself
"""

from micropython import const

from . import need
from ._check import check_flag
from .driver import Driver

need("ncp5623")
import ncp5623  # noqa: E402

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from typing import overload

    from machine import I2C


class NCP5623(ncp5623.NCP5623, Driver):
    """Channels red, green and blue.

    `address` is 0x38 for the B part and 0x39 for the C. `order` names the colours on outputs
    1, 2 and 3. `rset` is the current-setting resistor in ohms, and `step` the first current,
    by default the highest that suits white. `keep=True` sends nothing, so the chip stays as it is
    until the first call that sends.
    """

    def __init__(
        self,
        i2c: "I2C",
        address: int = 0x38,
        *,
        order: str = "RGB",
        rset: float = 48_000,
        step: "int | None" = None,
        keep: bool = False,
    ) -> None:
        self._keep = check_flag("keep", keep)
        super().__init__(i2c, address, order=order, rset=rset, step=step)

    if TYPE_CHECKING:

        @overload  # type: ignore[no-overload-impl, override]
        def step(self, n: None = None) -> int: ...
        @overload
        def step(self, n: int) -> None: ...
        @overload  # type: ignore[no-overload-impl, override]
        def current(self, ma: None = None) -> float: ...
        @overload
        def current(self, ma: float) -> None: ...

    wake, _rest = Driver.wake, Driver._rest  # as the file's, but they know of `deinit`

    def _start(self) -> None:
        if not self._keep:
            super()._start()

    def _where(self) -> str:
        return " at %#x" % self._address
