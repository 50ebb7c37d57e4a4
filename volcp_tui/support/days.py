"""Dates as day numbers: whole days since 1970-01-01, the unit of NumPy's datetime64[D]."""

import calendar
import datetime as dt
import re

from volcp_tui.errors import InputError
from volcp_tui.support.text import quoted

_EPOCH = dt.date(1970, 1, 1).toordinal()
_WRITTEN = re.compile(r"(\d{4})(?:[-/.](\d{1,2})(?:[-/.](\d{1,2}))?)?|(\d{4})(\d\d)(\d\d)", re.ASCII)
_TIME_OF_DAY = re.compile(r"[T ]\d\d:\d\d[\d:.]*$")


def to_day(date: dt.date) -> int:
    return date.toordinal() - _EPOCH


def to_date(day: int) -> dt.date:
    return dt.date.fromordinal(int(day) + _EPOCH)


def iso(day: int) -> str:
    return to_date(day).isoformat()


def parse_period(value: object) -> tuple[dt.date, dt.date]:
    """The first and the last date of a date, a month (2008-09) or a year (2008)."""
    if isinstance(value, dt.date) and value == value:  # pandas' NaT is a date that differs from itself
        date = dt.date(value.year, value.month, value.day)
        return date, date
    text = _TIME_OF_DAY.sub("", str(value).strip())
    match = _WRITTEN.fullmatch(text)
    if match is None:
        raise InputError(f"{quoted(text)} is not a date; write it like 2009-07-16, 2008-09 or 2008")
    try:
        return _period(*(int(part) for part in match.groups() if part))
    except ValueError:
        raise InputError(f"{quoted(text)} is not a day of the calendar") from None


def _period(year: int, month: int | None = None, day_of_month: int | None = None) -> tuple[dt.date, dt.date]:
    if month is None:
        return dt.date(year, 1, 1), dt.date(year, 12, 31)
    if day_of_month is None:
        return dt.date(year, month, 1), dt.date(year, month, _length_of_month(year, month))
    date = dt.date(year, month, day_of_month)
    return date, date


def add_months(day: int, months: int) -> int:
    """The 31st becomes the last day of a shorter month."""
    date = to_date(day)
    year, months_into_year = divmod(date.year * 12 + date.month - 1 + months, 12)
    year = min(max(year, dt.MINYEAR), dt.MAXYEAR)
    month = months_into_year + 1
    return to_day(dt.date(year, month, min(date.day, _length_of_month(year, month))))


def _length_of_month(year: int, month: int) -> int:
    return calendar.monthrange(year, month)[1]
