"""Faults that only a whole column of dates shows, by its order and its weekdays.

Two are repaired: two-digit years in the wrong century, and a day and month that a program swapped wherever it could,
which is on the days 1 to 12. A week that is a day early or late gets a remark, and misread epoch times are refused.
"""

import datetime as dt

import numpy as np
from numpy.typing import NDArray

from volcp_tui.arrays import Flags, Floats, Ints, as_dates
from volcp_tui.errors import InputError
from volcp_tui.prices.cells.dates import (
    DAYS_IN_A_WEEK,
    FRIDAY,
    MONDAY,
    SATURDAY,
    SUNDAY,
    count_on,
)
from volcp_tui.prices.cells.odd_rows import FEWEST_ORDINARY_ROWS, tolerated
from volcp_tui.support.days import to_day

_CENTURY = 36_525  # days, from any date after February 1900
_DAYS_IN_A_YEAR = 366
_FIRST_DAY_OF_2000 = to_day(dt.date(2000, 1, 1))
_FEWEST_TELLING_DAYS = 10
_EARLIER_REMARK = "two-digit years were read as 19xx where 20xx would {fault}; write the years in full if that is wrong"
_FUTURE_REMARK = "two-digit years were read as 20xx, which is in the future; write the years in full if they are 19xx"

SWAP_REMARK = (
    "day and month were swapped on the days 1 to 12, and have been swapped back; "
    "--date-format ymd keeps the dates as written"
)

_MONTHS = 12
_SHORTEST_TELLING_RUN = 6
_OVER_WEEKEND = 3
_FEWEST_WEEKEND_DAYS = 2
_SHORTEST_LEAP = 20  # days from one row to the next
_CLEARLY_FEWER = 2  # times

_LAST_DAY_OF_MISREAD_EPOCHS = 25  # seconds that were taken for milliseconds reach 25 January 1970 in 2038

# Each odd week, with the day of the weekend that it has and the weekday that it lacks.
_ODD_WEEKS = {
    "Sunday to Thursday, as on some exchanges; if this market's do not, the dates are a day early": (SUNDAY, FRIDAY),
    "Tuesday to Saturday, so the dates may be a day late": (SATURDAY, MONDAY),
}


def with_centuries(days: Ints) -> tuple[Ints, str | None]:
    """Take days in the order of their rows, each in its latest possible century, and move back those that need it."""
    if (joined := _joined_up(days)) is not None:
        return joined, _EARLIER_REMARK.format(fault="break the run of dates")
    distinct = np.unique(days)
    is_in_future = int(np.count_nonzero(distinct > to_day(dt.date.today()) + 1)) >= FEWEST_ORDINARY_ROWS
    if distinct[0] >= _FIRST_DAY_OF_2000 and _has_week_of_last_century(distinct, is_in_future):
        return days - _CENTURY, _EARLIER_REMARK.format(fault="have trading on Sundays")
    return days, _FUTURE_REMARK if is_in_future else None


def swapped_back(days: Ints) -> Ints | None:
    """Give the days swapped back, in the order of the rows, if they make far more sense than those that are written."""
    if _count_leaps(days) < FEWEST_ORDINARY_ROWS and count_on(days, SATURDAY, SUNDAY) < _FEWEST_WEEKEND_DAYS:
        return None
    swapped, could_swap = _swap_day_and_month(days)
    fixed = np.unique(days[~could_swap])
    if could_swap.all():
        return swapped if _is_run_of_weekdays(np.unique(swapped)) else None
    if min(len(fixed), len(np.unique(days[swapped != days]))) < FEWEST_ORDINARY_ROWS:
        return None
    is_better = _restores_order(days, swapped) or _restores_weekdays(np.unique(days), np.unique(swapped), fixed)
    return swapped if is_better else None


def odd_week_remark(days: Ints) -> str | None:
    if count_on(days, SATURDAY, SUNDAY) <= 1:
        return None
    distinct = np.unique(days)
    if len(distinct) < _FEWEST_TELLING_DAYS or np.median(np.diff(distinct)) > 1:
        return None
    allowed = tolerated(len(distinct))
    for description, (present, lacking) in _ODD_WEEKS.items():
        if count_on(distinct, lacking) < allowed < count_on(distinct, present):
            return f"the dates were kept, though their weeks run {description}"
    return None


