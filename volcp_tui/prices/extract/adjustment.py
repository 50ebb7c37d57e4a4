"""Prices adjusted by a factor that their table supplies.

Vendors disagree on whether to multiply or divide, on whether a factor stands for one day or accumulates, and on
whether they have applied it already. So the prices are asked: the right reading undoes their leaps.
"""

from dataclasses import replace

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.prices.cells.vocabulary import DIVISOR_WORDS, MULTIPLIER_WORDS, SPLIT_WORDS, normalise
from volcp_tui.prices.extract.raw_series import RawSeries

SMALLEST_SPLIT = 0.15  # in logarithms; a smaller step is lost among the daily moves
_MOST_STEP_SHARE = 0.25


def adjusted_by_factors(series: RawSeries, factors: Floats, heading: str) -> RawSeries | None:
    """Answer None if the factors, one for each row, would not make the prices any better."""
    seconds = series.seconds_or_zeros()
    multipliers = np.ones(len(series))
    word = normalise(heading)
    for unsorted in series.rows_by_ticker():
        rows = unsorted[np.lexsort((seconds[unsorted], series.days[unsorted]))]
        multipliers[rows] = _multipliers(series.values[rows], factors[rows], word)
    if (multipliers == 1).all() and word not in (*DIVISOR_WORDS, *MULTIPLIER_WORDS):
        return None
    return replace(series, values=series.values * multipliers)


def _multipliers(prices: Floats, factors: Floats, word: str) -> Floats:
    """These are the rows of one ticker, in the order of their dates."""
    is_given = np.isfinite(factors) & (factors > 0)
    if not is_given.any():
        return np.ones(len(prices))
    running = factors[_last_given(is_given)]
    if word in DIVISOR_WORDS:
        return 1 / running
    daily = np.where(is_given, factors, 1.0)
    with np.errstate(over="ignore", invalid="ignore", divide="ignore"):  # a running factor may overflow as a daily one
        compounded = np.cumprod(daily) / np.prod(daily)
        readings = [running, 1 / running, compounded, 1 / compounded]
    usable = [reading for reading in readings if np.isfinite(reading).all() and (reading > 0).all()]
    has_split = np.abs(np.diff(np.log(running))).max(initial=0) > SMALLEST_SPLIT
    if has_split or word in SPLIT_WORDS:
        return _calmest(prices, usable)
    return running if word in MULTIPLIER_WORDS else _for_dividends(running)


def _last_given(is_given: Flags) -> Ints:
    """Give each row the last row that has a factor, or else the first that has."""
    rows: Ints = np.maximum.accumulate(np.where(is_given, np.arange(len(is_given)), is_given.argmax()))
    return rows


def _calmest(prices: Floats, readings: list[Floats]) -> Floats:
    """A reading must take away at least half a small split, or the prices are left as they are."""
    is_price = np.isfinite(prices) & (prices > 0)

    def movement(multipliers: Floats) -> float:
        return float(np.abs(np.diff(np.log(prices[is_price]) + np.log(multipliers[is_price]))).sum())

    unchanged = np.ones(len(prices))
    best = min(readings, key=movement, default=unchanged)
    return best if movement(best) < movement(unchanged) - SMALLEST_SPLIT / 2 else unchanged


def _for_dividends(running: Floats) -> Floats:
    """Allowing for a dividend raises that day's return, so the multiplier only ever grows."""
    steps = np.diff(running)
    is_rare = 0 < np.count_nonzero(steps) <= _MOST_STEP_SHARE * len(running)
    if is_rare and (steps >= 0).all():
        return running
    return 1 / running if is_rare and (steps <= 0).all() else np.ones(len(running))
