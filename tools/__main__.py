"""`python -m tools COMMAND`, for make. It passes its variables on as the command's options."""

import importlib
import sys

from . import setting
from .cli import main, spell

name = sys.argv[1]
spell.make = True
if name in main.COMMANDS:
    given = {option: setting(option.upper()) for option in main.COMMANDS[name][1]}
    force = ["--force"] * (given.pop("force", None) == "1")
    main.main([name, *force, *[f"--{option}={value}" for option, value in given.items() if value]])
else:
    main.run(lambda: importlib.import_module(f"tools.{name}").main())
