"""One file to blocks of dated values: open it, find each table's layout, and read the table."""

from dataclasses import dataclass, field, replace
from functools import partial

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.date_columns import AmbiguousDates
from volcp_tui.prices.extract.blocks import Block
from volcp_tui.prices.extract.table_reader import TableReader
from volcp_tui.prices.files.containers import open_tables, skipped
from volcp_tui.prices.files.tables import Row, Table
from volcp_tui.prices.layout.detection import find_layout
from volcp_tui.prices.notes import Note, NoteKind
from volcp_tui.settings.values import Reading

_OWN_OUTPUT = b"date,ticker,age,since,p_recent,"
"""How a snapshot or history starts, should one be saved among the prices."""


@dataclass(eq=False)
class FileContent:
    blocks: list[Block] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    headers: list[Row] = field(default_factory=list)
    date_orders: dict[tuple[str, ...], str | None] = field(default_factory=dict)
    """By header: the order of day and month that the file proves, or None if it could not be read for want of one."""


def read_file(file: str, data: bytes, reading: Reading) -> FileContent:
    content = FileContent()
    for table in open_tables(file, file, data, reading.encoding):
        if isinstance(table, Note):
            content.notes.append(table)
        elif not (table.text or b"").startswith(_OWN_OUTPUT):
            try:
                if (next_table := _read_table(table, reading, content)) is not None:
                    _read_later_tables(table, next_table, reading, content)
            except InputError as error:
                content.notes.append(skipped(table.file, error))
    return content


def _read_table(table: Table, reading: Reading, content: FileContent) -> int | None:
    """Returns the row on which another table starts, if one does."""
    layout = find_layout(table, reading)
    header = tuple(layout.outline.keys)
    content.headers.append(layout.outline.header)
    try:
        reader = TableReader(layout, reading)
    except AmbiguousDates:
        content.date_orders[header] = None
        raise
    content.blocks += reader.read()
    content.notes += reader.notes
    if reader.date_order:
        content.date_orders.setdefault(header, reader.date_order)
    return reader.body.next_table


def _read_later_tables(table: Table, first: int, reading: Reading, content: FileContent) -> None:
    """Tables stacked under the first, each with a title or a header of its own."""
    rows = list(table.rows())
    while True:
        rest = partial(map, rows.__getitem__, range(first, len(rows)))
        try:
            more = _read_table(replace(table, rows=rest, text=None, first_line=first + 1), reading, content)
        except InputError as error:
            content.notes.append(Note(NoteKind.SKIPPED_ROWS, f"skipped line {first + 1} onwards: {error}", table.file))
            return
        if more is None:
            return
        first += more
