"""A knob's position as a bar of sixteen LEDs, whose last one shows the fraction."""

from time import sleep_ms

from machine import ADC, I2C, Pin

from n64l1603 import N64L1603

SDA, SCL, KNOB = 4, 5, 26  # a Pico's pins

leds = N64L1603(I2C(0, sda=Pin(SDA), scl=Pin(SCL)))
knob = ADC(Pin(KNOB))  # an ESP32's needs atten=ADC.ATTN_11DB for the whole range

while True:
    height = knob.read_u16() * 16 * 255 // 65535
    leds.write([min(max(height - 255 * i, 0), 255) for i in range(16)])  # only changes are sent
    sleep_ms(20)
