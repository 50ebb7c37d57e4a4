"""How far the changes have been reported, so that the next report carries on from there.

Prices for one date may arrive over several mornings. So a bookmark also holds the tickers that were behind, whose next
report starts from their own last price.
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
    behind: dict[str, dt.date] = field(default_factory=dict)
    """The date of the latest price of each ticker that had none on `date`."""
    stale: frozenset[str] = frozenset()


def bookmark_at(market: Market, row: int) -> Bookmark:
    steps, _ = market.steps_on(row)
    behind = {}
    stale = set()
    for index in np.flatnonzero(steps >= 1).tolist():
        last_row = int(market.step_rows(index)[steps[index]])
        if last_row < row:
            behind[market.names[index]] = market.calendar.date(last_row)
        if market.stale_rows(index)[steps[index]] <= row:
            stale.add(market.names[index])
    return Bookmark(market.calendar.date(row), behind, frozenset(stale))


def arrears(market: Market, bookmark: Bookmark, indices: Sequence[int]) -> list[Change]:
    """What the prices that came late have to say of the dates up to the bookmark's."""
    calendar = market.calendar
    stop = calendar.row_at_or_before(to_day(bookmark.date)) + 1
    changes: list[Change] = []
    for index in indices:
        last_date = bookmark.behind.get(market.names[index])
        if last_date is None:
            continue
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
