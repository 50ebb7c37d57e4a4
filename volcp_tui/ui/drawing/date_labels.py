"""The dates written along a time axis."""

import datetime as dt
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from volcp_tui.display.wording import MONTHS
from volcp_tui.support.days import to_date, to_day
from volcp_tui.ui.drawing.time_axis import TimeAxis

_A_MONDAY = to_day(dt.date(1970, 1, 5))
_WEEKS_BETWEEN_TICKS = (1, 2)
_MONTHS_BETWEEN_TICKS = (1, 2, 3, 6, 12, 24, 60, 120, 240, 600)

_LEAST_WIDTH_FOR_TICKS = 36
_LEAST_WIDTH_FOR_FULL_YEARS = 18
_LEAST_WIDTH_FOR_MONTHS = 13
_LEAST_CELLS_PER_TICK = len("╵Jan")

_LEAST_DAYS_WITHOUT_WEEKLY_TICKS = 130
_LEAST_DAYS_WITHOUT_EXACT_ENDS = 100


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
