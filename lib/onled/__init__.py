"""Drivers for four onsemi LED chips.

    from machine import I2C, Pin
    from onled import NCP5623

    rgb = NCP5623(I2C(0, sda=Pin(4), scl=Pin(5)))
    rgb.color(255, 80, 0)

Each name loads its own modules when it is first used, and no others.
"""

import sys

try:
    from micropython import const
except ImportError:
    raise ImportError("no board here: call onled_sim.install() before importing onled")

__version__ = "0.5.0"
__all__ = [
    "CAT3626",
    "N64L1603",
    "NCP5008",
    "NCP5009",
    "NCP5623",
    "Chain",
    "Dimmer",
    "Driver",
    "FineNCP5623",
    "Light",
    "NCP5008Local",
    "animation",
    "color",
]

_RP2_STACK_BYTES = const(8192)


def _grow_stack() -> None:
    """The stack of an RP2's second core holds about ten Python calls, and ours can pass that."""
    if sys.platform == "rp2":
        try:
            from _thread import stack_size
        except ImportError:  # firmware with no threads
            return
        stack_size(max(stack_size(), _RP2_STACK_BYTES))  # it can be read only by resetting it


_grow_stack()  # for `from onled.light import Light`, which never comes to __getattr__

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from . import animation, color
    from .cat3626 import CAT3626
    from .chain import Chain
    from .dimmer import Dimmer
    from .driver import Driver
    from .finencp5623 import FineNCP5623
    from .light import Light
    from .n64l1603 import N64L1603
    from .ncp5008 import NCP5008
    from .ncp5008local import NCP5008Local
    from .ncp5009 import NCP5009
    from .ncp5623 import NCP5623
else:  # an editor that saw __getattr__ would accept any misspelt name
    if isinstance(__path__, str) and __path__[0] != "/" and __path__[:7] != ".frozen":
        import os

        __path__ = os.getcwd().rstrip("/") + "/" + __path__  # so that it outlasts an os.chdir

    _MODULES = const(
        " cat3626 chain dimmer driver finencp5623 light n64l1603 ncp5008 ncp5008local ncp5009"
        " ncp5623 "
    )

    def __getattr__(name: str) -> object:
        if name not in __all__ and " %s " % name not in _MODULES:
            raise AttributeError(name)
        _grow_stack()  # again, because the program may have lowered it since `import onled`
        module = __import__("onled." + name.lower(), None, None, (name,))  # named after its class
        if name == name.lower():
            return module
        if not hasattr(module, name):
            raise ImportError(
                "onled.%s is still being imported, by the code that this call has interrupted:"
                " import it before you start a timer or a thread" % name
            )
        found = globals()[name] = getattr(module, name)
        return found
