"""The columns that say which date, time of day and ticker a row is about."""

import re
from itertools import islice, takewhile
from typing import NamedTuple

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.date_columns import is_pattern
from volcp_tui.prices.cells.dates import DayByOrder, could_be_date, is_written_date, parse_date
from volcp_tui.prices.cells.headings import looks_like_ticker
from volcp_tui.prices.cells.numbers import is_number
from volcp_tui.prices.cells.odd_rows import nearly_all
from volcp_tui.prices.cells.spelling import normalise
from volcp_tui.prices.cells.vocabulary import (
    CURRENCY_CODES,
    DATE_WORDS,
    FURTHER_CURRENCY_CODES,
    NAME_WORDS,
    TICKER_WORDS,
    TIME_WORDS,
)
from volcp_tui.prices.files.table import Table
from volcp_tui.prices.layout.data_start import holds_counted_dates, is_mostly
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


class TickerColumn(NamedTuple):
    column: int | None
    remark: str | None = None


def choose_ticker_column(table: Table, structure: TableStructure, reading: Reading) -> TickerColumn:
    """Follow --ticker-column and --layout, and otherwise the headings and cells."""
    if reading.ticker_column and (named := find_column(structure.header, reading.ticker_column)) is not None:
        if named == structure.date_column:
            raise InputError(f"{quoted(reading.ticker_column)} holds the dates, so it cannot be the --ticker-column")
        return TickerColumn(named)
    if reading.layout in (TableShape.WIDE, TableShape.SINGLE):
        return TickerColumn(None)
    found = find_ticker_column(structure)
    if found is None:
        return TickerColumn(_likeliest_ticker_column(structure) if reading.layout is TableShape.LONG else None)
    return _unless_currency(table, structure, found)


def find_ticker_column(structure: TableStructure, passed_over: int | None = None) -> int | None:
    if structure.has_header:
        columns = _columns_headed(structure, TICKER_WORDS)
        holds_tickers = _holds_names
    else:
        columns = list(range(min(structure.width, _COLUMNS_SEARCHED_FOR_TICKERS)))
        holds_tickers = _holds_symbols
    others = (column for column in columns if column not in (structure.date_column, passed_over))
    return next((column for column in others if holds_tickers(structure, column)), None)


def find_time_column(structure: TableStructure) -> int | None:
    columns = range(min(structure.width, _COLUMNS_SEARCHED_FOR_TIMES))
    others = (column for column in columns if column != structure.date_column)
    return next((column for column in others if _holds_times(structure, column)), None)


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
    is_currency = all(normalise(cell) in (*CURRENCY_CODES, *FURTHER_CURRENCY_CODES) for cell in structure.cells(column))
    if structure.words[column] not in _CODE_WORDS or not is_currency:
        return TickerColumn(column)
    other = find_ticker_column(structure, passed_over=column)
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
    dates = [] if structure.date_column is None else structure.cells(structure.date_column)
    return len(set(dates)) == len(dates) >= _FEWEST_TELLING_DATES and len(set(cells)) > len(dates) / 2


def _identifies_rows(structure: TableStructure, ids: list[str]) -> bool:
    """IDs that never repeat are those of rows if they count up, or if no two rows share a date."""
    if len(ids) >= _FEWEST_TELLING_IDS and len(set(ids)) == len(ids):
        dates = [] if structure.date_column is None else structure.cells(structure.date_column)
        return len(set(dates)) >= len(ids) or (_are_codes(ids) and are_row_numbers(ids))
    return False


def _holds_times(structure: TableStructure, column: int) -> bool:
    cells = structure.cells(column)
    if not cells:
        return False
    if structure.words[column] in TIME_WORDS and nearly_all(str.isdigit, cells):
        return True
    return nearly_all(_CLOCK.search, cells)
