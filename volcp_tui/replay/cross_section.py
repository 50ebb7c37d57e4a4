"""Where every active ticker stands on one date."""

from functools import cached_property

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.cluster.posteriors import Posteriors
from volcp_tui.model.estimates import Regimes
from volcp_tui.prices.notes import Note
from volcp_tui.recency import is_recent_change
from volcp_tui.replay.market import Market
from volcp_tui.replay.ticker_rows import TickerRows


class CrossSection(TickerRows):
    """Arrays have one entry for each active ticker, in order of name."""

    def __init__(self, market: Market, row: int) -> None:
        self.market, self.row = market, row
        calendar = market.calendar
        positions, is_fresh = calendar.positions(np.arange(len(market.series)), row)
        days = positions - market.first_return_rows
        self.indices: Ints = np.flatnonzero(is_fresh & (days >= 1))
        """Into the market's series."""
        self.names = [market.names[index] for index in self.indices.tolist()]
        days = days[self.indices]
        self._rebuilt = rebuilt = market.tracks.rebuild(self.indices, days)

        zeros = calendar.starts(self.indices) + market.first_return_rows[self.indices]
        rows = calendar.joined.rows[np.repeat(zeros, np.diff(rebuilt.offsets)) + rebuilt.first_returns]
        self.posteriors = Posteriors(rebuilt.offsets, rows.astype(np.int64), rebuilt.masses)
        self.ages, self.p_recent = rebuilt.ages, rebuilt.p_recent
        self.since_rows: Ints = calendar.joined.rows[zeros + days - self.ages + 1]
        self.start_rows: Ints = calendar.joined.rows[zeros + 1]
        """The `since` of a regime that runs from the start of the data."""
        self.from_start: Flags = self.ages == days
        self.is_recent = is_recent_change(self.ages, days)
        self.since_days = calendar.days[self.since_rows]
        annual = np.sqrt(calendar.joined.periods[zeros + days].astype(np.float64))
        self.vols: Floats = rebuilt.sigmas * annual
        self.vols_before: Floats = rebuilt.sigmas_before * annual

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def positions(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.names)}

    @cached_property
    def _estimates(self) -> dict[str, Floats]:
        rebuilt = self._rebuilt
        regimes = Regimes(self.market.model, rebuilt.sums, self.ages, rebuilt.last_returns, rebuilt.next_precisions)
        return {"sigma": rebuilt.sigmas, **regimes.columns()}

    def estimate(self, name: str) -> Floats:
        return self._estimates[name]

    def suspect_note(self, position: int) -> Note | None:
        """The data note at which this ticker's regime starts, if the fault could be told by this date."""
        today, since = self.market.calendar.days[[self.row, self.since_rows[position]]].tolist()
        for note in () if self.from_start[position] else self.market.suspect_notes.get(self.names[position], ()):
            if any(span.known_day <= today and span.first_day <= since <= span.last_day for span in note.suspect_spans):
                return note
        return None
