"""Prints the parameters of each `module:name` on its input, as a line of released.txt."""

import importlib
import inspect
import sys

import onled_sim

onled_sim.install(onled_sim.N64L1603())


def find(path):
    module, _, names = path.partition(":")
    found = importlib.import_module(module)
    for name in names.split("."):
        if name == "<pin>":
            found = type(found(onled_sim.I2C()).pin(0))
        else:
            found = getattr(found, name)
    return found


def parameters(found):
    if not callable(found):
        return "-"
    words, starred = [], False
    signature = inspect.signature(found.__init__ if inspect.isclass(found) else found)
    for parameter in signature.parameters.values():
        if parameter.kind == parameter.KEYWORD_ONLY and not starred:
            words.append("*")
        starred |= parameter.kind in (parameter.KEYWORD_ONLY, parameter.VAR_POSITIONAL)
        if parameter.kind == parameter.VAR_POSITIONAL:
            words.append("*args")
        elif parameter.default is parameter.empty:
            words.append(parameter.name)
        elif callable(parameter.default):
            words.append(f"{parameter.name}=...")
        else:
            words.append(f"{parameter.name}={parameter.default!r}".replace(" ", ""))
    hidden = ("self",) if inspect.isclass(found) else ("self", "driver")
    return " ".join(word for n, word in enumerate(words) if n or word not in hidden)


if __name__ == "__main__":
    for path in sys.stdin.read().split():
        print(f"{path} {parameters(find(path))}".rstrip())
