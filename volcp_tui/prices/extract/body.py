"""The wanted columns of a table's data rows."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.date_cells import could_be_date
from volcp_tui.prices.cells.numbers import is_number
from volcp_tui.prices.cells.plain import RawCells, letters, slice_columns
from volcp_tui.prices.cells.vocabulary import DATE_WORDS, key
from volcp_tui.prices.files.tables import Table, trim
from volcp_tui.prices.layout.structure import Outline
from volcp_tui.text import counted

Cells = RawCells | list[str]
"""Raw bytes from a plain file, which NumPy converts in bulk, or else text."""


@dataclass(frozen=True)
class Body:
    columns: dict[int, Cells]
    lines: Sequence[int]
    remarks: list[str] = field(default_factory=list)
    next_table: int | None = None
    """The row on which another table starts."""


def as_text(cells: Cells) -> list[str]:
    return cells if isinstance(cells, list) else [cell.decode().strip() for cell in cells.tolist()]


def read_body(table: Table, outline: Outline, wanted: list[int]) -> Body:
    return _read_plain(table, outline, wanted) or _read_rows(table, outline, wanted)


def _read_plain(table: Table, outline: Outline, wanted: list[int]) -> Body | None:
    if table.text is None or table.delimiter != ",":
        return None
    columns = slice_columns(table.text, outline.start, outline.width, wanted)
    if columns is None:
        return None
    if outline.date_column in columns:
        initials = letters(columns[outline.date_column])[:, 0]
        if initials.min() <= ord("9") < initials.max():
            return None  # words among the dates: a footer, or a second table
    return Body(dict(columns), range(outline.start + 1, outline.start + 1 + len(columns[wanted[0]])))


def _read_rows(table: Table, outline: Outline, wanted: list[int]) -> Body:
    width, date_column = outline.width, outline.date_column
    # Where rows differ in length from the start, the writer leaves out trailing blanks and a short row is no fault.
    is_even = len({len(row) for row in outline.sample[:-1] or outline.sample}) == 1
    least = min(len(outline.sample[0]), width) if is_even and table.delimiter else 0
    columns: dict[int, list[str]] = {column: [] for column in wanted}
    lines: list[int] = []
    long_lines, short_lines = [], []
    titles_from = next_table = None
    for index, row in enumerate(islice(table.rows(), outline.start, None), outline.start):
        date = "0" if date_column is None else trim(row[date_column]) if date_column < len(row) else ""
        if not date[:1].isdigit() and not could_be_date(date) and not any(is_number(trim(cell)) for cell in row):
            keys = [key(cell) for cell in row if key(cell)]
            is_same = keys == [word for word in outline.keys if word] != []
            # Files joined end to end repeat their header, which is harmless. Under a new title it starts a new table.
            if (is_same and titles_from) or (not is_same and len(keys) > 1 and set(keys) & set(DATE_WORDS[:8])):
                next_table = titles_from or index
                break
            if keys and not is_same and [trim(cell) for cell in row] not in outline.titles:
                titles_from = titles_from or index
            continue
        titles_from = None
        if table.delimiter and any(is_number(trim(cell)) for cell in row[width:]):
            long_lines.append(index + table.first_line)
        elif len(row) >= least:
            lines.append(index + table.first_line)
            for column, cells in columns.items():
                cells.append(trim(row[column]) if column < len(row) else "")
        elif could_be_date(date) or (date[:1].isdigit() and len(row) == 1):
            short_lines.append(index + table.first_line)
    if len(long_lines) > max(1, len(lines) // 10) or (long_lines and not lines):
        raise InputError(
            f"line {long_lines[0]} has more fields than the {width} expected, as do {len(long_lines) - 1:,} more; "
            "numbers that contain the separator need quotation marks"
        )
    faults = ((long_lines, "too many fields"), (short_lines, "too few fields, as if cut off"))
    remarks = [
        f"skipped {counted(len(bad), 'row')} with {fault}, first on line {bad[0]}" for bad, fault in faults if bad
    ]
    return Body(dict(columns), lines, remarks, next_table)
