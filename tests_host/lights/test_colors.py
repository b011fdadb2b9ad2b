"""The ways to write a colour."""

from expect import equal, near
from rigs import rgb

from onled import color  # isort: skip


def test_a_colour_may_be_written_in_any_of_the_usual_ways():
    _, light = rgb()
    for value in ((255, 136, 0), [255, 136, 0], 0xFF8800, "#ff8800", "#F80", b"\xff\x88\0"):
        light.value(value)
        equal(light.value(), 0xFF8800)
    for text in ("FF8800", "0xFF8800", "#f80", "255,136,0", "255 136 0", "RGB(255, 136, 0)"):
        for value in (text, text.encode(), " %s\r\n" % text, bytearray(text.lower().encode())):
            light.off()
            light.set(value)
            equal(light.value(), 0xFF8800, value)
    for value, meant in ((b"red", 0xFF0000), (b"OFF", 0), (b"abc", 0x616263), (b"   ", 0x202020)):
        light.set(value)
        equal(light.value(), meant)
    names = "black silver gray white maroon red purple fuchsia green lime olive yellow navy blue"
    css = "000000 c0c0c0 808080 ffffff 800000 ff0000 800080 ff00ff 008000 00ff00 808000 ffff00"
    css += " 000080 0000ff 008080 00ffff ffa500 00ffff ff00ff 808080 ffc0cb 000000"
    names += " TEAL Aqua orange cyan magenta grey pink off"
    for name, digits in zip(names.split(), css.split()):
        light.set(name)
        equal(light.value(), int(digits, 16), name)


def test_hsv_and_kelvin():
    wheel = [color.hsv(hue) for hue in (0, 60, 120, 180, 240, 300, 360, -120, 20, 200.0)]
    equal(wheel[:8], [0xFF0000, 0xFFFF00, 0xFF00, 0xFFFF, 0xFF, 0xFF00FF, 0xFF0000, 0xFF])
    equal(wheel[8:], [0xFF5500, 0x00AAFF])
    equal([color.hsv(120, 0, 200), color.hsv(0, 102, 200)], [0xC8C8C8, 0xC87878])
    whites = [list(color.kelvin(k).to_bytes(3, "big")) for k in (1000, 2700, 6500, 10_000)]
    for white, seen in zip(
        whites, ([255, 56, 0], [255, 169, 87], [255, 249, 253], [204, 219, 255])
    ):
        near(white, seen, 13)  # sRGB black-body colours, which the fit only approximates
