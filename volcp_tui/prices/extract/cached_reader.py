"""Reading a file once: what was found in it is kept in the user's cache, under a key of all that it rests on.

An entry is a line of JSON, and then the arrays. Unlike a pickle, it can name no code to run.
"""

import datetime as dt
import hashlib
import json
import zoneinfo
from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from enum import Enum
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from volcp_tui.prices.cells.dates import DateOrder
from volcp_tui.prices.corrections import Action, Remedy
from volcp_tui.prices.extract.file_reader import FileContent, read_file
from volcp_tui.prices.extract.raw_series import RawSeries
from volcp_tui.prices.files.discovery import Source, version_of
from volcp_tui.prices.notes import Note, NoteKind, SuspectSpan
from volcp_tui.prices.series import Adjustment
from volcp_tui.settings.values import Reading, ValueKind
from volcp_tui.support.cache_folder import CacheFolder
from volcp_tui.support.checked_files import source_digest

_SOURCE_DIGEST = source_digest("prices", "settings", "support")
_LIBRARIES = ("numpy", "pandas", "pyarrow", "python_calamine", "tzdata")

_PACKED_RECORDS = (FileContent, RawSeries, Note, SuspectSpan, Remedy)
_PACKED_ENUMS = (DateOrder, NoteKind, Action, Adjustment, ValueKind)
_PACKED_TYPES: dict[str, Any] = {kind.__name__: kind for kind in (*_PACKED_RECORDS, *_PACKED_ENUMS, tuple, set, dict)}


class CachedReader:
    """It serves one pass over the files, since the date, the libraries and the folder may change before the next."""

    def __init__(self, is_cached: bool) -> None:
        self.hits_in_a_row = 0
        self._folder = CacheFolder.open("prices") if is_cached else None
        self._today = dt.date.today()
        self._setup = _SOURCE_DIGEST + ascii(_installed_versions()).encode() if is_cached else b""

    @property
    def has_cache(self) -> bool:
        return self._folder is not None

    def read(self, source: Source, data: bytes, reading: Reading) -> FileContent:
        """Read a file, from the cache if it holds an entry for the same bytes, name, settings, code and libraries.

        An entry lasts until the end of the year, or for the day if the reading drew a note.
        """
        # These apply once all files are read, so runs that differ in them share their entries.
        reading = replace(reading, tickers=None, labels=None, repair=False, corrections=None, session=None)
        if self._folder is None or source.is_pipe:
            return read_file(source.file, data, reading, source.name)

        # The name leaves out the bytes, so that a file's new entry replaces its old one.
        name = repr((source.path.absolute(), source.file, source.name, reading))
        # The century of a short year depends on this year. Whatever depends on the day itself has a note.
        key = self._setup + ascii((name, self._today.year)).encode() + hashlib.sha256(data).digest()
        if packed := self._folder.load(name, key):
            content, read_on = _unpack(packed)
            if read_on == self._today or not content.notes:
                self.hits_in_a_row += 1
                return content

        self.hits_in_a_row = 0
        content = read_file(source.file, data, reading, source.name)
        # What was skipped may have been for want of memory, so it is tried again.
        if not any(note.kind is NoteKind.SKIPPED_FILE for note in content.notes):
            with suppress(MemoryError):
                self._folder.save(name, key, _pack(content, self._today))
        return content


def _installed_versions() -> list[object]:
    """Installing a library or new time zones changes these files. To import the libraries would take far longer."""
    origins = [spec.origin for spec in map(find_spec, _LIBRARIES) if spec and spec.origin]
    return [version_of(Path(path)) for path in (*origins, *zoneinfo.TZPATH)]


def _pack(content: FileContent, read_on: dt.date) -> bytes:
    packer = _Packer()
    header = json.dumps([packer.plain(content), read_on.isoformat()]).encode()
    return b"".join([header, b"\n", *packer.blocks])


def _unpack(packed: bytes) -> tuple[FileContent, dt.date]:
    header_end = packed.index(b"\n")

    def revive(tagged: dict[str, Any]) -> Any:
        ((tag, value),) = tagged.items()
        if tag == "array":
            dtype, shape, offset = value
            return np.ndarray(shape, dtype, packed, header_end + 1 + offset, order="F").copy("F")
        kind = _PACKED_TYPES[tag]
        return kind(*value) if kind in _PACKED_RECORDS else kind(value)

    content, read_on = json.loads(packed[:header_end], object_hook=revive)
    return content, dt.date.fromisoformat(read_on)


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
