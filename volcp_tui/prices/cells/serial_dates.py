"""Dates that are written as a count: a spreadsheet's serial number, or epoch time."""

from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Floats, Ints, as_dates
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.clock import DAY, HOUR
from volcp_tui.prices.cells.dates import FIRST_DAY, LAST_DAY, NO_DAY
from volcp_tui.prices.cells.odd_rows import nearly_all_true, tolerated

_TELLING_QUANTILE = 0.9
_SERIAL_OF_1970 = 25_569
_SMALLEST_SERIAL = 1000
_LARGEST_SERIAL = 1e5
_SMALLEST_EPOCH = 3e7  # the end of 1970
_LARGEST_EPOCH_SECONDS = 8e9
_TICKS_PER_SECOND = (1, 1e3, 1e6, 1e9)

# Midnight in the east is the day before in UTC, from this hour on. An evening in America is the day after.
_EARLIEST_EASTERN_MIDNIGHT = 10 * HOUR
_LATEST_AMERICAN_EVENING = 6 * HOUR
_LONDON_SUMMER_MIDNIGHT = 23 * HOUR
_ROWS_THAT_SETTLE_UTC = 10  # in another zone, two weeks of them would have shown a weekend
_WEEK = 7
_MONTHS_WITH_WINTER_TIME = (10, 11, 12, 1, 2, 3)
_MONTHS_WITH_SUMMER_TIME = range(3, 11)
# Midnight in Tokyo and in India, and nine at night in New York. A series that is dated in UTC has no use for these.
_FOREIGN_TIMES = (15 * HOUR, 18.5 * HOUR, 1 * HOUR, 2 * HOUR)

_LOCAL_DATE_REMARK = "the epoch times fall on another date in UTC; read as the local trading day"


class SerialDates(NamedTuple):
    days: Ints
    seconds: Floats
    remark: str | None = None


def read_serial_dates(counts: Floats) -> SerialDates:
    """The size of the counts tells what they count. NaN stands for a cell that is no count."""
    # Epoch times near 1970 are small in any unit, so a large count tells most. The very largest may be odd.
    size = float(np.nanquantile(np.abs(counts), _TELLING_QUANTILE, method="lower"))
    if size < _LARGEST_SERIAL:
        moments = np.round((counts - _SERIAL_OF_1970) * DAY)
        return _from_moments(np.where(counts >= _SMALLEST_SERIAL, moments, np.nan))
    if size < _SMALLEST_EPOCH:
        raise InputError(f"{size:.0f} is no date, serial number or epoch time; give the pattern with --date-format")
    return _as_trading_dates(_from_moments(counts / _ticks_per_second(size)))


def _ticks_per_second(size: float) -> float:
    """Choose the unit that puts the dates in our era."""
    fitting = (ticks for ticks in _TICKS_PER_SECOND if size / ticks < _LARGEST_EPOCH_SECONDS)
    return next(fitting, _TICKS_PER_SECOND[-1])


def _from_moments(moments: Floats) -> SerialDates:
    is_date = (moments >= FIRST_DAY * DAY) & (moments <= LAST_DAY * DAY)
    days, seconds = np.divmod(np.where(is_date, moments, 0.0), DAY)
    return SerialDates(np.where(is_date, days.astype(np.int64), NO_DAY), seconds)


def _as_trading_dates(utc: SerialDates) -> SerialDates:
    """Move the dates by a day where the week shows that they were stamped in another time zone."""
    is_date = utc.days != NO_DAY
    days = utc.days[is_date]
    seconds = utc.seconds[is_date]
    for local_days in _in_other_zones(days, seconds):
        if not _is_daily(local_days):
            continue
        if _is_london_midnight(days, seconds) or _fits_week_better(local_days, days, seconds):
            all_days = utc.days.copy()
            all_days[is_date] = local_days
            return SerialDates(all_days, utc.seconds, _LOCAL_DATE_REMARK)
    return utc


def _in_other_zones(days: Ints, seconds: Floats) -> list[Ints]:
    eastern = np.where(seconds >= _EARLIEST_EASTERN_MIDNIGHT, days + 1, days)
    american = np.where(seconds < _LATEST_AMERICAN_EVENING, days - 1, days)
    are_bare_dates = nearly_all_true(seconds == 0)  # midnight in UTC is how a date is written, not an American evening
    return [eastern] if are_bare_dates else [eastern, american]


def _is_daily(days: Ints) -> bool:
    return len(days) - len(np.unique(days)) <= tolerated(len(days))


def _is_london_midnight(days: Ints, seconds: Floats) -> bool:
    """This shows in a week of seven days too, as a time that moves between 00:00 and 23:00 with the seasons."""
    months = as_dates(days).astype("datetime64[M]").astype(np.int64) % 12 + 1
    in_winter = (seconds == 0) & np.isin(months, _MONTHS_WITH_WINTER_TIME)
    in_summer = (seconds == _LONDON_SUMMER_MIDNIGHT) & np.isin(months, _MONTHS_WITH_SUMMER_TIME)
    return bool(in_winter.any() and in_summer.any() and nearly_all_true(in_winter | in_summer))


def _fits_week_better(local_days: Ints, utc_days: Ints, seconds: Floats) -> bool:
    # Both lists give their rows by the day in UTC, so that they can be compared.
    odd_if_local = utc_days[~np.is_busday(as_dates(local_days))]
    odd_if_utc = utc_days[~np.is_busday(as_dates(utc_days))]
    if len(odd_if_local) > _tolerated_on_weekends(utc_days, seconds):
        return False
    is_late_exception = len(odd_if_utc) == 1 and np.count_nonzero(utc_days < odd_if_utc[0]) >= _ROWS_THAT_SETTLE_UTC
    if is_late_exception and _is_weekly_or_faster(utc_days):
        return False
    if len(odd_if_local) == 1 and len(odd_if_utc) == 1:
        return bool(odd_if_local[0] > odd_if_utc[0])  # keep the reading that the earlier rows gave
    return len(odd_if_local) < len(odd_if_utc)


def _tolerated_on_weekends(days: Ints, seconds: Floats) -> int:
    """Monthly dates, and a few days of a seven-day week, often miss all weekends but one by chance."""
    is_telling = len(days) >= _ROWS_THAT_SETTLE_UTC or nearly_all_true(np.isin(seconds, _FOREIGN_TIMES))
    return tolerated(len(days)) if is_telling and _is_weekly_or_faster(days) else 0


def _is_weekly_or_faster(days: Ints) -> bool:
    return len(days) > 1 and bool(np.median(np.diff(np.sort(days))) <= _WEEK)
