"""Where the table lies in a file: its title rows, header rows, first data row and date column."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, takewhile, zip_longest

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.date_cells import could_be_date, is_written_date
from volcp_tui.prices.cells.fields import is_header_word
from volcp_tui.prices.cells.numbers import is_missing, is_number
from volcp_tui.prices.cells.vocabulary import DATE_WORDS, key
from volcp_tui.prices.files.tables import Row, Table, filled_width, trim
from volcp_tui.prices.layout.heading import split_heading
from volcp_tui.text import quoted

_HEAD_ROWS, _SAMPLE_ROWS, _SEARCHED_COLUMNS = 2000, 12, 60


@dataclass(frozen=True)
class Outline:
    titles: list[Row]
    header: Row
    """Blank cells if the table has none."""
    owners: Row | None
    """A second header row that gives each column's ticker."""
    start: int
    sample: list[Row]
    date_column: int | None

    @property
    def width(self) -> int:
        return len(self.header)

    @cached_property
    def keys(self) -> list[str]:
        return [key(cell) for cell in self.header]

    @cached_property
    def _columns(self) -> list[list[str]]:
        columns = zip_longest(*self.sample, fillvalue="")
        return [[cell for cell in cells if cell[:1].isdigit() or not is_missing(cell)] for cells in columns]

    def cells(self, column: int) -> list[str]:
        """The sample's cells in this column that are not missing."""
        return self._columns[column] if column < len(self._columns) else []

    def holds_dates(self, column: int) -> bool:
        cells = self.cells(column)
        return bool(cells) and not is_number(cells[0]) and 2 * sum(map(is_written_date, cells)) > len(cells)

    def is_numeric(self, column: int) -> bool:
        cells = self.cells(column)
        return all(map(is_number, cells[:3])) or 2 * sum(map(is_number, cells)) >= len(cells)


def find_column(header: Row, wanted: str) -> int | None:
    """By its header, or else by its number from 1."""
    for normal in (str, str.casefold, key):
        names = [normal(cell) for cell in header]
        if normal(wanted) and normal(wanted) in names:
            return names.index(normal(wanted))
    return int(wanted) - 1 if wanted.isdecimal() and 1 <= int(wanted[:9]) <= len(header) else None


def read_head(table: Table) -> list[Row]:
    """The rows up to a run of them with a date and a number. Undated figures may be a summary above the table."""
    head, streak = [], 0
    for row in islice(table.rows(), _HEAD_ROWS):
        head.append([trim(cell) for cell in row])
        if any(head[-1]):
            streak = streak + 1 if _has_figures(head[-1]) else 0
        if streak > 10 * _SAMPLE_ROWS or (streak > _SAMPLE_ROWS + 3 and _has_date(head[-1])):
            break
    return head


def _has_date(row: Row) -> bool:
    return any(map(is_written_date, row[:_SEARCHED_COLUMNS]))


def _has_figures(row: Row) -> bool:
    return len(row) > 1 and any(map(is_number, row))


def find_outline(head: list[Row], delimiter: str, date_name: str | None, has_pattern: bool) -> Outline:
    figures = [row for row in head if _has_figures(row)][-_SAMPLE_ROWS:]
    if len(figures) > 3 and _has_date(figures[-1]) and not _has_date(figures[0]):
        figures = list(filter(_has_date, figures)) if all(map(_has_date, figures[-3:])) else figures
    if not figures:
        dated = [row for row in head if _has_date(row)]
        example = f", as in {quoted(delimiter.join(dated[0]), 60)}" if dated else ""
        raise InputError(
            f"no row has a date and a number{example}" if dated or len(head) < 3 else "it is not a table of prices"
        )
    anchor = _find_anchor(head, figures)
    start = _first_data_row(head, anchor, anchor is not None and _mostly(figures, anchor, is_strict=True))
    sample = [row for row in head[start:] if _has_figures(row)][:_SAMPLE_ROWS]
    if not sample:
        raise InputError("no row has a date and a number")
    data_width = Counter(map(filled_width, sample)).most_common(1)[0][0]
    above = [row for row in head[:start] if any(row)]
    heading = split_heading(above, data_width, anchor, delimiter)
    header = heading.header or [""] * max(data_width, Counter(map(len, sample)).most_common(1)[0][0])
    outline = Outline(heading.titles, header, heading.owners, start, sample, anchor)
    return replace(outline, date_column=_date_column(outline, date_name, has_pattern))


