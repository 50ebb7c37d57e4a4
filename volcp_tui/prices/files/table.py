"""A table of cells, whatever kind of file it came from."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Self

from volcp_tui.prices.cells.columns import Cell, as_texts

Row = Sequence[Cell]
TextRow = list[str]


@dataclass(frozen=True)
class Table:
    file: str
    """Notes call the table by this name."""
    name: str
    """A ticker may be taken from this path or sheet name."""
    rows: Callable[[], Iterator[Row]]
    """Each call starts again at the top."""
    delimiter: str = ""
    """This is empty unless the table is delimited text."""
    text: bytes | None = None
    """The UTF-8 source is kept for as long as the rows are exactly its lines."""
    encoding_remark: str | None = None
    first_line: int = 1

    def text_rows(self) -> Iterator[TextRow]:
        return map(as_texts, self.rows())

    def transposed(self) -> Self:
        columns: list[Row] = list(zip_longest(*self.rows(), fillvalue=""))
        return replace(self, rows=lambda: iter(columns), text=None)


def filled_width(row: TextRow) -> int:
    """Count the cells of a row without its trailing blanks."""
    width = len(row)
    while width and not row[width - 1]:
        width -= 1
    return width


def cell_at(row: TextRow, column: int | None) -> str:
    return row[column] if column is not None and column < len(row) else ""
