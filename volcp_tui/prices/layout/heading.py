"""Which of the rows above the data is the header, and which one names each column's ticker."""

import re
from dataclasses import dataclass

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.fields import field_of, is_header_word
from volcp_tui.prices.cells.numbers import is_missing
from volcp_tui.prices.cells.vocabulary import DATE_WORDS, TICKER_WORDS, key
from volcp_tui.prices.files.tables import Row, filled_width

_MOST_HEADER_ROWS = 16


@dataclass(frozen=True)
class Heading:
    titles: list[Row]
    header: Row | None
    owners: Row | None = None


def split_heading(above: list[Row], data_width: int, anchor: int | None, delimiter: str) -> Heading:
    """`anchor` is the column of dates. The cells of a header row that lie over it only label that row."""
    first = max(len(above) - _MOST_HEADER_ROWS, 0)
    at = _header_row(above[first:], data_width, anchor)
    if at is None:
        return Heading(above, None)
    at += first
    header, owners = above[at], _owner_row(above, at, anchor)
    if owners is None:
        return Heading(above[:at], _align(header, data_width, anchor, delimiter))
    width = max(filled_width(header), filled_width(owners), data_width)
    header = _fill_merged(header, width)
    if anchor is not None and anchor < width and key(header[anchor]) not in DATE_WORDS:
        header[anchor] = "Date"
    return Heading(above[:at], header, _fill_merged(owners, width))


def _entries(row: Row, anchor: int | None) -> list[str]:
    return [cell for column, cell in enumerate(row) if cell and column != anchor]


def _field_count(row: Row, anchor: int | None) -> int:
    return sum(field_of(cell) is not None for cell in _entries(row, anchor))


def _has_date_heading(row: Row, anchor: int | None) -> bool:
    return any(
        key(cell) in DATE_WORDS and (key(cell) != "index" or column == anchor) for column, cell in enumerate(row)
    )


def _header_row(rows: list[Row], data_width: int, anchor: int | None) -> int | None:
    full = [
        at
        for at, row in enumerate(rows)
        if filled_width(row) >= max(2, data_width - 1) or (len(row), data_width) == (1, 2)
    ]
    fielded = [at for at, row in enumerate(rows) if _field_count(row, anchor) and len(row) >= data_width - 1]
    dated = [at for at, row in enumerate(rows) if len(_entries(row, None)) > 1 and _has_date_heading(row, anchor)]
    dated = [at for at in dated if at in full or at == len(rows) - 1]
    if dated and _field_count(rows[dated[-1]], anchor):
        return dated[-1]
    # A row of nothing but fields, over or under a row of tickers.
    stacked = [at for at in fielded if 2 * _field_count(rows[at], anchor) > len(_entries(rows[at], anchor))]
    stacked = [at for at in stacked if len(rows[at]) >= data_width and not rows[at][0].endswith(":")]
    if stacked and (not dated or abs(dated[-1] - stacked[-1]) == 1):
        return stacked[-1]
    if dated:
        return dated[-1]
    labelled = [at for at in full if key(rows[at][0]) in TICKER_WORDS]
    if fielded and fielded[-1] == len(rows) - 1:
        return fielded[-1]
    if labelled:
        return min(labelled, key=lambda at: TICKER_WORDS.index(key(rows[at][0])))
    # Under a row of names may come rows of units and remarks. A sentence is a title.
    run = [at for at in full if not re.search(r"\w \w+ \w+ \w", rows[at][0])]
    distinct = [at for at in run if len(set(entries := _entries(rows[at], anchor))) == len(entries)]
    unlabelled = [at for at in distinct if not rows[at][0]]
    return unlabelled[0] if unlabelled else (distinct or run)[-1] if run else None


def _owner_row(above: list[Row], at: int, anchor: int | None) -> Row | None:
    header = above[at]
    entries = _entries(header, anchor)
    if not _field_count(header, anchor) or sum(key(cell) in DATE_WORDS for cell in header) > 1:
        return None  # tables side by side are named by their titles
    repeats = len(set(entries)) < len(entries)
    is_stacked = filled_width(above[-1]) == 1 and at < len(above) - 1
    for index in (at + 1, at - 1, at - 2):
        row = above[index] if 0 <= index < len(above) else []
        names = [cell for cell in _entries(row, anchor) if not is_missing(cell)]
        is_labelled = bool(row) and key(row[0]) in TICKER_WORDS and filled_width(row) == filled_width(header)
        if not names or (_field_count(row, anchor) == len(names) and not is_labelled):
            continue
        is_under = index > at and key(row[0]) in DATE_WORDS
        is_beside = abs(index - at) == 1 and (is_labelled or is_stacked or not (row[0] or (index > at and header[0])))
        if repeats or is_under or is_beside:
            return row
    return None


def _fill_merged(row: Row, width: int) -> Row:
    """Spreadsheets leave blanks under a cell that spans several columns."""
    filled: Row = []
    for cell in (row + [""] * width)[:width]:
        filled.append(cell or (filled[-1] if len(filled) > 1 else ""))
    return filled


def _align(header: Row, data_width: int, anchor: int | None, delimiter: str) -> Row:
    header = header[: filled_width(header)]
    if delimiter == " ":
        header = _rejoin_words(header, data_width)
    # R and pandas may leave the first column without a heading.
    is_over_dates = anchor is not None and anchor < len(header) and key(header[anchor]) in DATE_WORDS
    if len(header) == data_width - 1 and (not is_over_dates or delimiter == " ") and anchor is not None and header[0]:
        return ["", *header]
    return header


def _rejoin_words(header: Row, data_width: int) -> Row:
    joined: Row = []
    for index, word in enumerate(header):
        is_too_wide = len(joined) + len(header) - index > data_width
        is_start = key(word) in ("adj", "adjusted", "prev", "previous")
        if joined and is_too_wide and not is_start and is_header_word(f"{joined[-1]} {word}"):
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    if len(joined) > data_width:
        raise InputError("the header has more words than the rows have fields; separate them with commas or tabs")
    return joined
