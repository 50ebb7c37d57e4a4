"""Traded prices, from closes that a vendor has adjusted already and the factor that it gives beside them.

The same headings stand beside raw closes too. Those leap at a split and come in whole cents, and adjusted ones do not.
"""

from collections.abc import Sequence

import numpy as np

from volcp_tui.arrays import Flags, Floats
from volcp_tui.prices.cells.odd_rows import nearly_all_true
from volcp_tui.prices.cells.vocabulary import DIVISOR_WORDS, MULTIPLIER_WORDS, SPLIT_WORDS, normalise
from volcp_tui.prices.extract.adjustment import SMALLEST_SPLIT, Factors, rounding_errors, rows_in_order, running_factors
from volcp_tui.prices.extract.raw_series import RawSeries

_QLIB_WORD = "factor"  # JoinQuant's too; their closes are the traded ones times it
_TICKS = (0.01, 0.001)
_MOST_TRADED_DECIMALS = 3
_SINGLE_PRECISION = 1e-6  # a few roundings of it, or a factor that is written with six decimals
_FEWEST_TELLING_ROWS = 8
_LARGEST_SHARE_OF_CHANCE = 0.1
_SAME_PRICE = 1e-3


def traced_back(series: RawSeries, factors: Sequence[Factors], is_marked_adjusted: bool) -> tuple[RawSeries, Flags]:
    """Give the series the traded prices that the factors lead back to. Flag the rows whose closes were adjusted.

    The closes are the series' traded prices so far, or else its values.
    """
    is_traced = np.zeros(len(series), np.bool_)
    factors = [each for each in factors if ((each.values > 0) & (each.values != 1)).any()]
    if not factors:
        return series, is_traced
    traded = (series.values if series.traded is None else series.traded).astype(np.float64)
    for all_rows in rows_in_order(series):
        rows = all_rows[np.isfinite(traded[all_rows]) & (traded[all_rows] > 0)]
        own = [Factors(normalise(each.heading), each.values[rows]) for each in factors]
        with np.errstate(all="ignore"):  # an absurd factor gives no traded price
            found = _traded(traded[rows], series.values[rows], own, is_marked_adjusted)
        if found is not None:
            traded[rows] = found
            is_traced[all_rows] = True
    return series.with_traded(traded) if is_traced.any() else series, is_traced


def _traded(closes: Floats, prices: Floats, factors: list[Factors], is_marked_adjusted: bool) -> Floats | None:
    """These are the rows of one ticker, from the oldest. Answer None unless the closes show signs of adjustment."""
    factors = [each for each in factors if (np.isfinite(each.values) & (each.values > 0) & (each.values != 1)).any()]
    running = [(word, running_factors(values)) for word, values in factors if word not in SPLIT_WORDS]
    if any(np.allclose(closes * values, prices, rtol=_SAME_PRICE) for _, values in running):
        return None
    for word, values in running:
        has_no_leap = _lack_leaps(closes, values)
        if has_no_leap is False or (word in DIVISOR_WORDS and not is_marked_adjusted):
            return None
        for multipliers in (1 / values, values):
            if _lead_to_ticks(closes, multipliers):
                return closes * multipliers
    for word, values in running:
        is_adjusted = is_marked_adjusted or bool(_lack_leaps(closes, values))
        if (traded := _by_custom(closes, values, word, is_adjusted)) is not None:
            return traded
    return next((_before_splits(closes, values) for word, values in factors if word in SPLIT_WORDS), None)


def _lack_leaps(closes: Floats, factors: Floats) -> bool | None:
    """Whether the closes pass calmly over the factor's first split. It is None if there is none."""
    steps = np.abs(np.diff(np.log(factors)))
    is_calm = (np.abs(np.diff(np.log(closes))) < steps / 2)[steps > SMALLEST_SPLIT]
    return bool(is_calm[0]) if len(is_calm) else None


def _lead_to_ticks(closes: Floats, multipliers: Floats) -> bool:
    """Whether the products miss whole ticks far less often than they would by chance."""
    is_telling = (100 * multipliers) % 1 != 0  # a half or a fifth of a price in whole yen is always in whole cents
    products = (closes * multipliers)[is_telling]
    errors = products * (rounding_errors(closes)[is_telling] + _SINGLE_PRECISION)
    for tick in _TICKS:
        nearest = np.round(products / tick) * tick
        misses = np.count_nonzero(np.abs(products - nearest) > errors)
        misses_by_chance = np.maximum(1 - 2 * errors / tick, 0).sum()
        has_enough = min(misses_by_chance, len(np.unique(nearest))) >= _FEWEST_TELLING_ROWS
        if has_enough and misses <= _LARGEST_SHARE_OF_CHANCE * misses_by_chance:
            return True
    return False


def _by_custom(closes: Floats, factors: Floats, word: str, is_adjusted: bool) -> Floats | None:
    """Follow the vendors that use this heading."""
    if word in DIVISOR_WORDS:
        return closes * factors
    if word == _QLIB_WORD:
        return closes / factors if is_adjusted or not _are_round(closes) else None
    if word not in MULTIPLIER_WORDS or not is_adjusted:
        return None
    # Tushare gives the same factor beside closes that it has scaled to end at the traded price.
    ends_as_traded = _are_round(closes[factors == factors[-1]])
    return closes / factors * (float(factors[-1]) if ends_as_traded else 1.0)


def _are_round(prices: Floats) -> bool:
    return nearly_all_true(np.round(prices, _MOST_TRADED_DECIMALS).astype(np.float32) == prices.astype(np.float32))


def _before_splits(closes: Floats, ratios: Floats) -> Floats | None:
    """Yahoo's closes allow for later splits, each of which it gives on its day as new shares for old."""
    sizes = np.log(np.where(np.isfinite(ratios) & (ratios > 0), ratios, 1.0))[1:]
    is_split = sizes != 0
    is_calm = np.abs(np.diff(np.log(closes))) < np.abs(sizes) / 2
    is_running = (is_split[1:] & is_split[:-1]).any()
    if is_running or not is_split.any() or not is_calm[np.abs(sizes).argmax()]:
        return None
    later_splits = np.append(np.cumsum(sizes[::-1])[::-1], 0)
    traded: Floats = closes * np.exp(later_splits)
    return traded
