"""Reading a file once: what was found in it is kept in the user's cache, under a key of all that it rests on."""

import datetime as dt
import hashlib
import zoneinfo
from contextlib import suppress
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

from volcp_tui.prices.extract.file_reader import FileContent, read_file
from volcp_tui.prices.extract.packing import pack, unpack
from volcp_tui.prices.files.discovery import Source, version_of
from volcp_tui.prices.notes import NoteKind
from volcp_tui.settings.values import Reading
from volcp_tui.support.cache_folder import CacheFolder
from volcp_tui.support.checked_files import source_digest

_SOURCE_DIGEST = source_digest("prices", "settings", "support")
_LIBRARIES = ("numpy", "pandas", "pyarrow", "python_calamine", "tzdata")


class CachedReader:
    def __init__(self, is_cached: bool) -> None:
        self._is_cached = is_cached
        self.hits_in_a_row = 0
        self.start_pass()

    def start_pass(self) -> None:
        """The date, the libraries and the folder may have changed since the last pass over the files."""
        self._folder = CacheFolder.open("prices") if self._is_cached else None
        self._today = dt.date.today()
        self._setup = _SOURCE_DIGEST + ascii(_installed_versions()).encode()

    @property
    def has_cache(self) -> bool:
        return self._folder is not None

    def read(self, source: Source, data: bytes, reading: Reading) -> FileContent:
        # These apply once all files are read, so runs that differ in them share their entries.
        reading = replace(reading, tickers=None, labels=None, repair=False, corrections=None, session=None)
        if self._folder is None or source.is_pipe:
            return read_file(source.file, data, reading, source.name)

        # The name leaves out the bytes, so that a file's new entry replaces its old one.
        name = repr((source.path.absolute(), source.file, source.name, reading))
        key = self._setup + ascii(name).encode() + hashlib.sha256(data).digest()
        # The century of a short year depends on this year. Whatever depends on the day itself has a note.
        key_for_year = key + str(self._today.year).encode()
        key_for_day = key + self._today.isoformat().encode()
        if packed := self._folder.load(name, key_for_year) or self._folder.load(name, key_for_day):
            self.hits_in_a_row += 1
            return unpack(packed)

        self.hits_in_a_row = 0
        content = read_file(source.file, data, reading, source.name)
        # What was skipped may have been for want of memory, so it is tried again.
        if not any(note.kind is NoteKind.SKIPPED_FILE for note in content.notes):
            with suppress(MemoryError):
                self._folder.save(name, key_for_day if content.notes else key_for_year, pack(content))
        return content


def _installed_versions() -> list[object]:
    """Installing a library or new time zones changes these files. To import the libraries would take far longer."""
    origins = [spec.origin for spec in map(find_spec, _LIBRARIES) if spec and spec.origin]
    return [version_of(Path(path)) for path in (*origins, *zoneinfo.TZPATH)]
