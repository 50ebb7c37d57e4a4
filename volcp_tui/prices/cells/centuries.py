"""The century of years that are written with two digits, where the whole column shows it."""

import datetime as dt

import numpy as np

from volcp_tui.arrays import Ints
from volcp_tui.prices.cells.odd_rows import FEWEST_ORDINARY_ROWS, tolerated
from volcp_tui.prices.cells.weeks import FRIDAY, SUNDAY, count_on
from volcp_tui.support.days import to_day

_CENTURY = 36_525  # days, from any date after February 1900
_YEAR = 366
_FIRST_DAY_OF_2000 = to_day(dt.date(2000, 1, 1))
_FEWEST_TELLING_DAYS = 10
_EARLIER_REMARK = "two-digit years were read as 19xx where 20xx would {fault}; write the years in full if that is wrong"
_FUTURE_REMARK = "two-digit years were read as 20xx, which is in the future; write the years in full if they are 19xx"


def with_centuries(days: Ints) -> tuple[Ints, str | None]:
    """Take days in the order of their rows, each in its latest possible century, and move back those that need it."""
    if (joined := _joined_up(days)) is not None:
        return joined, _EARLIER_REMARK.format(fault="break the run of dates")
    distinct = np.unique(days)
    is_in_future = int(np.count_nonzero(distinct > to_day(dt.date.today()) + 1)) >= FEWEST_ORDINARY_ROWS
    if distinct[0] >= _FIRST_DAY_OF_2000 and _has_week_of_last_century(distinct, is_in_future):
        return days - _CENTURY, _EARLIER_REMARK.format(fault="have trading on Sundays")
    return days, _FUTURE_REMARK if is_in_future else None


def _joined_up(days: Ints) -> Ints | None:
    """The last day of '27 and the first of '28 may have been put a century apart."""
    steps = np.diff(days)
    is_seam = np.abs(np.abs(steps) - _CENTURY) <= _YEAR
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
