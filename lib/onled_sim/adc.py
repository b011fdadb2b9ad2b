"""A stand-in for machine.ADC."""

from . import firmware
from .pins import Pin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_ROOM_TEMPERATURE = 0.706 / 3.3  # an RP2's sensor at 27 C
_FULL_UV = 3_300_000


class ADC:
    """Reads its pin's `analog`, a share of full scale."""

    def __init__(self, pin: "Any", *, atten: "int | None" = None) -> None:
        firmware.only_on("esp32", atten)
        if firmware.port == "rp2" and isinstance(pin, int) and 0 <= pin <= 4:  # a channel
            pin = 26 + pin if pin < 4 else None
        self._pin = Pin(pin)
        if pin is None:
            self._pin.analog = _ROOM_TEMPERATURE
        else:
            lacks = firmware.mcu and self._pin.id not in firmware.facts().adc
            firmware.refuse(lacks, "Pin doesn't have ADC capabilities")
        self._pin.read_as = "analog"

    def read_u16(self) -> int:
        return round(self._pin.analog * 65535)


def _read(adc: "Any") -> "Any":
    return adc.read_u16() >> 16 - getattr(adc, "bits", 12)


def equip(rp2: bool, esp32: bool) -> None:
    """Give ADC what only these ports have."""
    firmware.equip(ADC, rp2, CORE_TEMP=4)
    firmware.equip(ADC, esp32, ATTN_0DB=0, ATTN_2_5DB=1, ATTN_6DB=2, ATTN_11DB=3, WIDTH_12BIT=12)
    narrow = esp32 and firmware.mcu in (None, "ESP32")
    firmware.equip(ADC, narrow, WIDTH_9BIT=9, WIDTH_10BIT=10, WIDTH_11BIT=11)
    firmware.equip(
        ADC,
        esp32,
        read=_read,
        read_uv=lambda adc: adc.read_u16() * _FULL_UV // 65535,
        width=lambda adc, bits: setattr(adc, "bits", bits),
        atten=lambda adc, atten: firmware.integers(atten),
        init=lambda adc, *, atten=None: firmware.integers(atten),
    )
