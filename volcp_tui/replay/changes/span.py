"""The span that a list of changes covers."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from volcp_tui.arrays import Ints, as_dates
from volcp_tui.replay.changes.entries import Change
from volcp_tui.replay.changes.feed import changes_of, gather_changes
from volcp_tui.replay.market.calendar import TRADING_DAYS, Calendar
from volcp_tui.replay.market.market import Market
from volcp_tui.support.days import to_day
from volcp_tui.support.progress import Progress, silent


@dataclass(frozen=True)
class Span:
    """After `since`, up to and including the trading day `date`."""

    since: dt.date
    date: dt.date
    rows: range
    behind: Mapping[int, "Span"] = field(default_factory=dict)
    """By index, the longer span of each series whose market is behind the others."""

    @classmethod
    def of(cls, market: Market, since: dt.date | None, row: int) -> "Span":
        """It ends on `row`. By default it is each market's newest day, and the weekend before that."""
        calendar = market.calendar
        if since:
            return cls(since, calendar.date(row), range(calendar.row_at_or_before(to_day(since)) + 1, row + 1))

        def span_from(start: int) -> Span:
            since = calendar.date(start - 1) if start else calendar.date(0) - dt.timedelta(1)
            return cls(since, calendar.date(row), range(start, row + 1))

        first_row = int(_with_weekends(calendar, np.array([row]))[0])
        starts = _default_starts(market, row, first_row)
        behind = {index: span_from(int(starts[index])) for index in np.flatnonzero(starts < first_row).tolist()}
        return replace(span_from(first_row), behind=behind)

    def of_series(self, index: int) -> "Span":
        return self.behind.get(index, self)

    @property
    def all_rows(self) -> range:
        """With those of the markets that are behind."""
        return range(min(span.rows.start for span in (self, *self.behind.values())), self.rows.stop)

    def changes(self, market: Market, indices: Sequence[int], progress: Progress = silent) -> list[Change]:
        return gather_changes(lambda index: changes_of(market, index, self.of_series(index).rows), indices, progress)

    def of_all(self, indices: Ints) -> "Span":
        """That of whichever of these series is furthest behind."""
        spans = (self.behind[index] for index in self.behind.keys() & indices.tolist())
        return min(spans, key=lambda span: span.since, default=self)

    def covering(self, rows: Sequence[int]) -> "Span":
        """The span to name beside the entries of these rows: it reaches further back only if one of them does."""
        first_row = min(rows, default=self.rows.start)
        covering = [span for span in (self, *self.behind.values()) if first_row in span.rows]
        return max(covering, key=lambda span: span.since, default=self)


def _default_starts(market: Market, row: int, first_row: int) -> Ints:
    """A slow or stale series has no newest day worth repeating, so it goes with the market that is furthest behind."""
    calendar = market.calendar
    indices = np.arange(len(market.series))
    price_indices, is_active = calendar.latest_price_indices(indices, row)
    indices, price_indices = indices[is_active], price_indices[is_active]
    places = calendar.starts(indices) + price_indices
    is_stale = market.staleness.are_stale(indices, price_indices, np.full(len(indices), row))
    is_live = (calendar.joined.periods[places] >= TRADING_DAYS) & ~is_stale
    own_starts = _with_weekends(calendar, calendar.joined.rows[places[is_live]])
    starts = np.full(len(market.series), own_starts.min(initial=first_row))
    starts[indices[is_live]] = own_starts
    return starts


def _with_weekends(calendar: Calendar, rows: Ints) -> Ints:
    """For each row, the first one after the weekday before it."""
    weekdays_before = np.busday_offset(as_dates(calendar.days[rows]), -1, roll="forward")
    return np.searchsorted(calendar.days, weekdays_before.astype(np.int64), side="right")
