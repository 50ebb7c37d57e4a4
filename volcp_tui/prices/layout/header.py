"""Where a table's data starts, and what the rows above it are: titles, the header, and perhaps a row of tickers."""

import re
from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

import numpy as np

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.date_columns import advance_like_dates
from volcp_tui.prices.cells.dates import could_be_date, is_written_date, parse_count
from volcp_tui.prices.cells.headings import field_of, is_date_heading, is_known_heading, is_ticker_heading
from volcp_tui.prices.cells.numbers import is_missing, is_number
from volcp_tui.prices.cells.vocabulary import TICKER_WORDS, normalise
from volcp_tui.prices.files.table import Table, TextRow, filled_width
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

_CellTest = Callable[[str], bool]

_MOST_HEADER_ROWS = 16
_SENTENCE = re.compile(r"\w \w+ \w+ \w")
_FIRST_WORDS = ("adj", "adjusted", "prev", "previous")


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


def is_mostly(test: _CellTest, rows: list[TextRow], column: int) -> bool:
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
    is_date: _CellTest = is_written_date if is_mostly(is_written_date, typical_rows, date_column) else could_be_date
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


class _HeaderRows(NamedTuple):
    titles: list[TextRow]
    header: TextRow | None = None
    ticker_row: TextRow | None = None


