"""The RAK14001 RGB module on a RAK11200. It lights only with a battery fitted."""

from time import sleep_ms

from machine import I2C, Pin

Pin(22, Pin.OUT, value=1)  # the module's supply
sleep_ms(10)
i2c = I2C(0, sda=Pin(4), scl=Pin(5), freq=400_000)

# Each driver's arguments. The show leaves out a chip that is absent.
chips: "dict[str, dict[str, object]]" = {
    "NCP5623": {"i2c": i2c, "order": "BGR"},
}
