"""Takes the Viper functions' machine code out of a version 6 .mpy file."""

import io
from collections.abc import Iterator

_BYTECODE, _VIPER = 0, 2  # kinds of code element
_HAS_CHILDREN = 4
_SIZED_OBJECTS = range(5, 10)  # str, bytes, int, float, complex
_TERMINATED_OBJECTS = (5, 6)
_TUPLE = 10


def _uint(stream: io.BytesIO) -> int:
    value = 0
    while True:
        byte = stream.read(1)[0]
        value = value << 7 | byte & 0x7F
        if byte < 0x80:
            return value


def _skip_object(stream: io.BytesIO) -> None:
    kind = stream.read(1)[0]
    if kind == _TUPLE:
        for _ in range(_uint(stream)):
            _skip_object(stream)
    elif kind in _SIZED_OBJECTS:
        stream.read(_uint(stream) + (kind in _TERMINATED_OBJECTS))


def _viper_in(stream: io.BytesIO) -> Iterator[bytes]:
    """The Viper code in one element, and in those inside it."""
    header = _uint(stream)
    code = stream.read(header >> 3)
    if header & 3 == _VIPER:
        _uint(stream)  # its scope flags
        yield code
    elif header & 3 != _BYTECODE:
        raise ValueError("native code that is not Viper")
    for _ in range(_uint(stream) if header & _HAS_CHILDREN else 0):
        yield from _viper_in(stream)


def viper_functions(mpy: bytes) -> list[bytes]:
    """The code of each Viper function."""
    stream = io.BytesIO(mpy)
    if stream.read(4)[:2] != b"M\x06":
        raise ValueError("not a version 6 .mpy file")
    qstrs, objects = _uint(stream), _uint(stream)
    for _ in range(qstrs):
        length = _uint(stream)
        if not length & 1:  # odd values number the firmware's own strings
            stream.read(length // 2 + 1)
    for _ in range(objects):
        _skip_object(stream)
    return list(_viper_in(stream))