class HeaderFinder:
    """Judges the rows above the data. Here a row is given by its index among them."""

    def __init__(self, rows: list[TextRow], data_width: int, date_column: int | None, delimiter: str) -> None:
        self._rows = rows
        self._last = len(rows) - 1
        self._candidates = range(len(rows))[-_MOST_HEADER_ROWS:]
        self._data_width = data_width
        self._date_column = date_column
        self._is_space_delimited = delimiter == " "

    def find(self) -> _HeaderRows:
        index = self._header_index()
        if index is None:
            return _HeaderRows(self._rows)
        titles = self._rows[:index]
        header = self._rows[index]
        ticker_index = self._ticker_row_index(index)
        if ticker_index is None:
            return _HeaderRows(titles, self._aligned_with_data(header))

        ticker_row = self._rows[ticker_index]
        width = max(filled_width(header), filled_width(ticker_row), self._data_width)
        header = _fill_merged_cells(header, width)
        dates = self._date_column
        if dates is not None and dates < width and not is_date_heading(header[dates]):
            header[dates] = "Date"
        return _HeaderRows(titles, header, _fill_merged_cells(ticker_row, width))

    def _header_index(self) -> int | None:
        """Try the signs of a header from the surest to the weakest."""
        with_date = next(filter(self._heads_dates, reversed(self._candidates)), None)
        if with_date is not None and self._count_fields(with_date):
            return with_date
        of_fields = next(filter(self._is_row_of_fields, reversed(self._candidates)), None)
        if of_fields is not None and (with_date is None or abs(with_date - of_fields) == 1):
            return of_fields
        if with_date is not None:
            return with_date
        if self._rows and self._count_fields(self._last) and len(self._rows[self._last]) >= self._data_width - 1:
            return self._last
        return self._row_of_names()

    def _row_of_names(self) -> int | None:
        """A wide table's header may have rows of units and remarks under it."""
        spanning = list(filter(self._spans_data, self._candidates))
        labelled = [index for index in spanning if is_ticker_heading(self._label(index))]
        if labelled:
            return min(labelled, key=lambda index: TICKER_WORDS.index(normalise(self._label(index))))
        possible = [index for index in spanning if not _SENTENCE.search(self._label(index))]
        distinct = [index for index in possible if not self._has_repeats(index)]
        unlabelled = [index for index in distinct if not self._label(index)]
        if unlabelled:
            return unlabelled[0]
        return max(distinct or possible, default=None)

    def _ticker_row_index(self, header: int) -> int | None:
        has_tables_side_by_side = sum(map(is_date_heading, self._rows[header])) > 1  # their titles name them
        if has_tables_side_by_side or not self._count_fields(header):
            return None
        nearby = [index for index in (header + 1, header - 1, header - 2) if 0 <= index <= self._last]
        return next((index for index in nearby if self._names_tickers(index, header)), None)

    def _names_tickers(self, index: int, header: int) -> bool:
        names = [cell for cell in self._entries(index) if not is_missing(cell)]
        is_as_wide = filled_width(self._rows[index]) == filled_width(self._rows[header])
        is_labelled = is_as_wide and is_ticker_heading(self._label(index))
        if not names or (self._count_fields(index) == len(names) and not is_labelled):
            return False
        is_under = index > header
        if self._has_repeats(header) or (is_under and is_date_heading(self._label(index))):
            return True
        if is_under and self._has_repeats(index) and self._has_merged_cells(header):
            return True
        if abs(index - header) > 1:
            return False
        # pandas writes the name of the index on a row of its own, under the levels of the header.
        has_index_name_row = header < self._last and filled_width(self._rows[self._last]) == 1
        has_blank_corner = not self._label(index) and not (is_under and self._label(header))
        return is_labelled or has_index_name_row or has_blank_corner

    def _label(self, index: int) -> str:
        return self._rows[index][0]

    def _entries(self, index: int) -> list[str]:
        """The cell over the dates is left out, since it only labels its row."""
        return [cell for column, cell in enumerate(self._rows[index]) if cell and column != self._date_column]

    def _count_fields(self, index: int) -> int:
        return sum(field_of(cell) is not None for cell in self._entries(index))

    def _has_repeats(self, index: int) -> bool:
        entries = self._entries(index)
        return len(set(entries)) < len(entries)

    def _has_merged_cells(self, index: int) -> bool:
        row = self._rows[index]
        return not all(row[1 : filled_width(row)])

    def _spans_data(self, index: int) -> bool:
        """The dates may go without a heading."""
        row = self._rows[index]
        if len(row) == 1:
            return self._data_width == 2
        return filled_width(row) >= max(2, self._data_width - 1)

    def _heads_dates(self, index: int) -> bool:
        row = self._rows[index]
        if sum(map(bool, row)) <= 1 or not (index == self._last or self._spans_data(index)):
            return False
        # Away from the dates, "Index" is rather a stock index.
        return any(
            is_date_heading(cell) and (normalise(cell) != "index" or column == self._date_column)
            for column, cell in enumerate(row)
        )

    def _is_row_of_fields(self, index: int) -> bool:
        """Such a row stands over or under a row of tickers."""
        is_short = len(self._rows[index]) < self._data_width and not self._has_merged_cells(index)
        if is_short or self._label(index).endswith(":"):
            return False
        return self._count_fields(index) > len(self._entries(index)) / 2

    def _aligned_with_data(self, header: TextRow) -> TextRow:
        header = header[: filled_width(header)]
        if self._is_space_delimited:
            header = _rejoin_words(header, self._data_width)
        return ["", *header] if self._lacks_first_heading(header) else header

    def _lacks_first_heading(self, header: TextRow) -> bool:
        """R and pandas may write nothing at all over the first column."""
        dates = self._date_column
        if dates is None or len(header) != self._data_width - 1 or not header[0]:
            return False
        is_in_line = dates < len(header) and is_date_heading(header[dates])
        return self._is_space_delimited or not is_in_line


def _fill_merged_cells(row: TextRow, width: int) -> TextRow:
    """Spreadsheets leave blanks after a cell that spans several columns. The row's label spans none."""
    filled = (row + [""] * width)[:width]
    for column in range(2, width):
        filled[column] = filled[column] or filled[column - 1]
    return filled


def _rejoin_words(words: TextRow, data_width: int) -> TextRow:
    """Splitting at spaces has made two headings of "Adj Close"."""
    surplus = len(words) - data_width
    header: TextRow = []
    for word in words:
        may_continue = surplus > 0 and bool(header) and normalise(word) not in _FIRST_WORDS
        if may_continue and is_known_heading(f"{header[-1]} {word}"):
            header[-1] += f" {word}"
            surplus -= 1
        else:
            header.append(word)
    if surplus > 0:
        raise InputError("the header has more words than the rows have fields; separate them with commas or tabs")
    return header
