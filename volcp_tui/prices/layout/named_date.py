"""Files that hold many tickers on one date, and have that date in their name."""

import re

from volcp_tui.prices.cells.dates import NO_DAY, parse_date
from volcp_tui.prices.cells.vocabulary import DATE_WORDS
from volcp_tui.prices.layout.index_columns import find_ticker_column
from volcp_tui.prices.layout.structure import TableStructure

_YEAR_FIRST = r"\d{4}[-_.]?\d\d[-_.]?\d\d"
_YEAR_LAST = r"\d\d[-_.]?(?:[A-Za-z]{3}|\d\d)[-_.]?(?:\d{4}|\d\d)"
_DATE = re.compile(rf"(?<!\d)(?:{_YEAR_FIRST}|{_YEAR_LAST})(?!\d)")


def date_from_name(name: str, structure: TableStructure) -> str | None:
    """Give the last date in the file's name, as it is written, if that is the date of every row."""
    date = next(filter(parse_date, reversed(_DATE.findall(name))), None)
    return date if date and _is_date_of_rows(date, structure) else None


def _is_date_of_rows(date: str, structure: TableStructure) -> bool:
    """Such a file has no column of dates, or one of other dates such as the listing's."""
    ticker_column = find_ticker_column(structure) if structure.has_header else None
    if ticker_column is None:
        return False
    if structure.date_column is None:
        return True
    if structure.words[structure.date_column] in DATE_WORDS:
        return False
    tickers = structure.cells(ticker_column)
    has_row_per_ticker = len(tickers) > 1 and len(set(tickers)) == len(tickers)
    days_in_column = _possible_days(structure.cells(structure.date_column))
    return has_row_per_ticker and days_in_column.isdisjoint(_possible_days([date]))


def _possible_days(cells: list[str]) -> set[int]:
    dates = filter(None, map(parse_date, cells))
    return {day for date in dates for day in date.days if day != NO_DAY}
