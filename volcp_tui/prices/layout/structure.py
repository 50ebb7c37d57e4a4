"""The top of a table, from which its layout is judged: titles, header and a sample of the data.

The sample's numbers tell of a column whatever its heading is, such as whether it moves as prices do.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, zip_longest
from statistics import median

from volcp_tui.prices.cells.dates import is_written_date
from volcp_tui.prices.cells.numbers import COMMA, POINT, is_missing, is_number, parse_number
from volcp_tui.prices.cells.odd_rows import nearly_all
from volcp_tui.prices.cells.vocabulary import normalise
from volcp_tui.prices.files.table import TextRow, cell_at

_LEADING_CELLS = 3
_LONGEST_COLUMN_NUMBER = 9

_LARGEST_USUAL_MOVE = 0.15  # in logarithms, from one row to the next
_WIDEST_DAILY_RANGE = 0.05


@dataclass(frozen=True)
class TableStructure:
    titles: list[TextRow]
    header: TextRow
    """Its cells are blank if the table has no header."""
    ticker_row: TextRow | None
    """A second header row may give each column's ticker."""
    first_data_row: int
    sample: list[TextRow]
    date_column: int | None

    @property
    def width(self) -> int:
        return len(self.header)

    @property
    def has_header(self) -> bool:
        return any(self.header)

    @property
    def is_crsp(self) -> bool:
        """CRSP's files have returns that allow for splits, and prices that do not."""
        return "permno" in self.words

    @cached_property
    def words(self) -> list[str]:
        """These are the headings in the form in which the vocabulary lists them."""
        return list(map(normalise, self.header))

    def cells(self, column: int) -> list[str]:
        """List the sample's cells in this column that are not missing."""
        return self._filled_columns[column] if column < len(self._filled_columns) else []

    @property
    def date_cells(self) -> list[str]:
        return [] if self.date_column is None else self.cells(self.date_column)

    def holds_dates(self, column: int) -> bool:
        cells = self.cells(column)
        if not cells or is_number(cells[0]):
            return False
        return sum(map(is_written_date, cells)) > len(cells) / 2

    def is_numeric(self, column: int) -> bool:
        """A column that is empty in the sample counts too, since its prices may start later."""
        cells = self.cells(column)
        return all(map(is_number, cells[:_LEADING_CELLS])) or sum(map(is_number, cells)) >= len(cells) / 2

    @cached_property
    def _filled_columns(self) -> list[list[str]]:
        columns = zip_longest(*self.sample, fillvalue="")
        return [[cell for cell in cells if cell[:1].isdigit() or not is_missing(cell)] for cells in columns]


def find_column(header: TextRow, wanted: str) -> int | None:
    """Find a column that the user has named, by its heading or else by its number from 1."""
    for spelling in (str, str.casefold, normalise):
        name = spelling(wanted)
        headings = [spelling(heading) for heading in header]
        if name and name in headings:
            return headings.index(name)
    is_column_number = wanted.isdecimal() and len(wanted) <= _LONGEST_COLUMN_NUMBER
    return int(wanted) - 1 if is_column_number and 1 <= int(wanted) <= len(header) else None


def are_row_numbers(digit_cells: list[str]) -> bool:
    return all(abs(int(after) - int(before)) == 1 for before, after in pairwise(digit_cells))


def moves_like_prices(structure: TableStructure, column: int) -> bool:
    """Prices are positive, and change, but by little. A column that is still empty may hold them too."""
    numbers = [number for number in numbers_in(structure, column) if not math.isnan(number)]
    positive = [number for number in numbers if number > 0]
    if len(positive) <= 1:
        return len(positive) == len(numbers)
    moves = [abs(math.log(after) - math.log(before)) for before, after in pairwise(positive)]
    return nearly_all(lambda number: number > 0, numbers) and any(moves) and median(moves) < _LARGEST_USUAL_MOVE


def stay_together(structure: TableStructure, one: int, other: int) -> bool:
    """Whether two columns stay within 5% of each other, as the figures of one security do.

    In a wide table, a column headed High, Low, Average or Value is a series of its own unless it does so. Indices that
    start from the same base stay together too, and are told apart by that base.
    """
    pairs = zip(numbers_in(structure, one), numbers_in(structure, other), strict=True)
    gaps = [abs(math.log(first) - math.log(second)) for first, second in pairs if first > 0 and second > 0]
    if len(gaps) <= len(structure.sample) / 2:
        return False
    return gaps[0] > 0 and nearly_all(lambda gap: gap < _WIDEST_DAILY_RANGE, gaps)


def are_whole_numbers(structure: TableStructure, column: int) -> bool:
    cells = structure.cells(column)
    return bool(cells) and all(cell.removesuffix(".0").isdecimal() for cell in cells)


def numbers_in(structure: TableStructure, column: int) -> list[float]:
    """Give one for each row of the sample, under the decimal mark that reads the most."""
    cells = [cell_at(row, column) for row in structure.sample]
    readings = ([parse_number(cell, mark) for cell in cells] for mark in (POINT, COMMA))
    return min(readings, key=lambda numbers: sum(map(math.isnan, numbers)))
