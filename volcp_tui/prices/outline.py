"""Where the table lies in a file: its title rows, header rows, first data row and date column."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, zip_longest

from volcp_tui.errors import InputError
from volcp_tui.prices.date_cells import could_be_date, is_written_date
from volcp_tui.prices.numbers import is_missing, is_number
from volcp_tui.prices.tables import Row, Table, trim
from volcp_tui.prices.vocabulary import DATE_WORDS, TICKER_WORDS, Field, field_of, key

_HEAD_ROWS, _SAMPLE_ROWS, _SEARCHED_COLUMNS = 2000, 12, 60
NO_DATES = "no date column was found; name it with --date-column, or give its pattern with --date-format"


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
    """The rows up to a dozen in a row that hold a number."""
    head, streak = [], 0
    for row in islice(table.rows(), _HEAD_ROWS):
        head.append([trim(cell) for cell in row])
        if any(head[-1]):
            streak = streak + 1 if _has_figures(head[-1]) else 0
        if streak == _SAMPLE_ROWS + 4 and not _is_preamble(head[-1]):
            break
        streak %= _SAMPLE_ROWS + 4
    return head


def _is_preamble(row: Row) -> bool:
    return not any(map(could_be_date, row[:_SEARCHED_COLUMNS])) and sum(map(bool, row)) < 3


def _has_figures(row: Row) -> bool:
    return len(row) > 1 and any(map(is_number, row))


def filled_width(row: Row) -> int:
    """The width without trailing blanks."""
    return next((index + 1 for index in reversed(range(len(row))) if row[index]), 0)


def _is_header_word(cell: str) -> bool:
    return field_of(cell) is not None or key(cell) in DATE_WORDS or key(cell) in TICKER_WORDS


def find_outline(head: list[Row], delimiter: str, date_name: str | None, has_pattern: bool) -> Outline:
    figures = [row for row in head if _has_figures(row)][-_SAMPLE_ROWS:]
    if not figures:
        dated = any(is_written_date(cell) for row in head for cell in row[:_SEARCHED_COLUMNS])
        raise InputError("no row has a date and a price" if dated or len(head) < 3 else "it is not a table of prices")
    anchor = _find_anchor(head, figures)
    start = _first_data_row(head, anchor)
    sample = [row for row in head[start:] if _has_figures(row)][:_SAMPLE_ROWS]
    if not sample:
        raise InputError("no row has a date and a price")
    data_width = Counter(map(filled_width, sample)).most_common(1)[0][0]
    above = [row for row in head[:start] if any(row)]
    titles, header, owners = _split_heading(above, data_width, anchor)
    if header is None:
        header = [""] * max(data_width, Counter(map(len, sample)).most_common(1)[0][0])
    else:
        header = _align(header, data_width, anchor, delimiter)
    outline = Outline(titles, header, owners, start, sample, anchor)
    return Outline(titles, header, owners, start, sample, _date_column(outline, date_name, has_pattern))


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
    return named[0] if named else 0 if 0 in possible else None


def _first_data_row(head: list[Row], anchor: int | None) -> int:
    def is_dated(row: Row) -> bool:
        return anchor is None or (anchor < len(row) and could_be_date(row[anchor]))

    def is_data(row: Row) -> bool:
        return is_dated(row) and any(is_number(cell) for column, cell in enumerate(row) if column != anchor)

    flags = [is_data(row) for row in head]
    # A title may hold a date and a number too, so a clear header with little data above it counts for more.
    for index, row in enumerate(head[:-1]):
        if sum(flags[:index]) > 2 and anchor is not None:
            break
        if not flags[index] and sum(map(_is_header_word, row)) >= 2 and any(flags[index + 1 :]):
            flags[:index] = [False] * index
            break
    start = flags.index(True) if any(flags) else len(head)
    # Rows above with a mistyped date, or with a date and no price yet, are data as well.
    while 0 < start < len(head):
        row = head[start - 1]
        is_empty_day = anchor is not None and is_dated(row) and len(row) == len(head[start])
        is_mistyped = start > 1 and _has_figures(row) and len(row) == len(head[start]) and not _is_code_row(row)
        if any(map(_is_header_word, row)) or not (is_empty_day or is_mistyped):
            break
        start -= 1
    return start


def _is_code_row(row: Row) -> bool:
    return all(cell.isdigit() for cell in row if is_number(cell))


def _split_heading(above: list[Row], data_width: int, anchor: int | None) -> tuple[list[Row], Row | None, Row | None]:
    """Title rows, the header, and the row of tickers that goes with the header."""
    near = above[-4:]
    offset = len(above) - len(near)

    def fields(row: Row) -> list[Field]:
        return [field for column, cell in enumerate(row) if column != anchor and (field := field_of(cell)) is not None]

    def is_wide_enough(row: Row) -> bool:
        return filled_width(row) >= max(2, data_width - 1) or (
            filled_width(row) == 1 and data_width == 2 and len(row) == 1
        )

    with_fields = [i for i, row in enumerate(near) if fields(row) and len(row) >= data_width - 1]
    named = [i for i, row in enumerate(near) if filled_width(row) > 1 and any(key(cell) in DATE_WORDS for cell in row)]
    plain = [
        i for i, row in enumerate(near) if is_wide_enough(row) and not re.search(r"\w \w+ \w+ \w", " ".join(row[:1]))
    ]
    if with_fields:
        at = max(with_fields, key=lambda i: (len(fields(near[i])), i))
    elif named or plain:
        at = (named or plain)[-1]
    else:
        return above, None, None

    header, owners = list(near[at]), None
    repeats = len(set(fields(header))) < len(fields(header)) and len(set(header)) < filled_width(header)
    for index in (at + 1, at - 1):
        if with_fields and 0 <= index < len(near) and filled_width(near[index]) > 1:
            row = near[index]
            is_labelled = key(row[0]) in TICKER_WORDS and filled_width(row) == filled_width(header)
            is_stacked = at + 1 < len(near) and filled_width(near[-1]) == 1 and len(row) >= filled_width(header)
            if is_labelled or repeats or is_stacked or not any(row[:1] + header[:1]):
                owners = _fill_merged(row, len(header))
                break
    if owners:
        header = _fill_merged(header, max(len(header), len(owners)))
        if anchor is not None and anchor < len(header) and key(header[anchor]) not in DATE_WORDS:
            header[anchor] = "Date"
    return above[: offset + at], header, owners


def _fill_merged(row: Row, width: int) -> Row:
    """Spreadsheets leave blanks under a cell that spans several columns."""
    filled: Row = []
    for cell in row + [""] * (width - len(row)):
        filled.append(cell or (filled[-1] if len(filled) > 1 else ""))
    return filled


def _align(header: Row, data_width: int, anchor: int | None, delimiter: str) -> Row:
    if delimiter == " ":
        header = _rejoin_words(header, data_width)
    # R and pandas may leave the first column without a heading.
    is_over_dates = anchor is not None and anchor < len(header) and key(header[anchor]) in DATE_WORDS
    if len(header) == data_width - 1 and (not is_over_dates or delimiter == " ") and anchor is not None:
        return ["", *header]
    return header


def _rejoin_words(header: Row, data_width: int) -> Row:
    joined: Row = []
    for index, word in enumerate(header):
        is_too_wide = len(joined) + len(header) - index > data_width
        if joined and is_too_wide and _is_header_word(f"{joined[-1]} {word}"):
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    if len(joined) > data_width:
        raise InputError("the header has more words than the rows have fields; separate them with commas or tabs")
    return joined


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
    headed = [c for c in range(anchor + 1, min(outline.width, _SEARCHED_COLUMNS)) if outline.header[c]]
    dated = [column for column in headed if _mostly(outline.sample, column, is_strict=True)]
    rivals = [column for column in dated if outline.cells(column) != outline.cells(anchor)]
    if rivals and outline.header[anchor]:
        names = f"{outline.header[anchor]!r} and {outline.header[rivals[0]]!r}"
        raise InputError(f"both {names} hold dates; choose one with --date-column")
    return anchor
