"""The stretch of one ticker's history that a figure shows. It hands out nothing from after its last date."""

import datetime as dt
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Floats
from volcp_tui.errors import InputError
from volcp_tui.figures.scales import date_numbers
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.tickers.history import History
from volcp_tui.replay.tickers.point_in_time import PointInTime
from volcp_tui.replay.tickers.regimes import Regime, find_regimes
from volcp_tui.support.days import iso, to_day

_USUAL_ENTRIES = 504


class TickerWindow:
    def __init__(self, market: Market, index: int, row: int, start: dt.date | None = None) -> None:
        """Without a `start`, it holds about two years of daily prices."""
        self.market = market
        self._index = index
        self._row = row
        self._step = int(market.steps_on(row)[0][index])
        if self._step < 1:
            raise InputError(f"{market.names[index]} has too few prices by {market.calendar.date(row)} to be plotted")
        self.history = History(market, index)
        self.is_level = self.history.holds_levels
        stop = self.history.count_until(row)
        days = self.history.days[:stop]
        first = max(stop - _USUAL_ENTRIES, 0) if start is None else int(np.searchsorted(days, to_day(start)))
        if first == stop:
            raise InputError(f"start: {start} is after {self.history.ticker}'s latest price, of {iso(days[-1])}")
        self._entries = slice(first, stop)
        self.days = days[first:]
        self.x = date_numbers(self.days)

    def visible(self, values: NDArray[Any]) -> Floats:
        """The part of one of the history's arrays that lies in the window."""
        return values[self._entries].astype(np.float64)

    def estimate(self, name: str) -> Floats:
        return self.visible(self.history.estimate(name))

    def forecast(self, name: str) -> Floats:
        """For each day, the estimate that was made on the day before."""
        return self.visible(np.append(np.nan, self.history.estimate(name)))

    @cached_property
    def prices(self) -> Floats:
        prices = self.visible(self.history.prices)
        if self.is_level or not self.history.is_mended:
            return prices
        # Drawn back from the latest price, so that a mended fault leaves no step.
        path = self.visible(self.history.log_returns).cumsum()
        mended: Floats = prices[-1] * np.exp(path - path[-1])
        return mended

    @cached_property
    def regimes(self) -> list[Regime]:
        """Those that reach into the window, oldest first."""
        (regimes,) = find_regimes(self.market, np.array([self._index]), self._row)
        return [regime for regime in regimes if self.market.calendar.days[regime.last_row] >= self.days[0]]

    def span_of(self, regime: Regime) -> tuple[float, float]:
        first_day, last_day = self.market.calendar.days[[regime.first_row, regime.last_row]].tolist()
        return self.start_of(first_day), float(self.x[np.searchsorted(self.days, last_day)])

    def start_of(self, day: int) -> float:
        """Where that day's move starts: at the price before, so that a regime includes the move that began it."""
        return float(self.x[max(int(np.searchsorted(self.days, day)) - 1, 0)])

    @cached_property
    def latest(self) -> PointInTime:
        return PointInTime(self.market, np.array([self._index]), np.array([self._step]))