def _mostly(rows: list[Row], column: int, is_strict: bool) -> bool:
    test = is_written_date if is_strict else could_be_date
    return 2 * sum(column < len(row) and test(row[column]) for row in rows) >= len(rows) > 0


def _find_anchor(head: list[Row], figures: list[Row]) -> int | None:
    """A column of dates by content, which tells data rows from the rows above them."""
    columns = range(min(max(map(len, figures)), _SEARCHED_COLUMNS))
    for column in columns:
        if _mostly(figures, column, is_strict=True):
            return column
    possible = [column for column in columns if _mostly(figures, column, is_strict=False)]
    named = [c for c in possible if any(c < len(row) and key(row[c]) in DATE_WORDS for row in head)]
    first = 0 if is_number(figures[-1][0]) else 1  # after a ticker
    return named[0] if named else first if first in possible else None


def _first_data_row(head: list[Row], anchor: int | None, is_strict: bool) -> int:
    is_date = is_written_date if is_strict else could_be_date

    def is_dated(row: Row) -> bool:
        return anchor is None or (anchor < len(row) and is_date(row[anchor]))

    def is_data(row: Row) -> bool:
        return is_dated(row) and any(is_number(cell) for column, cell in enumerate(row) if column != anchor)

    flags = [is_data(row) for row in head]
    # A title may hold a date and a number too, so a clear header with little data above it counts for more.
    for index, row in enumerate(head[:-1]):
        if sum(flags[:index]) > 2 and anchor is not None:
            break
        if not flags[index] and sum(map(is_header_word, row)) >= 2 and any(flags[index + 1 :]):
            flags[:index] = [False] * index
            break
    start = flags.index(True) if any(flags) else len(head)
    # Rows above with a mistyped date, or with a date and no price yet, are data as well.
    while 0 < start < len(head):
        row = head[start - 1]
        is_empty_day = anchor is not None and is_dated(row) and len(row) == len(head[start])
        is_mistyped = start > 1 and _has_figures(row) and len(row) == len(head[start]) and not _is_code_row(row)
        if any(map(is_header_word, row)) or not (is_empty_day or is_mistyped):
            break
        start -= 1
    return start


def _is_code_row(row: Row) -> bool:
    return all(cell.isdigit() for cell in row if is_number(cell))


def _date_column(outline: Outline, wanted: str | None, has_pattern: bool) -> int | None:
    if wanted and (column := find_column(outline.header, wanted)) is not None:
        return column
    named = [column for column, word in enumerate(outline.keys) if word in DATE_WORDS]
    for column in sorted(named, key=lambda column: DATE_WORDS.index(outline.keys[column])):
        if has_pattern or _mostly(outline.sample, column, is_strict=False):
            return column
    anchor = outline.date_column
    if anchor is None or anchor >= outline.width:
        return 0 if has_pattern else None
    if not _mostly(outline.sample, anchor, is_strict=True):
        return None if outline.keys[anchor] not in ("", "unnamed0") else anchor
    # Dates beyond a column of numbers belong to a table beside this one.
    dated = list(takewhile(outline.holds_dates, range(anchor + 1, outline.width)))
    rivals = [column for column in dated if outline.cells(column) != outline.cells(anchor)]
    if rivals and outline.header[anchor]:
        names = f"{quoted(outline.header[anchor])} and {quoted(outline.header[rivals[0]])}"
        raise InputError(f"both {names} hold dates; choose one with --date-column")
    return anchor
