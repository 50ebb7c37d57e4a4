"""What a chart of one ticker shows. The app draws it in the terminal, and `figures` with Matplotlib."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Floats
from volcp_tui.recency import SETTLED
from volcp_tui.replay.tickers.history import History
from volcp_tui.replay.tickers.regimes import Regime


class Band(NamedTuple):
    """The two ends of a 95% interval, on each day."""

    low: Floats
    high: Floats


def log_if_positive(values: Floats) -> Floats:
    return np.log(np.where(values > 0, values, np.nan))


class ChartData:
    """A ticker's history from `first_day` to the calendar row `last_row`, and nothing from after that.

    Every array has one entry for each of `days`.
    """

    def __init__(self, history: History, first_day: int, last_row: int) -> None:
        self.history = history
        self.ticker = history.ticker
        self.is_level = history.holds_levels
        self.last_row = last_row
        self._entries = slice(int(np.searchsorted(history.days, first_day)), history.count_until(last_row))
        self.days = history.days[self._entries]
        self.rows = history.rows[self._entries]
        self.log_returns = self.visible(history.log_returns)
        self.ages = self.visible(history.ages)
        self.vols = self.visible(history.vols)
        self.is_settled = self.ages >= SETTLED
        """A younger regime's estimates may leave the chart: on its first day, mu is just that day's return."""

    def visible(self, values: NDArray[Any]) -> Floats:
        """The part of one of the history's arrays that is charted."""
        return np.asarray(values[self._entries], np.float64)

    @cached_property
    def prices(self) -> Floats:
        """Repaired prices are drawn back from the latest, so that a fault leaves no step."""
        prices = self.visible(self.history.prices)
        if self.is_level or not self.history.is_mended:
            return prices
        path = self.log_returns.cumsum()
        repaired: Floats = prices[-1] * np.exp(path - path[-1])
        return repaired

    @cached_property
    def return_band(self) -> Band:
        """Each day's return, as forecast on the day before."""
        ends = (self.history.estimate(f"next_return_{end}") for end in Band._fields)
        return Band(*(self.visible(np.append(np.nan, end)) for end in ends))

    @cached_property
    def price_band(self) -> Band:
        """Each day's price, as forecast on the day before."""
        misses = [end - self.log_returns for end in self.return_band]
        with np.errstate(over="ignore"):  # a regime's first forecast can be absurdly wide
            return Band(*(self.prices + miss if self.is_level else self.prices * np.exp(miss) for miss in misses))

    def estimate(self, name: str) -> tuple[Floats, Band]:
        """The likeliest regime's mu, alpha or sigma as judged on each day, with its credible band."""
        centre, low, high = (self.visible(self.history.estimate(name + end)) for end in ("", "_low", "_high"))
        return centre, Band(low, high)

    def log_sigma(self) -> tuple[Floats, Band]:
        """It is NaN while a price has never moved."""
        sigma, band = self.estimate("sigma")
        return log_if_positive(sigma), Band(*map(log_if_positive, band))

    @cached_property
    def outlook(self) -> float:
        """Next month's volatility, as estimated on the last day."""
        return self.history.outlook_at(self._entries.stop - 1)

    @cached_property
    def regimes(self) -> list[Regime]:
        """All up to the last row, oldest first."""
        return self.history.regimes(self.last_row)

    @cached_property
    def regimes_in_view(self) -> list[Regime]:
        """Those with a day in the chart."""
        return [regime for regime in self.regimes if regime.last_row >= self.rows[0]]

    @cached_property
    def changes(self) -> list[tuple[Regime, Regime]]:
        """(before, regime) for each regime after the first. A regime of a single move is never the one before."""
        changes = []
        before = self.regimes[0]
        for regime in self.regimes[1:]:
            changes.append((before, regime))
            before = regime if regime.length > 1 else before
        return changes
