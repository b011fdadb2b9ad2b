"""Freezes onled into firmware: add `include("path/to/onled")` to your board's manifest.

Builds freeze Viper for the wrong processor on an ESP32-C3 or -C6 up to 1.24, and on an RP2350's
RISC-V cores up to 1.27. There, `include("path/to/onled", viper=False)` takes the fallbacks, and
leaves out ncp5008.py, which has none.
"""

import glob

# No metadata(): a build takes one such call in all, and another library may have made it.
options.defaults(viper=True)
for path in sorted(glob.glob("lib/*.py") + glob.glob("lib/onled/*.py")):
    name = path[len("lib/") :].replace("\\", "/")
    if options.viper or not ("_viper" in name or name == "ncp5008.py"):
        module(name, base_path="lib")
