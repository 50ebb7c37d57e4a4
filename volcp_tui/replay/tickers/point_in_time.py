"""Any tickers of a market, each as it stood after one of its own returns; and every active ticker on one date."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.cluster.posteriors import Posteriors, rows_of_steps
from volcp_tui.prices.notes import Note
from volcp_tui.replay.market.market import Market
from volcp_tui.replay.tickers.figures import JUMP_COVERAGE, REALISED_RETURNS, Forecast, TickerFigures, are_jumps


def jumps_at(market: Market, indices: Ints, steps: Ints, returns: Floats) -> Flags:
    """For each pair of a series and a step, whose return is given as the model saw it."""
    steps_before = np.maximum(steps - 1, 1)
    centres, scales = market.filtered_set.forecasts(indices, steps_before)

    def margins_at(places: Ints) -> Floats:
        _, estimates = market.filtered_set.rebuild(indices[places], steps_before[places])
        return estimates.next_margins(JUMP_COVERAGE)

    return are_jumps(np.where(steps > 1, returns - centres, np.nan), scales, margins_at)


class PointInTime(TickerFigures):
    """Arrays have an entry for each pair of a ticker and a step. A pair's place in them is its position."""

    def __init__(self, market: Market, indices: Ints, steps: Ints, seen_rows: Ints | None = None) -> None:
        """`seen_rows` are the calendar rows from which each is looked at. By default, they are those of the steps."""
        self.market = market
        self.indices = indices
        """Where each ticker is among the market's series."""
        self.names: list[str] = [market.names[index] for index in indices.tolist()]
        changes, estimates = market.filtered_set.rebuild(indices, steps)

        calendar = market.calendar
        self._origins = origins = market.origins(indices)
        rows = calendar.joined.rows
        change_rows = rows_of_steps(changes.offsets, changes.first_steps, origins, rows)
        self.posteriors = Posteriors(changes.offsets, change_rows, changes.masses)
        self.rising_shares = changes.rising_shares
        """The share of each of the posteriors' masses in which volatility rose."""
        self.since_rows: Ints = self.rows_at(steps - estimates.ages + 1)
        self.start_rows: Ints = rows[origins + 1]
        """The `since` of a regime that runs from the start of the data."""
        self._seen_rows = self.rows_at(steps) if seen_rows is None else seen_rows
        since_days = calendar.days[self.since_rows]
        periods = calendar.joined.periods[origins + steps]
        super().__init__(estimates, steps, since_days, periods, self._market_volatilities_at(steps))

    def __len__(self) -> int:
        return len(self.names)

    def rows_at(self, steps: Ints) -> Ints:
        """The calendar row of one step for each position."""
        return self.market.calendar.joined.rows.take(self._origins + steps)

    def _market_volatilities_at(self, steps: Ints) -> Floats:
        return self.market.volatility.over(self.rows_at(steps - 1), self.rows_at(steps))

    def _latest_returns(self) -> Floats:
        windows = np.full((len(self), REALISED_RETURNS), np.nan)
        for window, index, step in zip(windows, self.indices.tolist(), self.steps.tolist(), strict=True):
            returns = self.market.series[index].log_returns(max(step + 1 - REALISED_RETURNS, 0), step + 1)
            window[-len(returns) :] = returns
        return windows

    def _outlooks_at(self, positions: Ints) -> Floats:
        pairs = zip(self.indices[positions].tolist(), self.steps[positions].tolist(), strict=True)
        return np.array([self.market.outlook(index)[:, step] for index, step in pairs], np.float64).reshape(-1, 2).T

    def _forecast_before(self, coverage: float) -> Forecast:
        steps = np.maximum(self.steps - 1, 1)
        _, estimates = self.market.filtered_set.rebuild(self.indices, steps)
        forecast = Forecast.of(estimates, self._market_volatilities_at(steps), coverage)
        return Forecast(*(np.where(self.steps > 1, values, np.nan) for values in forecast))

    @property
    def log_returns(self) -> Floats:
        """Unless relative, the model's own returns are the traded ones, and quicker to get."""
        return super().log_returns if self.market.model.relative else self._estimates.returns

    @cached_property
    def is_jump(self) -> Flags:
        return jumps_at(self.market, self.indices, self.steps, self._estimates.returns)

    @cached_property
    def moves(self) -> NDArray[np.object_]:
        peers = self.market.peers
        return peers.moves_on(self.indices, self.rows_at(self.steps), self.is_jump) if peers else self.blank(None)

    @cached_property
    def is_current(self) -> Flags:
        return np.equal(self.rows_at(self.steps), self._seen_rows)

    @cached_property
    def last_days(self) -> Ints:
        return self.market.calendar.days[self.rows_at(self.steps)]

    @cached_property
    def is_stale(self) -> Flags:
        price_indices = self.market.first_return_prices[self.indices] + self.steps
        return self.market.staleness.are_stale(self.indices, price_indices, self._seen_rows)

    @cached_property
    def is_level(self) -> Flags:
        return self.market.is_level[self.indices]

    @cached_property
    def uses_ranges(self) -> Flags:
        if not self.market.model.uses_ranges:
            return np.zeros(len(self), np.bool_)
        pairs = zip(self.indices.tolist(), self.steps.tolist(), strict=True)
        return np.array(
            [self.market.filtered[index].observations.has_recent_range(step) for index, step in pairs], bool
        )

    @cached_property
    def is_suspect(self) -> Flags:
        return np.array([self.suspect_note(position) is not None for position in range(len(self))], np.bool_)

    def suspect_note(self, position: int) -> Note | None:
        """The note, if any, on a suspect price at or just before this ticker's regime began."""
        if self.from_start[position]:
            return None
        today = self.market.calendar.days[self._seen_rows[position]]
        return self.market.suspect_note(self.names[position], self.since_days[position], today)


class CrossSection(PointInTime):
    """Arrays have an entry for each active ticker, in order of name."""

    def __init__(self, market: Market, row: int) -> None:
        self.row = row
        self._all_steps, is_fresh = market.steps_on(row)
        has_posterior = self._all_steps >= 1
        self._dropped_indices = np.flatnonzero(has_posterior & ~is_fresh)
        indices = np.flatnonzero(has_posterior & is_fresh)
        super().__init__(market, indices, self._all_steps[indices], np.full(len(indices), row))

    @cached_property
    def positions(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.names)}

    def dropped_among(self, watched: Flags | None = None) -> dict[str, int]:
        """The day of the last price of each ticker that is no longer active, latest first.

        `watched` has a flag for each of the market's series.
        """
        indices = self._dropped_indices if watched is None else self._dropped_indices[watched[self._dropped_indices]]
        last_days = {}
        for index in indices.tolist():
            series = self.market.series[index]
            last_days[series.ticker] = int(series.days[series.first_return_price + self._all_steps[index]])
        return dict(sorted(last_days.items(), key=lambda item: -item[1]))
