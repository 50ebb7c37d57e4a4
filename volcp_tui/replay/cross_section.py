"""Where every active ticker stands on one date."""

from functools import cached_property

import numpy as np

from volcp_tui.arrays import Columns, Flags, Floats, Ints, as_dates
from volcp_tui.cluster.posteriors import Posteriors
from volcp_tui.model.estimates import Regimes
from volcp_tui.prices.notes import Note
from volcp_tui.replay.market import Market


class Standing:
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
        annual = np.sqrt(calendar.joined.periods[zeros + days].astype(np.float64))
        self.vols: Floats = rebuilt.sigmas * annual
        self.vols_before: Floats = rebuilt.sigmas_before * annual

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def positions(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.names)}

    def columns(self) -> Columns:
        rebuilt = self._rebuilt
        regimes = Regimes(self.market.model, rebuilt.sums, self.ages, rebuilt.last_returns, rebuilt.next_precisions)
        since_days = self.market.calendar.days[self.since_rows]
        return regime_columns(
            self.ages, since_days, self.from_start, self.p_recent, self.vols, self.vols_before, rebuilt.sigmas, regimes
        )

    def suspicion(self, position: int) -> Note | None:
        """The data note at which this ticker's regime starts, if the fault could be told by this date."""
        today, since = self.market.calendar.days[[self.row, self.since_rows[position]]].tolist()
        for note in () if self.from_start[position] else self.market.suspicions.get(self.names[position], ()):
            if any(span.known_day <= today and span.first_day <= since <= span.last_day for span in note.suspicions):
                return note
        return None


def regime_columns(
    ages: Ints,
    since_days: Ints,
    from_start: Flags,
    p_recent: Floats,
    vols: Floats,
    vols_before: Floats,
    sigmas: Floats,
    regimes: Regimes,
) -> Columns:
    """The public columns that a snapshot and a history have in common."""
    return {
        "age": ages.astype(np.int64),
        "since": as_dates(since_days),
        "p_recent": p_recent,
        "from_start": from_start,
        "vol": vols,
        "vol_before": vols_before,
        "sigma": sigmas,
        **regimes.columns(),
    }
