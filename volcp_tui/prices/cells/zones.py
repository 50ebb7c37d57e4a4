"""The trading date of a time that is given in UTC, which may be the day before or after."""

import datetime as dt
import re
from typing import NamedTuple

import numpy as np

from volcp_tui.arrays import Floats, Ints, as_dates
from volcp_tui.prices.cells.columns import Cell, factorise
from volcp_tui.prices.cells.dates import DAY, DAYS_IN_A_WEEK, FRIDAY, HOUR, NO_DAY, SATURDAY, SUNDAY, count_on
from volcp_tui.prices.cells.odd_rows import nearly_all, nearly_all_true, tolerated

# Midnight in the east is the day before in UTC, from this hour on. An evening in America is the day after.
_EARLIEST_EASTERN_MIDNIGHT = 10 * HOUR
_LATEST_AMERICAN_EVENING = 6 * HOUR
_LONDON_SUMMER_MIDNIGHT = 23 * HOUR
_ROWS_THAT_SETTLE_UTC = 10  # in another zone, two weeks of them would have shown a weekend
_MONTHS_WITH_WINTER_TIME = (10, 11, 12, 1, 2, 3)
_MONTHS_WITH_SUMMER_TIME = range(3, 11)
# Midnight in Tokyo and in India, and nine at night in New York. A series that is dated in UTC has no use for these.
_FOREIGN_TIMES = (15 * HOUR, 18.5 * HOUR, 1 * HOUR, 2 * HOUR)

_FEWEST_WEEKEND_ROWS = 2
_HALF_HOUR = HOUR / 2
_QUARTER_HOUR = HOUR / 4
_EARLIEST_TIME_AFTER_CLOSES = 18.5 * HOUR  # an earlier one may be the close of a market that trades on Sundays
_CLOSES_IN_THE_GULF = (11.5 * HOUR, 12 * HOUR, 12.5 * HOUR)

_UTC = "UTC"
_EPOCH = dt.datetime(1970, 1, 1, tzinfo=dt.UTC)
_ENDS_IN_UTC = re.compile(r"\d(?:\s?(?:Z|UTC|GMT)|\s?(?:UTC|GMT)?[-+]00(?::?00)?)(?: UTC| GMT)?\W*$", re.IGNORECASE)
_ENDS_IN_ZONE = re.compile(r":\d\d[\d.]*\s?(?:[-+]\d|(?![AP]M)[A-Z]{2})")
_OFFSET = re.compile(r":\d\d[\d.,]*\s?(?:[AP]M\s?)?[A-Z]{0,4}\s?([-+])(\d\d?):?(\d\d)?", re.IGNORECASE)
_KEPT_REMARK = "the times were dated in UTC; if they are local midnights, name the market's zone with --timezone"
_LOCAL_DATE_REMARK = (
    "the times seem to be in UTC, where they fall on another date; read as the local trading day. "
    "Name the market's zone with --timezone, or keep the dates with --timezone UTC"
)


class Moments(NamedTuple):
    days: Ints
    seconds: Floats
    remark: str | None = None
    is_undecided: bool = False
    """The times are in UTC, and nothing has shown in which zone they are to be dated."""
    is_in_given_zone: bool = False


def from_utc(utc: Moments, zone: str | None) -> Moments:
    """Date the moments in `zone`. Without one, move them by a day where the week shows that they need it."""
    if zone is None:
        local = _as_trading_dates(utc)
        return local._replace(is_undecided=local.remark is None)
    are_bare_dates = nearly_all_true(utc.seconds[utc.days != NO_DAY] == 0)
    return utc if zone == _UTC or are_bare_dates else in_zone(utc, zone)


def from_written(written: Moments, cells: list[Cell], zone: str | None) -> Moments:
    """A time with another offset is local already. One with none may be a midnight in UTC that has lost its mark."""
    is_date = written.days != NO_DAY
    seconds = written.seconds[is_date]
    if not seconds.any():
        return written
    dated = [cells[row] for row in np.flatnonzero(is_date).tolist()]
    if nearly_all(_is_in_utc, dated):
        return from_utc(written, zone) if zone or _could_be_midnights(seconds) else written
    is_late = nearly_all_true(seconds >= _EARLIEST_TIME_AFTER_CLOSES)
    if zone != _UTC and is_late and _are_round(seconds) and not any(map(_has_offset, dated)):
        return _as_trading_dates(written, _FEWEST_WEEKEND_ROWS)
    return written


def utc_offsets(cells: list[Cell]) -> Floats:
    """Give each time's seconds east of UTC. A time with no zone is in UTC. One whose zone has only a name gets NaN."""
    distinct, codes = factorise(cells)
    return np.array(list(map(_utc_offset, distinct)), np.float64)[codes]


