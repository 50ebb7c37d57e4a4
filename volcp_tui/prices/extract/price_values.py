"""A table's price cells to numbers."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.prices.cells.bulk import bulk_numbers
from volcp_tui.prices.cells.columns import Cell, Column, cells_of, factorise, texts_of, trimmed
from volcp_tui.prices.cells.numbers import (
    COMMA,
    POINT,
    DecimalMark,
    choose_decimal_mark,
    could_be_thousands,
    count_thousandfold_leaps,
    is_missing,
    is_number,
    parse_number,
    parse_numbers,
    shows_decimal_comma,
)
from volcp_tui.prices.cells.vocabulary import Field
from volcp_tui.prices.extract.data_rows import DataRows
from volcp_tui.prices.layout.detection import Layout
from volcp_tui.prices.layout.price_columns import PriceColumn
from volcp_tui.prices.layout.series_columns import SeriesColumns

CLEARLY_MORE = 2  # times as many

_MOST_CONSULTED_SERIES = 50
_MOST_CONSULTED_ROWS = 20_000

_FEWEST_ROWS_TO_TELL_A_CUT = 4
_ROWS_COMPARED_FOR_A_CUT = 12
_IMPLAUSIBLE_FALL = 5  # to a fifth

_RATIO = re.compile(r"(\d{1,6}) ?[:/] ?([1-9]\d{0,5})", re.ASCII)
_THOUSANDS_REMARK = "every price has three digits after a point, which was read as a decimal one; see --decimal"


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
        self._is_point_doubtful = given_mark is None and _leaves_point_in_doubt(layout)

    @property
    def remark(self) -> str | None:
        """This says what was assumed about the columns that have been parsed so far."""
        if self._decimal and (self._decimal.remark or self._decimal.mark == COMMA):
            return self._decimal.remark
        return _THOUSANDS_REMARK if self._could_all_be_thousands() else None

    def of(self, column: PriceColumn) -> Floats:
        return self.at(column.index)

    def at(self, column: int) -> Floats:
        """A cell that is no number comes out as NaN."""
        if column not in self._parsed:
            self._parsed[column] = self._parse(self._rows.columns[column])
        return self._parsed[column]

    def block(self, columns: Sequence[int], rows: Ints) -> Floats:
        """Give a row of the result for each column."""
        return self._parse(self._rows.block(columns, rows)).reshape(len(columns), len(rows))

    def factors(self, column: int) -> Floats:
        """Read a column of adjustment factors, in which 2:1 is two."""
        sliced = self._rows.columns[column]
        if not isinstance(sliced, list) and (numbers := bulk_numbers(sliced)) is not None:
            return numbers
        cells, codes = factorise(cells_of(sliced))
        mark = COMMA if any(COMMA in str(cell) for cell in cells) and self._decimal_mark() == COMMA else POINT
        return np.array([_parse_ratio(cell, mark) for cell in cells], np.float64)[codes]

    def best_column(self, series: SeriesColumns, may_be_negative: bool) -> PriceColumn:
        """Take the preferred column, unless it is mostly unusable and a later one is not."""
        fallbacks = [column for column in series.candidates[1:] if column.field is not Field.RETURN]
        if not fallbacks:
            return series.preferred
        usable = self._count_usable(series.preferred, may_be_negative)
        if usable > len(self._rows) / 2:
            return series.preferred
        enough = CLEARLY_MORE * usable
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

    def _parse(self, cells: Column) -> Floats:
        values = None if isinstance(cells, list) or self._may_group_by_points else bulk_numbers(cells)
        if values is None or (self._is_point_doubtful and count_thousandfold_leaps(values)):
            return parse_numbers(cells_of(cells), self._decimal_mark())
        return values

    def _could_all_be_thousands(self) -> bool:
        if not self._is_point_doubtful:
            return False
        cells = texts_of(self._rows.columns[self._layout.series[0].preferred.index])
        return all(could_be_thousands(cell) for cell in cells if not is_missing(cell))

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


def _parse_ratio(cell: Cell, mark: str) -> float:
    ratio = _RATIO.fullmatch(cell) if isinstance(cell, str) else None
    return int(ratio[1]) / int(ratio[2]) if ratio else parse_number(cell, mark)


def _leaves_point_in_doubt(layout: Layout) -> bool:
    """Say whether the sample has no number but those such as 71.338 and 998, which fit either decimal mark."""
    structure = layout.structure
    if not layout.table.delimiter:
        return False
    prices = structure.cells(layout.series[0].preferred.index)
    if not prices or not all(map(_fits_either_mark, prices)):
        return False
    numbers = (cell for column in layout.unassigned_columns for cell in structure.cells(column) if is_number(cell))
    return all(map(_fits_either_mark, numbers))


def _fits_either_mark(cell: str) -> bool:
    return could_be_thousands(cell) or (cell.isdigit() and len(cell) <= len("998"))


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
