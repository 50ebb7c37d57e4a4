"""Which date, time of day and ticker a row is about.

Each usually has a column. A date may instead be split over columns of year, month and perhaps day, or stand in the name
of a file that holds many tickers on that one date.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice, takewhile
from typing import NamedTuple

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.columns import Cell, as_text
from volcp_tui.prices.cells.date_columns import is_pattern
from volcp_tui.prices.cells.dates import NO_DAY, DayByOrder, could_be_date, is_written_date, parse_date, with_century
from volcp_tui.prices.cells.headings import looks_like_ticker
from volcp_tui.prices.cells.numbers import is_number
from volcp_tui.prices.cells.odd_rows import nearly_all
from volcp_tui.prices.cells.vocabulary import (
    ALL_CURRENCY_CODES,
    DATE_WORDS,
    DAY_WORDS,
    MONTH_WORDS,
    NAME_WORDS,
    TICKER_WORDS,
    TIME_WORDS,
    YEAR_WORDS,
    normalise,
)
from volcp_tui.prices.files.table import Row, Table, TextRow
from volcp_tui.prices.layout.header import holds_counted_dates, is_mostly
from volcp_tui.prices.layout.structure import TableStructure, are_row_numbers, find_column
from volcp_tui.settings.values import Reading, TableShape
from volcp_tui.support.text import quoted

_UNNAMED = ("", "unnamed0")
_CODE_WORDS = ("code", "codigo", "codice", "kod", "id", "代码", "コード")
_CLOCK = re.compile(r"(?<!\d)\d\d?:\d\d|^\d\d?[- ]?[AaPp][Mm]$")
_COLUMNS_SEARCHED_FOR_TICKERS = 2
_COLUMNS_SEARCHED_FOR_TIMES = 12
_LONGEST_CODE = 19
_FEWEST_TELLING_IDS = 3
_FEWEST_TELLING_DATES = 8

_ROWS_SEARCHED_FOR_PARTS = 40
_LIKELY_PARTS = (range(1800, 2100), range(1, 13), range(1, 32))
_LONGEST_PART = len("2024")

_YEAR_FIRST = r"\d{4}[-_.]?\d\d[-_.]?\d\d"
_YEAR_LAST = r"\d\d[-_.]?(?:[A-Za-z]{3}|\d\d)[-_.]?(?:\d{4}|\d\d)"
_DATE_IN_NAME = re.compile(rf"(?<!\d)(?:{_YEAR_FIRST}|{_YEAR_LAST})(?!\d)")


class TickerColumn(NamedTuple):
    column: int | None
    remark: str | None = None


class _DateParts(NamedTuple):
    header_row: int
    """This is -1 if there is no header."""
    year: int
    month: int
    day: int | None


def find_date_column(structure: TableStructure, reading: Reading) -> int | None:
    """Prefer the column that the user names, then one with a date's heading, then the one that holds dates."""
    if reading.date_column and (named := find_column(structure.header, reading.date_column)) is not None:
        return named
    has_pattern = is_pattern(reading.date_format)
    for column in _columns_headed(structure, DATE_WORDS):
        if structure.words[column] == "index" and structure.date_column not in (None, column):
            continue  # a stock index may be as large as a serial number
        if has_pattern or is_mostly(could_be_date, structure.sample, column):
            return column
    found = structure.date_column
    if found is None or found >= structure.width:
        return 0 if has_pattern else None
    if not structure.has_header:  # then no heading speaks against the column, and no rival is refused
        return found
    if not is_mostly(is_written_date, structure.sample, found):
        is_sure = structure.words[found] in _UNNAMED or holds_counted_dates(structure.sample, found)
        return found if is_sure else None
    _refuse_rival_dates(structure, found)
    return found


def lacks_whole_dates(structure: TableStructure) -> bool:
    column = structure.date_column
    if column is None or column >= structure.width:
        return True
    is_headed_otherwise = structure.has_header and structure.words[column] not in DATE_WORDS
    return is_headed_otherwise and not is_mostly(is_written_date, structure.sample, column)


def counted_dates_remark(structure: TableStructure, reading: Reading) -> str | None:
    column = structure.date_column
    if column is None or reading.date_column or reading.date_format or column >= structure.width:
        return None
    is_known = structure.words[column] in (*DATE_WORDS, *_UNNAMED)
    if is_known or is_mostly(is_written_date, structure.sample, column):
        return None
    return f"the numbers in {quoted(structure.header[column])} were read as dates; see --date-column"


def with_joined_dates(table: Table) -> Table | None:
    """Put each whole date in the place of its year, and blank the other parts, so that columns keep their numbers."""
    head = list(islice(table.text_rows(), _ROWS_SEARCHED_FOR_PARTS))
    parts = _headed_parts(head) or _bare_parts(head)
    return None if parts is None else replace(table, rows=partial(_joined_rows, table, parts), text=None)


