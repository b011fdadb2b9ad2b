"""Runs boards/main.py on the simulated board, and draws it. `onled demo` starts this."""

import sys

import display
import wiring

_EPIPE = 32

display.start(wiring.rgb, wiring.pairs, wiring.dimmer, wiring.backlight)
try:
    import main  # noqa: F401
except KeyboardInterrupt:
    sys.exit(130)
except OSError as error:
    if error.errno != _EPIPE:  # as with `onled demo | head`
        raise
finally:
    display.finish()
