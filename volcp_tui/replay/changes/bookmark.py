"""How far the changes have been reported, so that the next report carries on from there.

Prices for one date may arrive over several mornings, and a download may leave a ticker out. So a bookmark also holds
each ticker's last date, from which its own next report starts.
"""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from volcp_tui.days import to_date, to_day
from volcp_tui.replay.changes.calls import Finding
from volcp_tui.replay.changes.entries import Change, Kind
from volcp_tui.replay.changes.feed import describe, find_changes
from volcp_tui.replay.market import Market


@dataclass(frozen=True)
class Bookmark:
    date: dt.date
    last_dates: dict[str, dt.date] = field(default_factory=dict)
    stale: frozenset[str] = frozenset()
    missing: frozenset[str] = frozenset()
    """The tickers that had prices on an earlier morning, and none on this one."""


def bookmark_at(market: Market, row: int, earlier: Bookmark | None) -> Bookmark:
    steps, _ = market.steps_on(row)
    last_dates = dict(earlier.last_dates) if earlier else {}
    present = set()
    stale = set()
    for index in np.flatnonzero(steps >= 1).tolist():
        ticker = market.names[index]
        present.add(ticker)
        last_date = market.calendar.date(market.step_rows(index)[steps[index]])
        last_dates[ticker] = max(last_date, last_dates.get(ticker, last_date))
        if market.staleness.are_stale(
            np.array([index]), np.array([steps[index] + market.first_return_rows[index]]), np.array([row])
        )[0]:
            stale.add(ticker)
    missing = frozenset(last_dates.keys() - present)
    still_stale = missing & earlier.stale if earlier else frozenset()
    return Bookmark(market.calendar.date(row), last_dates, frozenset(stale) | still_stale, missing)


def arrears(market: Market, bookmark: Bookmark, indices: Sequence[int]) -> list[Change]:
    """What the prices that came late have to say of the dates up to the bookmark's."""
    calendar = market.calendar
    stop = calendar.row_at_or_before(to_day(bookmark.date)) + 1
    changes: list[Change] = []
    for index in indices:
        last_date = bookmark.last_dates.get(market.names[index], bookmark.date)
        rows = range(calendar.row_at_or_before(to_day(last_date)) + 1, stop)
        step_rows = market.step_rows(index)
        next_step = int(np.searchsorted(step_rows, rows.start))
        if next_step == len(step_rows) or step_rows[next_step] not in rows:
            continue
        was_stale = market.names[index] in bookmark.stale
        if was_stale and next_step >= 1:  # filling the gap has erased it, but the reader was told of it
            changes += describe(market, index, [(int(step_rows[next_step]), Finding(Kind.RESUMED, next_step))])
        found = find_changes(market, rows, [index])
        changes += [change for change in found if not (was_stale and _is_of_gap_after(change, last_date))]
    return changes


def _is_of_gap_after(change: Change, last_date: dt.date) -> bool:
    return change.kind in (Kind.STALE, Kind.RESUMED) and to_date(change.last_day) == last_date
