"""A book's return on each day, and each holding's share of its variance. docs/holdings.md gives the method."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.compiled.jit import inlined, kernel
from volcp_tui.model.averages import ewma
from volcp_tui.model.outlook import MONTH

COMPARED_DAYS = 126
"""The book with a newcomer is compared with the book without it over this many days."""
_PRIOR_DAYS = 2
"""That comparison starts as if, for so many days, the newcomer had moved like the rest."""
_CORRECTION_DECAY = 0.5 ** (1 / 250)
_SHARE_HALF_LIFE = 42
_SHARE_DAYS = 10 * _SHARE_HALF_LIFE
_MEAN_SQUARE_PER_SQUARED_MEAN = math.pi / 2
_WORST_RETURN = -0.99
"""A leveraged book can lose more than all it has, which has no logarithm."""


class Absences(NamedTuple):
    """The spells of days on which a holding had no price. Each array has an entry for each spell."""

    holdings: Ints
    firsts: Ints
    ends: Ints
    """The day of the next price, whose return spans the spell. It lies past the last day if none follows."""
    usual_sizes: Floats
    """The holding's mean absolute return per day until then."""

    def where(self, is_kept: Flags) -> "Absences":
        return Absences(self.holdings[is_kept], self.firsts[is_kept], self.ends[is_kept], self.usual_sizes[is_kept])


class Lags(NamedTuple):
    """The returns that began before one of the book's days, as a Wednesday price's does in a book of Fridays."""

    holdings: Ints
    starts: Ints
    """That day, on which the holding's return before was counted."""
    ends: Ints


class HoldingReturns(NamedTuple):
    returns: NDArray[np.float32]
    """(holdings, days) of simple returns. It is zero where there is no price."""
    firsts: Ints
    """The first day that each holding's returns cover."""
    first_ends: Ints
    """The day on which the first of them is known."""
    absences: Absences
    lags: Lags


