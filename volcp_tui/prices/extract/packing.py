"""A file's content as bytes: a line of JSON, and then the arrays. Unlike a pickle, it can name no code to run."""

import json
from dataclasses import fields, is_dataclass
from enum import Enum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from volcp_tui.prices.cells.dates import DateOrder
from volcp_tui.prices.corrections import Action, Remedy
from volcp_tui.prices.extract.file_reader import FileContent
from volcp_tui.prices.extract.raw_series import RawSeries
from volcp_tui.prices.notes import Note, NoteKind, SuspectSpan
from volcp_tui.prices.series import Adjustment
from volcp_tui.settings.values import ValueKind

_RECORDS = (FileContent, RawSeries, Note, SuspectSpan, Remedy)
_ENUMS = (DateOrder, NoteKind, Action, Adjustment, ValueKind)
_TYPES: dict[str, Any] = {kind.__name__: kind for kind in (*_RECORDS, *_ENUMS, tuple, set, dict)}


def pack(content: FileContent) -> bytes:
    packer = _Packer()
    header = json.dumps(packer.plain(content)).encode()
    return b"".join([header, b"\n", *packer.blocks])


def unpack(packed: bytes) -> FileContent:
    header_end = packed.index(b"\n")

    def revive(tagged: dict[str, Any]) -> Any:
        ((tag, value),) = tagged.items()
        if tag == "array":
            dtype, shape, offset = value
            return np.ndarray(shape, dtype, packed, header_end + 1 + offset, order="F").copy("F")
        kind = _TYPES[tag]
        return kind(*value) if kind in _RECORDS else kind(value)

    content: FileContent = json.loads(packed[:header_end], object_hook=revive)
    return content


class _Packer:
    def __init__(self) -> None:
        self.blocks: list[bytes] = []
        self._size = 0
        self._offsets: dict[int, int] = {}
        """By identity, since the series of a wide table share their days."""

    def plain(self, value: Any) -> Any:
        """What JSON has no type for becomes an object whose one key names the type."""
        tag = type(value).__name__
        if is_dataclass(value):
            return {tag: [self.plain(getattr(value, field.name)) for field in fields(value)]}
        match value:
            case Enum():
                return {tag: value.value}
            case np.ndarray():
                return {"array": [value.dtype.str, value.shape, self._offset_of(value)]}
            case np.generic():
                return value.item()
            case list():
                return list(map(self.plain, value))
            case dict():
                return {tag: [self.plain(list(item)) for item in value.items()]}
            case tuple() | set():
                return {tag: list(map(self.plain, value))}
        return value

    def _offset_of(self, array: NDArray[Any]) -> int:
        if id(array) not in self._offsets:
            self._offsets[id(array)] = self._size
            self.blocks.append(array.tobytes("F"))
            self._size += array.nbytes
        return self._offsets[id(array)]
