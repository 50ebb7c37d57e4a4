"""The wanted columns of a table's data rows."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from volcp_tui.errors import InputError
from volcp_tui.prices.date_cells import could_be_date
from volcp_tui.prices.numbers import is_number
from volcp_tui.prices.outline import Outline, filled_width
from volcp_tui.prices.plain import RawCells, letters, slice_columns
from volcp_tui.prices.tables import Row, Table, trim
from volcp_tui.prices.vocabulary import DATE_WORDS, key
from volcp_tui.text import counted

Cells = RawCells | list[str]
"""Raw bytes from a plain file, which NumPy converts in bulk, or else text."""


@dataclass(frozen=True)
class Body:
    columns: dict[int, Cells]
    lines: Sequence[int]
    remarks: list[str] = field(default_factory=list)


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
    width, date_column = outline.width, outline.date_column or 0
    # Where rows differ in length from the start, the writer leaves out trailing blanks and a short row is no fault.
    is_even = len({len(row) for row in outline.sample[:-1] or outline.sample}) == 1
    least = min(len(outline.sample[0]), filled_width(outline.header) or width) if is_even and table.text else 0
    columns: dict[int, list[str]] = {column: [] for column in wanted}
    lines: list[int] = []
    long_lines, short_lines, remarks = [], [], []
    title_line = 0
    for line, row in enumerate(islice(table.rows(), outline.start, None), outline.start + 1):
        date = trim(row[date_column]) if date_column < len(row) else ""
        if outline.date_column is not None and not date[:1].isdigit() and not could_be_date(date):
            cells = [cell for cell in map(trim, row) if cell]
            if not any(map(is_number, cells)):
                if _starts_another_table(row, outline, follows_title=title_line == line - 1):
                    remarks.append(f"a second table starts on line {line}; only the first was read")
                    break
                title_line = line if len(cells) == 1 else title_line
                continue
        if len(row) > width and any(map(trim, row[width:])):
            long_lines.append(line)
        elif len(row) < least:
            if could_be_date(date) or date[:1].isdigit():
                short_lines.append(line)
        else:
            lines.append(line)
            for column, cells in columns.items():
                cells.append(trim(row[column]) if column < len(row) else "")
    if len(long_lines) > max(1, len(lines) // 10) or (long_lines and not lines):
        raise InputError(
            f"line {long_lines[0]} has more fields than the {width} expected, as do {len(long_lines) - 1:,} more; "
            "numbers that contain the separator need quotation marks"
        )
    for bad, fault in ((long_lines, "too many fields"), (short_lines, "too few fields, as if cut off")):
        if bad:
            remarks.append(f"skipped {counted(len(bad), 'row')} with {fault}, first on line {bad[0]}")
    return Body(dict(columns), lines, remarks)


def _starts_another_table(row: Row, outline: Outline, follows_title: bool) -> bool:
    """Files joined end to end repeat their header, which is harmless. Another header, or a title, is not."""
    keys = [key(cell) for cell in row]
    if [word for word in keys if word] == [word for word in outline.keys if word]:
        return follows_title and any(keys) and not any(word in DATE_WORDS for word in keys)
    return sum(map(bool, keys)) > 1 and any(word in DATE_WORDS for word in keys) and len(row) >= outline.width - 1
