"""Notes on prices that are kept but look like faults of the data.

A suspect span marks a regime in a snapshot, so each says from which date it can be known.
"""

from collections.abc import Callable, Iterator

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.prices.assemble.calendars import frequency_notes, stray_date_notes
from volcp_tui.prices.assemble.contradictions import find_closes_outside_bars
from volcp_tui.prices.assemble.jumps import Anomaly, find_jumps
from volcp_tui.prices.assemble.level_jumps import find_level_jumps
from volcp_tui.prices.notes import Note, NoteKind, SuspectSpan
from volcp_tui.prices.series import PriceSeries
from volcp_tui.support.days import iso
from volcp_tui.support.text import counted

_LONGEST_HARMLESS_GAP = 20  # in calendar days
_GAP_TIMES_USUAL = 4
_STEPS_BEFORE_A_GAP = 10
_FROZEN_ROWS = 15
_SUDDENLY_FROZEN_ROWS = 4
"""So few are enough if the price had moved on nearly every one of the rows before."""
_LIVELY_ROWS = 60
_MOST_STILL_ROWS_IF_LIVELY = 1
_ROWS_JUST_BEFORE = 5
"""A fault may draw the rows before it into its regime, as a freeze does quiet ones."""
_ROWS_JUST_AFTER = 5
"""A fault soon gets a short regime of its own, and the calm after it then passes for a change."""


def anomaly_notes(series: PriceSeries, file_of_day: Callable[[int], str]) -> list[Note]:
    if not series.is_usable:
        message = f"only {counted(len(series.days), 'price')}; a posterior needs three"
        return [Note(NoteKind.TOO_SHORT, message, series.file, series.ticker)]
    moves = series.log_returns()[1 - series.first_return_price :]
    jumps = find_level_jumps(moves) if series.is_level else find_jumps(moves)
    groups = [[jump] for jump in jumps]
    # A pegged currency or a rarely traded share has dozens of such spells, which are one fact about it.
    groups.append(list(_find_gaps(series.days)))
    groups.append(list(_find_freezes(series, moves)))
    groups.append(list(find_closes_outside_bars(series, moves)))
    notes = [_as_note(group, series, file_of_day) for group in groups if group]
    return notes + stray_date_notes(series) + frequency_notes(series)


def _as_note(group: list[Anomaly], series: PriceSeries, file_of_day: Callable[[int], str]) -> Note:
    first, *later = group
    message = f"{first.message} (and {counted(len(later), 'later spell')})" if later else first.message
    spans = tuple(span for anomaly in group for span in _suspect_spans(anomaly, series.days))
    day = int(series.days[first.first_row])
    return Note(first.kind, message, file_of_day(day), series.ticker, day, spans, first.remedy)


def _suspect_spans(anomaly: Anomaly, days: Ints) -> Iterator[SuspectSpan]:
    first_day = int(days[max(anomaly.first_row - _ROWS_JUST_BEFORE, 0)])
    last_day = int(days[min(anomaly.last_row + _ROWS_JUST_AFTER, len(days) - 1)])
    yield SuspectSpan(first_day, last_day, int(days[anomaly.known_row]), anomaly.kind)
    if anomaly.first_kind:
        own_day = int(days[anomaly.first_row])
        yield SuspectSpan(first_day, own_day, own_day, anomaly.first_kind)


def _find_gaps(days: Ints) -> Iterator[Anomaly]:
    steps = np.diff(days)
    for index in np.flatnonzero(steps > _LONGEST_HARMLESS_GAP).tolist():
        earlier_steps = steps[max(index - _STEPS_BEFORE_A_GAP, 0) : index]
        if len(earlier_steps) and steps[index] > _GAP_TIMES_USUAL * np.median(earlier_steps):
            message = f"no price for {steps[index]:,} days since {iso(days[index])}; one return spans the gap"
            row = index + 1
            yield Anomaly(NoteKind.GAP, message, row, row, row)


def _find_freezes(series: PriceSeries, moves: Floats) -> Iterator[Anomaly]:
    if bytes([True] * _SUDDENLY_FROZEN_ROWS) not in (moves == 0).tobytes():  # most series end here, and quickly
        return
    row_count = len(series.prices)
    run_starts = np.concatenate([[0], np.flatnonzero(moves != 0) + 1, [row_count]])
    for run in np.flatnonzero(np.diff(run_starts) > _SUDDENLY_FROZEN_ROWS).tolist():
        start = int(run_starts[run])
        stop = int(run_starts[run + 1])
        known_row = start + (_SUDDENLY_FROZEN_ROWS if _was_lively(moves[:start]) else _FROZEN_ROWS)
        if known_row >= stop:
            continue
        extent = f"{stop - start:,} rows, to {iso(series.days[stop - 1])}"
        noun = "level" if series.is_level else "price"
        message = f"the {noun} stays at {series.prices[start + 1]:g} for {extent}; kept"
        last_row = min(stop, row_count - 1)
        yield Anomaly(NoteKind.FROZEN, message, start + 1, last_row, known_row)


def _was_lively(moves: Floats) -> bool:
    latest = moves[-_LIVELY_ROWS:]
    return len(latest) == _LIVELY_ROWS and int(np.count_nonzero(latest == 0)) <= _MOST_STILL_ROWS_IF_LIVELY
