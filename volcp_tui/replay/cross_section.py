"""Every active ticker on one date."""

from functools import cached_property

import numpy as np

from volcp_tui.arrays import Flags
from volcp_tui.replay.market import Market
from volcp_tui.replay.ticker_days import TickerDays


class CrossSection(TickerDays):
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
            last_days[series.ticker] = int(series.days[series.first_return_row + self._all_steps[index]])
        return dict(sorted(last_days.items(), key=lambda item: -item[1]))
