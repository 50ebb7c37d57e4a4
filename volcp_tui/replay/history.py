"""One ticker through time."""

from functools import cached_property

import numpy as np

from volcp_tui.arrays import Columns, Flags, Floats, Ints
from volcp_tui.model.trace import trace
from volcp_tui.recency import RECENT, is_recent_change
from volcp_tui.replay.columns import ticker_columns
from volcp_tui.replay.market import Market
from volcp_tui.replay.ticker_rows import TickerRows

_SETTLED_DAYS = 5


class History(TickerRows):
    """Arrays have an entry for each of the ticker's own dates that has a posterior."""

    def __init__(self, market: Market, index: int) -> None:
        series, schedule = market.series[index], market.calendar.schedule(index)
        self.ticker = series.ticker
        skipped = series.first_return_row + 1
        self.trace = path = trace(market.tracks.tracks[index].returns, market.model)
        self.days: Ints = series.days[skipped:].astype(np.int64)
        self.rows: Ints = schedule.rows[skipped:]
        self.prices: Floats = series.prices[skipped:]
        self._firsts = np.arange(len(self.days)) - path.ages + 1
        annual = np.sqrt(schedule.periods[skipped:].astype(np.float64))
        self.ages = path.ages.astype(np.int64)
        self.since_days = self.days[self._firsts]
        self.from_start = self._firsts == 0
        self.is_recent = is_recent_change(self.ages, np.arange(1, len(self.days) + 1))
        self.p_recent = path.p_recent
        self.vols = path.sigmas * annual
        self.vols_before = path.sigmas_before * annual
        self.log_returns: Floats = path.returns
        self._estimates = {"sigma": path.sigmas, **path.regimes.columns()}
        self._within: Flags = path.within_forecast(0.95)

    def estimate(self, name: str) -> Floats:
        return self._estimates[name]

    @cached_property
    def columns(self) -> Columns:
        return ticker_columns(self, {"price": self.prices, "log_return": self.log_returns})

    def count_until(self, row: int) -> int:
        return int(np.searchsorted(self.rows, row, side="right"))

    def coverage(self, row: int) -> float | None:
        """The share of returns up to `row` that fell in their 95% band."""
        within = self._within[: max(self.count_until(row) - 1, 0)]
        return float(within.mean()) if len(within) else None

    def change_rows(self) -> list[int]:
        """The days on which a new change first became the likeliest. A date that only shifts a little is not new."""
        rows: list[int] = []
        latest = 0
        for day in (np.flatnonzero(np.diff(self._firsts)) + 1).tolist():
            first = int(self._firsts[day])
            if first > latest + (_SETTLED_DAYS if day - first < RECENT else RECENT) or (first and not rows):
                rows.append(int(self.rows[day]))
                latest = first
        return rows
