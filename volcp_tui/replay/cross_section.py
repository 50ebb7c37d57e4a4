"""Every active ticker on one date."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.cluster.posteriors import Posteriors
from volcp_tui.prices.notes import Note
from volcp_tui.replay.market import Market
from volcp_tui.replay.ticker_rows import REALISED_RETURNS, Forecast, TickerRows


class CrossSection(TickerRows):
    """Arrays have an entry for each active ticker, in order of name. A ticker's place in them is its position."""

    def __init__(self, market: Market, row: int) -> None:
        self.market = market
        self.row = row
        calendar = market.calendar
        latest_prices, is_fresh = calendar.latest_prices(np.arange(len(market.series)), row)
        all_steps = latest_prices - market.first_return_rows
        self.indices: Ints = np.flatnonzero(is_fresh & (all_steps >= 1))
        """Where each active ticker is among the market's series."""
        self.names = [market.names[index] for index in self.indices.tolist()]
        steps = all_steps[self.indices]
        changes, estimates = market.filtered_set.rebuild(self.indices, steps)

        # Adding a step to a ticker's origin gives that return's place in the calendar's joined schedules.
        self._origins = origins = calendar.starts(self.indices) + market.first_return_rows[self.indices]
        rows = calendar.joined.rows
        change_rows = rows[np.repeat(origins, np.diff(changes.offsets)) + changes.first_steps]
        self.posteriors = Posteriors(changes.offsets, change_rows.astype(np.int64), changes.masses)
        self.since_rows: Ints = rows[origins + steps - estimates.ages + 1]
        self.start_rows: Ints = rows[origins + 1]
        """The `since` of a regime that runs from the start of the data."""
        since_days = calendar.days[self.since_rows]
        periods = calendar.joined.periods[origins + steps]
        super().__init__(estimates, steps, since_days, periods, self._market_volatilities_at(steps))

    def _market_volatilities_at(self, steps: Ints) -> Floats:
        rows = self.market.calendar.joined.rows
        return self.market.volatility.over(rows[self._origins + steps - 1], rows[self._origins + steps])

    def _latest_returns(self) -> Floats:
        windows = np.full((len(self), REALISED_RETURNS), np.nan)
        for window, index, step in zip(windows, self.indices.tolist(), self._steps.tolist(), strict=True):
            returns = self.market.series[index].log_returns(max(step + 1 - REALISED_RETURNS, 0), step + 1)
            window[-len(returns) :] = returns
        return windows

    def _forecast_before(self, coverage: float) -> Forecast:
        steps = np.maximum(self._steps - 1, 1)
        _, estimates = self.market.filtered_set.rebuild(self.indices, steps)
        forecast = Forecast.of(estimates, self._market_volatilities_at(steps), coverage)
        return Forecast(*(np.where(self._steps > 1, values, np.nan) for values in forecast))

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def positions(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.names)}

    @cached_property
    def is_level(self) -> Flags:
        return self.market.is_level[self.indices]

    @cached_property
    def is_suspect(self) -> Flags:
        return np.array([self.suspect_note(position) is not None for position in range(len(self))], np.bool_)

    def suspect_note(self, position: int) -> Note | None:
        """The data note at or just after which this ticker's regime starts, of the kind that it had on this date."""
        if self.from_start[position]:
            return None
        today = self.market.calendar.days[self.row]
        since = self.since_days[position]
        notes = self.market.suspect_notes.get(self.names[position], ())
        marking = {span: note for note in notes for span in note.suspect_spans if span.marks(since, today)}
        if not marking:
            return None
        # The notes' own order rests on what the faults turned out to be, which may not be known yet.
        latest = max(marking, key=lambda span: (span.known_day, span.first_day, span.kind))
        return replace(marking[latest], kind=latest.kind)
