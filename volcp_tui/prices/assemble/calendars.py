"""Notes on the spacing of dates: stray dates, series that are not daily, and markets with different weeks."""

from collections.abc import Sequence

import numpy as np

from volcp_tui.arrays import Ints
from volcp_tui.prices.notes import Note, NoteKind
from volcp_tui.prices.series import PriceSeries
from volcp_tui.support.text import counted, listed

_WEEK = 7
_WEEKEND = {2, 3}  # day 0 was a Thursday
_RECENT_ROWS = 64
_LONGEST_DAILY_STEP = 4
_WEEKLY_STEPS = range(6, 9)
_MONTHLY_STEPS = range(27, 33)
_MOST_STRAY_ROWS = 3
_SHORTEST_STRAY_GAP = 360  # a year mistyped by one, less a weekend or so
_STRAY_GAP_TIMES_USUAL = 20


def stray_date_notes(series: PriceSeries) -> list[Note]:
    """Note a few rows at either end that lie far from the rest, as a blank date does that was saved as 1900."""
    steps = np.diff(series.days)
    if steps.max() < _SHORTEST_STRAY_GAP:
        return []
    is_wide = steps >= max(_SHORTEST_STRAY_GAP, _STRAY_GAP_TIMES_USUAL * _usual_step(series.days))
    notes = []
    for index in np.flatnonzero(is_wide).tolist():
        before, after = np.split(series.days, [index + 1])
        strays = min(before, after, key=len)
        if len(strays) <= _MOST_STRAY_ROWS:
            side = "before" if strays is before else "after"
            message = f"{counted(len(strays), 'row')} {steps[index]:,} days {side} the rest, as if misdated; kept"
            notes.append(Note(NoteKind.STRAY_DATE, message, series.file, series.ticker, int(strays[0])))
    return notes


def frequency_notes(series: PriceSeries) -> list[Note]:
    step = _usual_step(series.days)
    if step <= _LONGEST_DAILY_STEP:
        return []
    message = f"{_describe_step(step)}, not daily; ages count its own rows"
    return [Note(NoteKind.FREQUENCY, message, series.file, series.ticker)]


def mixed_calendar_notes(all_series: Sequence[PriceSeries]) -> list[Note]:
    daily = [series for series in all_series if len(series.days) > _WEEK and _usual_step(series.days) == 1]
    all_week = [series.ticker for series in daily if _trades_at_weekends(series.days)]
    if not all_week or len(all_week) == len(daily):
        return []
    message = f"{listed(all_week)}: seven days a week, unlike the others; distances count weekend days for all"
    return [Note(NoteKind.MIXED_CALENDARS, message)]


def _usual_step(days: Ints) -> int:
    steps = np.sort(np.diff(days[-_RECENT_ROWS:]))
    return int(steps[(len(steps) - 1) // 2])


def _describe_step(step: int) -> str:
    if step in _WEEKLY_STEPS:
        return "weekly"
    return "monthly" if step in _MONTHLY_STEPS else f"one price in {step} days"


def _trades_at_weekends(days: Ints) -> bool:
    last_fortnight = days[-2 * _WEEK :]
    return _WEEKEND.issubset((last_fortnight % _WEEK).tolist())
