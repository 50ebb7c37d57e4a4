"""Prices adjusted by a factor that their table supplies.

Vendors disagree on whether to multiply or divide, on whether a factor stands for one day or accumulates, and on
whether they have applied it already. So the prices are asked: the right reading undoes their leaps.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.prices.cells.vocabulary import CRSP_PRICE_WORDS, DIVISOR_WORDS, MULTIPLIER_WORDS, SPLIT_WORDS, normalise
from volcp_tui.prices.extract.raw_series import RawSeries

SMALLEST_SPLIT = 0.15  # in logarithms; a smaller step is lost among the daily moves
_MOST_STEP_SHARE = 0.25
_MOST_DECIMALS = 6


class Factors(NamedTuple):
    heading: str
    values: Floats
    """One for each row."""


def adjusted_by_factors(series: RawSeries, factors: Factors, is_adjusted: Flags) -> RawSeries | None:
    """Leave the flagged rows alone. Answer None if the factors would not make the prices any better."""
    multipliers = np.ones(len(series))
    word = normalise(factors.heading)
    for rows in rows_in_order(series):
        multipliers[rows] = _multipliers(series.values[rows], factors.values[rows], word)
    multipliers[is_adjusted] = 1
    if (multipliers == 1).all() and word not in (*DIVISOR_WORDS, *MULTIPLIER_WORDS):
        return None
    adjusted = replace(series, values=series.values * multipliers)
    if series.traded is not None:
        return adjusted
    return adjusted.with_traded(
        np.abs(series.values) if normalise(series.column) in CRSP_PRICE_WORDS else series.values
    )


def rows_in_order(series: RawSeries) -> Iterator[Ints]:
    """Give each ticker's rows, from the oldest."""
    seconds = series.seconds_or_zeros()
    return (rows[np.lexsort((seconds[rows], series.days[rows]))] for rows in series.rows_by_ticker())


def running_factors(factors: Floats) -> Floats:
    """Give each row the last factor that was given, or else the first. There must be one."""
    is_given = np.isfinite(factors) & (factors > 0)
    running: Floats = factors[np.maximum.accumulate(np.where(is_given, np.arange(len(factors)), is_given.argmax()))]
    return running


def rounding_errors(prices: Floats) -> Floats:
    """Give the largest relative error of each price. Whole numbers are taken to be rounded to cents."""
    fitting = (places for places in range(2, _MOST_DECIMALS) if (np.round(prices, places) == prices).all())
    errors: Floats = 10.0 ** -next(fitting, _MOST_DECIMALS) / 2 / prices
    return errors


def _multipliers(prices: Floats, factors: Floats, word: str) -> Floats:
    """These are the rows of one ticker, in the order of their dates."""
    is_given = np.isfinite(factors) & (factors > 0)
    if not is_given.any():
        return np.ones(len(prices))
    running = running_factors(factors)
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
