"""Which of the feed's calls still stand: each ticker's latest, and the first of its current regime."""

from collections.abc import Mapping, Sequence

from volcp_tui.recency import HORIZON, RECENT
from volcp_tui.replay.changes.digest import newest_first
from volcp_tui.replay.changes.entries import NEW_REGIME_KINDS, Change, Kind


def rows_of_calls(start_rows: Sequence[int], last_row: int) -> range:
    """The rows, up to `last_row`, on which regimes that began on these may have been called or withdrawn."""
    return range(max(min(start_rows) - RECENT, 0), min(max(start_rows) + HORIZON + 2 * RECENT, last_row) + 1)


def latest_standing_calls(changes: Sequence[Change]) -> list[Change]:
    """Each ticker's latest call or late find, unless it has been withdrawn since. The weightiest come first."""
    latest: dict[str, Change] = {}
    for change in newest_first(changes):
        if change.kind in (*NEW_REGIME_KINDS, Kind.WITHDRAWN) and change.withdraws is None:
            latest.setdefault(change.ticker, change)
    return [change for change in latest.values() if change.kind != Kind.WITHDRAWN]


def first_standing_calls(changes: Sequence[Change], start_rows: Mapping[str, int]) -> dict[str, Change]:
    """For each ticker, the first call or late find that was not withdrawn.

    A regime's start is often dated a little later in hindsight, so a call from just before it counts if no other does.
    """
    standing: dict[str, list[Change]] = {}
    for change in sorted(changes, key=lambda change: (change.row, change.kind != Kind.WITHDRAWN)):
        slack = 0 if change.kind == Kind.LATE else RECENT
        if change.ticker not in start_rows or change.row < start_rows[change.ticker] - slack:
            continue
        calls = standing.setdefault(change.ticker, [])
        if change.kind in NEW_REGIME_KINDS:
            calls.append(change)
        elif change.called_day is not None:
            calls[:] = [call for call in calls if call.day < change.called_day]
    return {ticker: _first_call(calls, start_rows[ticker]) for ticker, calls in standing.items() if calls}


def _first_call(calls: list[Change], start_row: int) -> Change:
    new_calls = (call for call in calls if _is_new_since(call, start_row))
    return next(new_calls, calls[0])


def _is_new_since(call: Change, start_row: int) -> bool:
    if call.kind == Kind.LIKELY:  # it only confirms the call that came before it
        return False
    least_age = RECENT if call.kind == Kind.LATE else 0
    return call.row - least_age >= start_row
