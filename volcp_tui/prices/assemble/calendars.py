"""Notes on the spacing of dates: series that are not daily, and markets that keep different weeks."""

from collections.abc import Sequence

import numpy as np

from volcp_tui.arrays import Ints
from volcp_tui.prices.notes import Note, NoteKind
from volcp_tui.prices.series import PriceSeries
from volcp_tui.text import listed

_WEEK = 7
_WEEKEND = {2, 3}  # day 0 was a Thursday
_RECENT_ROWS = 64
_LONGEST_DAILY_STEP = 4
_WEEKLY_STEPS = range(6, 9)
_MONTHLY_STEPS = range(27, 33)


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
