"""One ticker through time."""

from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from volcp_tui.arrays import Columns, Flags, Floats, Ints
from volcp_tui.model.catalogue import model_for
from volcp_tui.recency import RECENT
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.tickers.columns import ticker_columns
from volcp_tui.replay.tickers.figures import (
    BAND_COVERAGE,
    JUMP_COVERAGE,
    REALISED_RETURNS,
    Forecast,
    TickerFigures,
    are_jumps,
)
from volcp_tui.replay.tickers.regimes import Regime, chain_of_regimes, regime_between

_RECENT_DATE_SLACK = 5
"""How far a recent change's date may move on and still be the same change. An older one's may move by RECENT."""


class History(TickerFigures):
    """Arrays have an entry for each of the ticker's own dates that has a posterior. Making one filters it again."""

    def __init__(self, market: Market, index: int) -> None:
        series = market.series[index]
        schedule = market.calendar.schedule(index)
        first_price = series.first_return_price + 1
        self._market = market
        self._index = index
        self.ticker = series.ticker
        self.days: Ints = series.days[first_price:].astype(np.int64)
        self.rows: Ints = schedule.rows[first_price:]
        self.prices: Floats = series.prices[first_price:]
        self.holds_levels = series.is_level
        self.is_mended = series.repaired_returns is not None
        self._returns = series.log_returns()
        self._suspect_notes = market.suspect_notes.get(series.ticker, [])

        estimates = model_for(market.model).history(market.filtered[index].observations).estimates
        steps = np.arange(1, len(self.days) + 1)
        self._since_entries = steps - estimates.ages
        since_days = self.days[self._since_entries]
        market_volatilities = market.volatility.at_each_step(index)[1:]
        super().__init__(estimates, steps, since_days, schedule.periods[first_price:], market_volatilities)
        centres, _, margins = self._forecast_before(BAND_COVERAGE)
        self._is_in_band = (np.abs(self.log_returns - centres) <= margins)[1:]

    def _latest_returns(self) -> Floats:
        padded = np.concatenate([np.full(REALISED_RETURNS, np.nan), self._returns])
        return sliding_window_view(padded, REALISED_RETURNS)[2:]  # the window that ends at step 1, and on

    def _outlooks_at(self, positions: Ints) -> Floats:
        return self._market.outlook(self._index)[:, self.steps[positions]].astype(np.float64)

    def _forecast_before(self, coverage: float) -> Forecast:
        return Forecast.of(self._estimates, self._market_volatilities, coverage).a_day_later()

    @cached_property
    def is_jump(self) -> Flags:
        as_modelled = Forecast.of(self._estimates, np.ones(len(self.days)), JUMP_COVERAGE)
        centres, scales, margins = as_modelled.a_day_later()
        return are_jumps(self._estimates.returns - centres, scales, margins.take)

    @cached_property
    def moves(self) -> NDArray[np.object_]:
        peers = self._market.peers
        indices = np.full(len(self.rows), self._index)
        return peers.moves_on(indices, self.rows, self.is_jump) if peers else self.blank(None)

    @cached_property
    def uses_ranges(self) -> Flags:
        observations = self._market.filtered[self._index].observations
        if not len(observations.log_ranges):
            return np.zeros(len(self.steps), np.bool_)
        return np.array([observations.has_recent_range(step) for step in self.steps.tolist()], bool)

    @property
    def last_days(self) -> Ints:
        return self.days

    @property
    def is_current(self) -> Flags:
        return np.ones(len(self.days), np.bool_)

    @property
    def is_stale(self) -> Flags:
        return np.zeros(len(self.days), np.bool_)

    @cached_property
    def is_level(self) -> Flags:
        return np.full(len(self.days), self.holds_levels)

    @cached_property
    def is_suspect(self) -> Flags:
        is_marked = np.zeros(len(self.days), np.bool_)
        for note in self._suspect_notes:
            for span in note.suspect_spans:
                is_marked |= span.marks(self.since_days, self.days)
        return is_marked & ~self.from_start

    def own_columns(self) -> Columns:
        """Those that a snapshot lacks, or has in another place."""
        return {"price": self.prices, "log_return": self.log_returns}

    @cached_property
    def columns(self) -> Columns:
        return ticker_columns(self, self.own_columns())

    def count_until(self, row: int) -> int:
        """How many entries there are up to this calendar row."""
        return int(np.searchsorted(self.rows, row, side="right"))

    def regimes(self, row: int) -> list[Regime]:
        """Those of `find_regimes`, but faster, since every date's age is at hand."""
        chain = chain_of_regimes(np.array([self.count_until(row)]), lambda _, steps: self.ages[steps - 1])
        steps = [(first.item(), last.item()) for _, first, last in chain]
        return [regime_between(self._market, self._index, first, last) for first, last in reversed(steps)]

    def coverage(self, row: int) -> float | None:
        """The share of returns up to `row` that fell in their 95% band."""
        is_in_band = self._is_in_band[: max(self.count_until(row) - 1, 0)]
        return float(is_in_band.mean()) if len(is_in_band) else None

    def change_rows(self) -> list[int]:
        """The rows on which a new change first became the likeliest. A date that only shifts a little is not new."""
        rows: list[int] = []
        latest_start = 0
        for entry in (np.flatnonzero(np.diff(self._since_entries)) + 1).tolist():
            start = int(self._since_entries[entry])
            slack = _RECENT_DATE_SLACK if self.is_recent[entry] else RECENT
            is_first_change = start > 0 and not rows
            if is_first_change or start > latest_start + slack:
                rows.append(int(self.rows[entry]))
                latest_start = start
        return rows
