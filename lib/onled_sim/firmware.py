"""Which firmware the simulated board has. `install` sets it."""

port = "rp2"
version: "tuple[int, ...]" = (1, 28)


def esp32_before(*first_without: int) -> bool:
    """Whether this is an ESP32 whose firmware is older than that version."""
    return port == "esp32" and version[:2] < first_without
