"""The top of a table, from which its layout is judged: titles, header and a sample of the data."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, zip_longest

from volcp_tui.prices.cells.dates import is_written_date
from volcp_tui.prices.cells.numbers import is_missing, is_number
from volcp_tui.prices.cells.spelling import normalise
from volcp_tui.prices.files.table import TextRow

_LEADING_CELLS = 3
_LONGEST_COLUMN_NUMBER = 9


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
