"""Keeps the simulation's records from filling MicroPython's heap, or breaking it into crumbs."""

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

_KEPT = 1000
_CHUNK = 50


class Record:
    """Reads as a list. The last thousand entries are always there; older ones are dropped in time.

    A list of them would need one large block, and their many small ones would leave none free. So
    they are packed in chunks: by `kind`, which is an array's type code, bytes, or tuple.
    """

    def __init__(self, kind: "str | type" = tuple) -> None:
        self._kind = kind
        self.clear()

    def clear(self) -> None:
        self._chunks: list[Any] = []
        self._latest: list[Any] = []

    def append(self, item: object) -> None:
        if len(self._latest) == _CHUNK:
            self._chunks.append(self._pack(self._latest))
            self._latest = []
            if len(self._chunks) > 2 * _KEPT // _CHUNK:
                self._chunks.pop(0)
        self._latest.append(item)

    def extend(self, items: "Iterable[object]") -> None:
        for item in items:
            self.append(item)

    def count(self, item: object) -> int:
        return sum(each == item for each in self)

    def index(self, item: object) -> int:
        return list(self).index(item)

    def copy(self) -> "list[Any]":
        return list(self)

    def pop(self, i: int = -1) -> "Any":
        item = self[i]
        del self[i]
        return item

    def __len__(self) -> int:
        return len(self._chunks) * _CHUNK + len(self._latest)

    def __iter__(self) -> "Iterator[Any]":
        for chunk in self._chunks:
            yield from self._unpack(chunk)
        yield from self._latest

    def __getitem__(self, i: "int | slice") -> "Any":
        if isinstance(i, slice):
            return [self[n] for n in range(len(self))[i]]
        chunk, i = divmod(range(len(self))[i], _CHUNK)
        return (self._unpack(self._chunks[chunk]) if chunk < len(self._chunks) else self._latest)[i]

    def __setitem__(self, i: "int | slice", item: "Any") -> None:
        if i == -1 and self._latest:
            self._latest[-1] = item
        else:
            items = list(self)
            items[i] = item
            self.clear()
            self.extend(items)

    def __delitem__(self, i: "int | slice") -> None:
        items = list(self)
        del items[i]
        self.clear()
        self.extend(items)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, (list, Record)):
            return NotImplemented  # type: ignore[name-defined, no-any-return, unused-ignore]
        return len(self) == len(other) and all(ours == theirs for ours, theirs in zip(self, other))

    def __add__(self, other: "Iterable[Any]") -> "list[Any]":
        return list(self) + list(other)

    def __radd__(self, other: "Iterable[Any]") -> "list[Any]":
        return list(other) + list(self)

    def __repr__(self) -> str:
        return repr(list(self))

    def _pack(self, items: "list[Any]") -> "Any":
        if self._kind is bytes:
            return b" ".join([item.hex().encode() for item in items])
        return array(self._kind, items) if isinstance(self._kind, str) else tuple(items)

    def _unpack(self, chunk: "Any") -> "Any":
        if self._kind is bytes:
            return [bytes.fromhex(digits) for digits in chunk.decode().split(" ")]
        return chunk
