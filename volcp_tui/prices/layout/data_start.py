"""Where a table's data starts, under whatever titles, summaries and header rows stand above it."""

from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

import numpy as np

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.dates import could_be_date, is_written_date, parse_count
from volcp_tui.prices.cells.headings import is_date_heading, is_known_heading
from volcp_tui.prices.cells.numbers import is_number
from volcp_tui.prices.cells.serial_dates import advance_like_dates
from volcp_tui.prices.files.table import Table, TextRow
from volcp_tui.support.text import quoted

_SAMPLE_ROWS = 12
_SEARCHED_ROWS = 2000
_SEARCHED_COLUMNS = 60
_ENOUGH_DATED_ROWS = _SAMPLE_ROWS + 4
_LONGEST_SUMMARY = 10 * _SAMPLE_ROWS
_TELLING_ROWS = 3
_MOST_DATA_LIKE_TITLES = 2
_FEWEST_KNOWN_HEADINGS = 2
_LONGEST_EXAMPLE = 60

CellTest = Callable[[str], bool]


class DataStart(NamedTuple):
    row: int
    rows_above: list[TextRow]
    sample: list[TextRow]
    date_column: int | None
    """This goes by the cells alone. The header may yet name a better one."""


def find_data_start(table: Table) -> DataStart:
    head = _read_head(table)
    typical_rows = _typical_rows(head)
    if not typical_rows:
        raise InputError(_why_no_data(head, table.delimiter))
    date_column = _column_of_dates(head, typical_rows)
    start = _first_data_row(head, typical_rows, date_column)
    sample = list(islice(filter(_has_figures, head[start:]), _SAMPLE_ROWS))
    if not sample:
        raise InputError("no row has a date and a number")
    return DataStart(start, [row for row in head[:start] if any(row)], sample, date_column)


def is_mostly(test: CellTest, rows: list[TextRow], column: int) -> bool:
    """Say whether at least half of the rows pass the test in this column."""
    return sum(column < len(row) and test(row[column]) for row in rows) >= len(rows) / 2


def holds_counted_dates(rows: list[TextRow], column: int) -> bool:
    """Say whether the numbers in this column are serial numbers or epoch times, going by them alone."""
    counts = [parse_count(row[column]) for row in rows if column < len(row)]
    return advance_like_dates(np.array([count for count in counts if count is not None], np.float64))


def _read_head(table: Table) -> list[TextRow]:
    """Read up to a run of rows with a date and a number. Undated figures may be a summary above the table."""
    head = []
    run = 0
    for row in islice(table.text_rows(), _SEARCHED_ROWS):
        head.append(row)
        if any(row):
            run = run + 1 if _has_figures(row) else 0
        if run > _LONGEST_SUMMARY or (run >= _ENOUGH_DATED_ROWS and _has_date(row)):
            break
    return head


def _has_date(row: TextRow) -> bool:
    return any(map(is_written_date, row[:_SEARCHED_COLUMNS]))


def _has_figures(row: TextRow) -> bool:
    return len(row) > 1 and any(map(is_number, row))


def _typical_rows(head: list[TextRow]) -> list[TextRow]:
    """The last rows with figures are the likeliest to be data, unless they begin in an undated summary."""
    rows = list(filter(_has_figures, head))[-_SAMPLE_ROWS:]
    if rows and not _has_date(rows[0]) and all(map(_has_date, rows[-_TELLING_ROWS:])):
        return list(filter(_has_date, rows))
    return rows


def _why_no_data(head: list[TextRow], delimiter: str) -> str:
    dated = next(filter(_has_date, head), None)
    if dated:
        return f"no row has a date and a number, as in {quoted(delimiter.join(dated), _LONGEST_EXAMPLE)}"
    return "no row has a date and a number" if len(head) < _TELLING_ROWS else "it is not a table of prices"


def _column_of_dates(head: list[TextRow], typical_rows: list[TextRow]) -> int | None:
    columns = range(min(max(map(len, typical_rows)), _SEARCHED_COLUMNS))
    for column in columns:
        if is_mostly(is_written_date, typical_rows, column):
            return column
    # A serial number looks like any other, so it needs a heading or the first place to count as a date.
    possible = [column for column in columns if is_mostly(could_be_date, typical_rows, column)]
    for column in possible:
        if any(column < len(row) and is_date_heading(row[column]) for row in head):
            return column
    first_place = 0 if is_mostly(is_number, typical_rows, 0) else 1  # after a ticker
    advancing = [column for column in possible if holds_counted_dates(typical_rows, column)]
    return next(iter(advancing), first_place if first_place in possible else None)


def _first_data_row(head: list[TextRow], typical_rows: list[TextRow], date_column: int | None) -> int:
    is_dated = _dated_rows(head, typical_rows, date_column)
    is_data = [dated and _has_number_beside(row, date_column) for row, dated in zip(head, is_dated, strict=True)]
    header = _clear_header(head, is_data, has_dates=date_column is not None)
    start = next((index for index in range(header, len(head)) if is_data[index]), len(head))

    # Rows above it with a mistyped date, or with a date and no price yet, are data as well.
    while 0 < start < len(head):
        above = head[start - 1]
        if len(above) != len(head[start]) or any(map(is_known_heading, above)):
            break
        lacks_price = date_column is not None and is_dated[start - 1]
        is_mistyped = start > 1 and _has_figures(above) and not _has_only_codes(above)
        if not (lacks_price or is_mistyped):
            break
        start -= 1
    return start


def _dated_rows(head: list[TextRow], typical_rows: list[TextRow], date_column: int | None) -> list[bool]:
    if date_column is None:
        return [True] * len(head)
    is_date: CellTest = is_written_date if is_mostly(is_written_date, typical_rows, date_column) else could_be_date
    return [date_column < len(row) and is_date(row[date_column]) for row in head]


def _clear_header(head: list[TextRow], is_data: list[bool], has_dates: bool) -> int:
    """A title may hold a date and a number too, so data is looked for under a clear header, or else from row 0."""
    data_rows_above = 0
    for index, row in enumerate(head):
        if has_dates and data_rows_above > _MOST_DATA_LIKE_TITLES:
            break
        if is_data[index]:
            data_rows_above += 1
        elif sum(map(is_known_heading, row)) >= _FEWEST_KNOWN_HEADINGS and any(is_data[index + 1 :]):
            return index
    return 0


def _has_number_beside(row: TextRow, date_column: int | None) -> bool:
    others = row if date_column is None else row[:date_column] + row[date_column + 1 :]
    return any(map(is_number, others))


def _has_only_codes(row: TextRow) -> bool:
    """Whole numbers may be the tickers in a wide table's header."""
    return all(cell.isdigit() for cell in row if is_number(cell))
