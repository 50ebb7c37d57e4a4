"""Tables whose headings are tickers, or a ticker joined to a field."""

import re
from typing import NamedTuple

from volcp_tui.prices.cells.headings import (
    LONGEST_WORD_LIKE_TICKER,
    field_of,
    is_date_heading,
    looks_like_ticker,
    names_another_figure,
)
from volcp_tui.prices.cells.spelling import normalise
from volcp_tui.prices.cells.vocabulary import CURRENCY_CODES, DATE_WORDS, Field
from volcp_tui.prices.layout.bars import hides_bars
from volcp_tui.prices.layout.structure import TableStructure, are_row_numbers
from volcp_tui.prices.layout.ticker_names import clean_ticker

_BOOKKEEPING_WORD = re.compile(r"unnamed\d+|index|level0|year|month|day|weekday|quarter")
_LOWER_CASE_TICKER = re.compile(r"[a-z.]{1,5}")
_JOINT = re.compile(r"[\s._:,|(-]+")
_NEVER_TICKERS = ("high", "prc", "ltp")
_FEWEST_ROW_NUMBERS = 3
_LONGEST_ROW_NUMBER = 9
_LOWER_CASE_TICKERS_PER_WORD = 3
_TICKERS_PER_ODD_NAME = 12
_MOST_COLUMNS_OF_ONE_TICKER = 12
_SEARCHED_CHARACTERS = 80


class JoinedHeading(NamedTuple):
    ticker: str
    field: Field


def figure_columns(structure: TableStructure, columns: list[int]) -> list[int]:
    """Keep the columns that have a heading and numbers, other than row numbers and parts of the date."""
    return [
        column
        for column in columns
        if structure.header[column] and structure.is_numeric(column) and not _is_bookkeeping(structure, column)
    ]


def are_all_tickers(headings: list[str]) -> bool:
    """Say whether a heading such as SPOT, NAV or LOW is just one ticker among others."""
    words = [heading for heading in headings if field_of(heading) is not None]
    if words and all(word.isupper() and field_of(word) is Field.VALUE for word in words):
        return sum(map(looks_like_ticker, headings)) > len(words)
    if not all(map(_could_be_ticker, words)):
        return False
    if all(map(looks_like_ticker, headings)):
        is_last_and_one_more = len(headings) == 2 and list(map(normalise, words)) == ["last"]
        return len(words) < len(headings) and not is_last_and_one_more
    are_lower_case = all(map(_LOWER_CASE_TICKER.fullmatch, headings))
    return are_lower_case and len(headings) > _LOWER_CASE_TICKERS_PER_WORD * len(words)


def could_be_tickers(structure: TableStructure, columns: list[int]) -> bool:
    """Rule out open, high and low under other names. Among many tickers, a few odd names are no such sign."""
    headings = [structure.header[column] for column in columns]
    if all(field_of(heading) is Field.OTHER for heading in headings):
        return False
    if sum(map(names_another_figure, headings)) > len(headings) / _TICKERS_PER_ODD_NAME:
        return False
    return len(columns) > _MOST_COLUMNS_OF_ONE_TICKER or not hides_bars(structure, columns)


def split_headings(headings: dict[int, str]) -> dict[int, JoinedHeading]:
    """Read AAPL.Adjusted or Close_MSFT as a ticker and a field, if the table is of that kind."""
    joined = {column: parts for column, heading in headings.items() if (parts := _split_heading(heading))}
    is_minority = len(joined) <= len(headings) / 2
    if is_minority and not any(map(names_another_figure, headings.values())):
        return {}  # a few of many tickers happen to have such names
    tickers = {parts.ticker for parts in joined.values() if parts.field is not Field.OTHER}
    if len(tickers) == 1 and _is_mere_qualifier(tickers.pop()):
        return {column: JoinedHeading("", parts.field) for column, parts in joined.items()}
    return joined


def _is_bookkeeping(structure: TableStructure, column: int) -> bool:
    cells = structure.cells(column)
    is_before_dates = column < (structure.date_column or 0)
    are_small_integers = all(cell.isdecimal() and len(cell) <= _LONGEST_ROW_NUMBER for cell in cells)
    if is_before_dates and are_small_integers and len(cells) >= _FEWEST_ROW_NUMBERS:
        return are_row_numbers(cells)
    heading = structure.header[column]
    is_ticker = heading == "t" or (heading.isupper() and not all(map(str.isdigit, cells)))  # such as T or DAY
    word = structure.words[column]
    return not is_ticker and (word in DATE_WORDS or _BOOKKEEPING_WORD.fullmatch(word) is not None)


def _could_be_ticker(word: str) -> bool:
    return len(word) <= LONGEST_WORD_LIKE_TICKER and normalise(word) not in _NEVER_TICKERS


def _split_heading(heading: str) -> JoinedHeading | None:
    readings = _readings_of(heading)
    if not readings:
        return None
    ticker, field = min(readings, key=lambda reading: (len(reading.ticker), reading.field))
    if names_another_figure(ticker) or (is_date_heading(ticker) and not ticker.isupper()):
        return None  # "Previous Close", "Day Low"
    # "Gold Spot" and "Oil Price" are names, unlike "Apple Close" and "AAPL Price".
    is_convincing = field.is_closing_price or (field is not Field.VALUE and looks_like_ticker(ticker))
    return JoinedHeading(clean_ticker(ticker), field) if is_convincing else None


def _readings_of(heading: str) -> list[JoinedHeading]:
    """Cut the heading at each joint, and keep the cuts that leave a field on one side."""
    joints = _JOINT.finditer(heading[:_SEARCHED_CHARACTERS])
    ticker_first = [(heading[: joint.start()], heading[joint.end() :]) for joint in joints]
    ticker_last = [(right, left) for left, right in ticker_first]
    readings = []
    for name, word in ticker_first + ticker_last:
        ticker = name.strip("()'\" ")
        field = field_of(word)
        if ticker and field is not None:
            readings.append(JoinedHeading(ticker, field))
    return readings


def _is_mere_qualifier(name: str) -> bool:
    """A table with only "Close USD" or "Official Close" has its ticker's name elsewhere."""
    return normalise(name) in CURRENCY_CODES or not looks_like_ticker(name)
