"""Dates that are split over columns of year, month and perhaps day."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

from volcp_tui.prices.cells.columns import Cell, as_text
from volcp_tui.prices.cells.dates import with_century
from volcp_tui.prices.cells.odd_rows import nearly_all
from volcp_tui.prices.cells.spelling import normalise
from volcp_tui.prices.cells.vocabulary import DAY_WORDS, MONTH_WORDS, YEAR_WORDS
from volcp_tui.prices.files.table import Row, Table, TextRow

_SEARCHED_ROWS = 40
_LIKELY_PARTS = (range(1800, 2100), range(1, 13), range(1, 32))
_LONGEST_PART = len("2024")


class _Parts(NamedTuple):
    header_row: int
    """This is -1 if there is no header."""
    year: int
    month: int
    day: int | None


def with_joined_dates(table: Table) -> Table | None:
    """Put each whole date in the place of its year, and blank the other parts, so that columns keep their numbers."""
    head = list(islice(table.text_rows(), _SEARCHED_ROWS))
    parts = _headed_parts(head) or _bare_parts(head)
    return None if parts is None else replace(table, rows=partial(_joined_rows, table, parts), text=None)


def _headed_parts(head: list[TextRow]) -> _Parts | None:
    for index, row in enumerate(head):
        words = list(map(normalise, row))
        year, month, day = (_find(words, wanted) for wanted in (YEAR_WORDS, MONTH_WORDS, DAY_WORDS))
        if year is not None and month is not None:
            return _Parts(index, year, month, day)
    return None


def _find(words: list[str], wanted: tuple[str, ...]) -> int | None:
    return next((words.index(word) for word in wanted if word in words), None)


def _bare_parts(head: list[TextRow]) -> _Parts | None:
    """Under unknown headings, or none, the parts must come first and start with the year."""
    rows = [row for row in head[1:] if any(row)]
    if not rows or not nearly_all(_starts_with_parts, rows):
        return None
    return _Parts(-1 if _starts_with_parts(head[0]) else 0, year=0, month=1, day=2)


def _starts_with_parts(row: TextRow) -> bool:
    cells = zip(row, _LIKELY_PARTS, strict=False)
    are_likely = all(cell.isdecimal() and len(cell) <= _LONGEST_PART and int(cell) in likely for cell, likely in cells)
    return len(row) > len(_LIKELY_PARTS) and are_likely


def _joined_rows(table: Table, parts: _Parts) -> Iterator[Row]:
    columns = [column for column in (parts.year, parts.month, parts.day) if column is not None]
    for index, row in enumerate(table.rows()):
        cells = list(row)
        if index >= parts.header_row and len(cells) > max(columns):
            date = "Date" if index == parts.header_row else _date(*(_part(cells[column]) for column in columns))
            for column in columns:
                cells[column] = ""
            cells[parts.year] = date
        yield cells


def _part(cell: Cell) -> str:
    return as_text(cell).removesuffix(".0")


def _date(year: str, month: str, day: str = "1") -> str:
    if not year:
        return ""
    is_short = year.isdecimal() and len(year) <= 2
    return f"{with_century(int(year)) if is_short else year}-{month}-{day}"
