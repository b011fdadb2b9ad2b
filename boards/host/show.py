"""Runs boards/main.py on the simulated board, and draws it. `onled demo` starts this."""

import sys

import display
import wiring

display.start(wiring.rgb, wiring.pairs, wiring.dimmer, wiring.backlight)
try:
    import main  # noqa: F401
except KeyboardInterrupt:
    sys.exit(130)
finally:
    display.finish()
