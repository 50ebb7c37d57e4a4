"""Tables whose headings are tickers, or a ticker joined to a field."""

import re
from itertools import combinations
from typing import NamedTuple

import numpy as np

from volcp_tui.prices.cells.headings import (
    LONGEST_WORD_LIKE_TICKER,
    could_name_series,
    field_of,
    is_date_heading,
    is_marked_adjusted,
    looks_like_ticker,
    names_another_figure,
    names_quantity,
    without_figures,
)
from volcp_tui.prices.cells.vocabulary import CURRENCY_CODES, DATE_WORDS, VAGUE_VALUE_WORDS, Field, normalise
from volcp_tui.prices.layout.bars import find_bar, positive_or_nan
from volcp_tui.prices.layout.structure import (
    TableStructure,
    are_row_numbers,
    are_whole_numbers,
    moves_like_prices,
    numbers_in,
    stay_together,
)
from volcp_tui.prices.layout.ticker_names import clean_ticker

_BOOKKEEPING_WORD = re.compile(r"unnamed\d+|level0|year|month|day|weekday|quarter")
_LOWER_CASE_TICKER = re.compile(r"[a-z.]{1,5}")
_TICKER_OR_CODE = re.compile(r"\d|^[A-Z.]+$")
_JOINT = re.compile(r"[\s._:,|(-]+")
_NEVER_TICKERS = ("high", "prc", "ltp")
_FEWEST_ROW_NUMBERS = 3
_LONGEST_ROW_NUMBER = 9
_LOWER_CASE_TICKERS_PER_WORD = 3
_MOST_COLUMNS_OF_ONE_TICKER = 12
_SEARCHED_CHARACTERS = 80


class JoinedHeading(NamedTuple):
    ticker: str
    field: Field | None


def figure_columns(structure: TableStructure, columns: list[int]) -> list[int]:
    """Keep the columns that have a heading and numbers, other than row numbers and parts of the date."""
    return [
        column
        for column in columns
        if structure.header[column] and structure.is_numeric(column) and not _is_bookkeeping(structure, column)
    ]


def all_series_columns(structure: TableStructure, columns: list[int]) -> list[int]:
    """In a table that is said to be wide, a column with fractions is a series even under Day or Year."""
    figures = set(figure_columns(structure, columns))
    headed = [column for column in columns if structure.header[column] and structure.is_numeric(column)]
    return [column for column in headed if column in figures or not are_whole_numbers(structure, column)]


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
    """Rule out the open, high and low of one security. A word such as High does that only with the numbers."""
    headings = [structure.header[column] for column in columns]
    are_mostly_figures = sum(field_of(heading) is Field.OTHER for heading in headings) > len(headings) / 2
    if are_mostly_figures and not all(map(could_name_series, headings)):
        return False
    if len(columns) > _MOST_COLUMNS_OF_ONE_TICKER:
        return True
    has_bar = any(_are_of_one_security(structure, *pair) for pair in combinations(columns, 2))
    return not has_bar and not _hides_bar(structure, columns)


def is_one_name_among_others(structure: TableStructure, priced: list[int], columns: list[int]) -> bool:
    """Say whether Value or Mid stands beside series such as Growth or Small, and not beside a volume or a bid."""
    if not all(_is_vague(structure, column) for column in priced):
        return False
    others = [column for column in columns if column not in priced]
    names = [column for column in others if field_of(structure.header[column]) is None]
    has_figures = any(is_side_figure(structure, column) for column in others)
    are_alike = any(_is_like(structure, column, priced[0]) for column in names)
    return are_alike and not has_figures and could_be_tickers(structure, columns)


def is_side_figure(structure: TableStructure, column: int) -> bool:
    """Say whether both heading and numbers show a volume, a change or the like, among columns of prices."""
    heading = structure.header[column]
    if not names_another_figure(heading):
        return False
    if names_quantity(heading) and are_whole_numbers(structure, column):
        return True
    return not could_name_series(heading) or (names_quantity(heading) and not moves_like_prices(structure, column))


def split_headings(structure: TableStructure, columns: list[int]) -> dict[int, JoinedHeading]:
    """Read AAPL.Adjusted or Close_MSFT as a ticker and a price, if the table is of that kind."""
    joined = {column: parts for column in columns if (parts := _split_heading(structure.header[column]))}
    priced = {column: parts for column, parts in joined.items() if parts.field is not Field.OTHER}
    tickers = {parts.ticker for parts in priced.values()}
    others = [column for column in columns if column not in priced]
    has_several_fields = any(parts.ticker in tickers for column, parts in joined.items() if column not in priced)
    if not has_several_fields and not any(_accompanies(structure, column, list(priced)) for column in others):
        if len(priced) <= len(columns) / 2:
            return {}  # a few of many tickers happen to have such names
        priced |= {column: JoinedHeading(clean_ticker(structure.header[column]), None) for column in others}
    if len(tickers) == 1 and _is_mere_qualifier(tickers.pop()):
        return {column: JoinedHeading("", parts.field) for column, parts in priced.items() if parts.field is not None}
    return priced


