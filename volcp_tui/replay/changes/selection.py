"""Which of the feed's entries to tell a reader, and in what order: the weightiest first, and none that is a repeat."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from volcp_tui.recency import HORIZON, RECENT
from volcp_tui.replay.changes.entries import NEW_REGIME_KINDS, Change, Kind, LedgerEntry

_MOST_WEIGHTY_FIRST = (Kind.LIKELY, Kind.POSSIBLE, Kind.LATE, Kind.WITHDRAWN, Kind.JUMP, Kind.STALE, Kind.RESUMED)
_SEQUELS = (Kind.LIKELY, Kind.WITHDRAWN)


def newest_first(changes: Sequence[Change]) -> list[Change]:
    """Within a day, the weightiest kinds come first, rises before falls, and the largest moves first."""

    def place(change: Change) -> tuple[int, int, int, float]:
        return -change.row, _MOST_WEIGHTY_FIRST.index(change.kind), -change.direction, -_size(change)

    return sorted(without_repeats(changes), key=place)


def _size(change: Change) -> float:
    if change.kind == Kind.JUMP:
        return abs(change.log_return)
    if change.kind in NEW_REGIME_KINDS and change.vol > 0 and change.vol_before > 0:
        return max(change.vol / change.vol_before, change.vol_before / change.vol)
    return 0.0


def largest_first(changes: Sequence[Change], weights: Mapping[str, float]) -> list[Change]:
    """By the size of each ticker's weight in the book, and otherwise as they were."""
    return sorted(changes, key=lambda change: -abs(weights.get(change.ticker, 0)))


def without_repeats(changes: Sequence[Change]) -> list[Change]:
    """Leave out what would tell a reader nothing. Records for programs keep all entries, so that they add up."""
    by_ticker = defaultdict(list)
    for change in changes:
        by_ticker[change.ticker].append(change)
    repeats = {id(change) for own in by_ticker.values() for change in _repeats_among(own)}
    return [change for change in changes if id(change) not in repeats]


def _repeats_among(own: list[Change]) -> Iterator[Change]:
    """Of one ticker's entries."""
    yield from (change for change in own if change.is_old_correction)  # as when a dividend rounds all prices anew
    likely_rows = {change.row for change in own if change.kind == Kind.LIKELY}
    yield from (change for change in own if change.kind == Kind.POSSIBLE and change.row in likely_rows)

    fresh = [change for change in own if change.withdraws is None]
    withdrawn_calls: list[LedgerEntry] = []
    for withdrawal in own:
        told = withdrawal.withdraws
        if told is None:
            continue
        if successor := next((change for change in fresh if _takes_the_place_of(change, told)), None):
            yield withdrawal
            fresh = [change for change in fresh if change is not successor]
            if not successor.is_jump:  # which is news in itself
                yield successor
        elif told.kind == Kind.POSSIBLE:
            withdrawn_calls.append(told)

    for withdrawal in own:  # once a call is gone, so is whatever became of it
        told = withdrawal.withdraws
        if told and told.kind in _SEQUELS and any(call.day <= told.day for call in withdrawn_calls):
            yield withdrawal


def _takes_the_place_of(change: Change, told: LedgerEntry) -> bool:
    """A revised price may only move an entry to another day, or turn a jump into a call."""
    if told.kind == Kind.JUMP:
        return change.is_jump and change.day == told.day and change.log_return * told.direction > 0
    return change.as_ledger_entry.is_moved(told)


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
