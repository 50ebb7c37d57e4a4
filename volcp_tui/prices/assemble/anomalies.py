"""Notes on prices that are kept but look like faults of the data.

A suspect span marks a regime in a snapshot, so each says from which date it can be known.
"""

from collections.abc import Callable, Iterator

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.days import iso
from volcp_tui.prices.assemble.calendars import frequency_notes, stray_date_notes
from volcp_tui.prices.assemble.jumps import Anomaly, find_jumps
from volcp_tui.prices.notes import Note, NoteKind, SuspectSpan
from volcp_tui.prices.series import PriceSeries
from volcp_tui.text import counted

_LONGEST_HARMLESS_GAP = 20  # in calendar days
_GAP_TIMES_USUAL = 4
_STEPS_BEFORE_A_GAP = 10
_FROZEN_ROWS = 15
_QUIET_ROWS_BEFORE_A_FREEZE = 5


def anomaly_notes(series: PriceSeries, file_of_row: Callable[[int], str]) -> list[Note]:
    if not series.is_usable:
        message = f"only {counted(len(series.days), 'price')}; a posterior needs three"
        return [Note(NoteKind.TOO_SHORT, message, series.file, series.ticker)]
    moves = np.diff(np.log(series.prices))
    groups = [[jump] for jump in find_jumps(moves)]
    # A pegged currency or a rarely traded share has dozens of such spells, which are one fact about it.
    groups.append(list(_find_gaps(series.days)))
    groups.append(list(_find_freezes(series, moves)))
    notes = [_as_note(group, series, file_of_row) for group in groups if group]
    return notes + stray_date_notes(series) + frequency_notes(series)


def _as_note(group: list[Anomaly], series: PriceSeries, file_of_row: Callable[[int], str]) -> Note:
    first, *later = group
    message = f"{first.message} (and {counted(len(later), 'later spell')})" if later else first.message
    spans = tuple(_suspect_span(anomaly, series.days) for anomaly in group)
    day = int(series.days[first.first_row])
    return Note(first.kind, message, file_of_row(first.first_row), series.ticker, day, spans)


def _suspect_span(anomaly: Anomaly, days: Ints) -> SuspectSpan:
    first_row = anomaly.first_row
    if anomaly.kind is NoteKind.FROZEN:  # the quiet rows just before a freeze fit its regime too
        first_row = max(first_row - _QUIET_ROWS_BEFORE_A_FREEZE, 0)
    return SuspectSpan(int(days[first_row]), int(days[anomaly.last_row]), int(days[anomaly.known_row]))


def _find_gaps(days: Ints) -> Iterator[Anomaly]:
    steps = np.diff(days)
    for index in np.flatnonzero(steps > _LONGEST_HARMLESS_GAP).tolist():
        earlier_steps = steps[max(index - _STEPS_BEFORE_A_GAP, 0) : index]
        if len(earlier_steps) and steps[index] > _GAP_TIMES_USUAL * np.median(earlier_steps):
            message = f"no price for {steps[index]:,} days since {iso(days[index])}; one return spans the gap"
            row = index + 1
            yield Anomaly(NoteKind.GAP, message, row, row, row)


def _find_freezes(series: PriceSeries, moves: Floats) -> Iterator[Anomaly]:
    if np.count_nonzero(moves == 0) < _FROZEN_ROWS:
        return
    row_count = len(series.prices)
    run_starts = np.concatenate([[0], np.flatnonzero(moves != 0) + 1, [row_count]])
    for run in np.flatnonzero(np.diff(run_starts) > _FROZEN_ROWS).tolist():
        start = int(run_starts[run])
        stop = int(run_starts[run + 1])
        extent = f"{stop - start:,} rows, to {iso(series.days[stop - 1])}"
        message = f"the price stays at {series.prices[start + 1]:g} for {extent}; kept"
        yield Anomaly(
            NoteKind.FROZEN,
            message,
            first_row=start + 1,
            last_row=min(stop, row_count - 1),
            known_row=start + _FROZEN_ROWS,
        )
