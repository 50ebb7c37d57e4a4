"""Files as the loader keeps them between readings, and what one file may learn from its neighbours."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Self

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.dates import DateOrder
from volcp_tui.prices.extract.cached_reader import CachedReader
from volcp_tui.prices.extract.file_reader import FileContent, HeaderWords
from volcp_tui.prices.files.discovery import Source
from volcp_tui.prices.notes import Note, NoteKind, skipped_file
from volcp_tui.settings.values import Reading
from volcp_tui.support.bugs import EXPECTED_ERRORS, explain
from volcp_tui.support.text import printable


@dataclass(frozen=True, eq=False)
class LoadedFile:
    source: Source
    content: FileContent
    data: bytes = b""
    """A file that lacks a date order keeps the bytes that were read, since those on disk may be half written."""
    _by_borrowed_order: dict[DateOrder, FileContent] = field(default_factory=dict)

    @classmethod
    def from_bytes(cls, source: Source, data: bytes, reading: Reading, reader: CachedReader) -> Self:
        content = _read_or_skip(source, data, reading, reader)
        return cls(source, content, data if content.lacking_date_order else b"")

    @classmethod
    def from_error(cls, source: Source, error: Exception) -> Self:
        return cls(source, _skipped(source.file, error))

    @property
    def has_prices(self) -> bool:
        return bool(self.content.series or self.content.lacking_date_order)

    def content_in_order(self, order: DateOrder, reading: Reading, reader: CachedReader) -> FileContent:
        if order not in self._by_borrowed_order:
            content = _read_or_skip(self.source, self.data, replace(reading, date_format=order), reader)
            message = f"dates read as {order}, like those of its neighbours; see --date-format"
            content.notes.append(Note(NoteKind.ASSUMED, message, self.source.file))
            self._by_borrowed_order[order] = content
        return self._by_borrowed_order[order]


def contents_of(files: Collection[LoadedFile], reading: Reading, reader: CachedReader) -> list[FileContent]:
    """A file too short to show its date order follows those in its folder that have its header, if they agree."""
    proven: defaultdict[tuple[Path, HeaderWords], set[DateOrder]] = defaultdict(set)
    for file in files:
        for header, order in file.content.proven_date_orders.items():
            proven[file.source.path.parent, header].add(order)
    contents = []
    for file in files:
        headers = file.content.lacking_date_order
        orders = {order for header in headers for order in proven[file.source.path.parent, header]}
        contents.append(file.content_in_order(orders.pop(), reading, reader) if len(orders) == 1 else file.content)
    return contents


def _read_or_skip(source: Source, data: bytes, reading: Reading, reader: CachedReader) -> FileContent:
    try:
        return reader.read(source, data, reading)
    except Exception as error:  # bad input has its note by now, but even a bug must not stop the other files
        return _skipped(source.file, error)


def _skipped(file: str, error: Exception) -> FileContent:
    reason = printable(explain(error))
    is_fault_of_machine = isinstance(error, EXPECTED_ERRORS) and not isinstance(error, InputError)
    return FileContent(notes=[skipped_file(file, f"it cannot be read: {reason}" if is_fault_of_machine else reason)])
