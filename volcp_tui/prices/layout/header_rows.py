"""Which of the rows above the data is the header, and which one names each column's ticker."""

import re
from typing import NamedTuple

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.headings import field_of, is_date_heading, is_known_heading, is_ticker_heading
from volcp_tui.prices.cells.numbers import is_missing
from volcp_tui.prices.cells.spelling import normalise
from volcp_tui.prices.cells.vocabulary import TICKER_WORDS
from volcp_tui.prices.files.table import TextRow, filled_width

_MOST_HEADER_ROWS = 16
_SENTENCE = re.compile(r"\w \w+ \w+ \w")
_FIRST_WORDS = ("adj", "adjusted", "prev", "previous")


class HeaderRows(NamedTuple):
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

    def find(self) -> HeaderRows:
        index = self._header_index()
        if index is None:
            return HeaderRows(self._rows)
        titles = self._rows[:index]
        header = self._rows[index]
        ticker_index = self._ticker_row_index(index)
        if ticker_index is None:
            return HeaderRows(titles, self._aligned_with_data(header))

        ticker_row = self._rows[ticker_index]
        width = max(filled_width(header), filled_width(ticker_row), self._data_width)
        header = _fill_merged_cells(header, width)
        dates = self._date_column
        if dates is not None and dates < width and not is_date_heading(header[dates]):
            header[dates] = "Date"
        return HeaderRows(titles, header, _fill_merged_cells(ticker_row, width))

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
