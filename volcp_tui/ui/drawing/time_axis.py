"""A span of real dates laid over a row of cells."""

import datetime as dt
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.days import to_date, to_day

SPANS = {
    "1 month": 31,
    "3 months": 92,
    "6 months": 183,
    "1 year": 366,
    "2 years": 731,
    "5 years": 1827,
    "all history": 10**6,
}
_MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def _month(date: dt.date, has_room: bool) -> str:
    return _MONTH_NAMES[date.month - 1] + (f" {date.year}" if has_room else f"'{date.year % 100:02}")


@dataclass(frozen=True)
class TimeAxis:
    """Day d covers d to d + 1, and the axis covers `start` to `stop`."""

    start: int
    stop: int
    today: int
    width: int

    @classmethod
    def ending(cls, today: int, span: int, first_day: int, width: int) -> "TimeAxis":
        return cls(min(max(today + 1 - span, first_day), today - 6), today + 1, today, max(width, 1))

    @classmethod
    def steady(cls, today: int, span: int, first_day: int, width: int) -> "TimeAxis":
        """Cells of whole days that stay in place as the date moves, so that a sparkline does not shimmer."""
        width = max(width, 1)
        step = math.ceil(min(span, today + 1 - first_day) / width)
        stop = (today // step + 1) * step
        return cls(stop - step * width, stop, today, width)

    def positions(self, days: Ints) -> Floats:
        """In cells from the left edge."""
        return (days + 0.5 - self.start) * (self.width / (self.stop - self.start))

    def cell(self, day: int) -> int:
        return int((day + 0.5 - self.start) * self.width // (self.stop - self.start))

    def edge_rows(self, calendar_days: Ints) -> Ints:
        """The last calendar row before the axis, then the last in or before each cell."""
        edges = self.start + np.arange(self.width + 1) * (self.stop - self.start) / self.width
        return np.searchsorted(calendar_days, edges - 0.5) - 1

    def labels(self) -> str:
        if self.width >= 36:
            for ticks in self._tick_choices():
                cells = [(self.cell(to_day(date)), "╵" + label) for date, label in ticks]
                if all(b[0] - a[0] > len(a[1]) for a, b in pairwise(cells)):
                    text = ""
                    for cell, label in cells:
                        text = text.ljust(cell) + label if cell + len(label) <= self.width else text
                    return text.ljust(self.width)
        first, last = to_date(self.start), to_date(self.today)
        is_short = self.today - self.start < 100
        ends = [
            f"{date.day} {_MONTH_NAMES[date.month - 1]}" if is_short else _month(date, self.width >= 18)
            for date in (first, last)
        ]
        if self.width < 13:
            ends = [str(first.year), str(last.year)]
        return (ends[0] + ends[1].rjust(self.width - len(ends[0])))[: self.width]

    def _tick_choices(self) -> Iterator[list[tuple[dt.date, str]]]:
        """From the finest to the coarsest."""
        first, last = to_date(self.start), to_date(self.today)
        if self.today - self.start < 130:
            mondays = [to_date(day) for day in range(self.start, self.today + 1) if day % 7 == 4]
            for every in (1, 2):
                yield [(d, f"{d.day} {_MONTH_NAMES[d.month - 1]}") for d in mondays if to_day(d) // 7 % every == 0]
        months = range(first.year * 12 + first.month - (first.day == 1), last.year * 12 + last.month)
        for every in (1, 2, 3, 6, 12, 24, 60, 120, 240, 600):
            if len(months) / every <= self.width / 4:
                dates = [dt.date(month // 12, month % 12 + 1, 1) for month in months if month % every == 0]
                yield [(date, str(date.year) if date.month == 1 else _MONTH_NAMES[date.month - 1]) for date in dates]