def date_from_name(name: str, structure: TableStructure) -> str | None:
    """Give the last date in the file's name, as it is written, if that is the date of every row."""
    date = next(filter(parse_date, reversed(_DATE_IN_NAME.findall(name))), None)
    return date if date and _is_date_of_rows(date, structure) else None


def choose_ticker_column(table: Table, structure: TableStructure, reading: Reading) -> TickerColumn:
    """Follow --ticker-column and --layout, and otherwise the headings and cells."""
    if reading.ticker_column and (named := find_column(structure.header, reading.ticker_column)) is not None:
        if named == structure.date_column:
            raise InputError(f"{quoted(reading.ticker_column)} holds the dates, so it cannot be the --ticker-column")
        return TickerColumn(named)
    if reading.layout in (TableShape.WIDE, TableShape.SINGLE):
        return TickerColumn(None)
    found = _find_ticker_column(structure)
    if found is None:
        return TickerColumn(_likeliest_ticker_column(structure) if reading.layout is TableShape.LONG else None)
    return _unless_currency(table, structure, found)


def find_time_column(structure: TableStructure) -> int | None:
    columns = range(min(structure.width, _COLUMNS_SEARCHED_FOR_TIMES))
    others = (column for column in columns if column != structure.date_column)
    return next((column for column in others if _holds_times(structure, column)), None)


def _find_ticker_column(structure: TableStructure, passed_over: int | None = None) -> int | None:
    if structure.has_header:
        columns = _columns_headed(structure, TICKER_WORDS)
        holds_tickers = _holds_names
    else:
        columns = list(range(min(structure.width, _COLUMNS_SEARCHED_FOR_TICKERS)))
        holds_tickers = _holds_symbols
    others = (column for column in columns if column not in (structure.date_column, passed_over))
    return next((column for column in others if holds_tickers(structure, column)), None)


def _likeliest_ticker_column(structure: TableStructure) -> int:
    """Prefer a column of words, and then one of whole numbers that repeat."""
    others = [column for column in range(structure.width) if column != structure.date_column]
    filled = [column for column in others if structure.cells(column) and not _holds_times(structure, column)]
    worded = [column for column in filled if not structure.is_numeric(column) and not structure.holds_dates(column)]
    coded = [column for column in filled if _are_repeated_codes(structure.cells(column))]
    if not worded and not coded:
        raise InputError("no column of tickers was found for --layout long; name it with --ticker-column")
    return (worded or coded)[0]


def _are_repeated_codes(cells: list[str]) -> bool:
    return _are_codes(cells) and len(set(cells)) < len(cells)


def _unless_currency(table: Table, structure: TableStructure, column: int) -> TickerColumn:
    """A column headed Code may give the currency of the prices. In a table of exchange rates that is the ticker."""
    is_currency = all(normalise(cell) in ALL_CURRENCY_CODES for cell in structure.cells(column))
    if structure.words[column] not in _CODE_WORDS or not is_currency:
        return TickerColumn(column)
    other = _find_ticker_column(structure, passed_over=column)
    rows = [row for row in islice(table.text_rows(), structure.first_data_row, None) if len(row) >= structure.width]
    currencies = {row[column] for row in rows if looks_like_ticker(row[column])}
    names = set() if other is None else {row[other] for row in rows if row[column] in currencies}
    if len(currencies) > 1 and len(names) <= len(currencies):
        return TickerColumn(column)
    remark = (
        f"{quoted(structure.header[column])} holds a currency, and was not taken for the ticker; see --ticker-column"
    )
    return TickerColumn(other, remark)


def _columns_headed(structure: TableStructure, words: tuple[str, ...]) -> list[int]:
    """List the columns that have one of `words` for a heading, in the order of the words."""
    columns = [column for column, word in enumerate(structure.words) if word in words]
    return sorted(columns, key=lambda column: words.index(structure.words[column]))


def _refuse_rival_dates(structure: TableStructure, column: int) -> None:
    # Dates beyond a column of numbers belong to a table beside this one.
    adjoining = takewhile(structure.holds_dates, range(column + 1, structure.width))
    rivals = [other for other in adjoining if _days_in(structure, other) != _days_in(structure, column)]
    if rivals and structure.header[column]:
        names = f"{quoted(structure.header[column])} and {quoted(structure.header[rivals[0]])}"
        raise InputError(f"both {names} hold dates; choose one with --date-column")


def _days_in(structure: TableStructure, column: int) -> list[DayByOrder | None]:
    return [date.days if date else None for date in map(parse_date, structure.cells(column))]


def _holds_symbols(structure: TableStructure, column: int) -> bool:
    is_worded = not structure.is_numeric(column) and not _holds_times(structure, column)
    return is_worded and nearly_all(looks_like_ticker, structure.cells(column))


