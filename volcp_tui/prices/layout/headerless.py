"""What columns hold when no header says so, told from how their numbers relate."""

import math
import re
from itertools import pairwise, permutations

from volcp_tui.errors import InputError
from volcp_tui.prices.cells.numbers import parse_number
from volcp_tui.prices.layout.structure import Outline


def guess_price_column(outline: Outline, free: list[int]) -> int:
    numeric = [column for column in free if outline.cells(column) and outline.is_numeric(column)]
    if len(numeric) == 1:
        return numeric[0]
    rows = [row for row in outline.sample if numeric and len(row) > numeric[-1]]
    for mark in ".,":
        values = {column: [parse_number(row[column], mark) for row in rows] for column in numeric}
        for first in range(len(numeric) - 3):
            if _are_bars(*(values[column] for column in numeric[first : first + 4])):
                close, later = numeric[first + 3], numeric[first + 4 :]
                return next((column for column in later if _is_adjusted(values[column], values[close])), close)
        if len(numeric) == 2 and _are_prices_and_volumes(*values.values()):
            return numeric[0]
    raise InputError("there is no header to say which column is the price; give its number with --price-column")


def hides_bars(outline: Outline, numeric: list[int]) -> bool:
    """Open, high, low and close under headings in an unknown language must not pass for four tickers."""
    words = [column for column in numeric if not re.search(r"\d|^[A-Z.]+$", outline.header[column])]
    rows = [row for row in outline.sample if words and len(row) > words[-1]]
    values = [[parse_number(row[column].replace(",", "."), ".") for row in rows] for column in words[:6]]
    for first, high, low, last in permutations(values, 4):
        if _are_bars(first, high, low, last) and all(top < 1.3 * bottom for top, bottom in zip(high, low, strict=True)):
            directions = [after > before for before, after in zip(first, last, strict=True)]
            if sum(today != yesterday for yesterday, today in pairwise(directions)) >= len(rows) / 4:
                return True
    return False


def _are_bars(*columns: list[float]) -> bool:
    bars = [bar for bar in zip(*columns, strict=True) if not math.isnan(sum(bar))]
    fitting = sum(0 < low <= min(first, last) <= max(first, last) <= high for first, high, low, last in bars)
    return fitting > 0.75 * len(bars)


def _is_adjusted(candidate: list[float], close: list[float]) -> bool:
    """An adjusted close moves in step with the close."""
    ratios = [value / price for value, price in zip(candidate, close, strict=True) if value > 0 and price > 0]
    steady = sum(abs(after / before - 1) < 1e-3 for before, after in pairwise(ratios))
    return len(set(candidate)) > 1 and len(ratios) > 2 and steady > 0.75 * (len(ratios) - 1)


def _are_prices_and_volumes(first: list[float], second: list[float]) -> bool:
    return (
        all(map(float.is_integer, second)) and not all(map(float.is_integer, first)) and max(second) > 100 * max(first)
    )
