"""Days laid over a line of cells, evenly or with more room for recent ones, and the dates written beneath them."""

import datetime as dt
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from volcp_tui.arrays import Floats, Ints
from volcp_tui.display.wording import MONTHS
from volcp_tui.support.days import to_date, to_day
from volcp_tui.ui.drawing.lines import Grid

_LEAST_DAYS = 7

# The dates beneath an even axis
_A_MONDAY = to_day(dt.date(1970, 1, 5))
_WEEKS_BETWEEN_TICKS = (1, 2)
_MONTHS_BETWEEN_TICKS = (1, 2, 3, 6, 12, 24, 60, 120, 240, 600)

_LEAST_WIDTH_FOR_TICKS = 36
_LEAST_WIDTH_FOR_FULL_YEARS = 18
_LEAST_WIDTH_FOR_MONTHS = 13
_LEAST_CELLS_PER_TICK = len("╵Jan")

_LEAST_DAYS_WITHOUT_WEEKLY_TICKS = 130
_LEAST_DAYS_WITHOUT_EXACT_ENDS = 100

# The axis that favours recent days
_TODAY = "now"
_AGES_IN_DAYS = {"1m": 30, "1y": 365, "1w": 7, "3m": 91, "5y": 1826, "6m": 182, "2y": 730, "2w": 14, "10y": 3652}
"""Those that come first are the first to be given room."""
_FASTEST_GROWTH = 4.0
_HALVINGS = 30
_SPAN_STEP = 1.1


