"""A table's price cells to numbers."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from volcp_tui.arrays import Flags, Floats
from volcp_tui.prices.cells.bulk import bulk_numbers
from volcp_tui.prices.cells.columns import Cell, cells_of, texts_of, trimmed
from volcp_tui.prices.cells.decimal_mark import DecimalMark, choose_decimal_mark, shows_decimal_comma
from volcp_tui.prices.cells.numbers import COMMA, POINT, is_missing, parse_numbers
from volcp_tui.prices.cells.vocabulary import Field
from volcp_tui.prices.extract.data_rows import DataRows
from volcp_tui.prices.layout.detection import Layout
from volcp_tui.prices.layout.price_columns import PriceColumn
from volcp_tui.prices.layout.series_columns import SeriesColumns

_MOST_CONSULTED_SERIES = 50
_MOST_CONSULTED_ROWS = 20_000
_CLEARLY_MORE = 2  # times as many

_FEWEST_ROWS_TO_TELL_A_CUT = 4
_ROWS_COMPARED_FOR_A_CUT = 12
_IMPLAUSIBLE_FALL = 5  # to a fifth


class PriceValues:
    """Parses columns on demand, all with one decimal mark."""

    def __init__(self, layout: Layout, rows: DataRows, given_mark: str | None) -> None:
        self._layout = layout
        self._rows = rows
        self._given_mark = given_mark
        self._decimal: DecimalMark | None = None
        self._parsed: dict[int, Floats] = {}
        with_two_points = (cell for row in layout.structure.sample for cell in row if cell.count(POINT) > 1)
        self._may_group_by_points = given_mark == COMMA or shows_decimal_comma(with_two_points)

    @property
    def remark(self) -> str | None:
        """This says what was assumed about the columns that have been parsed so far."""
        return self._decimal.remark if self._decimal else None

    def of(self, column: PriceColumn) -> Floats:
        """A cell that is no number comes out as NaN."""
        if column.index not in self._parsed:
            self._parsed[column.index] = self._parse(column)
        return self._parsed[column.index]

    def best_column(self, series: SeriesColumns, may_be_negative: bool) -> PriceColumn:
        """Take the preferred column, unless it is mostly unusable and a later one is not."""
        fallbacks = [column for column in series.candidates[1:] if column.field is not Field.RETURN]
        if not fallbacks:
            return series.preferred
        usable = self._count_usable(series.preferred, may_be_negative)
        if usable > len(self._rows) / 2:
            return series.preferred
        enough = _CLEARLY_MORE * usable
        better = (column for column in fallbacks if self._count_usable(column, may_be_negative) > enough)
        return next(better, series.preferred)

    def unreadable(self, column: PriceColumn) -> Flags:
        """Flag the rows whose cell is neither a number nor a word for "missing"."""
        flags: Flags = np.isnan(self.of(column))
        if flags.any():
            cells = cells_of(self._rows.columns[column.index])
            for row in np.flatnonzero(flags).tolist():
                flags[row] = not _means_missing(str(cells[row]), column)
        return flags

    def is_last_cut_off(self, column: PriceColumn) -> bool:
        """Say whether the number with which a file ends, without a line end, has lost digits."""
        text = self._layout.table.text
        is_last_column = column.index == self._layout.structure.width - 1
        if text is None or text.endswith(b"\n") or not is_last_column or len(self._rows) < _FEWEST_ROWS_TO_TELL_A_CUT:
            return False
        *earlier, last = texts_of(self._rows.columns[column.index][-_ROWS_COMPARED_FOR_A_CUT:])
        if not last or not text.endswith(last.encode()):
            return False
        mark = self._decimal.mark if self._decimal else POINT
        if last.endswith((POINT, COMMA)) or _has_lost_decimals(last, earlier, mark):
            return True
        previous_price, last_price = self.of(column)[-2:].tolist()
        is_shorter_integer = last.isdigit() and len(last) < len(earlier[-1])
        return bool(is_shorter_integer and last_price < previous_price / _IMPLAUSIBLE_FALL)

    def _parse(self, column: PriceColumn) -> Floats:
        cells = self._rows.columns[column.index]
        values = None if isinstance(cells, list) or self._may_group_by_points else bulk_numbers(cells)
        return parse_numbers(cells_of(cells), self._decimal_mark()) if values is None else values

    def _decimal_mark(self) -> str:
        if self._decimal is None:
            consulted = self._layout.series[:_MOST_CONSULTED_SERIES]
            prices = [cells_of(self._rows.columns[series.preferred.index]) for series in consulted]
            delimiter = self._layout.table.delimiter
            self._decimal = choose_decimal_mark(prices, self._rows_without_dates, delimiter, self._given_mark)
        return self._decimal.mark

    def _rows_without_dates(self) -> Iterator[list[Cell]]:
        structure = self._layout.structure
        start = structure.first_data_row
        for row in islice(self._layout.table.rows(), start, start + _MOST_CONSULTED_ROWS):
            yield [trimmed(cell) for column, cell in enumerate(row) if column != structure.date_column]

    def _count_usable(self, column: PriceColumn, may_be_negative: bool) -> int:
        values = self.of(column)
        finite = values[np.isfinite(values)]
        return len(finite) if may_be_negative or column.field is Field.RETURN else int(np.count_nonzero(finite > 0))


def _means_missing(text: str, column: PriceColumn) -> bool:
    is_crsp_code = column.field is Field.RETURN and len(text) == 1 and text.isalpha()
    return is_crsp_code or is_missing(text)


def _has_lost_decimals(last: str, earlier: list[str], mark: str) -> bool:
    """This can be told only of a writer that pads every number to the same count of decimals."""
    counts = {_count_decimals(cell, mark) for cell in earlier}
    pads_with_zeros = len(counts) == 1 and any(cell.endswith("0") for cell in earlier)
    return pads_with_zeros and _count_decimals(last, mark) < min(counts)


def _count_decimals(cell: str, mark: str) -> int:
    return len(cell.partition(mark)[2])