def refuse_misread_epochs(days: Ints, seconds: Floats | None) -> None:
    """A program that took epoch times for a finer unit has crowded them all into the first days of 1970."""
    if len(days) < FEWEST_ORDINARY_ROWS or days.max() > _LAST_DAY_OF_MISREAD_EPOCHS or days.min() < 0:
        return
    is_crowded = len(np.unique(days)) <= len(days) / 2
    if is_crowded and (seconds is not None or not days.any()):
        raise InputError("the dates all fall in January 1970: epoch times were converted in the wrong unit")


def count_turns(days: Ints) -> int:
    """Count the rows that go against the order of most, which may be newest first."""
    steps = np.diff(days)
    return int(min(np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)))


def _joined_up(days: Ints) -> Ints | None:
    """The last day of '27 and the first of '28 may have been put a century apart."""
    steps = np.diff(days)
    is_seam = np.abs(np.abs(steps) - _CENTURY) <= _DAYS_IN_A_YEAR
    if not is_seam.any():
        return None
    runs = np.concatenate([[0], np.cumsum(np.abs(steps) > _CENTURY / 2)])
    later_sides = np.flatnonzero(is_seam) + (steps[is_seam] > 0)
    return np.where(np.isin(runs, runs[later_sides]), days - _CENTURY, days)


def _has_week_of_last_century(days: Ints, is_in_future: bool) -> bool:
    """A century on, a week that starts on Monday starts on Sunday. Some markets now end such a week on Thursday."""
    allowed = tolerated(len(days))
    if len(days) < _FEWEST_TELLING_DAYS or np.median(np.diff(days)) > 1:
        return False
    loses_sundays = count_on(days - _CENTURY, SUNDAY) < allowed < count_on(days, SUNDAY)
    return loses_sundays and (is_in_future or count_on(days, FRIDAY) > allowed)


def _swap_day_and_month(days: Ints) -> tuple[Ints, Flags]:
    """Also flag the days that can be swapped."""
    months = as_dates(days).astype("datetime64[M]")
    days_into_month = days - _first_days(months)
    months_into_year = months.astype(np.int64) % _MONTHS
    could_swap = days_into_month < _MONTHS
    other_days = _first_days(months + (days_into_month - months_into_year).astype("timedelta64[M]")) + months_into_year
    return np.where(could_swap, other_days, days).astype(days.dtype), could_swap


def _first_days(months: NDArray[np.datetime64]) -> Ints:
    return months.astype("datetime64[D]").astype(np.int64)


def _restores_order(days: Ints, swapped: Ints) -> bool:
    """A long table still turns back, and leaps, once for each ticker."""
    leaps = _count_leaps(days)
    leaps_left = _count_leaps(swapped)
    if leaps < FEWEST_ORDINARY_ROWS or leaps <= _CLEARLY_FEWER * leaps_left:
        return False
    turns = count_turns(days)
    turns_left = count_turns(swapped)
    has_fewer_turns = turns >= FEWEST_ORDINARY_ROWS and turns > _CLEARLY_FEWER * turns_left
    return has_fewer_turns or (leaps_left <= turns_left <= turns)


def _is_run_of_weekdays(days: Ints) -> bool:
    """Monthly dates would hardly lack just the two months that make a weekend."""
    steps = set(np.diff(days).tolist())
    return len(days) >= _SHORTEST_TELLING_RUN and steps == {1, _OVER_WEEKEND} and not count_on(days, SATURDAY, SUNDAY)


def _restores_weekdays(days: Ints, swapped: Ints, fixed: Ints) -> bool:
    """This shows even if the rows have since been sorted."""
    on_weekends = count_on(days, SATURDAY, SUNDAY)
    left_on_weekends = count_on(swapped, SATURDAY, SUNDAY)
    has_five_day_week = len(fixed) > DAYS_IN_A_WEEK and left_on_weekends <= min(
        tolerated(len(days)), on_weekends // DAYS_IN_A_WEEK
    )
    is_no_longer = bool(np.ptp(swapped) <= np.ptp(days))
    return has_five_day_week and on_weekends >= _FEWEST_WEEKEND_DAYS and is_no_longer


def _count_leaps(days: Ints) -> int:
    return int(np.count_nonzero(np.abs(np.diff(days)) >= _SHORTEST_LEAP))