def _utc_offset(cell: Cell) -> float:
    if offset := _OFFSET.search(str(cell)):
        sign, hours, minutes = offset.groups()
        return (int(hours) * HOUR + int(minutes or 0) * 60) * (-1 if sign == "-" else 1)
    return np.nan if _has_offset(cell) and not _is_in_utc(cell) else 0.0


def in_zone(written: Moments, zone: str, offsets: Floats | float = 0.0) -> Moments:
    """Move times from their `offsets` to `zone`. One whose offset is NaN is taken to be there already."""
    from zoneinfo import ZoneInfo

    utc = written.days * float(DAY) + written.seconds - offsets
    is_moved = (written.days != NO_DAY) & ~np.isnan(utc)
    # Clocks change only on a quarter hour, so the zone is asked once for each and not for each row.
    quarters, codes = np.unique(utc[is_moved] // _QUARTER_HOUR, return_inverse=True)
    starts = (_EPOCH + dt.timedelta(seconds=quarter * _QUARTER_HOUR) for quarter in quarters.tolist())
    shifts = [(start.astimezone(ZoneInfo(zone)).utcoffset() or dt.timedelta()).total_seconds() for start in starts]
    days = written.days.copy()
    seconds = written.seconds.copy()
    days[is_moved], seconds[is_moved] = np.divmod(utc[is_moved] + np.array(shifts)[codes], DAY)
    return Moments(days, seconds, is_in_given_zone=True)


def for_one_ticker(utc: Moments) -> Moments:
    """Judge one ticker of a table whose markets lie in several zones. A few rows are left as they are."""
    is_telling = len(utc.days) >= _ROWS_THAT_SETTLE_UTC and _could_be_midnights(utc.seconds)
    return _as_trading_dates(utc, _FEWEST_WEEKEND_ROWS) if is_telling else utc


def kept_in_utc_remark(days: Ints, seconds: Floats) -> str | None:
    """A week of seven days cannot show whether its times are the midnights of a zone in the east."""
    is_late = nearly_all_true(seconds >= _EARLIEST_EASTERN_MIDNIGHT) and _could_be_midnights(seconds)
    has_weekends = count_on(days, SATURDAY, SUNDAY) > max(tolerated(len(days)), 1)
    return _KEPT_REMARK if is_late and has_weekends and _is_daily(days) else None


def _could_be_midnights(seconds: Floats) -> bool:
    return _are_round(seconds) and not nearly_all_true(np.isin(seconds, _CLOSES_IN_THE_GULF))


def _is_in_utc(cell: Cell) -> bool:
    if isinstance(cell, dt.datetime):
        return cell.tzinfo is not None
    return _ENDS_IN_UTC.search(str(cell)) is not None


def _has_offset(cell: Cell) -> bool:
    return isinstance(cell, str) and _ENDS_IN_ZONE.search(cell) is not None


def _are_round(seconds: Floats) -> bool:
    return nearly_all_true(seconds % _HALF_HOUR == 0)


def _as_trading_dates(utc: Moments, fewest_weekend_rows: int = 0) -> Moments:
    """Keep the dates in UTC, unless moving them by a day is plainly right.

    It is right if it gives a week of Monday to Friday, in which a series of ten rows or more may still have one row in
    25 on a weekend. It is also right if it turns a week of Saturday to Wednesday into one of Sunday to Thursday, or if
    the times are all midnights in London.
    """
    is_date = utc.days != NO_DAY
    days = utc.days[is_date]
    seconds = utc.seconds[is_date]
    if np.count_nonzero(~np.is_busday(as_dates(days))) < fewest_weekend_rows:
        return utc
    for local_days in _in_other_zones(days, seconds):
        if not _is_daily(local_days):
            continue
        fits_week = _fits_week_better(local_days, days, seconds) or _gives_week_from_sunday(local_days, days)
        if fits_week or _is_london_midnight(days, seconds):
            all_days = utc.days.copy()
            all_days[is_date] = local_days
            return Moments(all_days, utc.seconds, _LOCAL_DATE_REMARK)
    return utc


def _gives_week_from_sunday(local_days: Ints, utc_days: Ints) -> bool:
    """Midnights in Riyadh run from Saturday to Wednesday in UTC, as no market does."""
    if len(utc_days) < _ROWS_THAT_SETTLE_UTC or np.median(np.diff(np.sort(utc_days))) > 1:
        return False
    allowed = tolerated(len(utc_days))
    return count_on(local_days, FRIDAY, SATURDAY) <= allowed < count_on(utc_days, SATURDAY)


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
    return len(days) > 1 and bool(np.median(np.diff(np.sort(days))) <= DAYS_IN_A_WEEK)
