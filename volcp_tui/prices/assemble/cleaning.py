"""One ticker's raw rows to one valid value for each trading day, in date order.

Bad values and duplicates are dropped. Intraday rows become one for each session, which need not lie within one written
date. Weekend rows that are no trading days are left out or merged: copies of another day, and a currency's Sundays.
"""

from collections.abc import Sequence
from dataclasses import replace
from posixpath import dirname

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.prices.cells.dates import DAY, FRIDAY, HOUR, SATURDAY, SUNDAY, clock_text, count_on, weekdays_of
from volcp_tui.prices.cells.odd_rows import FEWEST_ORDINARY_ROWS, nearly_all_true, tolerated
from volcp_tui.prices.extract.raw_series import RawSeries, concatenate
from volcp_tui.prices.notes import Note, NoteKind
from volcp_tui.prices.series import extremes
from volcp_tui.settings.session import Session
from volcp_tui.settings.values import ValueKind
from volcp_tui.support.text import counted

_LARGEST_LOG_RETURN = 100
_LARGEST_LEVEL = 1e30  # well short of where the models' squares overflow

_MORNING = 6 * HOUR
_NOON = 12 * HOUR
_EVENING = 17 * HOUR
_SHORTEST_BREAK = HOUR
_SHORTEST_NIGHT = 4 * HOUR
_LONGEST_REGULAR_HOURS = 9 * HOUR  # Europe's exchanges are open for eight and a half

_LARGEST_CHANCE = 0.01
"""Of so many days without a move, if the weekend were like the other days."""
_LEAST_MOVING_SHARE = 0.25
_LEAST_SHARE_OF_WEEKS = 0.25
_LARGEST_STUB = 0.6  # its usual move, beside that of the other days
_STUB_REMARK = "its Sundays hold only the week's first hours"


def clean(raw: RawSeries, notes: list[Note], hours: Session | None = None) -> RawSeries:
    """Add to `notes` whatever is dropped. Returns of any kind come out as log returns."""
    series = _without_bad_values(raw, notes)
    if not series.has_increasing_days:
        series = series.take(np.lexsort((series.seconds_or_zeros(), series.days)))
        series = _without_duplicates(series, notes)
        series = _one_row_per_session(series, hours, notes)
    return series if series.seconds is None else replace(series, seconds=None)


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


def only_trading_days(series: RawSeries, repair: bool) -> tuple[RawSeries, list[str]]:
    """Also give a remark on each kind that was found. The series is the same one if nothing was done."""
    remarks: list[str] = []
    if not count_on(series.days, SATURDAY, SUNDAY):
        return series, remarks
    is_filled = _are_filled(series)
    if is_filled.any():
        series = series.where(~is_filled)
        remarks.append("its weekend rows only repeat another day's price, and were left out")
    if not _has_sunday_stubs(series):
        return series, remarks
    if not (series.is_timed or repair):  # a plain date is the vendor's own word on the trading day
        return series, [*remarks, f"{_STUB_REMARK}, so volatility reads too low; --repair counts them with Monday"]
    merged = replace(series, days=series.days + (weekdays_of(series.days) == SUNDAY)).merged_by_day()
    return merged, [*remarks, f"{_STUB_REMARK}, and were counted with Monday"]


def _without_bad_values(raw: RawSeries, notes: list[Note]) -> RawSeries:
    if raw.holds_prices:
        series = raw
        is_valid = np.isfinite(raw.values) & (raw.values > 0)
        fault = "zero, negative or infinite price"
    elif raw.kind == ValueKind.LEVELS:
        series = raw
        is_valid = np.abs(raw.values) < _LARGEST_LEVEL
        fault = "infinite or impossible level"
    else:
        series = replace(raw, values=_log_returns(raw), kind=ValueKind.LOG_RETURNS)
        is_valid = np.abs(series.values) < _LARGEST_LOG_RETURN
        fault = "impossible return"
    if is_valid.all():
        return series
    bad_rows = np.flatnonzero(~is_valid)
    first = int(bad_rows[raw.days[bad_rows].argmin()])
    message = f"dropped {counted(len(bad_rows), fault)}, first {raw.values[first]:g}"
    notes.append(_note_on_row(NoteKind.BAD_PRICE, message, raw, first))
    return series.take(is_valid)


