"""Freezes onled into firmware: add `include("path/to/onled")` to your board's manifest.

Builds freeze Viper for the wrong processor on an ESP32-C3 or -C6 up to 1.24, and on an RP2350's
RISC-V cores up to 1.27. There, `include("path/to/onled", viper=False)` takes the fallbacks.
"""

import glob

# No metadata(): a build takes one such call in all, and another library may have made it.
options.defaults(viper=True)
files = sorted(path[len("lib/onled/") :] for path in glob.glob("lib/onled/**/*.py", recursive=True))
package("onled", [name for name in files if options.viper or "_viper" not in name], base_path="lib")