@dataclass(frozen=True)
class TimeAxis:
    """Day d covers the stretch from d to d + 1, and the axis covers that from `start_day` to `stop_day`."""

    start_day: int
    stop_day: int
    today: int
    width: int

    @classmethod
    def ending(cls, today: int, span: int, first_day: int, width: int) -> Self:
        """Make an axis of `span` days that ends with today, or a shorter one if the data begin later."""
        stop_day = today + 1
        start_day = min(max(stop_day - span, first_day), stop_day - _LEAST_DAYS)
        return cls(start_day, stop_day, today, max(width, 1))

    def with_future(self, cells: int) -> Self:
        """Make room for about this many cells after today."""
        days = math.ceil(self.span * cells / max(self.width - cells, 1))
        return replace(self, stop_day=self.stop_day + days)

    @property
    def first_future_cell(self) -> int:
        return min(math.ceil((self.today + 1 - self.start_day) * self.width / self.span), self.width)

    @classmethod
    def steady(cls, today: int, span: int, first_day: int, width: int) -> Self:
        """Make an axis whose cells stay on the same whole days as the date moves, so that sparklines do not shimmer."""
        width = max(width, 1)
        days_per_cell = math.ceil(min(span, today + 1 - first_day) / width)
        stop_day = (today // days_per_cell + 1) * days_per_cell
        return cls(stop_day - days_per_cell * width, stop_day, today, width)

    @property
    def span(self) -> int:
        return self.stop_day - self.start_day

    def x_of(self, days: Ints) -> Floats:
        """Give the middle of each day, in cells from the left edge."""
        return (days + 0.5 - self.start_day) * (self.width / self.span)

    def cell(self, day: int) -> int:
        return int((day + 0.5 - self.start_day) * self.width // self.span)

    def edge_rows(self, calendar_days: Ints) -> Ints:
        """Give the last calendar row before the axis, then the last one in or before each cell."""
        edges = self.start_day + np.arange(self.width + 1) * self.span / self.width
        return np.searchsorted(calendar_days, edges - 0.5) - 1


class _Tick(NamedTuple):
    cell: int
    text: str


def date_labels(axis: TimeAxis) -> str:
    """Write the finest ticks that do not touch, or on a narrow axis only its two ends."""
    if axis.width >= _LEAST_WIDTH_FOR_TICKS:
        for ticks in _tick_choices(axis):
            if all(later.cell > tick.cell + len(tick.text) for tick, later in pairwise(ticks)):
                return _written(ticks, axis.width)
    first = _end_label(axis, axis.start_day)
    last = _end_label(axis, axis.today)
    return (first + last.rjust(axis.width - len(first)))[: axis.width]


def _written(ticks: list[_Tick], width: int) -> str:
    line = ""
    for cell, text in ticks:
        if cell + len(text) <= width:
            line = line.ljust(cell) + text
    return line.ljust(width)


def _end_label(axis: TimeAxis, day: int) -> str:
    date = to_date(day)
    if axis.width < _LEAST_WIDTH_FOR_MONTHS:
        return str(date.year)
    if axis.today - axis.start_day < _LEAST_DAYS_WITHOUT_EXACT_ENDS:
        return f"{date.day} {_month_name(date)}"
    if axis.width < _LEAST_WIDTH_FOR_FULL_YEARS:
        return f"{_month_name(date)}'{date.year % 100:02}"
    return f"{_month_name(date)} {date.year}"


def _tick_choices(axis: TimeAxis) -> Iterator[list[_Tick]]:
    """Yield sets of ticks, from the finest to the coarsest."""
    if axis.today - axis.start_day < _LEAST_DAYS_WITHOUT_WEEKLY_TICKS:
        days = range(axis.start_day, axis.today + 1)
        for weeks in _WEEKS_BETWEEN_TICKS:
            yield [_week_tick(axis, day) for day in days if (day - _A_MONDAY) % (7 * weeks) == 0]
    first_whole_month = _month_number(axis.start_day - 1) + 1
    months = range(first_whole_month, _month_number(axis.today) + 1)
    for step in _MONTHS_BETWEEN_TICKS:
        if len(months) / step <= axis.width / _LEAST_CELLS_PER_TICK:
            yield [_month_tick(axis, month) for month in months if month % step == 0]


def _month_number(day: int) -> int:
    """Count months from January of the year 0."""
    date = to_date(day)
    return 12 * date.year + date.month - 1


def _week_tick(axis: TimeAxis, day: int) -> _Tick:
    date = to_date(day)
    return _Tick(axis.cell(day), f"╵{date.day} {_month_name(date)}")


def _month_tick(axis: TimeAxis, month_number: int) -> _Tick:
    year, month_index = divmod(month_number, 12)
    date = dt.date(year, month_index + 1, 1)
    label = str(year) if date.month == 1 else _month_name(date)
    return _Tick(axis.cell(to_day(date)), f"╵{label}")


def _month_name(date: dt.date) -> str:
    return MONTHS[date.month - 1]


class RecencyAxis:
    """Its cells widen into the past, so that a few of them show both last week and last year."""

    def __init__(self, calendar_days: Ints, row: int, span_days: int, width: int) -> None:
        """It ends with `row`, which has a cell to itself."""
        self.width = max(width, 1)
        self._days = calendar_days[: row + 1]
        span_rows = row - self._row_before(span_days - 1) + 1
        self.edge_rows: Ints = row - _edge_ages(_steady(span_rows), self.width)
        """The last calendar row before the axis, then the last one in each cell."""

    def labels(self) -> str:
        grid = Grid(self.width, 1)
        grid.label(self.width - len(_TODAY), 0, _TODAY, "text")
        for name, days in _AGES_IN_DAYS.items():
            row = self._row_before(days)
            if row >= 0:
                grid.label(int(np.searchsorted(self.edge_rows, row)) - 1, 0, f"╵{name}", "text")
        [[(text, _)]] = grid.lines()
        return text

    def _row_before(self, days: int) -> int:
        return int(np.searchsorted(self._days, self._days[-1] - days, side="right")) - 1


def _steady(span_rows: int) -> int:
    """A year's count of rows varies from day to day, and the cells should not."""
    return math.ceil(_SPAN_STEP ** math.ceil(math.log(span_rows, _SPAN_STEP)))


@lru_cache(maxsize=32)
def _edge_ages(span_rows: int, width: int) -> Ints:
    """The rows from each edge to today, from the left. Each cell is wider than the next by one factor."""
    low, high = 1.0, _FASTEST_GROWTH
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        if (middle ** np.arange(width)).sum() >= span_rows:
            high = middle
        else:
            low = middle
    widths = np.round(high ** np.arange(width)).astype(np.int64)
    widths[-1] += max(span_rows - widths.sum(), 0)
    return np.append(0, np.cumsum(widths))[::-1]
