"""Weekend rows of a daily series that are no trading days: copies of another day's price, and a currency's Sundays."""

from dataclasses import replace

import numpy as np

from volcp_tui.arrays import Flags, Floats, Ints
from volcp_tui.prices.bars import extremes
from volcp_tui.prices.cells.odd_rows import FEWEST_ORDINARY_ROWS, nearly_all_true, tolerated
from volcp_tui.prices.cells.weeks import FRIDAY, SATURDAY, SUNDAY, count_on, weekdays_of
from volcp_tui.prices.extract.raw_series import RawSeries
from volcp_tui.settings.values import ValueKind

_LARGEST_CHANCE = 0.01
"""Of so many days without a move, if the weekend were like the other days."""
_LEAST_MOVING_SHARE = 0.25
_LEAST_SHARE_OF_WEEKS = 0.25
_LARGEST_STUB = 0.6  # its usual move, beside that of the other days
_STUBS = "its Sundays hold only the week's first hours"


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
        return series, [*remarks, f"{_STUBS}, so volatility reads too low; --repair counts them with Monday"]
    merged = replace(series, days=series.days + (weekdays_of(series.days) == SUNDAY)).merged_by_day()
    return merged, [*remarks, f"{_STUBS}, and were counted with Monday"]


def _moves(series: RawSeries) -> Floats:
    """The size of each row's move. The first price has none."""
    if series.kind == ValueKind.LOG_RETURNS:
        return np.abs(series.values)
    values = np.log(series.values) if series.holds_prices else series.values
    return np.abs(np.diff(values, prepend=values[0]))


def _are_filled(series: RawSeries) -> Flags:
    weekdays = weekdays_of(series.days)
    is_still = _moves(series) == 0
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
    sizes = _moves(series)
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
