"""`python -m tools COMMAND`, for make. It passes its variables on as the command's options."""

import importlib
import sys

from . import setting
from .onled_cli import main, spell

name = sys.argv[1]
spell.make = True
if name in main.COMMANDS:
    function, options, _ = main.COMMANDS[name]
    given: dict[str, object] = {option: setting(option.upper()) for option in options}
    given |= {flag: given[flag] == "1" for flag in main.FLAGS if given.get(flag)}
    if "seconds" in given:  # bash keeps a SECONDS of its own, so make passes ours by another name
        given["seconds"] = setting("ONLED_SECONDS")
    if "input" in given:
        given["input"] = (setting("INPUT") or "").split()
    main.run(function, **given)
else:
    main.run(lambda: importlib.import_module(f"tools.{name}").main())
