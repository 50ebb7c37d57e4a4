"""One ticker's raw rows to one valid value for each date, in date order."""

from dataclasses import replace

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.prices.assemble.sessions import one_row_per_session
from volcp_tui.prices.extract.raw_series import RawSeries
from volcp_tui.prices.notes import Note, NoteKind
from volcp_tui.settings.session import Session
from volcp_tui.settings.values import ValueKind
from volcp_tui.support.text import counted

_LARGEST_LOG_RETURN = 100
_LARGEST_LEVEL = 1e30  # well short of where the models' squares overflow


def clean(raw: RawSeries, notes: list[Note], hours: Session | None = None) -> RawSeries:
    """Add to `notes` whatever is dropped. Returns of any kind come out as log returns."""
    series = _without_bad_values(raw, notes)
    if not series.has_increasing_days:
        series = series.take(np.lexsort((series.seconds_or_zeros(), series.days)))
        series = _without_duplicates(series, notes)
        series = one_row_per_session(series, hours, notes)
    return series if series.seconds is None else replace(series, seconds=None)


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