def _log_returns(raw: RawSeries) -> Floats:
    if raw.kind == ValueKind.LOG_RETURNS:
        return raw.values
    fractions = raw.values / 100 if raw.kind == ValueKind.PERCENT_RETURNS else raw.values
    with np.errstate(invalid="ignore", divide="ignore"):  # a loss of everything or more is dropped afterwards
        return np.log1p(fractions)


def _without_duplicates(series: RawSeries, notes: list[Note]) -> RawSeries:
    is_last = _is_last_of_run(series.days) | _is_last_of_run(series.seconds_or_zeros())
    superseded = np.flatnonzero(~is_last)
    if len(superseded):
        dates = counted(len(np.unique(series.days[superseded])), "date")
        message = f"{dates} with more than one row; the last row was kept"
        notes.append(_note_on_row(NoteKind.DUPLICATE_DATE, message, series, int(superseded[0]) + 1))
    return series.where(is_last)


def _is_last_of_run(values: Ints | Floats) -> Flags:
    return np.append(np.diff(values) != 0, True)


def _note_on_row(kind: NoteKind, message: str, series: RawSeries, row: int) -> Note:
    return Note(kind, message, series.file_of(row), series.ticker, int(series.days[row]))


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


def _one_row_per_session(series: RawSeries, hours: Session | None, notes: list[Note]) -> RawSeries:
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


def _move_sizes(series: RawSeries) -> Floats:
    """The size of each row's move. The first price has none."""
    if series.kind == ValueKind.LOG_RETURNS:
        return np.abs(series.values)
    values = np.log(series.values) if series.holds_prices else series.values
    return np.abs(np.diff(values, prepend=values[0]))


def _are_filled(series: RawSeries) -> Flags:
    weekdays = weekdays_of(series.days)
    is_still = _move_sizes(series) == 0
    is_filled = np.zeros(len(series), np.bool_)
    still_share = is_still[weekdays < FRIDAY].mean() if (weekdays < FRIDAY).any() else 1.0
    if still_share > 1 - _LEAST_MOVING_SHARE:
        return is_filled
    for weekday in (FRIDAY, SATURDAY, SUNDAY):  # in the Gulf, the weekend starts on Friday
        is_filled |= _if_on_nearly_all(is_still, weekdays == weekday)
    if not is_filled[weekdays == SATURDAY].any():  # filled backwards, Saturday has Monday's price
        is_filled |= _if_on_nearly_all(np.append(is_still[1:], False), weekdays == SATURDAY)
    count = np.count_nonzero(is_filled)
    is_telling = count >= FEWEST_ORDINARY_ROWS and still_share**count < _LARGEST_CHANCE
    return is_filled & is_telling


def _if_on_nearly_all(is_copy: Flags, is_that_day: Flags) -> Flags:
    return is_copy & is_that_day & nearly_all_true(is_copy[is_that_day])


def _has_sunday_stubs(series: RawSeries) -> bool:
    """A market that really trades on Sundays has Saturdays too, or no Fridays, or Sundays as lively as any day."""
    is_sunday = weekdays_of(series.days) == SUNDAY
    if not _has_six_day_weeks(series.days, is_sunday):
        return False
    sizes = _move_sizes(series)
    if series.bars is not None and series.holds_prices:
        highs, lows = extremes(series.values, series.bars, is_level=False)
        widths = np.abs(highs - lows) / series.values
        sizes = np.where(widths > 0, widths, sizes)
    return bool(np.median(sizes[is_sunday]) < _LARGEST_STUB * np.median(sizes[~is_sunday]))


def _has_six_day_weeks(days: Ints, is_sunday: Flags) -> bool:
    """Sundays follow Fridays, and more often than an exchange holds a special session."""
    fridays = count_on(days, FRIDAY)
    after_friday = np.count_nonzero(is_sunday[1:] & (np.diff(days) == SUNDAY - FRIDAY))
    is_usual = after_friday > max(_LEAST_SHARE_OF_WEEKS * fridays, np.count_nonzero(is_sunday) / 2, 1)
    return bool(is_usual and count_on(days, SATURDAY) <= tolerated(fridays))