class BookReturns:
    """The book's first `count` days at these weights. It reads nothing later."""

    def __init__(self, held: HoldingReturns, weights: Floats, count: int) -> None:
        self._held = held
        self._weights = weights
        self._totals = np.zeros(count)
        entry_factors = np.ones(count + 1)
        counted = np.flatnonzero((weights != 0) & (held.firsts <= count))  # the kernel checks no bounds
        in_order = counted[np.argsort(held.firsts[counted], kind="stable")]
        _add_up(held.returns, held.firsts, weights, in_order, self._totals, entry_factors)
        self._backfill = np.cumprod(entry_factors[::-1])[::-1][1:]
        """For each day, how much riskier the holdings that came later make the book."""

        absences = held.absences
        self._absences = absences.where((weights[absences.holdings] != 0) & (absences.firsts < count))
        self._closed = closed = self._absences.where(self._absences.ends < count)
        self._late_returns = weights[closed.holdings] * held.returns[closed.holdings, closed.ends]
        # A late return overlaps those that the others had meanwhile (Hayashi and Yoshida, 2005).
        running = np.append(0, np.cumsum(self._totals))
        self._overlaps = self._late_returns * (running[closed.ends] - running[closed.firsts])

    def simple_returns(self) -> Floats:
        is_ragged = len(self._absences.holdings) or len(self._held.lags.holdings)
        returns = self._evened_out() if is_ragged else self._totals
        return returns * self._backfill

    def _evened_out(self) -> Floats:
        """A day without a price is no calm day, and the return that follows it is no jump."""
        closed, absences, totals = self._closed, self._absences, self._totals
        one_days_share = 1 / np.sqrt(closed.ends - closed.firsts + 1)
        present = totals - np.bincount(closed.ends, self._late_returns * (1 - one_days_share), len(totals))
        usual_squares = (self._weights[absences.holdings] * absences.usual_sizes) ** 2
        absent_squares = np.maximum(self._during(absences, usual_squares), 0)
        evened = np.sign(present) * np.sqrt(present**2 + absent_squares)

        lost_covariances = 2 * (np.bincount(closed.ends, self._overlaps, len(totals)) + self._lagged_overlaps())
        variances = ewma(totals**2, _CORRECTION_DECAY) + np.maximum(ewma(lost_covariances, _CORRECTION_DECAY), 0)
        as_evened = ewma(present**2 + _MEAN_SQUARE_PER_SQUARED_MEAN * absent_squares, _CORRECTION_DECAY)
        corrections = np.sqrt(np.divide(variances, as_evened, out=np.ones(len(totals)), where=as_evened > 0))
        corrected: Floats = evened * corrections
        return corrected

    def _lagged_overlaps(self) -> Floats:
        """For each day, its lagging returns times those that the other holdings had on the day they began."""
        count = len(self._totals)
        holdings, starts, ends = (each[self._held.lags.ends < count] for each in self._held.lags)
        earlier, later = (self._weights[holdings] * self._held.returns[holdings, days] for days in (starts, ends))
        return np.bincount(ends, later * (self._totals[starts] - earlier), count).astype(np.float64)

    def _during(self, absences: Absences, values: Floats) -> Floats:
        """For each day, the sum of the values of the spells that it lies in."""
        count = len(self._totals)
        starting = np.bincount(absences.firsts, values, count + 1)
        ending = np.bincount(np.minimum(absences.ends, count), values, count + 1)
        return np.cumsum(starting - ending)[:count]

    def risk_shares(self) -> Floats:
        """Each holding's weight times its covariance with the book, over their sum. NaN if the book stands still."""
        count = len(self._totals)
        start = max(count - _SHARE_DAYS, 0)
        day_weights = 0.5 ** (np.arange(count)[::-1] / _SHARE_HALF_LIFE) / np.maximum(self._backfill, 1) ** 2
        day_weights[:start] = 0
        own_day_weights = np.cumsum(day_weights[::-1])[::-1][np.minimum(self._held.firsts, count - 1)]

        def covariances_with(series: Floats) -> Floats:
            products = np.einsum("hd,d->h", self._held.returns[:, start:count], (day_weights * series)[start:])
            return np.asarray(self._weights * products / own_day_weights, np.float64)

        covariances = covariances_with(self._totals)
        closed = self._closed
        if (closed.ends >= start).any():
            overlaps = np.bincount(closed.holdings, day_weights[closed.ends] * self._overlaps, len(covariances))
            lost = covariances_with(self._during(closed, self._late_returns)) + overlaps / own_day_weights
            if lost.sum() > 0:  # as in the book's returns, they may only add to the risk
                covariances += lost
        variance = covariances.sum()
        return covariances / variance if variance > 0 else np.full(len(covariances), np.nan)


def as_log_returns(simple_returns: Floats) -> Floats:
    return np.log1p(np.maximum(simple_returns, _WORST_RETURN))


@kernel
def _add_up(
    returns: NDArray[np.float32], firsts: Ints, weights: Floats, in_order: Ints, totals: Floats, factors: Floats
) -> None:
    """Add the holdings, the oldest first. On its first day, each notes how far it widens the book's moves."""
    gross = 0.0
    for holding in in_order:
        first = firsts[holding]
        weight = weights[holding]
        earlier = totals[max(first - MONTH, 0) : first]
        prior = _PRIOR_DAYS * _sum_of_squares(earlier) / max(len(earlier), 1)
        before = _sum_of_squares(totals[first : first + COMPARED_DAYS]) + prior
        own = returns[holding]
        for day in range(len(totals)):
            totals[day] += weight * own[day]
        if before > 0:
            after = _sum_of_squares(totals[first : first + COMPARED_DAYS]) + prior * (1 + abs(weight) / gross) ** 2
            factors[first] *= math.sqrt(after / before)
        gross += abs(weight)


@inlined
def _sum_of_squares(values: Floats) -> float:
    total = 0.0
    for value in values:
        total += value * value
    return total
