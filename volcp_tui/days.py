"""Dates as day numbers: whole days since 1970-01-01, the unit of NumPy's datetime64[D]."""

import calendar
import datetime as dt
import re

from volcp_tui.errors import InputError
from volcp_tui.text import quoted

_EPOCH = dt.date(1970, 1, 1).toordinal()
_WRITTEN = re.compile(r"(\d{4})(?:[-/.](\d{1,2})(?:[-/.](\d{1,2}))?)?|(\d{4})(\d\d)(\d\d)", re.ASCII)


def to_day(date: dt.date) -> int:
    return date.toordinal() - _EPOCH


def to_date(day: int) -> dt.date:
    return dt.date.fromordinal(int(day) + _EPOCH)


def iso(day: int) -> str:
    return to_date(day).isoformat()


def parse_period(value: object) -> tuple[dt.date, dt.date]:
    """The first and last day of a date, a month (2008-09) or a year (2008)."""
    if isinstance(value, dt.date) and value == value:  # pandas' NaT is a date that differs from itself
        date = dt.date(value.year, value.month, value.day)
        return date, date
    text = re.sub(r"[T ]\d\d:\d\d[\d:.]*$", "", str(value).strip())
    if match := _WRITTEN.fullmatch(text):
        year, *rest = (int(part) for part in match.groups() if part)
        try:
            first = dt.date(year, *[*rest, 1, 1][:2])
        except ValueError:
            raise InputError(f"{quoted(text)} is not a day of the calendar") from None
        if len(rest) == 2:
            return first, first
        month = rest[0] if rest else 12
        return first, dt.date(year, month, calendar.monthrange(year, month)[1])
    raise InputError(f"{quoted(text)} is not a date; write it like 2009-07-16, 2008-09 or 2008")


def add_months(day: int, months: int) -> int:
    date = to_date(day)
    year, month = divmod(date.year * 12 + date.month - 1 + months, 12)
    year = min(max(year, dt.MINYEAR), dt.MAXYEAR)
    return to_day(dt.date(year, month + 1, min(date.day, calendar.monthrange(year, month + 1)[1])))
