"""What a model is told of a series: its returns and ranges, which `relative` divides by the market's volatility."""

from collections.abc import Callable, Sequence

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.errors import SettingError
from volcp_tui.model.averages import ewma
from volcp_tui.model.interface import Observations
from volcp_tui.model.ranges import log_scaled_ranges
from volcp_tui.prices.series import PriceSeries
from volcp_tui.replay.market.calendar import Calendar
from volcp_tui.settings.values import ModelSettings

_LEAST_TICKERS = 10
_OWN_DECAY = 0.5 ** (1 / 500)
_MARKET_DECAY = 0.5 ** (1 / 3)
_LEAST_EARLIER_MOVES = 20
_USUAL_MEDIAN = 0.766
"""The median over the mean of the size of a Student return on five degrees. Dividing by it makes a usual day 1."""


def observe(series: PriceSeries, market_volatilities: Floats | None = None, uses_ranges: bool = False) -> Observations:
    """`market_volatilities` has an entry for each step."""
    returns = series.log_returns()
    log_ranges = np.empty(0)
    if uses_ranges and series.bars is not None:
        log_ranges = log_scaled_ranges(returns, series.true_ranges(returns))
    if market_volatilities is None:
        return Observations(returns, log_ranges)
    if len(log_ranges):
        log_ranges -= np.log(market_volatilities)
    return Observations(returns / market_volatilities, log_ranges)


class MarketVolatility:
    """The market's volatility over its usual one, on each calendar row and from no later one. Unless relative, 1."""

    def __init__(self, series: Sequence[PriceSeries], calendar: Calendar, settings: ModelSettings) -> None:
        self._series = series
        self._uses_ranges = settings.uses_ranges
        self._calendar = calendar
        self._square_sums: Floats | None = None
        if settings.relative:
            require_market(series)
            multiples = _smoothed(_median_moves(series, calendar))
            self._square_sums = np.cumsum(multiples**2)

    def over(self, earlier_rows: Ints, rows: Ints) -> Floats:
        """For each return, from an earlier row to a row: the root mean square of the multiples that it spans."""
        if self._square_sums is None:
            return np.ones(len(rows))
        earlier_sums = np.where(earlier_rows >= 0, self._square_sums[earlier_rows], 0.0)
        return np.sqrt((self._square_sums[rows] - earlier_sums) / (rows - earlier_rows))

    def at_each_step(self, index: int) -> Floats:
        """For each return of the series with this index."""
        rows = self._calendar.schedule(index).rows
        earlier_rows = np.concatenate([rows[:1] - 1, rows[:-1]])
        return self.over(earlier_rows, rows)[self._series[index].first_return_price :]

    def observations_of(self, index: int) -> Observations:
        market_volatilities = None if self._square_sums is None else self.at_each_step(index)
        return observe(self._series[index], market_volatilities, self._uses_ranges)


def observer(series: Sequence[PriceSeries], settings: ModelSettings) -> Callable[[int], Observations]:
    """A function from a series' index to its observations, for callers that need no filtered market."""
    return MarketVolatility(series, Calendar([one.days for one in series]), settings).observations_of


def require_market(series: Sequence[PriceSeries]) -> None:
    usable = sum(one.is_usable for one in series)
    if usable < _LEAST_TICKERS:
        raise SettingError("relative", f"a market takes at least {_LEAST_TICKERS} tickers, and this has {usable}")


def _median_moves(series: Sequence[PriceSeries], calendar: Calendar) -> Floats:
    """For each calendar row, the median over tickers of |y[t]| / ewma(|y|)[t-1], or NaN where too few moved."""
    ratios = np.full((len(calendar), len(series)), np.nan, np.float32)
    for index, one in enumerate(series):
        sizes = np.abs(one.log_returns())
        rows = calendar.schedule(index).rows[one.first_return_price :]
        has_moved = sizes > 0  # a holiday or a frozen price says nothing of the market
        sizes = sizes[has_moved]
        usual_sizes = ewma(sizes, _OWN_DECAY)[_LEAST_EARLIER_MOVES - 1 : -1]
        ratios[rows[has_moved][_LEAST_EARLIER_MOVES:], index] = sizes[_LEAST_EARLIER_MOVES:] / usual_sizes

    ratios.sort(axis=1)  # NaN goes last
    counts = np.count_nonzero(~np.isnan(ratios), axis=1)
    rows = np.arange(len(calendar))
    medians = (ratios[rows, (counts - 1) // 2].astype(np.float64) + ratios[rows, counts // 2]) / 2
    return np.where(counts > _LEAST_TICKERS // 2, medians / _USUAL_MEDIAN, np.nan)


def _smoothed(medians: Floats) -> Floats:
    """It starts at 1, and holds still over rows that have no median."""
    is_known = ~np.isnan(medians)
    smoothed = ewma(np.concatenate([[1.0], medians[is_known]]), _MARKET_DECAY)
    return smoothed.take(np.cumsum(is_known))