def is_figure_of(heading: str, tickers: set[str]) -> bool:
    """Say whether the heading is an open, a volume or the like, alone or joined to one of `tickers`."""
    parts = _split_heading(heading)
    return field_of(heading) is not None or (parts is not None and parts.ticker in tickers)


def _hides_bar(structure: TableStructure, columns: list[int]) -> bool:
    """Open, high, low and close under headings in an unknown language must not pass for four tickers."""
    worded = [column for column in columns if not _TICKER_OR_CODE.search(structure.header[column])]
    numbers = {column: positive_or_nan(np.array(numbers_in(structure, column))) for column in worded}
    return find_bar(numbers) is not None


def _is_vague(structure: TableStructure, column: int) -> bool:
    heading = structure.header[column]
    field = field_of(heading)
    if field is Field.RETURN:  # "Total Return" may be an index
        return moves_like_prices(structure, column)
    return field in (Field.VALUE, Field.PRICE) and any(normalise(word) in VAGUE_VALUE_WORDS for word in heading.split())


def _is_like(structure: TableStructure, column: int, other: int) -> bool:
    """Both hold prices, or both hold fractions that are no prices, as returns are."""
    if moves_like_prices(structure, other):
        return moves_like_prices(structure, column) and not is_side_figure(structure, column)
    return not are_whole_numbers(structure, column) and len(set(structure.cells(column))) > 1


def _are_of_one_security(structure: TableStructure, one: int, other: int) -> bool:
    figures = [heading for heading in (structure.header[one], structure.header[other]) if names_another_figure(heading)]
    are_twins = len(figures) > 1 and len(set(map(without_figures, figures))) == 1  # Day High and Day Low
    is_suspect = are_twins or any(field_of(heading) is Field.OTHER for heading in figures)
    return is_suspect and stay_together(structure, one, other)


def _accompanies(structure: TableStructure, column: int, priced: list[int]) -> bool:
    if not priced or not names_another_figure(structure.header[column]):
        return False
    return is_side_figure(structure, column) or stay_together(structure, column, priced[0])


def _is_bookkeeping(structure: TableStructure, column: int) -> bool:
    cells = structure.cells(column)
    is_before_dates = column < (structure.date_column or 0)
    are_small_integers = all(cell.isdecimal() and len(cell) <= _LONGEST_ROW_NUMBER for cell in cells)
    if is_before_dates and are_small_integers and len(cells) >= _FEWEST_ROW_NUMBERS:
        return are_row_numbers(cells)
    heading = structure.header[column]
    word = structure.words[column]
    if word == "index":
        return bool(cells) and are_small_integers and are_row_numbers(cells)
    is_ticker = heading == "t" or (heading.isupper() and not all(map(str.isdigit, cells)))  # such as T or DAY
    return not is_ticker and (word in DATE_WORDS or _BOOKKEEPING_WORD.fullmatch(word) is not None)


def _could_be_ticker(word: str) -> bool:
    return len(word) <= LONGEST_WORD_LIKE_TICKER and normalise(word) not in _NEVER_TICKERS


def _split_heading(heading: str) -> JoinedHeading | None:
    readings = [(name, field) for name, word in cuts_of(heading) if (field := field_of(word)) is not None]
    if not readings:
        return None
    ticker, field = min(readings, key=lambda reading: (len(reading[0]), reading[1]))
    if names_another_figure(ticker) or (is_date_heading(ticker) and not ticker.isupper()):
        return None  # "Previous Close", "Day Low"
    if ticker.islower() and is_marked_adjusted(ticker):
        return None  # close_hfq
    # "Gold Spot" and "Oil Price" are names, unlike "Apple Close" and "AAPL Price".
    is_convincing = field.is_closing_price or (field is not Field.VALUE and looks_like_ticker(ticker))
    return JoinedHeading(clean_ticker(ticker), field) if is_convincing else None


def cuts_of(heading: str) -> list[tuple[str, str]]:
    """Cut the heading at each joint, and give each side in turn as the name, with the other side as its word."""
    joints = _JOINT.finditer(heading[:_SEARCHED_CHARACTERS])
    name_first = [(heading[: joint.start()], heading[joint.end() :]) for joint in joints]
    name_last = [(right, left) for left, right in name_first]
    return [(bare, word) for name, word in name_first + name_last if (bare := name.strip("()'\" "))]


def _is_mere_qualifier(name: str) -> bool:
    """A table with only "Close USD" or "Official Close" has its ticker's name elsewhere."""
    return normalise(name) in CURRENCY_CODES or not looks_like_ticker(name)
