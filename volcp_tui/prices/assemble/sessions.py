"""Intraday rows to one row for each trading session, which need not lie within one written date."""

from collections.abc import Sequence
from dataclasses import replace
from posixpath import dirname

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.prices.cells.clock import DAY, HOUR, clock_text
from volcp_tui.prices.cells.odd_rows import FEWEST_ORDINARY_ROWS, tolerated
from volcp_tui.prices.cells.weeks import SATURDAY, SUNDAY, count_on, weekdays_of
from volcp_tui.prices.extract.raw_series import RawSeries, concatenate
from volcp_tui.prices.notes import Note, NoteKind
from volcp_tui.settings.session import Session
from volcp_tui.settings.values import ValueKind

_MORNING = 6 * HOUR
_NOON = 12 * HOUR
_EVENING = 17 * HOUR
_SHORTEST_BREAK = HOUR
_SHORTEST_NIGHT = 4 * HOUR
_LONGEST_REGULAR_HOURS = 9 * HOUR  # Europe's exchanges are open for eight and a half


def with_intraday_pooled(pieces: Sequence[RawSeries]) -> list[RawSeries]:
    """A session may lie across two of a ticker's files, so a folder's are put together if their prices agree."""
    others = []
    pools: dict[tuple[str, ...], list[RawSeries]] = {}
    for piece in pieces:
        if len(pieces) > 1 and piece.is_intraday:
            pools.setdefault((piece.kind, piece.column, dirname(piece.files[0])), []).append(piece)
        else:
            others.append(piece)
    return others + [piece for pool in pools.values() for piece in _as_one_if_agreeing(pool)]


def _as_one_if_agreeing(pool: list[RawSeries]) -> list[RawSeries]:
    if len(pool) == 1:
        return pool
    latest_first = sorted(pool, key=lambda piece: piece.days.min(), reverse=True)
    rows = replace(concatenate(latest_first), ticker_codes=None)
    seconds = rows.seconds_or_zeros()
    unfinished_bars = len(pool) - 1  # a download's last bar may be one
    if rows.count_clashes() > max(tolerated(rows.count_repeats(seconds)), unfinished_bars):
        return pool
    return [rows.take(np.unique(rows.days * float(DAY) + seconds, return_index=True)[1])]


def one_row_per_session(series: RawSeries, hours: Session | None, notes: list[Note]) -> RawSeries:
    """The rows must be in order. `hours` leaves alone a daily series that merely has a date or two with two rows."""
    if series.seconds is None or series.has_increasing_days:
        return series

    def note(kind: NoteKind, message: str) -> None:
        notes.append(Note(kind, message, series.files[0], series.ticker))

    days = series.days
    seconds = series.seconds
    is_intraday = series.is_intraday
    if is_intraday and hours:
        within = series.where(hours.holds(seconds))
        if not len(within):
            note(NoteKind.SKIPPED_ROWS, f"no bar starts within --session {hours}; see --timezone")
            return within
        series = within
        days = _dated_by_session(series.days, series.seconds_or_zeros(), hours.start_seconds)
    elif is_intraday:
        opening, pause = _daily_break(series.days, seconds)
        days = _session_days(series.days, seconds, opening, pause)
        if pause >= _SHORTEST_NIGHT and (remark := _after_hours_remark(series, days)):
            note(NoteKind.AFTER_HOURS, remark)
    if series.kind == ValueKind.LOG_RETURNS:
        note(NoteKind.INTRADAY, "intraday returns; each day's were added up")
    else:
        note(NoteKind.INTRADAY, "intraday rows; each day's last price was kept")
    if hours is None and (days != series.days).any():
        note(NoteKind.ASSUMED, "some bars were dated by their session and not as written; see --timezone and --session")
    return replace(series, days=days).merged_by_day()


def _session_days(days: Ints, seconds: Floats, opening: float, pause: float) -> Ints:
    is_past_midnight = seconds < opening
    dates_on_rarer_side = min(len(np.unique(days[side])) for side in (is_past_midnight, ~is_past_midnight))
    if pause >= _SHORTEST_BREAK and dates_on_rarer_side > 1:  # one odd row moves no date
        by_session = _dated_by_session(days, seconds, opening)
        if _oddness(by_session) < _oddness(days):
            return by_session
    if pause < _SHORTEST_NIGHT:
        return _without_weekend_stubs(days, seconds)
    # An exchange that seems to open at night lies in another zone, where the date may be the next or the last.
    shift = int(opening >= _EVENING) - int(opening < _MORNING)
    return days + shift if count_on(days, SATURDAY, SUNDAY) and not count_on(days + shift, SATURDAY, SUNDAY) else days


def _daily_break(days: Ints, seconds: Floats) -> tuple[float, float]:
    """Find the time of day before which there is always the longest pause, and how long that lasts."""
    starts, codes, counts = np.unique(seconds, return_inverse=True, return_counts=True)
    gaps = np.diff(starts, prepend=starts[-1] - DAY)
    usual_gap = np.sort(gaps)[(len(gaps) - 1) // 2]
    # Where the market's clocks change and the file's do not, the other season's bars fill an hour of the break.
    pauses = gaps + np.where(counts >= FEWEST_ORDINARY_ROWS, HOUR, 0)
    np.minimum.at(pauses, codes[1:], np.diff(days * float(DAY) + seconds))
    return float(starts[pauses.argmax()]), float(pauses.max() - usual_gap)


def _dated_by_session(days: Ints, seconds: Floats, opening: float) -> Ints:
    """A session that runs past midnight takes the date that fits the week better, or else that of most bars."""
    is_past_midnight = seconds < opening
    by_start: Ints = days - is_past_midnight
    by_end = by_start + 1 if is_past_midnight.any() else by_start
    return min(by_end, by_start, key=lambda dated: (_oddness(dated), np.count_nonzero(dated != days)))


def _oddness(days: Ints) -> int:
    """Sessions that are cut in two make more dates, and put some of them on weekends."""
    distinct = np.unique(days)
    return len(distinct) + count_on(distinct, SATURDAY, SUNDAY)


def _without_weekend_stubs(days: Ints, seconds: Floats) -> Ints:
    """Where a round-the-clock market shuts for the weekend, Saturday's hours end Friday and Sunday's begin Monday."""
    weekdays = weekdays_of(days)
    is_saturday = weekdays == SATURDAY
    is_sunday = weekdays == SUNDAY
    is_mid_weekend = (is_saturday & (seconds >= _NOON)) | (is_sunday & (seconds < _NOON))
    return days if is_mid_weekend.any() else days - is_saturday + is_sunday


def _after_hours_remark(series: RawSeries, session_days: Ints) -> str | None:
    moments = (series.days - session_days) * float(DAY) + series.seconds_or_zeros()
    firsts = np.unique(session_days, return_index=True)[1]
    starts = moments[firsts]
    ends = np.maximum.reduceat(moments, firsts)
    longest = (ends - starts).argmax()
    if ends[longest] - starts[longest] <= _LONGEST_REGULAR_HOURS and not series.has_idle_hours:
        return None
    span = f"{clock_text(starts[longest])} to {clock_text(ends[longest])}"
    return f"bars start from {span}, and some look like after-hours; keep the regular hours with --session HH:MM-HH:MM"
