"""Keeps the simulation's records from filling MicroPython's heap, or breaking it into crumbs."""

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

_KEPT = 1000
_CHUNK = 50


class Record:
    """Reads much as a list. The last thousand entries are always there, and older ones go in time.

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

    def amend(self, more: bytes) -> None:
        """Add to the latest entry, if that is still there."""
        if self._latest:
            self._latest[-1] += more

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

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, (list, Record)):
            return NotImplemented  # type: ignore[name-defined, no-any-return, unused-ignore]
        return len(self) == len(other) and all(ours == theirs for ours, theirs in zip(self, other))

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
