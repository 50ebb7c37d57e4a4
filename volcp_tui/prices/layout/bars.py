"""Open, high, low and close, told by how their numbers relate where no known heading says so."""

import math
import re
from itertools import pairwise, permutations

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.numbers import COMMA, DECIMAL_MARKS, POINT, parse_number
from volcp_tui.prices.cells.odd_rows import nearly_all
from volcp_tui.prices.layout.structure import TableStructure

BAR_WIDTH = 4

_LEAST_FITTING_SHARE = 0.75
_MOST_PERMUTED_COLUMNS = 6
_WIDEST_RANGE = 1.3  # the high over the low
_LEAST_TURNING_SHARE = 0.25
_ADJUSTMENT_TOLERANCE = 1e-3
_FEWEST_RATIOS = 3
_LEAST_VOLUME_PER_PRICE = 100
_TICKER_OR_CODE = re.compile(r"\d|^[A-Z.]+$")

Sample = list[float]


def guess_price_column(structure: TableStructure, columns: list[int]) -> int:
    """Choose among the `columns` of a table that has no header."""
    numeric = [column for column in columns if structure.cells(column) and structure.is_numeric(column)]
    if len(numeric) == 1:
        return numeric[0]
    for mark in DECIMAL_MARKS:
        samples = [[parse_number(cell, mark) for cell in cells] for cells in _in_full_rows(structure, numeric)]
        position = _position_of_price(samples)
        if position is not None:
            return numeric[position]
    advice = "give its number with --price-column, or read them all with --layout wide"
    raise InputError(f"there is no header to say which column is the price; {advice}")


def hides_bars(structure: TableStructure, columns: list[int]) -> bool:
    """Open, high, low and close under headings in an unknown language must not pass for four tickers."""
    worded = [column for column in columns if not _TICKER_OR_CODE.search(structure.header[column])]
    samples = [
        [parse_number(cell.replace(COMMA, POINT), POINT) for cell in cells]
        for cells in _in_full_rows(structure, worded)[:_MOST_PERMUTED_COLUMNS]
    ]
    return any(
        _are_bars(opens, highs, lows, closes) and _are_narrow(highs, lows) and _often_turn(opens, closes)
        for opens, highs, lows, closes in permutations(samples, BAR_WIDTH)
    )


def _in_full_rows(structure: TableStructure, columns: list[int]) -> list[list[str]]:
    """Give each column's cells, from those rows of the sample that reach all the columns."""
    last = max(columns, default=0)
    rows = [row for row in structure.sample if len(row) > last]
    return [[row[column] for row in rows] for column in columns]


def _position_of_price(samples: list[Sample]) -> int | None:
    for first in range(len(samples) - BAR_WIDTH + 1):
        if _are_bars(*samples[first : first + BAR_WIDTH]):
            close = first + BAR_WIDTH - 1
            later = range(close + 1, len(samples))
            return next((position for position in later if _is_adjusted(samples[position], samples[close])), close)
    if len(samples) == 2 and _are_prices_and_volumes(*samples):
        return 0
    return None


def _are_bars(opens: Sample, highs: Sample, lows: Sample, closes: Sample) -> bool:
    bars = [bar for bar in zip(opens, highs, lows, closes, strict=True) if not math.isnan(sum(bar))]
    return sum(_is_bar(*bar) for bar in bars) > _LEAST_FITTING_SHARE * len(bars)


def _is_bar(opening: float, high: float, low: float, close: float) -> bool:
    return low > 0 and low <= opening <= high and low <= close <= high


def _are_narrow(highs: Sample, lows: Sample) -> bool:
    return all(high < _WIDEST_RANGE * low for high, low in zip(highs, lows, strict=True))


def _often_turn(opens: Sample, closes: Sample) -> bool:
    """A close is now above its open and now below, while one ticker tends to stay above another."""
    rises = [close > opening for opening, close in zip(opens, closes, strict=True)]
    turns = sum(before != after for before, after in pairwise(rises))
    return turns >= _LEAST_TURNING_SHARE * len(rises)


def _is_adjusted(candidate: Sample, closes: Sample) -> bool:
    """An adjusted close moves in step with the close."""
    ratios = [value / close for value, close in zip(candidate, closes, strict=True) if value > 0 and close > 0]
    if len(set(candidate)) == 1 or len(ratios) < _FEWEST_RATIOS:
        return False
    is_steady = [abs(after / before - 1) < _ADJUSTMENT_TOLERANCE for before, after in pairwise(ratios)]
    return sum(is_steady) > _LEAST_FITTING_SHARE * len(is_steady)


def _are_prices_and_volumes(prices: Sample, volumes: Sample) -> bool:
    if all(map(float.is_integer, prices)) or not nearly_all(float.is_integer, volumes):
        return False
    return max(volumes) > _LEAST_VOLUME_PER_PRICE * max(prices)
