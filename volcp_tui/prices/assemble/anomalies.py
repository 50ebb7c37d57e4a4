"""Notes on prices that are kept but look like faults of the data.

They tell of jumps, gaps, frozen prices, closes that their own bars contradict, and dates that are oddly spaced.
A suspect span marks a regime in a snapshot, so each says from which date it can be known.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.prices.assemble.jumps import Anomaly, find_jumps, find_level_jumps
from volcp_tui.prices.cells.dates import DAYS_IN_A_WEEK, SATURDAY, SUNDAY, weekdays_of
from volcp_tui.prices.corrections import Action, Remedy
from volcp_tui.prices.notes import Note, NoteKind, SuspectSpan
from volcp_tui.prices.series import Bars, PriceSeries, are_outside
from volcp_tui.support.days import iso
from volcp_tui.support.text import counted, listed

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

# A closing auction or a settlement may fall just outside the bar, so a close must pass both of these.
_HARMLESS_SHARE_OF_BAR = 0.5
_HARMLESS_SHARE_OF_PRICE = 0.002
_MOST_ROWS_WITHIN_SPELL = 5

_ROWS_JUDGED_FOR_OPENS = 120
_FEWEST_ROWS_TO_TELL_OPENS = 10
# The correlation of the place in the bar with the next move, and how far that must lead the one with the last move.
_LEAST_CORRELATION = 0.45
_LEAST_LEAD = 0.25
_LEAST_STANDARD_ERRORS = 3

_ROWS_THAT_SHOW_FREQUENCY = 64
_LONGEST_DAILY_STEP = 4
_WEEKLY_STEPS = range(6, 9)
_MONTHLY_STEPS = range(27, 33)
_MOST_STRAY_ROWS = 3
_SHORTEST_STRAY_GAP = 360  # a year mistyped by one, less a weekend or so
_STRAY_GAP_TIMES_USUAL = 20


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
    groups.append(list(_find_closes_outside_bars(series, moves)))
    notes = [_as_note(group, series, file_of_day) for group in groups if group]
    return notes + _stray_date_notes(series) + _frequency_notes(series)


def flag_opens(prices: Floats, bars: Bars) -> Flags:
    """A close lies high in its bar after a rise, and an open lies low in its bar before one.

    Each row is judged by those before it, except that the first rows share one verdict.
    """
    if len(prices) < _FEWEST_ROWS_TO_TELL_OPENS:
        return np.zeros(len(prices), np.bool_)
    above, below = bars[1:-1].T
    has_place = (above > below) & ~are_outside(bars[1:-1])
    places = np.divide(below + above, below - above, out=np.zeros_like(above), where=has_place)  # from -1 to 1
    directions = np.sign(np.diff(prices)).astype(np.float32)
    lead = -_in_windows(places * (directions[1:] + directions[:-1]))
    if lead.max() <= 0:  # most series end here
        return np.zeros(len(prices), np.bool_)
    as_opens = -_in_windows(places * directions[1:])
    standard_errors = np.sqrt(_in_windows(places**2))
    most = standard_errors * np.sqrt(_in_windows(has_place))
    least = np.maximum(_LEAST_CORRELATION * most, _LEAST_STANDARD_ERRORS * standard_errors)
    verdicts = (as_opens > least) & (lead > _LEAST_LEAD * most)
    return np.pad(verdicts, (len(prices) - len(verdicts), 0), "edge")


def mixed_calendar_notes(all_series: Sequence[PriceSeries]) -> list[Note]:
    daily = [series for series in all_series if len(series.days) > DAYS_IN_A_WEEK and _usual_step(series.days) == 1]
    all_week = [series.ticker for series in daily if _trades_at_weekends(series.days)]
    if not all_week or len(all_week) == len(daily):
        return []
    message = f"{listed(all_week)}: seven days a week, unlike the others; distances count weekend days for all"
    return [Note(NoteKind.MIXED_CALENDARS, message)]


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


def _find_closes_outside_bars(series: PriceSeries, moves: Floats) -> Iterator[Anomaly]:
    """`moves` has the move to each row after the first. A price that did not move starts no regime."""
    if series.bars is None or not (series.is_level or are_outside(series.bars).any()):  # most series end here
        return
    highs, lows = series.extremes()
    closes = series.prices
    widths = np.abs(highs - lows)
    excess = np.abs(closes - (highs + lows) / 2) - widths / 2
    harmless = np.maximum(_HARMLESS_SHARE_OF_BAR * widths, _HARMLESS_SHARE_OF_PRICE * np.abs(closes))
    rows = np.flatnonzero((widths > 0) & (excess > harmless) & np.append(True, moves != 0))
    if not len(rows):
        return
    for spell in np.split(rows, np.flatnonzero(np.diff(rows) > _MOST_ROWS_WITHIN_SPELL) + 1):
        first, last = int(spell[0]), int(spell[-1])
        bar = f"low {lows[first]:.6g}, high {highs[first]:.6g}"
        message = f"the close of {closes[first]:g} lies outside its own bar ({bar}); kept"
        if last > first:
            message += f", like {len(spell) - 1:,} more in a spell. If the headings are wrong, see --price-column"
        yield Anomaly(NoteKind.OUTSIDE_BAR, message, first, last, first, None if last > first else Remedy(Action.DROP))


def _in_windows(values: NDArray[Any]) -> Floats:
    """Give the sum of each full window of rows, or of all if they are fewer."""
    totals: Floats = np.append(0.0, np.cumsum(values, dtype=np.float64))
    size = min(_ROWS_JUDGED_FOR_OPENS, len(values))
    return totals[size:] - totals[:-size]


def _stray_date_notes(series: PriceSeries) -> list[Note]:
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


def _frequency_notes(series: PriceSeries) -> list[Note]:
    step = _usual_step(series.days)
    if step <= _LONGEST_DAILY_STEP:
        return []
    message = f"{_describe_step(step)}, not daily; ages count its own rows"
    return [Note(NoteKind.FREQUENCY, message, series.file, series.ticker)]


def _usual_step(days: Ints) -> int:
    steps = np.sort(np.diff(days[-_ROWS_THAT_SHOW_FREQUENCY:]))
    return int(steps[(len(steps) - 1) // 2])


def _describe_step(step: int) -> str:
    if step in _WEEKLY_STEPS:
        return "weekly"
    return "monthly" if step in _MONTHLY_STEPS else f"one price in {step} days"


def _trades_at_weekends(days: Ints) -> bool:
    last_fortnight = days[-2 * DAYS_IN_A_WEEK :]
    return {SATURDAY, SUNDAY}.issubset(weekdays_of(last_fortnight).tolist())