def _holds_names(structure: TableStructure, column: int) -> bool:
    """A column headed ID or Name may instead hold a row's number, or the prices of a ticker so called."""
    cells = [row[column] for row in structure.sample if column < len(row) and row[column]]  # NA may be a ticker
    if not cells or not nearly_all(_could_be_name, cells):
        return False
    if _are_codes(cells) and _changes_daily(structure, cells):
        return False
    word = structure.words[column]
    if word in NAME_WORDS:
        return not _are_codes(cells)
    return word != "id" or not _identifies_rows(structure, cells)


def _could_be_name(cell: str) -> bool:
    return not is_number(cell) or cell.strip("'=\"").isdigit()


def _are_codes(cells: list[str]) -> bool:
    return all(cell.isdecimal() and len(cell) <= _LONGEST_CODE for cell in cells)


def _changes_daily(structure: TableStructure, cells: list[str]) -> bool:
    """With one row for each date, numbers that keep changing are prices, such as those under Stock or Fund."""
    dates = structure.date_cells
    return len(set(dates)) == len(dates) >= _FEWEST_TELLING_DATES and len(set(cells)) > len(dates) / 2


def _identifies_rows(structure: TableStructure, ids: list[str]) -> bool:
    """IDs that never repeat are those of rows if they count up, or if no two rows share a date."""
    if len(ids) >= _FEWEST_TELLING_IDS and len(set(ids)) == len(ids):
        return len(set(structure.date_cells)) >= len(ids) or (_are_codes(ids) and are_row_numbers(ids))
    return False


def _holds_times(structure: TableStructure, column: int) -> bool:
    cells = structure.cells(column)
    if not cells:
        return False
    if structure.words[column] in TIME_WORDS and nearly_all(str.isdigit, cells):
        return True
    return nearly_all(_CLOCK.search, cells)


def _headed_parts(head: list[TextRow]) -> _DateParts | None:
    for index, row in enumerate(head):
        words = list(map(normalise, row))
        year, month, day = (_find_word(words, wanted) for wanted in (YEAR_WORDS, MONTH_WORDS, DAY_WORDS))
        if year is not None and month is not None:
            return _DateParts(index, year, month, day)
    return None


def _find_word(words: list[str], wanted: tuple[str, ...]) -> int | None:
    return next((words.index(word) for word in wanted if word in words), None)


def _bare_parts(head: list[TextRow]) -> _DateParts | None:
    """Under unknown headings, or none, the parts must come first and start with the year."""
    rows = [row for row in head[1:] if any(row)]
    if not rows or not nearly_all(_starts_with_parts, rows):
        return None
    return _DateParts(-1 if _starts_with_parts(head[0]) else 0, year=0, month=1, day=2)


def _starts_with_parts(row: TextRow) -> bool:
    cells = zip(row, _LIKELY_PARTS, strict=False)
    are_likely = all(cell.isdecimal() and len(cell) <= _LONGEST_PART and int(cell) in likely for cell, likely in cells)
    return len(row) > len(_LIKELY_PARTS) and are_likely


def _joined_rows(table: Table, parts: _DateParts) -> Iterator[Row]:
    columns = [column for column in (parts.year, parts.month, parts.day) if column is not None]
    for index, row in enumerate(table.rows()):
        cells = list(row)
        if index >= parts.header_row and len(cells) > max(columns):
            date = (
                "Date"
                if index == parts.header_row
                else _joined_date(*(_part_text(cells[column]) for column in columns))
            )
            for column in columns:
                cells[column] = ""
            cells[parts.year] = date
        yield cells


def _part_text(cell: Cell) -> str:
    return as_text(cell).removesuffix(".0")


def _joined_date(year: str, month: str, day: str = "1") -> str:
    if not year:
        return ""
    is_short = year.isdecimal() and len(year) <= 2
    return f"{with_century(int(year)) if is_short else year}-{month}-{day}"


def _is_date_of_rows(date: str, structure: TableStructure) -> bool:
    """Such a file has no column of dates, or one of other dates such as the listing's."""
    ticker_column = _find_ticker_column(structure) if structure.has_header else None
    if ticker_column is None:
        return False
    if structure.date_column is None:
        return True
    if structure.words[structure.date_column] in DATE_WORDS:
        return False
    tickers = structure.cells(ticker_column)
    has_row_per_ticker = len(tickers) > 1 and len(set(tickers)) == len(tickers)
    days_in_column = _possible_days(structure.date_cells)
    return has_row_per_ticker and days_in_column.isdisjoint(_possible_days([date]))


def _possible_days(cells: list[str]) -> set[int]:
    dates = filter(None, map(parse_date, cells))
    return {day for date in dates for day in date.days if day != NO_DAY}
