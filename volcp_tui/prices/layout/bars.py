"""High, low and close, told by which columns bound the others where no known heading says so."""

from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Flags, Floats

BAR_WIDTH = 4

_LONGEST_REACH = 6  # from a bar's first column to its last, with others such as a volume among them
_LEAST_FITTING_SHARE = 0.75
_WIDEST_RANGE = 1.3  # the usual high over its low
_LEAST_TURNING_SHARE = 0.25
_FEWEST_TELLING_ROWS = 8
_CLEARLY_LESS = 0.6
_FEWEST_ROWS = 3

Numbers = Mapping[int, Floats]
"""Columns by their index, with the rows in the order of their dates and NaN for whatever is not above zero."""


class Bar(NamedTuple):
    """The indices of its columns."""

    open: int
    high: int
    low: int
    close: int

    @property
    def is_in_usual_order(self) -> bool:
        return self.open < self.high < self.low < self.close


def positive(values: Floats) -> Floats:
    return np.where((values > 0) & (values < np.inf), values, np.nan)


def find_bar(numbers: Numbers, trusts_order: bool) -> Bar | None:
    """Take the first and closest four columns of which two bound the others.

    Four tickers may happen to do so too. So the close must also roam its bar, unless the usual order is trusted.
    """
    for four in _closest_first(list(numbers)):
        if trusts_order and _are_neighbours(four, numbers) and _fits(Bar(*four), numbers):
            return _with_close_last(Bar(*four), numbers)
        bar = _ordered_by_size(four, numbers)
        if bar and _fits(bar, numbers) and _is_narrow(bar, numbers) and _roams(bar, numbers):
            return _with_close_last(bar, numbers)
    return None


def is_adjusted(candidate: Floats, closes: Floats) -> bool:
    """An adjusted close moves in step with the close, on the days when that moves."""
    is_known = ~np.isnan(candidate + closes)
    candidate, closes = candidate[is_known], closes[is_known]
    if len(closes) < _FEWEST_ROWS:
        return False
    moves = np.diff(np.log(closes))
    errors = np.abs(np.diff(np.log(candidate)) - moves)
    return _mostly((errors < np.abs(moves) / 2)[moves != 0])


def _closest_first(columns: list[int]) -> Iterator[tuple[int, ...]]:
    for reach in range(BAR_WIDTH - 1, _LONGEST_REACH):
        for first in range(len(columns) - reach):
            for between in combinations(columns[first + 1 : first + reach], 2):
                yield columns[first], *between, columns[first + reach]


def _are_neighbours(four: tuple[int, ...], numbers: Numbers) -> bool:
    return sum(four[0] <= column <= four[-1] for column in numbers) == BAR_WIDTH


def _mostly(flags: Flags) -> bool:
    return bool(np.count_nonzero(flags) > _LEAST_FITTING_SHARE * len(flags))


def _ordered_by_size(four: tuple[int, ...], numbers: Numbers) -> Bar | None:
    rows = np.array([numbers[column] for column in four])
    rows = rows[:, ~np.isnan(rows).any(axis=0)]
    if rows.shape[1] < _FEWEST_ROWS:
        return None
    times_highest = np.count_nonzero(rows == rows.max(axis=0), axis=1)
    times_lowest = np.count_nonzero(rows == rows.min(axis=0), axis=1)
    low, *inner, high = (four[place] for place in np.argsort(times_highest - times_lowest))
    return Bar(min(inner), high, low, max(inner))


def _fits(bar: Bar, numbers: Numbers) -> bool:
    """Flat rows fit any order, so they count only if there are no others. A vendor may leave the opens out."""
    opens, highs, lows, closes = (numbers[column] for column in bar)
    is_known = ~np.isnan(highs + lows + closes)
    is_telling = is_known & ((highs != lows) | (highs != closes))
    fits = (lows <= closes) & (closes <= highs) & ~(opens < lows) & ~(opens > highs)
    return _mostly(fits[is_telling if is_telling.any() else is_known])


def _is_narrow(bar: Bar, numbers: Numbers) -> bool:
    return bool(np.nanmedian(numbers[bar.high] / numbers[bar.low]) < _WIDEST_RANGE)


def _roams(bar: Bar, numbers: Numbers) -> bool:
    """A close is now above its open and now below, while one ticker tends to stay above another."""
    changes = numbers[bar.close] - numbers[bar.open]
    rises = changes[np.abs(changes) > 0] > 0
    return bool(np.count_nonzero(np.diff(rises)) >= max(_LEAST_TURNING_SHARE * len(rises), 1))


def _with_close_last(bar: Bar, numbers: Numbers) -> Bar:
    """Of the two inner columns the later is the close, unless the next row clearly starts from the other."""
    opens, closes = numbers[bar.open], numbers[bar.close]
    gaps = np.abs(opens[1:] / closes[:-1] - 1)
    gaps_if_swapped = np.abs(closes[1:] / opens[:-1] - 1)
    is_known = ~np.isnan(gaps + gaps_if_swapped)
    if np.count_nonzero(is_known) < _FEWEST_TELLING_ROWS:
        return bar
    usual_gap, usual_gap_if_swapped = np.median([gaps[is_known], gaps_if_swapped[is_known]], axis=1)
    return bar._replace(open=bar.close, close=bar.open) if usual_gap_if_swapped < _CLEARLY_LESS * usual_gap else bar
