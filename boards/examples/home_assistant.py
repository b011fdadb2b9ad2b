"""A lamp for Home Assistant's MQTT light, with the JSON schema. It remembers its state.

Subscribe to `lamp/set`: `on_message` fits umqtt.simple's `set_callback`. Add this to Home
Assistant's configuration.yaml:

mqtt:
  - light:
      name: Lamp
      schema: json
      command_topic: lamp/set
      brightness: true  # or it scales the colours itself
      supported_color_modes: [rgb, color_temp]  # or it sends no colours

The lamp reads `state`, `brightness`, `color`, `color_temp` in mireds, and `transition` and `flash`
in seconds. A brightness of 0 means off, and a flash leaves the lamp as it was. It publishes
nothing, so Home Assistant assumes that each command took effect. This has not run against Home
Assistant itself. It follows https://www.home-assistant.io/integrations/light.mqtt/#json-schema
"""

import json
import os
from time import sleep_ms

from machine import I2C, Pin

from onled import NCP5623, Light, animation
from onled.color import kelvin

SDA, SCL = 4, 5  # a Pico's pins

lamp = Light(NCP5623(I2C(0, sda=Pin(SDA), scl=Pin(SCL))))


def load() -> None:
    try:
        with open("lamp.json") as file:
            lamp.state(json.load(file))
    except (OSError, TypeError, ValueError) as error:
        print("starting dark:", repr(error))
    if not lamp.brightness():  # at which "ON" would show nothing
        lamp.state((False, lamp.state()[1], 255))


def save() -> None:
    with open("lamp.new", "w") as file:
        json.dump(lamp.state(), file)
    os.rename("lamp.new", "lamp.json")  # so a power cut leaves the old state or the new


def number(value: float, most: int) -> int:
    if not 0 <= value <= most:
        raise ValueError("%r is out of range" % value)
    return int(value)


def read_colour(message: dict, old: int) -> int:  # type: ignore[type-arg]
    if "color" in message:
        red, green, blue = [number(message["color"][part], 255) for part in "rgb"]
        return red << 16 | green << 8 | blue
    if "color_temp" in message:
        return kelvin(1_000_000 / message["color_temp"])  # from mireds
    return old


def show(colour: int, level: "int | None", ms: int) -> None:
    """With no `level`, the brightness stays, or glides on."""
    if level and not ms:
        lamp.state((True, colour, level))  # both at once, so that nothing flashes
        return
    if level:
        lamp.brightness(level, ms)
    lamp.fade(colour, ms)


def obey(message: dict) -> None:  # type: ignore[type-arg]
    """It reads the whole message first, so that a bad one changes nothing."""
    lit, colour, _ = lamp.state()
    lit = {"ON": True, "OFF": False, None: lit}[message.get("state")]
    colour = read_colour(message, colour)
    level = number(message["brightness"], 255) if "brightness" in message else None
    ms = number(message.get("transition", 0) * 1000, 86_400_000)
    flashes = number(message.get("flash", 0) * 2, 10_000)

    if not lit or level == 0 or colour == 0:
        lamp.off(ms)  # which keeps the colour and the brightness for the next "ON"
    elif not flashes:
        show(colour, level, ms)
    if flashes:  # an alert, after which the lamp is as it was
        lamp.blink(250, 250, value=colour, times=flashes)


def on_message(topic: bytes, payload: bytes) -> None:
    before = lamp.state()
    try:
        obey(json.loads(payload))
    except Exception as error:
        print("bad message:", repr(error))
    if lamp.state() != before:  # which spares the flash memory
        save()


load()
on_message(b"lamp/set", b'{"state": "ON", "color_temp": 370, "transition": 1}')  # an example
while True:  # call your client's check_msg() here
    sleep_ms(min(animation.update(), 20))
