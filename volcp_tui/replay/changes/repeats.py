"""Which entries would tell a reader nothing. Records for programs keep them all, so that they add up."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from volcp_tui.replay.changes.entries import Change, Kind, Told

_SEQUELS = (Kind.LIKELY, Kind.WITHDRAWN)


def without_repeats(changes: Sequence[Change]) -> list[Change]:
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
    withdrawn_calls: list[Told] = []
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


def _takes_the_place_of(change: Change, told: Told) -> bool:
    """A revised price may only move an entry to another day, or turn a jump into a call."""
    if told.kind == Kind.JUMP:
        return change.is_jump and change.day == told.day and change.log_return * told.direction > 0
    return change.as_told.is_moved(told)
