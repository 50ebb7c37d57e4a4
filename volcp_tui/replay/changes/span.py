"""The span that a list of changes covers."""

import datetime as dt
from dataclasses import dataclass

from volcp_tui.days import to_day
from volcp_tui.errors import InputError
from volcp_tui.replay.calendar import Calendar


@dataclass(frozen=True)
class Span:
    """After `since`, up to and including the trading day `date`."""

    since: dt.date
    date: dt.date
    rows: range

    @classmethod
    def of(cls, calendar: Calendar, since: dt.date | None, date: dt.date | None) -> "Span":
        """By default it is the last trading day alone."""
        if since and date and since > date:
            raise InputError(f"since: {since} is after the date, {date}")
        row = calendar.row_of(date)
        last = calendar.date(row)
        if since is None:
            since = calendar.date(row - 1) if row else last - dt.timedelta(1)
        return cls(since, last, range(calendar.row_at_or_before(to_day(since)) + 1, row + 1))
