"""A lamp for Home Assistant's MQTT light, with the JSON schema. It remembers its state.

`on_message` fits umqtt.simple's `set_callback`. docs/recipes.md has Home Assistant's side.
"""

import json
import os
from time import sleep_ms, ticks_diff, ticks_ms

from machine import I2C, Pin

from onled import NCP5623, Light, animation
from onled.color import kelvin

SDA, SCL = 4, 5  # a Pico's pins

lamp = Light(NCP5623(I2C(0, sda=Pin(SDA), scl=Pin(SCL))))
try:
    with open("lamp.json") as file:
        lamp.state(json.load(file))
except (OSError, TypeError, ValueError) as error:
    print("starting dark:", repr(error))
saved, glide = lamp.state(), None


def on_message(topic: bytes, payload: bytes) -> None:
    global saved, glide
    lit, value, level = saved
    try:
        message = json.loads(payload)
        ms, flashes = int(message.get("transition", 0) * 1000), int(message.get("flash", 0) * 2)
        if not (0 <= ms <= 86_400_000 and 0 <= flashes <= 10_000):
            raise ValueError("a time is out of range")
        lit = {"ON": True, "OFF": False, None: lit}[message.get("state")]
        level = min(max(int(message.get("brightness", level)), 0), 255)
        if "color" in message:
            value = [message["color"][part] for part in "rgb"]  # type: ignore[assignment]
        elif "color_temp" in message:
            value = kelvin(1_000_000 / message["color_temp"])  # from mireds
        if not ms or not lamp.value():  # colour and brightness together, so that nothing flashes
            lamp.state((lit and not ms, value, level))
        if ms:
            lamp.fade(value if lit else "off", ms)
    except Exception as error:
        return print("bad message:", repr(error))  # nothing has changed
    glide = (lamp.brightness(), level, ticks_ms(), ms) if ms else None
    if flashes:  # for as many seconds as it says, and then the lamp is as it was asked to be
        lamp.blink(250, 250, times=flashes)
    state = lamp.state()[:2] + (level,)
    if state != saved:  # which spares the flash memory
        with open("lamp.new", "w") as file:
            json.dump(state, file)
        os.rename("lamp.new", "lamp.json")  # so a power cut leaves the old state or the new
        saved = state
    return None


on_message(b"lamp/set", b'{"state": "ON", "color_temp": 370, "transition": 1}')  # an example
while True:  # call your client's check_msg() here
    if glide:  # the brightness takes the transition's time too
        start, end, began, ms = glide
        part = min(ticks_diff(ticks_ms(), began) / ms, 1)
        lamp.brightness(round(start + (end - start) * part))
        glide = glide if part < 1 else None
    sleep_ms(min(animation.update(), 20))
