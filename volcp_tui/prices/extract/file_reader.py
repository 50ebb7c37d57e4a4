"""One file to raw series: open it, find each table's layout, and read the table."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.date_order import AmbiguousDates
from volcp_tui.prices.cells.dates import DateOrder
from volcp_tui.prices.extract.raw_series import RawSeries
from volcp_tui.prices.extract.table_reader import TableReader
from volcp_tui.prices.files.containers import open_tables
from volcp_tui.prices.files.exports import Export
from volcp_tui.prices.files.table import Row, Table, TextRow
from volcp_tui.prices.layout.detection import find_layout
from volcp_tui.prices.notes import Note, NoteKind, skipped_file
from volcp_tui.settings.values import Reading

HeaderWords = tuple[str, ...]


@dataclass(eq=False)
class FileContent:
    """All that was found in one file."""

    series: list[RawSeries] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    exports: list[str] = field(default_factory=list)
    headers: list[TextRow] = field(default_factory=list)
    proven_date_orders: dict[HeaderWords, DateOrder] = field(default_factory=dict)
    lacking_date_order: set[HeaderWords] = field(default_factory=set)
    """The tables with these headers were skipped because their dates could be day first or month first."""


def read_file(file: str, data: bytes, reading: Reading, name: str | None = None) -> FileContent:
    """A ticker may be taken from `name`, which is `file` unless it is given."""
    content = FileContent()
    for part in open_tables(file, name or file, data, reading.encoding):
        match part:
            case Table():
                _read_tables(part, reading, content)
            case Export():
                content.exports.append(part.file)
            case Note():
                content.notes.append(part)
    return content


def _read_tables(table: Table, reading: Reading, content: FileContent) -> None:
    try:
        next_table_row = _read_table(table, reading, content)
        if next_table_row is not None:
            _read_stacked_tables(table, next_table_row, reading, content)
    except InputError as error:
        content.notes.append(skipped_file(table.file, error))


def _read_table(table: Table, reading: Reading, content: FileContent) -> int | None:
    """Add the first table to `content`, and return the row on which another starts, if one does."""
    layout = find_layout(table, reading)
    header_words = tuple(layout.structure.words)
    content.headers.append(layout.structure.header)
    try:
        reader = TableReader(layout, reading)
    except AmbiguousDates:
        content.lacking_date_order.add(header_words)
        raise
    content.series += reader.read()
    content.notes += reader.notes
    if reader.proven_date_order:
        content.proven_date_orders.setdefault(header_words, reader.proven_date_order)
    return reader.next_table_row


def _read_stacked_tables(table: Table, start: int, reading: Reading, content: FileContent) -> None:
    """Read the tables from row `start` on, each of which has a title or a header of its own."""
    rows = list(table.rows())
    while True:
        rest = replace(table, rows=partial(_rows_from, rows, start), text=None, first_line=start + 1)
        try:
            length = _read_table(rest, reading, content)
        except InputError as error:
            content.notes.append(Note(NoteKind.SKIPPED_ROWS, f"skipped line {start + 1} onwards: {error}", table.file))
            return
        if length is None:
            return
        start += length


def _rows_from(rows: list[Row], start: int) -> Iterator[Row]:
    """A slice would copy the rest of the file for each of its tables."""
    return (rows[index] for index in range(start, len(rows)))
