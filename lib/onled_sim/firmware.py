"""Which firmware the simulated board has. `install` sets it."""

# The GPIOs of each microcontroller.
GPIOS = {
    "RP2040": range(30),
    "RP2350": range(48),
    "ESP32": [n for n in range(40) if n not in (24, 28, 29, 30, 31)],
    "ESP32S3": [n for n in range(49) if not 22 <= n <= 25],
    "ESP32C3": range(22),
    "ESP32C6": range(31),
}

port = "rp2"
mcu: "str | None" = None  # with none, a pin may have any number that one of them has
version: "tuple[int, ...]" = (1, 28)


def esp32_before(*first_without: int) -> bool:
    """Whether this is an ESP32 whose firmware is older than that version."""
    return port == "esp32" and version[:2] < first_without
