"""High, low and close, told by which columns bound the others where no known heading says so."""

from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Flags, Floats

BAR_WIDTH = 4

_MOST_COLUMNS_BETWEEN = 2  # such as a volume
_LEAST_FITTING_SHARE = 0.75
_WIDEST_RANGE = 1.3  # the usual high over its low
_LEAST_TURNING_SHARE = 0.25
_FEWEST_ROWS = 3
_FEWEST_TELLING_ROWS = 8
_CLEARLY_LESS = 0.6
_LARGEST_NUMBER = 1e100  # so that no ratio of two overflows

Numbers = Mapping[int, Floats]
"""Columns by their index, with the rows in the order of their times and NaN for whatever is not above zero."""


class Bar(NamedTuple):
    """The indices of its columns. If it has no open, the close stands in for that."""

    open: int
    high: int
    low: int
    close: int

    @property
    def is_in_usual_order(self) -> bool:
        return self.open < self.high < self.low < self.close


def positive_or_nan(values: Floats) -> Floats:
    return np.where((values > 1 / _LARGEST_NUMBER) & (values < _LARGEST_NUMBER), values, np.nan)


def find_bar(numbers: Numbers, width: int = BAR_WIDTH, trusts_order: bool = False) -> Bar | None:
    """Take the first and closest `width` columns of which two bound the others.

    Tickers may happen to do so too. So the close must also roam its bar, unless the usual order is trusted.

    The bounds must hold in over three rows in four, and the columns may have any order.
    """
    for columns, are_neighbours in _closest_first(list(numbers), width):
        if trusts_order and are_neighbours and _fits(Bar(*columns), numbers):
            return _with_close_last(Bar(*columns), numbers)
        bar = _ordered_by_size(columns, numbers)
        if bar and _fits(bar, numbers) and _is_narrow(bar, numbers) and _roams(bar, numbers):
            return _with_close_last(bar, numbers)
    return None


def is_adjusted_close(candidate: Floats, closes: Floats) -> bool:
    """An adjusted close moves in step with the close. Unlike a last trade, it keeps to one side of it."""
    is_known = ~np.isnan(candidate + closes)
    candidate, closes = candidate[is_known], closes[is_known]
    if len(closes) < _FEWEST_ROWS:
        return False
    moves = np.diff(np.log(closes))
    errors = np.abs(np.diff(np.log(candidate)) - moves)
    return _mostly((errors < np.abs(moves) / 2)[moves != 0]) and not _often_turn(candidate - closes)


def _closest_first(columns: list[int], width: int) -> Iterator[tuple[tuple[int, ...], bool]]:
    """Give each choice of columns, and whether they are neighbours."""
    for reach in range(width - 1, width + _MOST_COLUMNS_BETWEEN):
        for first in range(len(columns) - reach):
            for between in combinations(columns[first + 1 : first + reach], width - 2):
                yield (columns[first], *between, columns[first + reach]), reach < width


def _mostly(flags: Flags) -> bool:
    return bool(np.count_nonzero(flags) > _LEAST_FITTING_SHARE * len(flags))


def _ordered_by_size(columns: tuple[int, ...], numbers: Numbers) -> Bar | None:
    rows = np.array([numbers[column] for column in columns])
    rows = rows[:, ~np.isnan(rows).any(axis=0)]
    if rows.shape[1] < _FEWEST_ROWS:
        return None
    times_highest = np.count_nonzero(rows == rows.max(axis=0), axis=1)
    times_lowest = np.count_nonzero(rows == rows.min(axis=0), axis=1)
    low, *inner, high = (columns[place] for place in np.argsort(times_highest - times_lowest))
    return Bar(min(inner), high, low, max(inner))


def _fits(bar: Bar, numbers: Numbers) -> bool:
    """Flat rows fit any order, so they count only for want of others. Rows may be reversed, or lack an open."""
    opens, highs, lows, closes = (numbers[column] for column in bar)
    is_known = ~np.isnan(highs + lows + closes)
    is_telling = is_known & ((highs != lows) | (highs != closes))
    if np.count_nonzero(highs < lows) < np.count_nonzero(highs > lows):
        is_telling &= highs >= lows
    fits = (lows <= closes) & (closes <= highs) & ~(opens < lows) & ~(opens > highs)
    return _mostly(fits[is_telling if is_telling.any() else is_known])


def _is_narrow(bar: Bar, numbers: Numbers) -> bool:
    return bool(np.nanmedian(numbers[bar.high] / numbers[bar.low]) < _WIDEST_RANGE)


def _roams(bar: Bar, numbers: Numbers) -> bool:
    """A close is now above its open and now below, while one ticker tends to stay above another."""
    has_open = bar.open != bar.close
    return _often_turn(numbers[bar.close] - (numbers[bar.open] if has_open else _middles(bar, numbers)))


def _middles(bar: Bar, numbers: Numbers) -> Floats:
    return (numbers[bar.high] + numbers[bar.low]) / 2


def _often_turn(differences: Floats) -> bool:
    are_above = differences[np.abs(differences) > 0] > 0
    return bool(np.count_nonzero(np.diff(are_above)) >= max(_LEAST_TURNING_SHARE * len(are_above), 2))


def _with_close_last(bar: Bar, numbers: Numbers) -> Bar:
    """Of the two inner columns the later is the close, unless the next row clearly starts from the other."""
    opens, closes = numbers[bar.open], numbers[bar.close]
    gaps = np.abs([opens[1:] / closes[:-1] - 1, closes[1:] / opens[:-1] - 1])
    gaps = np.sort(gaps[:, ~np.isnan(gaps).any(axis=0)])
    if gaps.shape[1] < _FEWEST_TELLING_ROWS:
        return bar
    usual_gap, usual_gap_if_swapped = gaps[:, gaps.shape[1] // 2]
    return bar._replace(open=bar.close, close=bar.open) if usual_gap_if_swapped < _CLEARLY_LESS * usual_gap else bar
