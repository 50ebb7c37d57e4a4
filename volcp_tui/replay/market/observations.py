"""What a model is told of a series: its returns, ranges and peers' surges, as traded or relative to the market."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.compiled.threads import map_threaded
from volcp_tui.errors import SettingError
from volcp_tui.model.averages import ewma
from volcp_tui.model.interface import SURGE_UNIT, Observations
from volcp_tui.model.peers import USUAL_SIZE_DECAY
from volcp_tui.model.ranges import log_scaled_ranges
from volcp_tui.prices.series import PriceSeries
from volcp_tui.replay.market.calendar import Calendar
from volcp_tui.replay.market.peers import Peers
from volcp_tui.settings.values import ModelSettings

_LEAST_TICKERS = 10
_OWN_DECAY = 0.5 ** (1 / 500)
_MARKET_DECAY = 0.5 ** (1 / 3)
_LEAST_EARLIER_MOVES = 20
_USUAL_MEDIAN = 0.766
"""The median over the mean of the size of a Student return on five degrees. Dividing by it makes a usual day 1."""


def observe(series: PriceSeries, uses_ranges: bool = False) -> Observations:
    """One series by itself, as it was traded."""
    returns = series.log_returns()
    log_ranges = np.empty(0)
    if uses_ranges and series.bars is not None:
        log_ranges = log_scaled_ranges(returns, series.true_ranges(returns))
    return Observations(returns, log_ranges)


class Observer:
    """It works out once what rests on all the series, and then gives each one's observations."""

    def __init__(
        self, series: Sequence[PriceSeries], settings: ModelSettings, calendar: Calendar | None = None
    ) -> None:
        self.calendar = calendar or Calendar([one.days for one in series])
        self.volatility = MarketVolatility(series, self.calendar, settings)
        self.peers: Peers | None = None
        self._series = series
        self._settings = settings
        self._observed_for_peers: dict[int, Observations] = {}
        """Each is handed on once, which spares observing it again."""
        if settings.uses_peers:
            observed = list(map_threaded(lambda one: observe(one, settings.uses_ranges), series))
            rows = [self.calendar.schedule(index).rows[one.first_return_price :] for index, one in enumerate(series)]
            self.peers = Peers(observed, rows, self.calendar)
            self._observed_for_peers = dict(enumerate(observed))

    def observations_of(self, index: int) -> Observations:
        observations = self._observed_for_peers.pop(index, None)
        if observations is None:
            observations = observe(self._series[index], self._settings.uses_ranges)
        if self.peers:
            observations = replace(observations, peer_surges=self.peers.surges[index])
        if self._settings.relative:
            observations = _relative_to(observations, self.volatility.at_each_step(index))
        return observations


def _relative_to(traded: Observations, market_volatilities: Floats) -> Observations:
    """The peers' surge counts as far as it exceeds the market's own."""
    log_ranges = traded.log_ranges
    if len(log_ranges):
        log_ranges = log_ranges - np.log(market_volatilities)
    surges = traded.peer_surges
    if len(surges):
        market_surges = np.log(market_volatilities / ewma(market_volatilities, USUAL_SIZE_DECAY))
        surges = np.rint(np.maximum(surges - np.maximum(market_surges, 0) / SURGE_UNIT, 0))
    return Observations(traded.returns / market_volatilities, log_ranges, surges)


class MarketVolatility:
    """The market's volatility over its usual one, on each calendar row and from no later one. Unless relative, 1."""

    def __init__(self, series: Sequence[PriceSeries], calendar: Calendar, settings: ModelSettings) -> None:
        self._series = series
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
