"""The columns that say which date, time of day and ticker a row is about."""

import re
from itertools import takewhile

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.date_columns import is_pattern
from volcp_tui.prices.cells.dates import could_be_date, is_written_date
from volcp_tui.prices.cells.headings import looks_like_ticker
from volcp_tui.prices.cells.numbers import is_number
from volcp_tui.prices.cells.odd_rows import nearly_all
from volcp_tui.prices.cells.vocabulary import DATE_WORDS, NAME_WORDS, TICKER_WORDS, TIME_WORDS
from volcp_tui.prices.layout.data_start import is_mostly
from volcp_tui.prices.layout.structure import TableStructure, are_row_numbers, find_column
from volcp_tui.settings.values import Reading
from volcp_tui.text import quoted

_UNNAMED = ("", "unnamed0")
_CLOCK = re.compile(r"(?<!\d)\d\d?:\d\d")
_COLUMNS_SEARCHED_FOR_TICKERS = 2
_COLUMNS_SEARCHED_FOR_TIMES = 12
_LONGEST_CODE = 19
_FEWEST_TELLING_IDS = 3


def find_date_column(structure: TableStructure, reading: Reading) -> int | None:
    """Prefer the column that the user names, then one with a date's heading, then the one that holds dates."""
    if reading.date_column and (named := find_column(structure.header, reading.date_column)) is not None:
        return named
    has_pattern = is_pattern(reading.date_format)
    for column in _columns_headed(structure, DATE_WORDS):
        if has_pattern or is_mostly(could_be_date, structure.sample, column):
            return column
    found = structure.date_column
    if found is None or found >= structure.width:
        return 0 if has_pattern else None
    if not is_mostly(is_written_date, structure.sample, found):
        return found if structure.words[found] in _UNNAMED else None
    _refuse_rival_dates(structure, found)
    return found


def find_ticker_column(structure: TableStructure) -> int | None:
    if structure.has_header:
        columns = _columns_headed(structure, TICKER_WORDS)
        holds_tickers = _holds_names
    else:
        columns = list(range(min(structure.width, _COLUMNS_SEARCHED_FOR_TICKERS)))
        holds_tickers = _holds_symbols
    others = (column for column in columns if column != structure.date_column)
    return next((column for column in others if holds_tickers(structure, column)), None)


def find_time_column(structure: TableStructure) -> int | None:
    columns = range(min(structure.width, _COLUMNS_SEARCHED_FOR_TIMES))
    others = (column for column in columns if column != structure.date_column)
    return next((column for column in others if _holds_times(structure, column)), None)


def _columns_headed(structure: TableStructure, words: tuple[str, ...]) -> list[int]:
    """List the columns that have one of `words` for a heading, in the order of the words."""
    columns = [column for column, word in enumerate(structure.words) if word in words]
    return sorted(columns, key=lambda column: words.index(structure.words[column]))


def _refuse_rival_dates(structure: TableStructure, column: int) -> None:
    # Dates beyond a column of numbers belong to a table beside this one.
    adjoining = takewhile(structure.holds_dates, range(column + 1, structure.width))
    rivals = [other for other in adjoining if structure.cells(other) != structure.cells(column)]
    if rivals and structure.header[column]:
        names = f"{quoted(structure.header[column])} and {quoted(structure.header[rivals[0]])}"
        raise InputError(f"both {names} hold dates; choose one with --date-column")


def _holds_symbols(structure: TableStructure, column: int) -> bool:
    return not structure.is_numeric(column) and nearly_all(looks_like_ticker, structure.cells(column))


def _holds_names(structure: TableStructure, column: int) -> bool:
    """A column headed ID or Name may instead hold a row's number, or the prices of a ticker so called."""
    cells = [row[column] for row in structure.sample if column < len(row) and row[column]]  # NA may be a ticker
    if not cells or not nearly_all(_could_be_name, cells):
        return False
    word = structure.words[column]
    if word in NAME_WORDS:
        return not _are_codes(cells)
    return word != "id" or not _identifies_rows(structure, cells)


def _could_be_name(cell: str) -> bool:
    return not is_number(cell) or cell.strip("'=\"").isdigit()


def _are_codes(cells: list[str]) -> bool:
    return all(cell.isdecimal() and len(cell) <= _LONGEST_CODE for cell in cells)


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
