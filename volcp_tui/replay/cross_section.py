"""Every active ticker on one date."""

from functools import cached_property

import numpy as np

from volcp_tui.arrays import Ints
from volcp_tui.cluster.posteriors import Posteriors
from volcp_tui.prices.notes import Note
from volcp_tui.replay.market import Market
from volcp_tui.replay.ticker_rows import TickerRows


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
        origins = calendar.starts(self.indices) + market.first_return_rows[self.indices]
        rows = calendar.joined.rows
        change_rows = rows[np.repeat(origins, np.diff(changes.offsets)) + changes.first_steps]
        self.posteriors = Posteriors(changes.offsets, change_rows.astype(np.int64), changes.masses)
        self.since_rows: Ints = rows[origins + steps - estimates.ages + 1]
        self.start_rows: Ints = rows[origins + 1]
        """The `since` of a regime that runs from the start of the data."""
        super().__init__(estimates, steps, calendar.days[self.since_rows], calendar.joined.periods[origins + steps])

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def positions(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.names)}

    def suspect_note(self, position: int) -> Note | None:
        """The data note at which this ticker's regime starts, if the fault could be told by this date."""
        if self.from_start[position]:
            return None
        today = self.market.calendar.days[self.row]
        since = self.since_days[position]
        for note in self.market.suspect_notes.get(self.names[position], ()):
            known_spans = (span for span in note.suspect_spans if span.known_day <= today)
            if any(span.first_day <= since <= span.last_day for span in known_spans):
                return note
        return None
