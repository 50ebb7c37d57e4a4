"""The stretch of one ticker's history that a figure shows."""

import datetime as dt
from functools import cached_property

import numpy as np

from volcp_tui.errors import InputError
from volcp_tui.figures.scales import date_numbers
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.tickers.chart_data import ChartData
from volcp_tui.replay.tickers.history import History
from volcp_tui.replay.tickers.point_in_time import PointInTime
from volcp_tui.replay.tickers.regimes import Regime
from volcp_tui.support.days import iso, to_day

_USUAL_ENTRIES = 504


class TickerWindow(ChartData):
    def __init__(self, market: Market, index: int, row: int, start: dt.date | None = None) -> None:
        """Without a `start`, it holds about two years of daily prices."""
        self.market = market
        self._index = index
        self._step = int(market.steps_on(row)[0][index])
        if self._step < 1:
            raise InputError(f"{market.names[index]} has too few prices by {market.calendar.date(row)} to be plotted")
        history = History(market, index)
        days = history.days[: history.count_until(row)]
        first_day = int(days[-_USUAL_ENTRIES:][0]) if start is None else to_day(start)
        if first_day > days[-1]:
            raise InputError(f"start: {start} is after {history.ticker}'s latest price, of {iso(days[-1])}")
        super().__init__(history, first_day, row)
        self.x = date_numbers(self.days)

    def span_of(self, regime: Regime) -> tuple[float, float]:
        first_day, last_day = self.market.calendar.days[[regime.first_row, regime.last_row]].tolist()
        return self.start_of(first_day), float(self.x[np.searchsorted(self.days, last_day)])

    def start_of(self, day: int) -> float:
        """Where that day's move starts: at the price before, so that a regime includes the move that began it."""
        return float(self.x[max(int(np.searchsorted(self.days, day)) - 1, 0)])

    @cached_property
    def latest(self) -> PointInTime:
        return PointInTime(self.market, np.array([self._index]), np.array([self._step]))
