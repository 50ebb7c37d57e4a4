"""The cells of a table's data rows, without footers, repeated headers and rows of the wrong length."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

from volcp_tui.arrays import Ints
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.bulk import SlicedColumns, byte_matrix, slice_columns
from volcp_tui.prices.cells.columns import ByteColumn, Cell, Column, as_text, as_texts, trimmed
from volcp_tui.prices.cells.dates import could_be_date
from volcp_tui.prices.cells.numbers import is_number
from volcp_tui.prices.cells.vocabulary import CLEAR_DATE_WORDS, normalise
from volcp_tui.prices.files.table import Row, Table
from volcp_tui.prices.layout.structure import TableStructure
from volcp_tui.support.text import counted

_ROWS_PER_LONG_ROW = 10


@dataclass(frozen=True)
class DataRows:
    columns: Mapping[int, Column]
    lines: Sequence[int]
    """Each row's line in the file is kept for messages."""
    remarks: list[str] = field(default_factory=list)
    next_table_row: int | None = None

    def __len__(self) -> int:
        return len(self.lines)

    def block(self, columns: Sequence[int], rows: Ints) -> Column:
        """Give these cells, column after column."""
        if isinstance(self.columns, SlicedColumns):
            return self.columns.block(columns, rows)
        return [self.columns[column][row] for column in columns for row in rows.tolist()]


def read_data_rows(table: Table, structure: TableStructure, wanted: list[int]) -> DataRows:
    in_bulk = _slice_in_bulk(table, structure, wanted)
    return _RowByRow(table, structure, wanted).read() if in_bulk is None else in_bulk


def _slice_in_bulk(table: Table, structure: TableStructure, wanted: list[int]) -> DataRows | None:
    if table.text is None or table.delimiter != ",":
        return None
    columns = slice_columns(table.text, structure.first_data_row, structure.width, wanted)
    if columns is None:
        return None
    if structure.date_column in wanted and _has_words_among_dates(columns[structure.date_column]):
        return None  # a footer, or a second table
    first_line = table.first_line + structure.first_data_row
    return DataRows(columns, range(first_line, first_line + columns.row_count))


def _has_words_among_dates(dates: ByteColumn) -> bool:
    starts_with_letter = byte_matrix(dates)[:, 0] > ord("9")
    return bool(starts_with_letter.any() and not starts_with_letter.all())


class _RowByRow:
    """Reads any table, more slowly than the bulk path reads simple CSV."""

    def __init__(self, table: Table, structure: TableStructure, wanted: list[int]) -> None:
        self._table = table
        self._structure = structure
        self._shortest_row = _shortest_whole_row(table, structure)
        self._columns: dict[int, list[Cell]] = {column: [] for column in wanted}
        self._lines: list[int] = []
        self._long_lines: list[int] = []
        self._short_lines: list[int] = []

    def read(self) -> DataRows:
        next_table_row = self._read_to_end_of_table()
        if self._has_too_many_long_lines():
            raise InputError(
                f"line {self._long_lines[0]} has more fields than the {self._structure.width} expected, as do "
                f"{len(self._long_lines) - 1:,} more; numbers that contain the separator need quotation marks"
            )
        faults = {"too many fields": self._long_lines, "too few fields, as if cut off": self._short_lines}
        remarks = [
            f"skipped {counted(len(lines), 'row')} with {fault}, first on line {lines[0]}"
            for fault, lines in faults.items()
            if lines
        ]
        return DataRows(self._columns, self._lines, remarks, next_table_row)

    def _read_to_end_of_table(self) -> int | None:
        """Return the row on which another table starts, if one does."""
        header_words = [word for word in self._structure.words if word]
        new_title_row = None
        for index, row in islice(enumerate(self._table.rows()), self._structure.first_data_row, None):
            if self._is_data(row):
                self._add(row, line=self._table.first_line + index)
                new_title_row = None
                continue
            texts = as_texts(row)
            words = list(filter(None, map(normalise, texts)))
            if not words:
                continue
            if words == header_words:
                # Files joined end to end repeat their header, which is harmless unless it has a new title.
                if new_title_row:
                    return new_title_row
            elif len(words) > 1 and not CLEAR_DATE_WORDS.isdisjoint(words):
                return new_title_row or index
            elif texts not in self._structure.titles:
                new_title_row = new_title_row or index
        return None

    def _is_data(self, row: Row) -> bool:
        if self._structure.date_column is None:
            return True
        date = _cell(row, self._structure.date_column)
        if not isinstance(date, str):
            return True
        return date[:1].isdigit() or could_be_date(date) or _has_number(row)

    def _add(self, row: Row, line: int) -> None:
        if self._table.delimiter and _has_number(row[self._structure.width :]):
            self._long_lines.append(line)
        elif len(row) >= self._shortest_row:
            self._lines.append(line)
            for column, cells in self._columns.items():
                cells.append(_cell(row, column))
        elif self._is_start_of_data_row(row):
            self._short_lines.append(line)

    def _is_start_of_data_row(self, row: Row) -> bool:
        """Any other short row is a footer, such as a count of the rows, and goes without a note."""
        if self._structure.date_column is None:
            return len(row) == 1
        date = as_text(_cell(row, self._structure.date_column))
        return could_be_date(date) or (len(row) == 1 and date[:1].isdigit())

    def _has_too_many_long_lines(self) -> bool:
        allowed = max(1, len(self._lines) // _ROWS_PER_LONG_ROW) if self._lines else 0
        return len(self._long_lines) > allowed


def _shortest_whole_row(table: Table, structure: TableStructure) -> int:
    """Where rows differ in length from the start, the writer leaves out trailing blanks and no row is too short."""
    rows = structure.sample[:-1] or structure.sample  # the last may be the one that is cut off
    lengths = {len(row) for row in rows}
    return min(lengths.pop(), structure.width) if table.delimiter and len(lengths) == 1 else 0


def _cell(row: Row, column: int) -> Cell:
    return trimmed(row[column]) if column < len(row) else ""


def _has_number(row: Row) -> bool:
    return any(is_number(trimmed(cell)) for cell in row)
